// Directions in which the conditions hardly change.
#pragma once

#include "verdict/corrector.hpp"

namespace keel {

enum class Valley { none, level, falls };

/// Where K is singular, solutions may not be isolated, or the functions may only bend very little, or fall for ever.
/// Values along such a direction tell which. This takes its part out of the errors, or raises them to the distance at
/// which the objective rises, which may be infinite. `step` is the correction that is left.
Valley probe_flat_direction(Conditions& conditions, Corrector& corrector, const Conditions::Reading& at,
                            const Vector& step, Vector& errors);

}  // namespace keel
