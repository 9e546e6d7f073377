// The one place that says whether a point is a solution. docs/results.md says what it asks, and docs/judge.md why.
#pragma once

#include "verdict/case.hpp"
#include "verdict/verdict.hpp"

namespace keel {

/// Corrects the point by Newton's method, and grades it by how the corrections shrink. It keeps nothing between calls.
/// The bounds and inequalities that have a multiplier in `point` are its first guess at the active ones.
Verdict judge(const Case& problem, const Point& point);

}  // namespace keel
