// Points at which the first derivatives jump, as those of abs, max and a norm do. Distances are relative to max(1, |x|)
// in a scaled model.
#pragma once

#include "verdict/case.hpp"
#include "verdict/verdict.hpp"

namespace keel {

/// Judges by the functions' values, which have this much `noise`.
bool has_kink_within(double radius, double noise, Model& model, const Point& point);

/// Acceptable, if the derivatives jump near the point and those on all sides leave no way down.
std::optional<Verdict> judge_kink(const Case& problem, const Point& point);

}  // namespace keel
