// What second derivatives say of a point at which a solve is about to end.
#pragma once

#include <optional>

#include "solver/formulation.hpp"
#include "solver/optimality.hpp"

namespace keel {

struct Questions {
  bool saddle = false;       ///< Does negative curvature lead down?
  double least_gain = 0;     ///< Does the Newton step gain more than this, in the user's objective? 0 does not ask.
  bool step_length = false;  ///< How long is that step?
};

struct Answers {
  std::optional<Point> lower;  ///< In the user's problem.
  bool by_curvature = false;
  double step_length = kInfinity;  ///< Relative to each variable's size or value.
};

/// A quasi-Newton matrix knows nothing of the directions that no step has taken. So without a true Hessian a small
/// problem's is differenced, where that is cheap or the step's length is asked. Otherwise a measured diagonal serves.
Answers confirm(const Questions& questions, const Point& point, Formulation& formulation, AnalysisCache& analyses);

}  // namespace keel
