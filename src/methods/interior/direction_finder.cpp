#include "methods/interior/direction_finder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace keel {

bool DirectionFinder::prepare(const BarrierIterate& at, double error) {
  if (may_be_convex_) problem_.multipliers_with_right_signs(at, signed_y_);
  const bool has_hessian = system_.form(at, may_be_convex_ ? signed_y_ : at.y);
  // As in stabilized SQP, s shrinks with the residual, which keeps the local rate.
  policy_.begin_iteration(stabilization_ * std::min(1.0, error), has_hessian);
  is_far_ = rules_.solves_roughly && error > rules_.far_error;
  longest_step_ = rules_.longest_step * std::max(1.0, max_norm(at.x));
  ordinary_dy_ = std::max(1.0, max_norm(at.y));
  unreachable_.resize(0);
  stabilization_checked_ = rows_consistent_ = false;
  if (!factor_with_right_inertia(at)) return false;
  policy_.after_right_inertia();
  may_be_convex_ = may_be_convex_ && !policy_.needed_convexifying();
  return true;
}

bool DirectionFinder::find(const BarrierIterate& at, In targets, double mu, In c, BarrierDirection& direction,
                           Refinement refinement) {
  if (is_far_) refinement = Refinement::rough;
  system_.right_side(at, targets, mu, c, rhs_);
  rhs_.tail(unreachable_.size()) += unreachable_;
  if (!std::isfinite(rhs_.sum()) || !solve_accurately(at, direction.xy, refinement)) return false;
  if (!std::exchange(stabilization_checked_, true) && !loosen_stabilization(at, direction.xy)) return false;
  if (rules_.drops_inconsistency) drop_inconsistency(at, direction.xy);
  return system_.complete(at, targets, direction);
}

bool DirectionFinder::factor_with_right_inertia(const BarrierIterate& at) {
  const Inertia wanted = system_.wanted_inertia();
  while (!policy_.is_exhausted()) {
    const Inertia inertia = system_.factor(at, shifts());
    if (inertia == wanted) return true;
    policy_.after_wrong_inertia(inertia.negative < wanted.negative);
  }
  return false;
}

bool DirectionFinder::solve_accurately(const BarrierIterate& at, Vector& step, Refinement refinement) {
  do {
    if (!system_.solve(rhs_, step, refinement)) {
      if (!system_.kkt().tighten_pivoting()) policy_.after_inaccurate_solve();
    } else if (max_norm(step.head(at.x.size())) > longest_step_) {
      policy_.after_long_step(10 * max_norm(rhs_) / longest_step_);  // A gradient step is |rhs| / d long.
    } else {
      return true;
    }
  } while (factor_with_right_inertia(at));
  return false;
}

// A smaller s has helped if it halves the violation that the step leaves, s dy.
bool DirectionFinder::loosen_stabilization(const BarrierIterate& at, Vector& step) {
  if (!policy_.may_loosen()) return true;
  const auto left_by = [&](Shifts used) { return used.stabilization * step.tail(at.c.size()).norm(); };
  while (const std::optional<Shifts> looser = policy_.loosened(left_by(shifts()), at.c.norm())) {
    const double before = left_by(shifts());
    const bool helped = system_.factor(at, *looser) == system_.wanted_inertia() && system_.solve(rhs_, step) &&
                        left_by(*looser) < before / 2;
    policy_.after_loosening(helped);
    if (!helped) return factor_with_right_inertia(at) && solve_accurately(at, step);
  }
  return true;
}

// The rows are inconsistent if dy halves once the step no longer has to remove s dy.
void DirectionFinder::drop_inconsistency(const BarrierIterate& at, Vector& step) {
  const Index m = index_count(at.y);
  const double s = shifts().stabilization;
  for (int pass = 0; pass < rules_.inconsistency_passes; ++pass) {
    if (rows_consistent_ || !(max_norm(step.tail(m)) > ordinary_dy_)) return;
    trial_step_ = rhs_;
    trial_step_.tail(m) += s * step.tail(m);
    system_.kkt().solve(trial_step_);
    rows_consistent_ = !(max_norm(trial_step_.tail(m)) < max_norm(step.tail(m)) / 2);
    if (!rows_consistent_) {
      if (unreachable_.size() == 0) unreachable_.setZero(m);
      unreachable_ += s * step.tail(m);
      rhs_.tail(m) += s * step.tail(m);
      step.swap(trial_step_);
    } else if (max_norm(trial_step_.tail(m) - step.tail(m)) < rules_.small_correction * max_norm(step.tail(m))) {
      step += step - trial_step_;  // The opposite change takes the stabilization's own error out of the step.
    }
  }
}

}  // namespace keel
