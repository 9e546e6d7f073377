#pragma once

#include "linalg/kkt_system.hpp"
#include "methods/interior/barrier_problem.hpp"
#include "methods/interior/settings.hpp"

namespace keel {

/// The two shifts of the Newton matrix.
struct Shifts {
  double regularization = 0;  ///< d, which makes dx a descent direction.
  double stabilization = 0;   ///< s > 0, a proximal term around the current y, which moves no solution.
};

/// The stabilized primal-dual Newton equations, with the bound multipliers eliminated:
///
///     [H + Z/Gap + dI   J' ] [dx]     [g + J'y - sum(sign target / gap)]
///     [J               -sI ] [dy] = - [c                               ]
///
/// It forms, factors and solves them as it is told, and chooses nothing.
class NewtonSystem {
 public:
  NewtonSystem(const BarrierProblem& problem, const InteriorSettings::Iterative& rules, AnalysisCache& analyses);

  /// Evaluates Z/Gap, and H with these multipliers. False if H is undefined, and is taken as zero.
  bool form(const BarrierIterate& at, In y);
  Inertia factor(const BarrierIterate& at, Shifts shifts);
  /// The inertia with which dx descends.
  [[nodiscard]] Inertia wanted_inertia() const { return {problem_.shape().n, problem_.shape().m, 0}; }

  /// The right side toward gap z = targets, with `c` in the place of the rows' values.
  void right_side(const BarrierIterate& at, In targets, double mu, In c, Vector& rhs) const;
  /// False if the solution is inaccurate.
  bool solve(const Vector& rhs, Vector& step, Refinement refinement = Refinement::full);
  [[nodiscard]] bool is_matrix_free() const { return bool{hessian_.remainder.times}; }
  /// Whether a Hessian that is known only by products has shown any at this point. The inertia cannot tell.
  [[nodiscard]] bool met_negative_curvature() const { return met_negative_curvature_; }
  /// After a step of this length, which backtracking has or has not cut: how far conjugate gradients may go next.
  void adapt_radius(double length, bool was_cut);
  void forget_radius() { radius_ = kInfinity; }
  /// Adds the changes of the gaps and their multipliers to direction.xy. False unless all are finite.
  bool complete(const BarrierIterate& at, In targets, BarrierDirection& direction) const;

  /// The y that best satisfies stationarity at the iterate's x and z. Discards the factorization.
  bool least_squares_multipliers(const BarrierIterate& at, double damping, Vector& y);

  /// Whoever factors it discards this system's factorization.
  KktSystem& kkt() { return kkt_; }

 private:
  const BarrierProblem& problem_;
  const InteriorSettings::Iterative& rules_;
  KktSystem kkt_;
  Hessian hessian_;
  Vector barrier_diagonal_;
  double reduction_ = 0;       ///< That conjugate gradients aim at.
  double radius_ = kInfinity;  ///< Within which they stay.
  double distance_ = 0;        ///< Of the latest step, with the part that meets the rows, which they do not limit.
  bool met_negative_curvature_ = false;
};

}  // namespace keel
