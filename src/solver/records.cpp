#include "solver/records.hpp"

#include "solver/auto_settings.hpp"

namespace keel {

void Records::consider(const Assessment& at) {
  if (best_.point.x.size() == 0 || is_better(at, best_)) best_ = at;
  if (at.error() < closest_.error()) closest_ = at;
}

void Records::leave_saddle(const Assessment& at) {
  saddle_ = at;
  closest_ = {};
}

void Records::note_least_violation(const Assessment& at) {
  if (!least_violation_ || at.residual < least_violation_->residual) least_violation_ = at;
}

bool Records::has_point_below_saddle() const {
  if (!saddle_) return false;
  const double margin =
      feasibility_tolerance_ * std::max(1.0, std::abs(saddle_->objective)) + saddle_->point.y.norm() * best_.residual;
  return best_.objective < saddle_->objective - margin;
}

bool Records::shows_infeasible() const {
  return least_violation_ && !is_feasible(best_) && best_.residual > kAuto.much_lower * least_violation_->residual;
}

bool Records::is_better(const Assessment& a, const Assessment& b) const {
  return is_feasible(a) && is_feasible(b) ? a.objective <= b.objective : a.infeasibility < b.infeasibility;
}

}  // namespace keel
