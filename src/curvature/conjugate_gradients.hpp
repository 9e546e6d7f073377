#pragma once

#include "linalg/kkt_system.hpp"

namespace keel {

/// Solves Newton equations whose Hessian has a remainder, and so cannot be factored. The factors of the matrix without
/// the remainder precondition conjugate gradients. Both matrices have the same rows, so every iterate meets those
/// (Gould, Hribar and Nocedal, 2001), and one that stops early is still a direction of descent (Dembo and Steihaug,
/// 1983).
class ConjugateGradients {
 public:
  struct Goal {
    double reduction;  ///< Of the residual, in the norm that the factors give.
    int max_steps;
    double radius = kInfinity;  ///< How far the descent may go in x (Steihaug, 1983).
  };

  enum class Ending { converged, out_of_steps, at_radius, negative_curvature, undefined, inaccurate };

  /// `kkt` holds the factors, whose first block is positive definite along the rows. It has `n` variables.
  ConjugateGradients(KktSystem& kkt, const Remainder& remainder, Index n) : kkt_(kkt), remainder_(remainder), n_(n) {}

  /// Overwrites the right side b with the solution reached, which is usable unless that is `inaccurate`.
  Ending solve(Vector& b, Goal goal);

  /// After `negative_curvature`: the direction in x that has it, of length 1, and the curvature.
  [[nodiscard]] Vector direction() const { return direction_.head(n_).normalized(); }
  [[nodiscard]] double curvature() const { return curvature_ / direction_.head(n_).squaredNorm(); }

 private:
  Ending descend(Goal goal);
  [[nodiscard]] double length_to(double radius) const;
  bool multiply_remainder(const Vector& v);
  bool precondition();

  KktSystem& kkt_;
  const Remainder& remainder_;
  Index n_;
  Vector residual_;   ///< In x. That of the rows is zero throughout.
  Vector solved_;     ///< The factors' solution for the residual, in x and y.
  Vector descent_;    ///< In x and y.
  Vector direction_;  ///< In x and y.
  Vector product_;    ///< Of the remainder.
  double curvature_ = 0;
};

}  // namespace keel
