#include "methods/lm/projected_search.hpp"

namespace keel {

ProjectedSearch::ProjectedSearch(SystemIterate& at, ConvexSet& set, const LmProjectedSettings& settings)
    : at_(at),
      set_(set),
      settings_(settings),
      reference_(settings.memory),
      reference_merit_(reference_.advance(at.merit())) {}

double ProjectedSearch::theta() const {
  const bool shrinks = settings_.theta_rule == ThetaRule::shrinking && iterations_ > 0;
  return shrinks ? settings_.theta / static_cast<double>(iterations_) : settings_.theta;
}

void ProjectedSearch::aim(const Vector& step, const Inexactness& allowed) {
  KEEL_EXPECTS(step.size() == at_.gradient().size());
  followed_ = false;
  direction_ = at_.x();
  at_.add(step, direction_);
  if (!direction_.allFinite()) direction_ = at_.x();
  set_.project(direction_, theta() > 0 ? allowed : nullptr);
  direction_ -= at_.x();
  direction_norm_ = direction_.norm();
}

void ProjectedSearch::aim_at_lm_step(const Vector& step, double stretch) {
  const double allowed = theta() * theta() * step.squaredNorm();
  aim(stretch * step, [allowed](In) { return allowed; });
  const double rounding = 4 * kEpsilon * (at_.compact(at_.x()).norm() + step.norm());
  was_cut_ = (compact_direction() - stretch * step).norm() > rounding;
  has_met_set_ = has_met_set_ || (was_cut_ && at_.box().is_absent());
}

void ProjectedSearch::aim_down_gradient(double length) {
  const double theta_squared = theta() * theta();
  aim(-length * at_.gradient(), [&](In z) { return theta_squared * (z - at_.x()).squaredNorm(); });
}

void ProjectedSearch::reverse() {
  direction_ = at_.x() - direction_;
  set_.project(direction_, nullptr);
  direction_ -= at_.x();
  direction_norm_ = direction_.norm();
}

bool ProjectedSearch::backtrack_and_move(Move move, const ArmijoRule& rule) {
  const auto merit_at = [&](double length) { return try_length(length); };
  const std::optional<double> length = backtrack(rule, merit_at, [&] { return at_.differentiate_trial(); });
  if (length) move_to_trial(move, *length);
  return length.has_value();
}

// The trial point is in the set, as it lies between two that are.
double ProjectedSearch::try_length(double length) {
  KEEL_EXPECTS(length > 0 && length <= 1 && !followed_);
  at_.trial() = at_.x() + length * direction_;
  if (at_.has_box()) project_trial();  // Rounding must not cross a bound.
  return at_.trial() == at_.x() ? kInfinity : at_.evaluate_trial();
}

double ProjectedSearch::try_step(const Vector& step) {
  at_.trial() = at_.x();
  at_.add(step, at_.trial());
  project_trial();
  return at_.evaluate_trial();
}

void ProjectedSearch::move_to_trial(Move move, double length) {
  at_.move_to_trial();
  reference_merit_ = reference_.advance(at_.merit());
  move_ = move;
  length_ = length;
  followed_ = length > 0;
  KEEL_ENSURES(!(reference_merit_ < at_.merit()));
}

bool ProjectedSearch::jump_to_trial() {
  if (!std::isfinite(at_.evaluate_trial()) || !at_.differentiate_trial()) return false;
  reference_.clear();
  move_to_trial(Move::nudge, 0);
  return true;
}

}  // namespace keel
