#pragma once

#include <memory>

#include "methods/method.hpp"

namespace keel {

struct PenaltyBfgsSettings {
  Index most_variables = 300;  ///< Its matrix is dense.
  double armijo = 1e-4;        ///< These two are as Lewis and Overton advise.
  double curvature = 0.5;
  double first_penalty = 10;  ///< Above the multipliers of most scaled models.
  double penalty_growth = 10;
  double most_penalty = 1e10;
  double runaway_violation = 1e3;  ///< Times that of the start: the penalty is too small to hold the objective back.
  double nudge = 1e-7;             ///< A start exactly on a kink has a gradient that may lead nowhere.
  int restarts = 1;  ///< From the identity, since a matrix may have become too singular to move along a kink.
};

/// BFGS steps with a weak Wolfe search on the objective plus a multiple of the violation. On functions with kinks that
/// converges where Newton's method cannot (Lewis and Overton, Mathematical Programming 141, 2013). It finds no
/// multipliers, so its point is judged by the gradients around it.
std::unique_ptr<Method> make_penalty_bfgs(const Task& task, const Start& start);

}  // namespace keel
