#pragma once

#include <vector>

#include "model/sizes.hpp"

namespace keel {

/// Rows that a small residual proves nothing about, as x y = 1e-14 at x = y = 1e-5.
struct SmallRows {
  bool any = false;
  std::vector<Index> variables;  ///< Those of their variables that are far below their sizes, but not zero.
};

/// Finds the rows whose violation at x is more than the share `resolution` of their own terms. Such a row is excused if
/// it holds once its small variables are zero, as x y = 0 does, and no other row needs those variables.
SmallRows find_small_rows(Model& model, const Vector& x, const Evaluation& at, const Sizes& sizes, double resolution);

}  // namespace keel
