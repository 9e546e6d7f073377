#include "methods/lm/system_iterate.hpp"

#include <cmath>
#include <utility>

#include "support/contracts.hpp"

namespace keel {

SystemIterate::SystemIterate(const Task& task, const DampedLeastSquares& layout, Vector x)
    : model_(task.model),
      noise_(task.accuracy.noise),
      layout_(layout),
      has_box_(box().lower.array().isFinite().any() || box().upper.array().isFinite().any()),
      point_{{}, Vector::Zero(model_.shape().m), {}},
      trial_(std::move(x)),
      trial_residual_(Vector::Zero(model_.shape().m)) {
  if (!std::isfinite(evaluate_trial()) || !differentiate_trial())
    trial_jacobian_.setZero(entry_count(compact_pattern()));
  move_to_trial();
}

void SystemIterate::add(const Vector& step, Vector& full) const {
  for (Index k = 0; k < step.size(); ++k) full[columns()[k]] += step[k];
}

Vector SystemIterate::clip(const Vector& step) const {
  KEEL_EXPECTS(step.size() == gradient_.size());
  if (!has_box()) return step;
  const Vector from = compact(x());
  return step.cwiseMax(compact(box().lower) - from).cwiseMin(compact(box().upper) - from);
}

Vector SystemIterate::linearized(const Vector& step) const {
  KEEL_EXPECTS(step.size() == gradient_.size());
  Vector values = residual_;
  add_product(compact_pattern(), jacobian_, step, values);
  return values;
}

double SystemIterate::cauchy_length() const {
  Vector change = Vector::Zero(residual_.size());
  add_product(compact_pattern(), jacobian_, gradient_, change);
  return max_norm(change) > 0 ? std::pow(gradient_.stableNorm() / change.stableNorm(), 2) : 1;
}

double SystemIterate::evaluate_trial() {
  KEEL_EXPECTS(trial_.size() == model_.shape().n);
  if (!model_.constraints(trial_, trial_residual_)) return kInfinity;
  trial_residual_ -= model_.shape().rows.lower;
  return trial_residual_.squaredNorm() / 2;
}

bool SystemIterate::differentiate_trial() {
  trial_jacobian_.resize(entry_count(compact_pattern()));
  return model_.jacobian(trial_, trial_jacobian_);
}

void SystemIterate::move_to_trial() {
  KEEL_EXPECTS(trial_jacobian_.size() == entry_count(compact_pattern()));
  point_.x.swap(trial_);
  residual_ = trial_residual_;
  jacobian_ = std::exchange(trial_jacobian_, {});
  merit_ = residual_.squaredNorm() / 2;
  gradient_.setZero(index_count(columns()));
  add_transposed_product(compact_pattern(), jacobian_, residual_, gradient_);
}

}  // namespace keel
