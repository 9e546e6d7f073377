#pragma once

#include "linalg/damped_least_squares.hpp"
#include "methods/method.hpp"

namespace keel {

/// The point of lm-projected with the linearization of F there, and a trial point that may take its place.
///
/// x can have millions of entries of which F sees a few. So gradients and steps are "compact": they have an entry for
/// each occupied column of the Jacobian, in the order of columns().
class SystemIterate {
 public:
  /// `layout` numbers the occupied columns, and must outlive this.
  SystemIterate(const Task& task, const DampedLeastSquares& layout, Vector x);

  [[nodiscard]] const Point& point() const { return point_; }
  [[nodiscard]] const Vector& x() const { return point_.x; }
  [[nodiscard]] const Vector& residual() const { return residual_; }
  [[nodiscard]] const Vector& jacobian() const { return jacobian_; }
  /// |F|^2 / 2, and its compact gradient.
  [[nodiscard]] double merit() const { return merit_; }
  [[nodiscard]] const Vector& gradient() const { return gradient_; }
  /// How far noise in F can move the merit.
  [[nodiscard]] double merit_error() const { return noise_.violation * residual_.norm(); }

  [[nodiscard]] const std::vector<Index>& columns() const { return layout_.columns(); }
  [[nodiscard]] const Pattern& compact_pattern() const { return layout_.compact_pattern(); }
  [[nodiscard]] Vector compact(const Vector& full) const { return is_full() ? full : full(columns()); }
  /// full += step, for a compact step.
  void add(const Vector& step, Vector& full) const;

  /// The size of each unknown, compact. The method has no other measure of it.
  [[nodiscard]] Vector sizes() const { return compact(x()).cwiseAbs().cwiseMax(1); }

  [[nodiscard]] const Intervals& box() const { return model_.shape().variables; }
  [[nodiscard]] bool has_box() const { return has_box_; }
  /// The compact step, with each entry stopped at the box.
  [[nodiscard]] Vector clip(const Vector& step) const;

  /// F + J step
  [[nodiscard]] Vector linearized(const Vector& step) const;
  /// The multiple of the negative gradient at which the linearized |F| is least.
  [[nodiscard]] double cauchy_length() const;

  /// The caller sets this, and then calls the next three in order.
  Vector& trial() { return trial_; }
  /// The merit, or infinity where F is undefined.
  double evaluate_trial();
  bool differentiate_trial();
  void move_to_trial();
  [[nodiscard]] const Vector& trial_residual() const { return trial_residual_; }

 private:
  [[nodiscard]] bool is_full() const { return index_count(columns()) == model_.shape().n; }

  Model& model_;
  const ValueNoise& noise_;
  const DampedLeastSquares& layout_;
  bool has_box_;
  Point point_;
  Vector residual_;
  Vector jacobian_;
  Vector gradient_;
  double merit_ = 0;
  Vector trial_;
  Vector trial_residual_;
  Vector trial_jacobian_;
};

}  // namespace keel
