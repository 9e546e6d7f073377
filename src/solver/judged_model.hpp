#pragma once

#include "solver/formulation.hpp"

namespace keel {

/// The user's problem on one branch, with a true Hessian from the best source at hand. A fit's residuals follow the
/// rows. Found sizes steer only the steps of differences here.
class JudgedModel final : public Model {
 public:
  /// With `row_sizes` it has no objective, and its rows are divided by them. The references are kept.
  JudgedModel(const Problem& problem, Formulation& formulation, const Branch& branch, const Vector* row_sizes);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;

  [[nodiscard]] Index residuals() const { return shape_.m - problem_.m; }
  /// Relative. Zero unless the Hessian is sampled.
  [[nodiscard]] double hessian_error() const;
  /// Takes the slopes and the multipliers from the rows that hold everywhere.
  void drop_identities(Point& point);
  /// As a Case asks for them.
  Errors errors(const Point& point);

 private:
  enum class Source { none, own, samples, products };

  [[nodiscard]] Source choose_source() const;
  [[nodiscard]] bool has_differences() const;
  [[nodiscard]] Vector without_identities(Vector y) const;
  bool unit_hessian(const Vector& x, const Vector& y, Hessian& out);
  bool verify_at(In x);
  bool sample_hessian(const Vector& x, const Vector& y, Hessian& out);

  const Problem& problem_;
  Formulation& formulation_;
  Model& inner_;
  bool has_objective_;  ///< Beside the residuals.
  FitModel* fit_;       ///< Null if there are none.
  Vector row_factors_;
  Source source_;
  Shape shape_;
  Flags is_identity_;
  bool is_sampling_ = false;
  // The latest sample, and how far it reaches.
  Hessian sampled_;
  Point sampled_at_;
  Vector sampled_steps_;
  Vector row_weights_;
};

}  // namespace keel
