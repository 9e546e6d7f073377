// Variables that the conditions do not fix, which only values further away can tell about.
#pragma once

#include "verdict/conditions.hpp"

namespace keel {

/// A variable that no equation responds to may be ignored by the functions, lie at a singular solution, or be lost on a
/// plateau. This sets its error to zero, to the distance at which the functions respond, or to infinity. It also moves
/// each variable whose error is large, and gives the user's variables at a point that gains more than `least_gain`.
std::optional<Vector> probe_unsettled_variables(const Conditions& conditions, const Conditions::Reading& at,
                                                double least_gain, Vector& errors);

}  // namespace keel
