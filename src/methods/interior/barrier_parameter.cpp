#include "methods/interior/barrier_parameter.hpp"

#include <algorithm>
#include <cmath>

#include "support/contracts.hpp"

namespace keel {

BarrierParameter::BarrierParameter(const BarrierProblem& problem, const InteriorSettings& settings, double goal)
    : problem_(problem),
      rules_(settings.barrier),
      adaptive_(settings.barrier_rule == BarrierRule::adaptive),
      floor_(goal / rules_.goal_over_floor),
      lowest_(goal * rules_.lowest) {}

void BarrierParameter::start(double mu) {
  mu_ = std::max(mu, floor_);
  ceiling_ = 0;
  probing_ = adaptive_;
  recent_errors_.fill(kInfinity);
}

bool BarrierParameter::aim(const BarrierIterate& at, const BarrierError& at_zero, DirectionFinder& directions,
                           BarrierDirection& direction) {
  if (at.gap.size() == 0) return aim_at_current(at, directions, direction);
  if (ceiling_ == 0) ceiling_ = std::max(mu_, std::min(at.mean_complementarity(), rules_.largest));
  const double error = at_zero.sum();
  // Probing trusts a convex model. On any other it lets mu collapse far from a solution, and the steps with it.
  const bool trusted = directions.shifts().regularization == 0 && is_progress(error);
  if (!trusted) hold(at);
  if (!probing_) follow_monotone_rule(at, trusted);
  if (!probing_) return aim_at_current(at, directions, direction);
  remember(error);
  if (!probe(at, directions, direction)) return false;
  for (int k = 0; rules_.recenters && k < rules_.max_correctors && recenter(at, directions, direction);) ++k;
  return true;
}

bool BarrierParameter::aim_at_current(const BarrierIterate& at, DirectionFinder& directions,
                                      BarrierDirection& direction) {
  targets_.setConstant(at.gap.size(), mu_);
  return directions.find(at, targets_, mu_, at.c, direction);
}

// Once a barrier problem is solved, probing takes over again if it can be trusted.
void BarrierParameter::follow_monotone_rule(const BarrierIterate& at, bool probing_is_trusted) {
  const auto is_solved = [&] { return problem_.error(at, mu_).largest() <= rules_.solved_factor * mu_; };
  if (is_solved()) {
    probing_ = adaptive_ && mu_ > floor_ && probing_is_trusted;
    if (probing_) return;
    do {
      decrease();
    } while (mu_ > floor_ && is_solved());
  }
  if (adaptive_ && rules_.leaves_large_mu && ++steps_at_mu_ > rules_.steps_at_large_mu && mu_ > rules_.large_mu)
    decrease();
}

void BarrierParameter::note_step(const BarrierIterate& at, const StepRecord& step) {
  const bool jammed = rules_.rises_when_jammed && step.was_jammed;
  jammed_steps_ = jammed ? jammed_steps_ + 1 : 0;
  if (jammed) steps_at_mu_ = 0;
  if (!adaptive_ || jammed_steps_ < rules_.jammed_steps || rises_ >= rules_.max_rises) return;
  jammed_steps_ = 0;
  ++rises_;
  probing_ = false;
  mu_ = std::max(mu_, std::min(rules_.rise * std::max(mu_, at.mean_complementarity()), rules_.largest));
  ceiling_ = std::max(ceiling_, mu_);
}

// Rule (7) of Waechter and Biegler. The floor gives way if the driver is still not content once mu is on it.
void BarrierParameter::decrease() {
  steps_at_mu_ = 0;
  if (mu_ <= floor_) floor_ = std::max(floor_ / rules_.floor_decrease, lowest_);
  mu_ = std::max(floor_, std::min(rules_.linear_decrease * mu_, std::pow(mu_, rules_.superlinear_power)));
  KEEL_ENSURES(!(mu_ < lowest_));
}

bool BarrierParameter::force_decrease() {
  if (problem_.bounds().empty() || mu_ <= lowest_) return false;
  probing_ = false;
  decrease();
  return true;
}

bool BarrierParameter::hold(const BarrierIterate& at) {
  if (!probing_ || at.gap.size() == 0) return false;
  probing_ = false;
  steps_at_mu_ = 0;
  mu_ = within_range(rules_.share_on_hold * at.mean_complementarity());
  return true;
}

double BarrierParameter::within_range(double mu) const { return std::clamp(mu, floor_, std::max(floor_, ceiling_)); }

bool BarrierParameter::is_progress(double error) const {
  return error <= rules_.progress * std::ranges::max(recent_errors_);
}

void BarrierParameter::remember(double error) {
  std::shift_right(recent_errors_.begin(), recent_errors_.end(), 1);
  recent_errors_.front() = error;
}

bool BarrierParameter::probe(const BarrierIterate& at, DirectionFinder& directions, BarrierDirection& direction) {
  targets_.setZero(at.gap.size());
  if (!directions.find(at, targets_, 0, at.c, tried_, Refinement::rough)) return false;
  const double primal = tried_.gap.step_to_boundary(1);
  const double dual = tried_.z.step_to_boundary(1);
  const double reachable = (at.gap + primal * tried_.gap.change).dot(at.z + dual * tried_.z.change) / at.gap.dot(at.z);
  const double centering = std::clamp(std::pow(reachable, rules_.centering_power), rules_.least_centering, 1.0);
  const double least =
      rules_.follows_violation ? std::min(mu_, rules_.violation_weight * std::pow(max_norm(at.c), 2)) : 0;
  mu_ = within_range(std::max(centering * at.mean_complementarity(), least));

  // Mehrotra's corrector, kept if it lengthens the step and the line search can use it.
  targets_ = mu_ - primal * dual * tried_.gap.change.array() * tried_.z.change.array();
  if (!directions.find(at, targets_, mu_, at.c, direction)) return false;
  const double length = std::min(direction.gap.step_to_boundary(1), direction.z.step_to_boundary(1));
  return (is_usable(at, direction) && length >= std::min(primal, dual)) || aim_at_current(at, directions, direction);
}

// One of Gondzio's correctors. False if it is not needed or does not help, and `direction` then stays.
bool BarrierParameter::recenter(const BarrierIterate& at, DirectionFinder& directions, BarrierDirection& direction) {
  const double primal = direction.gap.step_to_boundary(1);
  const double dual = direction.z.step_to_boundary(1);
  if (std::min(primal, dual) >= rules_.long_enough) return false;
  const auto longer = [&](double length) { return std::min(1.0, rules_.aim_factor * length + rules_.aim_increment); };
  const auto products =
      (at.gap + longer(primal) * direction.gap.change).array() * (at.z + longer(dual) * direction.z.change).array();
  const double highest = rules_.product_spread * mu_;
  Vector targets = targets_.array() + (products.max(mu_ / rules_.product_spread).min(highest) - products).max(-highest);
  if (!directions.find(at, targets, mu_, at.c, tried_)) return false;

  const double new_primal = tried_.gap.step_to_boundary(1);
  const double new_dual = tried_.z.step_to_boundary(1);
  const bool is_longer = std::min(new_primal, new_dual) >= rules_.shorter_gain * std::min(primal, dual) &&
                         new_primal + new_dual >= primal + dual + rules_.combined_gain;
  if (!is_longer || (!is_usable(at, tried_) && is_usable(at, direction))) return false;
  std::swap(direction, tried_);
  targets_.swap(targets);
  return true;
}

bool BarrierParameter::is_usable(const BarrierIterate& at, const BarrierDirection& direction) const {
  return at.violation > rules_.descent_violation || problem_.slope(at, direction, mu_) < 0;
}

}  // namespace keel
