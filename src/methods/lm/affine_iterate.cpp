#include "methods/lm/affine_iterate.hpp"

#include <utility>

namespace keel {

AffineIterate::AffineIterate(Model& model, const LmAffineSettings& settings, Point start)
    : settings_(settings), system_(model), point_(std::move(start)), reference_(settings.memory) {}

bool AffineIterate::start(bool warm, double smoothing) {
  const Vector w = system_.unknowns_of(point_);
  return warm ? start_at(w, settings_.warm_push, 0, 1) : start_cold(w, settings_.cold_push, smoothing);
}

bool AffineIterate::start_cold(Vector w, double push, double smoothing) {
  w.tail(w.size() - system_.first_side()).setConstant(settings_.cold_multiplier);
  return start_at(w, push, smoothing, values_.weight);
}

bool AffineIterate::start_at(const Vector& w, double push, double smoothing, double weight) {
  KEEL_EXPECTS(w.size() == bounds().lower.size() && settings_.push_fall > 1);
  trial_.smoothing = smoothing;
  trial_.weight = weight;
  while (push > kEpsilon) {
    trial_.w = bounds().push_inside(w, push);
    push /= settings_.push_fall;
    if (!system_.evaluate(trial_) || !system_.differentiate(trial_)) continue;
    reference_.clear();
    move_to_trial(0);
    return true;
  }
  trial_.smoothing = values_.smoothing;
  trial_.weight = values_.weight;
  return false;
}

double AffineIterate::evaluate_trial() {
  KEEL_EXPECTS(trial_.smoothing == values_.smoothing && trial_.weight == values_.weight);
  return trial_.w != values_.w && system_.evaluate(trial_) ? trial_.residual.squaredNorm() / 2 : kInfinity;
}

void AffineIterate::move_to_trial(double length) {
  KEEL_EXPECTS(trial_.derivative.size() == entry_count(system_.pattern()));
  std::swap(values_, trial_);
  trial_.smoothing = values_.smoothing;
  trial_.weight = values_.weight;
  length_ = length;
  reference_merit_ = reference_.advance(merit());
  gradient_.setZero(values_.w.size());
  add_transposed_product(system_.pattern(), values_.derivative, values_.residual, gradient_);
  point_.x = values_.w.head(point_.x.size());
  point_.y = values_.y / values_.weight;
}

}  // namespace keel
