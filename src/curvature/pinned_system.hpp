#pragma once

#include <optional>

#include "linalg/kkt_system.hpp"
#include "model/model.hpp"

namespace keel {

/// The Newton matrix of a nearly stationary point, whatever method has found it:
///
///     [H + D + shift I   J' ]
///     [J                -sI ]
///
/// D holds each bound's multiplier over its distance, so an active bound pins its variable and the others do not count.
class PinnedSystem {
 public:
  /// Less curvature is within the rounding of a scaled Hessian.
  static constexpr double kLeastShift = 1e-8;

  /// All rows of `model` are c(x) = 0, and `kkt` is made for its shape. Its factorization is discarded.
  PinnedSystem(Model& model, KktSystem& kkt) : model_(model), kkt_(kkt) {}

  /// Evaluates the model at a point with its multipliers. False where it is undefined.
  bool form(const Vector& x, const Vector& y);
  /// Factors the matrix. True if its first block is positive definite along the rows.
  bool is_definite_with(double shift);
  /// The step in x that the factored matrix gives for these right-hand sides. `rows` may be empty, for zero.
  Vector solve(In variables, In rows, Refinement refinement);
  /// Whether H has a remainder. The factors and their inertia are then those of a quasi-Newton matrix, and solve() is
  /// only approximate.
  [[nodiscard]] bool is_matrix_free() const { return bool{hessian_.remainder.times}; }
  /// With a factored matrix that is_matrix_free(): turns `direction` into one of length 1 along the rows with negative
  /// curvature, which it returns, if conjugate gradients from it meet one.
  std::optional<double> seek_negative_curvature(Vector& direction);
  /// Pins the variables whose entry is not zero.
  void hold(const Vector& entries);

  /// d'(H + D)d
  [[nodiscard]] double curvature_along(const Vector& d) const;
  /// How far variable j can go in the direction of this sign.
  [[nodiscard]] double room(Index j, double sign) const;
  /// Whether the model is defined at `moved`, with a Lagrangian that is lower than here by more than `gain`.
  bool is_lower_by(double gain, const Vector& moved);

  [[nodiscard]] const Shape& shape() const { return model_.shape(); }
  [[nodiscard]] const Vector& x() const { return x_; }
  [[nodiscard]] const Evaluation& at() const { return at_; }
  /// g + J'y
  [[nodiscard]] const Vector& gradient() const { return gradient_; }

 private:
  Model& model_;
  KktSystem& kkt_;
  Vector x_;
  Vector y_;
  Evaluation at_;
  Hessian hessian_;
  Vector gradient_;
  Vector pins_;  ///< D
  double stabilization_ = 0;
  double factored_shift_ = 0;  ///< 0 if there is no factorization.
  bool definite_ = false;
};

}  // namespace keel
