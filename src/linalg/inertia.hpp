#pragma once

#include <cmath>

#include "linalg/vector.hpp"

namespace keel {

/// In an equilibrated matrix, a pivot this small counts as zero.
inline constexpr double kZeroPivot = 1e-24;

/// How many eigenvalues have each sign.
struct Inertia {
  Index positive = 0;
  Index negative = 0;
  Index zero = 0;

  bool operator==(const Inertia&) const = default;
  void operator+=(const Inertia& other) {
    positive += other.positive;
    negative += other.negative;
    zero += other.zero;
  }

  void count(double pivot) { ++(pivot > kZeroPivot ? positive : pivot < -kZeroPivot ? negative : zero); }

  /// Counts the pivot [a b; b c], where b is not zero.
  void count(double a, double b, double c) {
    const double mean = (a + c) / 2;
    const double larger = mean + std::copysign(std::sqrt((a - c) * (a - c) / 4 + b * b), mean);
    count(larger);
    count((a * c - b * b) / larger);
  }
};

}  // namespace keel
