#pragma once

#include <optional>

#include "linalg/kkt_system.hpp"
#include "model/model.hpp"

namespace keel {

/// A point near a stationary one, at which the Lagrangian was evaluated and found lower.
struct WayDown {
  Vector x;
  double curvature = 0;  ///< Along the way, for a step of length 1.
};

/// Tells a minimizer from a saddle, by the inertia of the point's own matrix
///
///     [H + D   J' ]
///     [J      -sI ]
///
/// D holds each bound's multiplier over its distance, so an active bound pins its variable and the others do not count.
/// If the inertia is wrong, bisection finds a shift just beyond the lowest eigenvalue. Inverse iteration with that
/// shift then gains a factor of two a step over every direction without negative curvature, whatever their scales.
class SecondOrderCheck {
 public:
  struct Settings {
    double least_curvature = 1e-8;  ///< Less is within the rounding of a scaled Hessian.
    double most_shift = 1e20;
    double shift_growth = 100;
    double stabilization = 1e-10;  ///< s: a row's slope of 1 then outweighs any curvature of a scaled model.
    double most_stabilization = 1e-4;
    double least_product = 1e-13;  ///< Of multiplier and distance, so that a mere rounding error pins nothing.
    int inverse_iterations = 40;
    int rounds = 4;  ///< Of holding the variables whose bounds block the direction.

    double reach = 0.5;  ///< The longest step, relative to x.
    double backtracking = 4;
    int lengths = 7;
    double boundary_fraction = 0.9;
    double negligible_entry = 1e-4;     ///< Of a direction. Such an entry stops at its bound without cutting the step.
    double share_of_gain = 0.1;         ///< Of what the curvature predicts.
    double least_gain = 1e-9;           ///< Well below the tolerance,
    double objective_rounding = 1e-12;  ///< and well above the objective's relative rounding.
  };

  /// All rows of `model` are c(x) = 0, and `kkt` is made for its shape. Its factorization is discarded.
  SecondOrderCheck(Model& model, KktSystem& kkt) : model_(model), shape_(model.shape()), kkt_(kkt) {}

  /// For a first-order point with its multipliers. Nothing if second derivatives show no way down.
  std::optional<WayDown> run(const Vector& x, const Vector& y);

 private:
  void pin_active_bounds(const Vector& x, const Vector& y);
  bool is_definite_with(double shift);
  /// Leaves the matrix factored with the shift that it returns.
  std::optional<double> shift_beyond_lowest_eigenvalue();
  /// Sets direction_ and returns the curvature along it.
  double lowest_direction(double shift);
  std::optional<Vector> descend(const Vector& x, const Vector& y, double curvature);
  [[nodiscard]] double room(const Vector& x, Index j, double sign) const;
  bool hold_blocking_variables(const Vector& x);

  Settings settings_;
  Model& model_;
  const Shape& shape_;
  KktSystem& kkt_;
  Evaluation at_;
  Hessian hessian_;
  Vector pins_;  ///< D
  double stabilization_ = settings_.stabilization;
  Vector direction_;
};

}  // namespace keel
