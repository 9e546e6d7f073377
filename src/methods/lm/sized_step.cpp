#include "methods/lm/sized_step.hpp"

namespace keel {

bool SizedStep::solve(double damping) {
  choose_sizes();
  Vector sized_jacobian(at.jacobian().size());
  Vector pinned = Vector::Zero(sizes_.size());  // The steps of the unknowns whose size is zero.
  for (int pass = 0;; ++pass) {
    for (Count k = 0; k < sized_jacobian.size(); ++k)
      sized_jacobian[k] = at.jacobian()[k] * sizes_[at.compact_pattern()[k].column];
    if (!least_squares.solve(sized_jacobian, pass == 0 ? at.residual() : at.linearized(pinned), damping, step_))
      return false;
    const double squared_length = step_.squaredNorm();
    longest_entry_ = max_norm(step_);
    step_ = step_.cwiseProduct(sizes_) + pinned;
    halving_factor_ = std::abs(at.gradient().dot(step_ - pinned)) / squared_length / at.residual().squaredNorm();
    if (!settings.pin_at_bounds || !at.has_box() || pass == settings.max_pinnings) return true;

    // Where clipping would cost over half of the decrease, the clipped unknowns are pinned and the others try again.
    const Vector clipped = at.clip(step_);
    if (clipped == step_) return true;
    if (at.linearized(clipped).squaredNorm() <= at.merit() + at.linearized(step_).squaredNorm() / 2) return true;
    pinned = (clipped.array() != step_.array()).select(clipped, pinned);
    sizes_ = (clipped.array() != step_.array()).select(0, sizes_);
  }
}

void SizedStep::choose_sizes() {
  const Vector& gradient = at.gradient();
  sizes_ = settings.size_steps ? at.sizes() : Vector::Ones(gradient.size());
  // Only a box's projection is the same in every scaling, so a step that another set cuts is left unscaled.
  if (search.has_met_set()) sizes_.setConstant(max_norm(sizes_));
  // An unknown that the gradient presses against its bound would only spoil the step for the others.
  if (settings.pin_at_bounds && at.has_box())
    sizes_ = (at.clip(-gradient).array() == 0 && gradient.array() != 0).select(0, sizes_);
}

bool SizedStep::follow_curvature(double predicted) {
  if (!settings.follow_curvature || search.has_met_set()) return false;
  Vector step = search.compact_direction();
  const Vector expected = at.linearized(step);
  const double length = (sizes_.array() > 0).select(step.cwiseQuotient(sizes_), 0).matrix().norm();
  Vector correction;
  double merit = search.try_length(1);
  for (int count = 0; count < settings.max_corrections && std::isfinite(merit); ++count) {
    if (at.merit() - merit >= settings.good_ratio * predicted) break;
    if (!least_squares.solve_again(at.trial_residual() - expected, correction) || correction.norm() > length) break;
    step += correction.cwiseProduct(sizes_);
    const double corrected = search.try_step(step);
    if (corrected >= merit) return false;
    merit = corrected;
  }
  if (!search.armijo_rule().accepts_below(at.merit(), merit) || !at.differentiate_trial()) return false;
  search.move_to_trial(ProjectedSearch::Move::lm, 1);
  return true;
}

}  // namespace keel
