#pragma once

#include "support/statement.hpp"

namespace fuzz {

struct Point {
  Values x;
  Values y;
  Values z;
};

/// What the test of a solution depends on, besides the problem.
struct Conditions {
  double tolerance = 0;
  bool scaling = true;
  Values start;  ///< Empty for zero.
};

/// Requires what docs/results.md says of a solved point, from the formulas and with none of Keel's code.
/// Where first derivatives are differences, stationarity is not checked. Sizes that Keel has found cannot be read,
/// so any is allowed that the problem gives cause for.
void verify_solution(const Statement& given, const Point& point, const Conditions& conditions,
                     std::string_view message);

}  // namespace fuzz
