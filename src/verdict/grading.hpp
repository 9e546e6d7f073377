// From the evidence of Newton's method to errors and a grade.
#pragma once

#include "verdict/iteration.hpp"
#include "verdict/verdict.hpp"

namespace keel {

/// A verdict that has the errors but no grade yet. Its limit is a saddle if a probe has found a lower point.
Verdict measured(Iteration& newton, const Vector& distances, bool has_converged);

/// Grades a point whose variables have not settled.
Verdict as_flat(Verdict verdict, const Iteration& newton);

/// Grades a point at which the corrections have converged, by how well that fixes the variables.
Verdict graded(Iteration& newton);

/// Whether each variable's distance is at most this share of what its error would count against.
bool is_within(double share, const Vector& distances, Iteration& newton);

}  // namespace keel
