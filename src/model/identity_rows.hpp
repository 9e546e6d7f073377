// Rows that hold whatever x is, such as a balance that the other equations were built to keep.
#pragma once

#include "model/sizes.hpp"

namespace keel {

/// By row: the size of its terms, but at least 1, if they cancel and leave only their rounding; and else 0. Taken for a
/// small function and scaled up, that rounding would be a constraint that nobody stated.
///
/// Such a row is on its bound, and strays no further from it over a long move than it jitters over very short ones.
/// Only the `suspects` are examined. `c` are the rows' values at x.
Vector terms_of_identities(Model& model, In x, In c, const Sizes& sizes,
                           Eigen::Array<bool, Eigen::Dynamic, 1> suspects);

}  // namespace keel
