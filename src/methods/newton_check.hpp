// What the next Newton step would still change. Unlike a small gradient, that does not depend on units.
#pragma once

#include <optional>

#include "methods/pinned_system.hpp"

namespace keel {

/// A point along the Newton step at which the Lagrangian is lower by more than `least_gain`, if there is one.
std::optional<Vector> point_down_newton_step(PinnedSystem& system, double least_gain);

/// The largest change that the step makes in a variable, relative to max(1, its value), if the gradient's entries are
/// off by `errors` too. Infinite unless the point is a strict minimizer.
double newton_step_length(PinnedSystem& system, In errors);

}  // namespace keel
