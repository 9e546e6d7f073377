// The optimality conditions of the user's problem, linearized at a solution.
#pragma once

#include <vector>

#include "solver/formulation.hpp"
#include "solver/optimality.hpp"

namespace keel {

/// K = [H J'; J 0] in full, with an index for each variable and then one for each row. A system has only the block J.
/// It is held in units in which entries are at most about 1.
struct SensitivityMatrix {
  /// What the bounds of a variable or a row do at the solution.
  enum class Activity { inactive, active, in_doubt };

  Index n = 0;
  Index m = 0;
  bool symmetric = true;
  bool has_multipliers = true;

  Pattern pattern;
  Vector values;
  Vector errors;    ///< Of H, whose entries come first. Empty unless H is made of differences of differences.
  Pattern missing;  ///< The entries that could only be had by moving a fixed variable. They are zero in `values`.

  Vector unknown_units;   ///< Of dx, then dy.
  Vector equation_units;  ///< Of the Lagrangian's gradient and dz, then of the rows.
  std::vector<Activity> activity;
  double accuracy = 0;  ///< The relative error that the entries have from the point's own, or from differences.

  [[nodiscard]] Index size() const { return n + m; }
  [[nodiscard]] bool is_active(Index k) const { return activity[k] == Activity::active; }
  /// A variable that no bound holds, or the multiplier of an active row. A bound in doubt holds nothing.
  [[nodiscard]] bool is_unknown(Index k) const { return k < n ? !is_active(k) : has_multipliers && is_active(k); }
  /// The stationarity of a variable that no bound holds, or an active row.
  [[nodiscard]] bool is_equation(Index k) const { return k < n ? has_multipliers && !is_active(k) : is_active(k); }

  /// K u, or K'u.
  [[nodiscard]] Vector times(In u, bool transposed) const;
};

/// Calls the callbacks. Throws InputError if a derivative is undefined or a dense Hessian too large, and Stop.
SensitivityMatrix linearize(const Problem& problem, Formulation& formulation, const Assessment& solution);

}  // namespace keel
