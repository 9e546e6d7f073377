#include "methods/interior/shift_policy.hpp"

#include <algorithm>

namespace keel {

void ShiftPolicy::begin_iteration(double stabilization, bool has_hessian) {
  needed_.stabilization /= rules_.stabilization_decrease;
  const bool still_needed = needed_.regularization > rules_.first_for_accuracy / rules_.fast_increase;
  needed_.regularization = still_needed ? needed_.regularization / rules_.decrease : 0;

  // Second derivatives may blow up where first ones do not, as for x^1.5 at 0. A gradient step gets past that.
  shifts_.regularization = std::max(needed_.regularization, has_hessian ? 0 : rules_.without_hessian);
  stabilization = std::max(stabilization, rules_.usual_least_stabilization);
  shifts_.stabilization = std::max(stabilization * stabilization_share_, needed_.stabilization);
  if (rules_.skips_hopeless_tries && nonconvex_run_ >= rules_.nonconvex_run && nonconvex_run_ % rules_.try_period != 0)
    raise_regularization();
  shifts_.regularization = std::max(shifts_.regularization, damping_);
  damping_ /= rules_.decrease;
}

void ShiftPolicy::after_wrong_inertia(bool too_few_negative) {
  if (!too_few_negative || !raise_stabilization()) raise_regularization();
}

void ShiftPolicy::after_right_inertia() {
  const bool nonconvex = shifts_.regularization > needed_.regularization;
  nonconvex_run_ = nonconvex ? nonconvex_run_ + 1 : 0;
  if (nonconvex) {
    last_regularization_ = shifts_.regularization;
  } else if (last_regularization_ > rules_.first) {
    last_regularization_ /= rules_.decrease;
  }
}

void ShiftPolicy::after_inaccurate_solve() {
  raise_stabilization();
  shifts_.regularization = std::max(shifts_.regularization * rules_.fast_increase, rules_.first_for_accuracy);
  needed_.regularization = shifts_.regularization;
}

void ShiftPolicy::after_long_step(double enough) {
  shifts_.regularization = std::max({rules_.increase * shifts_.regularization, enough, rules_.least});
}

bool ShiftPolicy::may_loosen() {
  if (loosening_pause_ == 0) return rules_.loosens;
  --loosening_pause_;
  return false;
}

std::optional<Shifts> ShiftPolicy::loosened(double left, double violation) const {
  const bool too_much = left > std::max(rules_.violation_left * violation, rules_.negligible_violation);
  const bool can_fall = shifts_.stabilization > std::max(needed_.stabilization, rules_.least_stabilization);
  if (!too_much || !can_fall) return std::nullopt;
  return Shifts{shifts_.regularization, shifts_.stabilization * rules_.loosening};
}

void ShiftPolicy::after_loosening(bool helped) {
  if (helped) {
    shifts_.stabilization *= rules_.loosening;
    stabilization_share_ *= rules_.loosening;
  } else {
    loosening_pause_ = rules_.loosening_pause;
  }
}

bool ShiftPolicy::raise_stabilization() {
  if (!has_rows_ || shifts_.stabilization >= rules_.most_stabilization) return false;
  shifts_.stabilization = std::max(shifts_.stabilization * rules_.fast_increase, rules_.usual_least_stabilization);
  needed_.stabilization = shifts_.stabilization;
  return true;
}

// The schedule of Waechter and Biegler's algorithm IC.
void ShiftPolicy::raise_regularization() {
  double& d = shifts_.regularization;
  const bool ever_needed = last_regularization_ > 0;
  const double first_try = ever_needed ? std::max(rules_.least, last_regularization_ / rules_.decrease) : rules_.first;
  const bool unguided = !ever_needed || d > rules_.far_from_last * last_regularization_;
  d = d < first_try ? first_try : d * (unguided ? rules_.fast_increase : rules_.increase);
}

}  // namespace keel
