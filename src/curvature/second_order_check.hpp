#pragma once

#include <optional>

#include "curvature/pinned_system.hpp"

namespace keel {

/// A point near a stationary one, at which the Lagrangian was evaluated and found lower.
struct WayDown {
  Vector x;
  double curvature = 0;  ///< Along the way, for a step of length 1.
};

/// Tells a minimizer from a saddle, by the inertia of the point's own matrix.
///
/// If the inertia is wrong, bisection finds a shift just beyond the lowest eigenvalue. Inverse iteration with that
/// shift then gains a factor of two a step over every direction without negative curvature, whatever their scales.
/// A Hessian that is known only by products has no inertia, and is searched by conjugate gradients.
class SecondOrderCheck {
 public:
  struct Settings {
    double most_shift = 1e20;
    double shift_growth = 100;
    int inverse_iterations = 40;
    int rounds = 4;               ///< Of holding the variables whose bounds block the direction,
    double blocking_room = 1e-4;  ///< which they do if they leave a shorter step.

    double reach = 0.5;  ///< The longest step, relative to x.
    double backtracking = 4;
    double boundary_fraction = 0.9;
    double negligible_entry = 1e-4;  ///< Of a direction. Such an entry stops at its bound without cutting the step.
    double share_of_gain = 0.1;      ///< Of what the curvature predicts.
  };

  /// `system` is formed at a first-order point. A way down must gain more than `least_gain`.
  explicit SecondOrderCheck(PinnedSystem& system, double least_gain = 1e-9)
      : system_(system), least_gain_(least_gain) {}

  /// Nothing if second derivatives show no way down.
  std::optional<WayDown> run();

 private:
  /// Sets direction_ and returns the curvature along it, which is negative only if there is such a direction.
  double find_direction();
  /// Leaves the matrix factored with the shift that it returns.
  std::optional<double> shift_beyond_lowest_eigenvalue();
  /// Inverse iteration on direction_. Returns the curvature along it.
  double lowest_direction(double shift);
  std::optional<Vector> descend(double curvature);
  [[nodiscard]] double room(Index j, double sign) const;
  bool hold_blocking_variables();

  Settings settings_;
  PinnedSystem& system_;
  double least_gain_;
  Vector direction_;
};

}  // namespace keel
