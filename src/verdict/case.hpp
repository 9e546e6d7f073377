#pragma once

#include <functional>

#include "linalg/analysis.hpp"
#include "model/errors.hpp"

namespace keel {

/// All that the judge may know: the user's problem in the user's units. It holds no size that Keel has found.
struct Case {
  /// Without fixed variables or pairs. Its Hessian is the true one, though perhaps sampled or known by products.
  Model& model;
  /// The last rows may be residuals, whose bounds are zero. Half the sum of their squares is part of the objective.
  Index residuals = 0;
  /// Whether any point that meets the rows will do.
  bool seeks_root = false;
  /// What noise and differences may have added to the values and derivatives that the model gave last, at this point.
  std::function<Errors(const Point&)> errors;
  /// Onto the set that x must lie in. Empty if that is the box of the bounds.
  std::function<void(Vector&)> project;

  Vector constants;  ///< By row: the size of the terms that no derivative shows, as far as they are known.
  Vector start;      ///< The user's.
  GivenSizes given;  ///< With an entry for each variable, and for each row but the residuals.
  double tolerance;
  double acceptable_tolerance;  ///< No less than the tolerance.
  bool rejects_saddles;
  bool may_settle = true;  ///< For a point that has nothing to gain, though its variables have not converged.
  bool is_large;           ///< Whether factorizations are costly.
  int effort;              ///< The most of them.
  /// The same problem with its residuals in the objective. Null unless a minimum at a kink is to be considered.
  Model* with_kinks = nullptr;
  bool has_differences = false;
  double hessian_error = 0;  ///< Relative, if it is sampled.

  AnalysisCache& analyses;

  /// With the residuals' part.
  [[nodiscard]] double objective(const Evaluation& at) const {
    return at.f + (at.c - model.shape().rows.clamp(at.c)).tail(residuals).squaredNorm() / 2;
  }
};

}  // namespace keel
