#pragma once

#include <optional>
#include <string>

#include "model/callback_model.hpp"

namespace keel {

/// Looks for one wrong entry in the derivatives and patterns that the user gave, along one direction from x, and names
/// it in a sentence fragment. Where differences are too rough to be sure, it finds nothing.
///
/// A right derivative costs five evaluations, and narrowing down a wrong one O(log n) more. A pattern without values
/// costs four for each group of columns that share no row. All are within the bounds.
///
/// `sizes` has each variable's typical size, and `precision` is the relative error of the values. `sense` is -1 if the
/// objective is maximized. A limit on time or evaluations ends the search quietly; an interruption throws Stop.
std::optional<std::string> find_wrong_derivative(CallbackModel& callbacks, const Naming& naming, In x, In sizes,
                                                 double precision, double sense = 1);

}  // namespace keel
