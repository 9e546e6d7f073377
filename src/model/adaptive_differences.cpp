#include "model/adaptive_differences.hpp"

#include <utility>

namespace keel {
namespace {

constexpr double kStaleShare = 1e-2;     // The bias of forward differences may be this share of the latest move,
constexpr double kSwampedShare = 0.1;    // and this share of the slopes.
constexpr double kUsualBend = 10;        // Curvature over steepest slope, in sizes.
constexpr double kNoiseDrift = 30;       // Noise is measured again when the values have changed by this factor.
constexpr double kLeftZero = 1e-2;       // Of a variable's size.
constexpr double kForwardMisfit = 1e-2;  // The share by which forward differences may mispredict a smooth function.
constexpr double kFarTooShort = 1e4;     // For a step.
constexpr double kCramped = 1e-3;        // A box's width, over its variable's reach.

}  // namespace

AdaptiveDifferences::AdaptiveDifferences(VectorFunction function, Pattern pattern, Index functions,
                                         const Intervals& bounds, const Sizes& sizes, Index variables,
                                         double stated_precision, Foresight foresight)
    : function_(std::move(function)),
      pattern_(std::move(pattern)),
      bounds_(bounds),
      sizes_(sizes),
      precision_(stated_precision),
      stencil_(pattern_, functions, variables, bounds, std::move(foresight)),
      steps_(variables),
      shortening_(Vector::Ones(variables)),
      slopes_(Vector::Zero(entry_count(pattern_))),
      slope_errors_(slopes_),
      truncations_(slopes_),
      curvatures_(slopes_),
      peaks_(Vector::Zero(functions)),
      terms_(peaks_),
      steepest_(peaks_),
      value_errors_(peaks_) {}

bool AdaptiveDifferences::differentiate(In x, In values) {
  if (is_at(x)) return true;
  if (curvatures_at_.size() == 0) return start(x, values);
  const double move = distance(x, stencil_.x());
  stencil_.centre(x, values);
  if (truncated_at_.size() > 0 && ((x - truncated_at_).array().abs() > steps_.array()).any()) {
    truncations_.setZero();
    truncated_at_.resize(0);
  }
  update_value_errors();
  const double drift = leading_magnitude() / noise_measured_at_;
  if (is_noisy() && (drift > kNoiseDrift || drift < 1 / kNoiseDrift)) {
    defined_ = false;
    measure_noise(Precision::Search::quick);
  }
  choose_steps(x);
  const double bias = distance(x + steps_, x) * staleness(x);
  if (take_differences(bias > kStaleShare * move) && !central_ && is_swamped()) {
    refine();
    // The curvature that the steps were chosen for may have gone too.
    const Vector taken = steps_;
    choose_steps(x);
    if ((steps_.array() > kFarTooShort * taken.array()).any()) return take_differences(true);
    steps_ = taken;
  }
  if (defined_ && may_hide_noise()) measure_noise(Precision::Search::quick);
  return defined_;
}

// Values that are rounded to so many digits show no noise near zero. So there is one more look for it once a start at
// zero has been left, and one when a variable ceases to change any value.
bool AdaptiveDifferences::may_hide_noise() {
  if (is_noisy() || precision_.is_stated()) return false;
  if (went_flat_ && !std::exchange(looked_when_flat_, true)) return true;
  if (zeros_at_start_.size() == 0 ||
      distance(stencil_.x().cwiseProduct(zeros_at_start_), 0 * zeros_at_start_) < kLeftZero)
    return false;
  zeros_at_start_.resize(0);
  return slopes_mislead(kForwardMisfit);
}

// Whether the correction of forward differences could be much of some function's slopes.
bool AdaptiveDifferences::is_swamped() const {
  Vector slopes = Vector::Zero(peaks_.size());
  Vector errors = slopes;
  for (Index j = 0; j < steps_.size(); ++j) {
    const double reach = sizes_.reach(j, stencil_.x()[j]);
    const double half_step = std::abs(stencil_.step(j)) / 2;
    for (const auto [entry, i] : stencil_.column(j)) {
      slopes[i] = std::max(slopes[i], std::abs(slopes_[entry]) * reach);
      errors[i] = std::max(errors[i], std::abs(curvatures_[entry]) * half_step * reach);
    }
  }
  if (share_units_) slopes.setConstant(max_norm(slopes));
  return (staleness(stencil_.x()) * errors.array() > kSwampedShare * slopes.array()).any();
}

bool AdaptiveDifferences::refine() {
  if (!defined_) return false;
  const Vector before = slopes_;
  if (!central_ && stencil_.sample_far(function_)) {
    central_ = true;
    read_stencil();
  }
  return slopes_ != before;
}

bool AdaptiveDifferences::take_differences(bool central) {
  central_ = central;
  defined_ = false;
  if (!stencil_.sample_near(function_, steps_) || (central && !stencil_.sample_far(function_))) return false;
  read_stencil();
  return defined_ = std::isfinite(slopes_.sum());
}

void AdaptiveDifferences::read_stencil() {
  const Vector& x = stencil_.x();
  if (central_) curvatures_at_ = x;
  terms_.setZero();
  precision_.errors(stencil_.values().cwiseAbs(), value_errors_);
  for (Index j = 0; j < x.size(); ++j) {
    const Stencil::Parabola samples = stencil_.parabola(j);
    const double correction = central_ ? 0 : stencil_.step(j) / 2;
    const double value = std::max(std::abs(x[j]), std::abs(stencil_.step(j)));
    const double reach = sizes_.reach(j, x[j]);
    const double sensitivity = stencil_.slope_sensitivity(j);
    const bool is_cramped = is_noisy() && bounds_.width(j) < kCramped * reach;
    bool responded = false;
    bool responds = false;
    for (const auto [entry, i] : stencil_.column(j)) {
      const double sampled = samples.slope(entry);
      responded = responded || slopes_[entry] != 0;
      responds = responds || sampled != 0 || (central_ && samples.curvature(entry) != 0);
      slopes_[entry] = sampled - curvatures_[entry] * correction;
      // Where the box leaves no room for a longer step, a slope that is all noise would only mislead.
      if (is_cramped && std::abs(slopes_[entry]) <= value_errors_[i] * sensitivity) slopes_[entry] = 0;
      const double sure_slope = std::abs(slopes_[entry]) - value_errors_[i] * sensitivity;
      terms_[i] = std::max(terms_[i], sure_slope * value);
      steepest_[i] = std::max(steepest_[i], sure_slope * reach);
    }
    went_flat_ = went_flat_ || (responded && !responds);
  }
  if (share_units_) steepest_.setConstant(max_norm(steepest_));
  update_value_errors();
  if (central_) read_curvatures();
  const double stale = staleness(x);
  for (Index j = 0; j < x.size(); ++j) {
    const double sensitivity = stencil_.slope_sensitivity(j);
    const double bias = stale * std::abs(stencil_.step(j)) / 2;
    for (const auto [entry, i] : stencil_.column(j)) {
      slope_errors_[entry] =
          std::max(value_errors_[i] * sensitivity, truncations_[entry]) + bias * std::abs(curvatures_[entry]);
    }
  }
}

void AdaptiveDifferences::read_curvatures() {
  bend_ = 1;
  for (Index j = 0; j < steps_.size(); ++j) {
    const Stencil::Parabola samples = stencil_.parabola(j);
    const double sensitivity = stencil_.curvature_sensitivity(j);
    const double area = std::pow(sizes_.reach(j, stencil_.x()[j]), 2) / kUsualBend;
    for (const auto [entry, i] : stencil_.column(j)) {
      const double curvature = std::abs(samples.curvature(entry));
      const bool is_clear = curvature > value_errors_[i] * sensitivity && curvature < kInfinity;
      curvatures_[entry] = is_clear ? samples.curvature(entry) : 0;
      if (is_clear && curvature * area > bend_ * steepest_[i] && steepest_[i] > 0)
        bend_ = curvature * area / steepest_[i];
    }
  }
}

// A function is rounded as its terms are, even where they cancel.
void AdaptiveDifferences::update_value_errors() {
  magnitudes_ = stencil_.values().cwiseAbs().cwiseMax(terms_);
  peaks_ = peaks_.cwiseMax(magnitudes_);
  precision_.errors(magnitudes_, value_errors_);
}

// The share by which the curvatures may have changed since they were measured. One that would change its function's
// steepest slope within a short distance, as at a kink, holds only that far.
double AdaptiveDifferences::staleness(In x) const { return std::min(1.0, bend_ * distance(x, curvatures_at_)); }

double AdaptiveDifferences::distance(In a, In b) const {
  double largest = 0;
  for (Index j = 0; j < a.size(); ++j) largest = std::max(largest, std::abs(a[j] - b[j]) / sizes_.reach(j, a[j]));
  return largest;
}

}  // namespace keel
