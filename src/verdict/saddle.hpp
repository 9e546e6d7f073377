// Whether a stationary point is a minimum.
#pragma once

#include "verdict/corrector.hpp"

namespace keel {

/// The user's variables at a point where the Lagrangian is lower, if negative curvature leads to one. It must gain
/// more than `within_errors`.
std::optional<Vector> point_below_saddle(const Conditions& conditions, const Corrector& corrector,
                                         const Conditions::Reading& at, double within_errors);

}  // namespace keel
