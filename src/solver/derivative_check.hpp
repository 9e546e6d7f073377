#pragma once

#include <string>
#include <vector>

#include "model/budget.hpp"
#include "model/problem.hpp"

namespace keel {

struct DerivativeReport {
  Count errors = 0;
  std::vector<std::string> lines;  ///< A summary, then the first errors.
};

/// Compares every derivative that the problem supplies with differences, one variable at a time, at a point near
/// `start`, which may be empty. Entries outside a pattern are compared with zero.
/// `precision` is the relative error of the values, or 0. Throws Stop.
DerivativeReport check_derivatives(const Problem& problem, const Vector& start, double precision, Budget& budget);

}  // namespace keel
