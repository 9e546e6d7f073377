#include "globalization/filter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace keel {
namespace {

constexpr double kViolationMargin = 1e-5;     // gamma_theta
constexpr double kObjectiveMargin = 1e-8;     // gamma_phi
constexpr double kArmijo = 1e-8;              // eta_phi
constexpr double kViolationExponent = 1.1;    // s_theta
constexpr double kSlopeExponent = 2.3;        // s_phi
constexpr double kShortestStepSafety = 0.05;  // gamma_alpha
constexpr double kMaxObjectiveJump = 1e5;  // A step that raises the objective so many times has left its model behind.

/// a <= b, forgiving the rounding error of numbers of this size.
bool at_most(double a, double b, double size) {
  return a - b <= 10 * std::numeric_limits<double>::epsilon() * std::abs(size);
}

/// The step length beyond which the predicted gain in the objective outweighs the violation.
double switching_length(const Filter::Origin& origin) {
  if (origin.slope >= 0) return std::numeric_limits<double>::infinity();
  return std::pow(origin.merit.violation, kViolationExponent) / std::pow(-origin.slope, kSlopeExponent);
}

bool meets_armijo(const Filter::Origin& origin, double step_length, Merit trial) {
  return at_most(trial.objective - origin.merit.objective, kArmijo * step_length * origin.slope,
                 origin.merit.objective);
}

Merit with_margins(Merit merit) {
  return {(1 - kViolationMargin) * merit.violation, merit.objective - kObjectiveMargin * merit.violation};
}

bool improves_on(Merit trial, Merit corner) {
  return trial.violation < corner.violation || at_most(trial.objective, corner.objective, corner.objective);
}

}  // namespace

void Filter::start(double violation, double growth) {
  small_violation_ = 1e-4 * std::max(1.0, violation);
  max_violation_ = growth * std::max(1.0, violation);
  clear();
}

// Both the trial's value and the one that it is compared with have an error. A violation within its noise says nothing,
// so it cannot count as a gain.
Merit Filter::at_best(Merit trial) const {
  return {std::max(trial.violation, noise_.violation), trial.objective - 2 * noise_.objective};
}

bool Filter::accepts(const Origin& origin, double step_length, Merit trial) const {
  const Merit from = origin.merit;
  const bool jumps = trial.objective - from.objective > kMaxObjectiveJump * std::max(10.0, std::abs(from.objective));
  if (jumps || trial.violation > std::max(max_violation_, from.violation)) return false;
  const bool objective_leads = from.violation <= small_violation_ && step_length > switching_length(origin);
  const bool progress = objective_leads ? meets_armijo(origin, step_length, at_best(trial))
                                        : improves_on(at_best(trial), with_margins(from));
  return progress && admits(trial);
}

void Filter::record(const Origin& origin, double step_length, Merit accepted) {
  if (!(step_length > switching_length(origin) && meets_armijo(origin, step_length, at_best(accepted))))
    add(origin.merit);
}

void Filter::add(Merit merit) {
  const Merit corner = with_margins(merit);
  std::erase_if(entries_,
                [&](Merit old) { return old.violation >= corner.violation && old.objective >= corner.objective; });
  entries_.push_back(corner);
}

bool Filter::admits(Merit trial) const {
  return std::all_of(entries_.begin(), entries_.end(),
                     [&](Merit corner) { return improves_on(at_best(trial), corner); });
}

double Filter::shortest_step(const Origin& origin) const {
  double length = kViolationMargin;
  if (origin.slope < 0) {
    length = std::min(length, kObjectiveMargin * origin.merit.violation / -origin.slope);
    if (origin.merit.violation <= small_violation_) length = std::min(length, switching_length(origin));
  }
  return kShortestStepSafety * length;
}

}  // namespace keel
