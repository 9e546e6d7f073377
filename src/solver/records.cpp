#include "solver/records.hpp"

namespace keel {
namespace {

constexpr double kObjectiveNoise = 1e-9;
constexpr double kObjectiveDescent = 1e-5;
constexpr double kInfeasibilityDescent = 0.9;
constexpr double kNearlyFeasible = 1e-2;

}  // namespace

void Records::consider(const Assessment& at) {
  note_descent(at);
  if (best_.point.x.size() == 0 || is_better(at, best_)) best_ = at;
  if (at.error() < closest_.error()) closest_ = at;

  const bool gained = at.error() < marked_error_ / 2;
  if (gained) marked_error_ = at.error();
  iterations_without_gain_ = gained ? 0 : iterations_without_gain_ + 1;

  const bool at_rest = std::abs(at.objective - marked_objective_) <= kObjectiveNoise * std::abs(marked_objective_);
  if (!at_rest) marked_objective_ = at.objective;
  iterations_at_objective_ = at_rest ? iterations_at_objective_ + 1 : 0;
}

// Objectives are comparable only at similar violations, so the mark moves with each large gain in feasibility.
void Records::note_descent(const Assessment& at) {
  const bool comparable = at.infeasibility <= std::max(kNearlyFeasible, 2 * lowest_infeasibility_);
  const bool lower = comparable && at.objective + kObjectiveDescent * std::abs(at.objective) < lowest_objective_;
  const bool nearer = !is_feasible(at) && at.infeasibility < kInfeasibilityDescent * lowest_infeasibility_;
  if (lower || (nearer && at.infeasibility > kNearlyFeasible)) lowest_objective_ = at.objective;
  if (nearer) lowest_infeasibility_ = at.infeasibility;
  iterations_without_descent_ = lower || nearer ? 0 : iterations_without_descent_ + 1;
}

void Records::leave_saddle(const Assessment& at) {
  saddle_ = at;
  closest_ = {};
  restart_gain();
}

void Records::note_least_violation(const Assessment& at) {
  if (!least_violation_ || at.residual < least_violation_->residual) least_violation_ = at;
}

void Records::restart_gain() {
  marked_error_ = lowest_objective_ = lowest_infeasibility_ = kInfinity;
  iterations_without_gain_ = 0;
}

bool Records::is_better(const Assessment& a, const Assessment& b) const {
  return is_feasible(a) && is_feasible(b) ? a.objective <= b.objective : a.infeasibility < b.infeasibility;
}

}  // namespace keel
