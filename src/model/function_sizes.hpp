#pragma once

#include "model/differences.hpp"
#include "model/sizes.hpp"

namespace keel {

/// Sets the sizes of the objective and the rows, for the variables' sizes as they stand. A function is measured by its
/// steepest slope at x, where `at` is the evaluation. Steep ones are taken down, flat ones up, and the rest left at 1.
///
/// A slope may be small only because x is stationary, so a flat function is also sampled at a second point: by its
/// derivatives or, where those would cost a round of differences, by its value. A row that proves to be an identity
/// has the size of its terms.
/// Returns terms_of_identities().
Vector find_function_sizes(DifferencedModel& model, In x, const Evaluation& at, Sizes& sizes);

}  // namespace keel
