// What a small relative error does not show: that the point is of any use.
#pragma once

#include "verdict/iteration.hpp"

namespace keel {

/// Whether the rows hold in the user's units, or in the sizes that the user gave, unless their errors forbid that.
bool rows_hold(const Iteration& newton, double tolerance, bool excuses_noise);

/// The rounding of huge multipliers must excuse no more than half of the gradient's digits.
bool has_sane_multipliers(const Iteration& newton);

/// Far enough out, rounding excuses any residual. So a residual must be small beside that of the start, or beside the
/// start's rounding. A slope may also be small beside the objective's fall over the way from there.
bool has_made_progress(Iteration& newton);

/// Whether a fit's variable has grown far beyond its start, or its effect far beyond the misfit that there was to
/// remove.
/// With a large relative error, less of that is enough.
bool has_run_away(const Iteration& newton, double error);

/// Whether the objective, or a system's residual, is as low as it will get, wherever the variables may still go.
bool has_nothing_to_gain(Iteration& newton);

/// An error that is small beside a variable may still be large beside the distance to its start.
bool has_little_to_gain(Iteration& newton);

}  // namespace keel
