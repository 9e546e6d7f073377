#include "solver/records.hpp"

#include "solver/auto_settings.hpp"

namespace keel {
namespace {

constexpr double kObjectiveRounding = 1e-12;
constexpr double kHolds = 1e-9;
constexpr double kClearly = 1e-4;

}  // namespace

void Records::consider(const Assessment& at) {
  if (best_.point.x.size() == 0 || is_better(at, best_)) best_ = at;
  if (at.relative_violation <= kHolds && is_feasible(at) && !(lowest_.objective <= at.objective)) lowest_ = at;
  // Where rounding holds the largest error still, the later point has the smaller other ones.
  if (at.error() <= closest_.error() || is_below(at, closest_, kAuto.much_better)) closest_ = at;
}

void Records::note_least_violation(const Assessment& at) {
  if (!least_violation_ || at.residual < least_violation_->residual) least_violation_ = at;
}

// The multipliers say how much of a gain the violations could account for.
bool Records::is_below(const Assessment& a, const Assessment& b, double share) const {
  const double margin = share * b.objective_unit + kObjectiveRounding * std::abs(b.objective) +
                        b.point.y.norm() * std::max(a.residual, b.residual);
  return is_feasible(a) && is_feasible(b) && a.objective < b.objective - margin;
}

bool Records::has_standing_branch_solution() const {
  return branch_solution_ && !has_much_better_point_than(*branch_solution_);
}

bool Records::has_point_clearly_below(const Assessment& at, double noise) const {
  return is_below(lowest_, at, kClearly) && lowest_.objective < at.objective - 4 * noise;
}

bool Records::has_much_better_point_than(const Assessment& at) const { return is_below(best_, at, kAuto.much_better); }

bool Records::shows_infeasible() const {
  if (!least_violation_ || is_feasible(best_)) return false;
  // Where the rows fail even with the pairs relaxed, only that violation has been minimized.
  const Assessment& least = *least_violation_;
  const double minimized = least.relaxed_residual > feasibility_tolerance_ ? least.relaxed_residual : least.residual;
  return best_.residual > kAuto.much_lower * minimized;
}

bool Records::is_better(const Assessment& a, const Assessment& b) const {
  return is_feasible(a) && is_feasible(b) ? a.objective <= b.objective : a.infeasibility < b.infeasibility;
}

}  // namespace keel
