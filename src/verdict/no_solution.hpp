// The verdicts that there is no solution to be had. Like "solved", they need evidence that no unit can fake.
#pragma once

#include "verdict/case.hpp"

namespace keel {

struct Ruling {
  bool holds = false;
  /// If it does not hold: a better point that shows as much.
  std::optional<Vector> better;
};

/// Whether x is a local minimizer of the violation, which is not zero there. All rows of `violation` are residuals, and
/// it has no other objective.
Ruling find_infeasible(const Case& violation, const Vector& x);

/// Whether the objective falls without bound, along the ray from `from` through x.
Ruling find_unbounded(Model& model, const Vector& from, const Vector& x, double tolerance);

}  // namespace keel
