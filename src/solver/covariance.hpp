#pragma once

#include <memory>
#include <span>
#include <vector>

#include "linalg/gram_inverse.hpp"
#include "model/fit_model.hpp"
#include "solver/optimality.hpp"

namespace keel {

/// How well the data determine a fit's variables, from a QR factorization of its Jacobian at the answer, with no
/// damping. Equalities go on holding, and so do the bounds and inequalities that push.
class Covariance {
 public:
  /// `program` is the fit with every first derivative, and `test` has its units. Throws Stop if the model is undefined.
  Covariance(const Problem& problem, Model& program, FitModel& fit, OptimalityTest& test, const Assessment& answer);

  /// The residuals that count, less the variables that the data determine.
  [[nodiscard]] Count degrees_of_freedom() const { return freedom_; }
  /// The estimated standard deviation of a residual of weight 1. Infinite without degrees of freedom.
  [[nodiscard]] double deviation() const { return deviation_; }

  /// Infinite for the variables that the data cannot tell apart, or on which they have no bearing.
  [[nodiscard]] const Vector& standard_errors() const { return errors_; }
  /// An undetermined variable has an infinite variance, and NaN for its covariances.
  [[nodiscard]] Matrix among(std::span<const Index> variables) const;

  /// For the diagnosis: the deviation, and the undetermined variables or the first few errors.
  [[nodiscard]] std::vector<std::string> report(const Naming& naming, const Vector& x) const;

 private:
  struct Factor {
    explicit Factor(RowRank factored) : rank(std::move(factored)), inverse(rank) {}
    /// Infinite for the variables in a dependence.
    [[nodiscard]] Vector variances(double threshold) const;

    RowRank rank;
    GramInverse inverse;
  };

  void find_errors(double rank_threshold);
  [[nodiscard]] Vector column_of(Index variable) const;

  Vector units_;  ///< By variable: what its column was divided by, or 0 if it is held.
  std::unique_ptr<Factor> factor_;
  std::unique_ptr<Factor> at_half_weight_;  ///< Of the active rows, if there are any.
  Count freedom_ = 0;
  double deviation_ = kInfinity;
  std::vector<Index> undetermined_;
  Vector errors_;
};

}  // namespace keel
