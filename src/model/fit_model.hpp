#pragma once

#include "model/differences.hpp"
#include "model/residuals.hpp"

namespace keel {

/// A fit as a program: the callbacks' rows and bounds, with half the sum of the squared residuals for the objective.
class FitModel final : public ModelWrapper {
 public:
  /// What the data say of the sizes at one point. A is the Jacobian of the weighted residuals r.
  struct Scales {
    double residual = 0;  ///< |r|
    Vector columns;       ///< The Euclidean norms of A's.
    Vector peaks;         ///< The largest that each has been.
    double terms = 0;     ///< The most that r changes by if one variable moves by its own value.
  };

  /// The references are kept. `precision` is the relative error of F, or 0 to measure it.
  FitModel(const Problem& problem, CallbackModel& callbacks, const Sizes& sizes, double precision);

  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;

  /// F as the user gave it, with its Jacobian; and the same as r.
  Model& residuals() { return remembered_; }
  WeightedResiduals& weighted() { return weighted_; }
  [[nodiscard]] const DifferencedModel& differences() const { return differenced_; }

  /// Makes x the point of the latest gradient. A cache above does not, if it has x from before a probe elsewhere.
  bool return_to(In x);

  // These concern the point of the latest gradient.
  [[nodiscard]] const Scales& scales() const { return scales_; }
  /// The Euclidean norm of the errors in r.
  [[nodiscard]] double residual_error() const { return residual_error_; }
  /// The same for each column of A.
  [[nodiscard]] const Vector& column_errors() const { return column_errors_; }
  /// As for DifferencedModel.
  void add_errors(Errors& errors) const;
  /// The same for a model whose last rows are r.
  void add_errors_by_residual(Errors& errors) const;
  bool verify() { return forget_if(differenced_.verify()); }
  bool refine() { return forget_if(differenced_.refine()); }
  bool review() { return forget_if(differenced_.review()); }

 private:
  bool forget_if(bool changed);
  /// Gives A'r, and keeps the norms of A's columns.
  void read_columns(const Vector& jacobian, Out gradient);
  void find_errors(In x);
  double largest_term(In x);
  [[nodiscard]] double least_value(Index j) const;
  /// What `terms` would be for variable j alone, going by the residuals at a point nearby.
  double measured_term(In x, Index j);
  /// Whether the residuals are exactly zero once the variables below their least values are.
  bool is_perfect_at_zero(In x);

  const Sizes& sizes_;
  double precision_;
  bool is_dense_;
  ResidualCallbacks callbacks_;
  DifferencedModel differenced_;
  CachedModel remembered_;
  WeightedResiduals weighted_;
  Vector r_;
  Vector scales_point_;
  Scales scales_;
  double residual_error_ = 0;
  Vector column_errors_;
  Vector gradient_errors_;
};

}  // namespace keel
