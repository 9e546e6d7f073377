// The standard form of every kind of problem: which of the user's callbacks gives each function of a Model.
#pragma once

#include "model/problem.hpp"

namespace keel {

struct EvaluationCounts {
  Count objective = 0;
  Count gradient = 0;
  Count constraints = 0;
  Count jacobian = 0;
  Count hessian = 0;
  Count hessian_product = 0;
  Count function = 0;           ///< Of F.
  Count function_jacobian = 0;  ///< A system counts its own under `jacobian`.
};

/// One callback, as the user knows it.
struct Role {
  EvalFunction call = nullptr;  ///< Null if the user gave none.
  void* data = nullptr;
  std::string_view name;
  Count EvaluationCounts::*counter = nullptr;

  [[nodiscard]] bool is_given() const { return call != nullptr; }
  /// Whether it gives the values of f, c or F, and not a derivative.
  [[nodiscard]] bool gives_values() const {
    return counter == &EvaluationCounts::objective || counter == &EvaluationCounts::constraints ||
           counter == &EvaluationCounts::function;
  }
};

struct Roles {
  explicit Roles(const Problem& problem);

  [[nodiscard]] bool lacks_gradient() const { return objective.is_given() && !gradient.is_given(); }
  [[nodiscard]] bool lacks_jacobian() const { return rows.is_given() && !jacobian.is_given(); }

  Role objective;
  Role gradient;
  Role rows;
  Role jacobian;
  /// Whether `gradient` is that of a function. If not, its derivative comes from `field_jacobian`, and the Hessian
  /// callback gives only the rows' part.
  bool symmetric = true;
  Role field_jacobian;
  /// Of a fit, whose objective and gradient follow from them.
  Role residuals;
  Role residual_jacobian;
  /// Whether the Hessian callback has anything to give.
  bool needs_hessian_callback = false;
  /// Whether callbacks give the whole derivative of the Lagrangian's gradient.
  bool has_second_derivatives = false;
};

}  // namespace keel
