// Points at which the first derivatives jump, as those of abs, max and a norm do. Distances are relative to max(1, |x|)
// in a scaled model.
#pragma once

#include "model/model.hpp"

namespace keel {

/// Judges by the functions' values, which have this much `noise`.
bool has_kink_within(double radius, double noise, Model& model, const Point& point);

/// Whether an average of the gradients within `radius` of the point is balanced by the rows and bounds that are active
/// there, up to the share `tolerance` of their size. That is Clarke's condition for a minimizer, tested by gradient
/// sampling (Burke, Lewis and Overton, 2005). False for a problem too large for dense matrices.
/// With `by_values` the model's own derivatives are not used, since differences across a kink belong to neither side.
bool is_stationary_within(double radius, double tolerance, Model& model, bool by_values, const Point& point);

}  // namespace keel
