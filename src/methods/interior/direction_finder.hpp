#pragma once

#include "methods/interior/newton_system.hpp"
#include "methods/interior/shift_policy.hpp"

namespace keel {

/// Newton directions that can be used: it puts the policy's shifts to the system, and tells the policy what came of
/// them, until the inertia is right and the solution accurate.
class DirectionFinder {
 public:
  DirectionFinder(const BarrierProblem& problem, const InteriorSettings& settings, AnalysisCache& analyses)
      : problem_(problem),
        rules_(settings.regularization),
        stabilization_(settings.stabilization),
        system_(problem, settings.iterative, analyses),
        policy_(settings, problem.shape().m > 0) {}

  /// Factors at a new point, which has this optimality error. False if no regularization helps.
  bool prepare(const BarrierIterate& at, double error);

  /// The step toward gap z = targets, with `c` in the place of the rows' values. It may change the shifts and factor
  /// again. False if there is no finite step.
  bool find(const BarrierIterate& at, In targets, double mu, In c, BarrierDirection& direction,
            Refinement refinement = Refinement::full);

  [[nodiscard]] Shifts shifts() const { return policy_.shifts(); }
  /// As far as the factorizations and solves at this point have shown.
  [[nodiscard]] bool is_convex() const { return shifts().regularization == 0 && !system_.met_negative_curvature(); }
  void damp_more(double amount) { policy_.damp_more(amount); }
  NewtonSystem& system() { return system_; }

 private:
  bool factor_with_right_inertia(const BarrierIterate& at);
  bool solve_accurately(const BarrierIterate& at, Vector& step, Refinement refinement = Refinement::full);
  bool loosen_stabilization(const BarrierIterate& at, Vector& step);
  void drop_inconsistency(const BarrierIterate& at, Vector& step);

  const BarrierProblem& problem_;
  const InteriorSettings::Regularization& rules_;
  double stabilization_;
  NewtonSystem system_;
  ShiftPolicy policy_;
  bool may_be_convex_ = rules_.keeps_convexity && problem_.has_nonlinear_inequalities();
  Vector signed_y_;
  Vector rhs_;
  Vector trial_step_;
  double longest_step_ = 0;  ///< In x, that is plausible.
  double ordinary_dy_ = 0;   ///< A larger one may come from inconsistent rows.
  bool is_far_ = false;      ///< From a solution, so that a rough step is as good as an accurate one.

  // What is known of the rows at the current point.
  Vector unreachable_;  ///< The part of c that no step can remove. Empty for none.
  bool stabilization_checked_ = false;
  bool rows_consistent_ = false;
};

}  // namespace keel
