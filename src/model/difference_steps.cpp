// How AdaptiveDifferences finds its steps: at the start, from point to point, and when they are in doubt.
#include "model/adaptive_differences.hpp"

namespace keel {
namespace {

// Steps, relative to a variable's reach.
constexpr double kUsualStep = 6.0554544523933e-6;  // The cube root of the rounding unit.
constexpr double kLongestStep = 0.1;
constexpr double kShortestStep = 1e-11;
constexpr double kWeakestShare = 1e-3;  // Of a function's variation that is ascribed to each of its variables.
constexpr double kErrorSpread = 1e7;    // Between the relative errors that one step serves.

// The search for a step.
constexpr int kSearchRounds = 5;
constexpr int kBlindRounds = 2;  // While nothing responds at all.
constexpr double kMostRescaling = 1e4;
constexpr double kClearCurvature = 100;  // Times its error.
constexpr double kTooCurved = 1e-2;      // The share of a function's value that the step's quadratic term makes up.
constexpr double kNoiseProbe = 1e-2;     // Of the steps: so short that the slopes alone predict the values,
constexpr double kNoiseAlarm = 1e3;      // to within this many times their error.

// The test of a step against another.
constexpr double kStepRatio = 3;
constexpr double kMostShortening = 1e-3;  // At once.
constexpr double kClearTruncation = 10;   // Times the slope's other errors.
constexpr double kKinkGrowth = 2;         // Of the curvature. At a kink it is kStepRatio.

}  // namespace

bool AdaptiveDifferences::start(In x, In values) {
  for (Index j = 0; j < x.size(); ++j) {
    const double size = sizes_.variables.size() > 0 || x[j] == 0 ? sizes_.reach(j, x[j]) : std::abs(x[j]);
    steps_[j] = kUsualStep * std::min(size, bounds_.width(j) / kTooCurved);
  }
  stencil_.centre(x, values);
  if (!take_differences(true) || !search_steps()) {
    curvatures_at_.resize(0);
    return false;
  }
  // Slopes that fail to predict a value nearby come from noise, or from a step far beyond a variable that starts at 0.
  for (int round = 0; round < kBlindRounds && !precision_.is_stated() && slopes_mislead(kUsualStep); ++round) {
    if (measure_noise(Precision::Search::quick) || !precision_.found_wild_values()) break;
    steps_ = (x.array() == 0).select(steps_ / kMostRescaling, steps_);
    peaks_.setZero();
    steepest_.setZero();
    if (!take_differences(true)) break;
  }
  went_flat_ = false;
  if ((x.array() == 0).any()) zeros_at_start_ = (x.array() == 0).cast<double>();
  return defined_;
}

// Two equal values are no zero slope, and a start of 0 says nothing of a variable's size. So each step grows until some
// function clearly responds, or shrinks until none is far from linear.
bool AdaptiveDifferences::search_steps() {
  const Vector first = steps_;
  Vector retried = steps_;
  for (int round = 0; round < kSearchRounds; ++round) {
    for (Index j = 0; j < steps_.size(); ++j) {
      const double factor = retried[j] > 0 ? rescaling(j, stencil_.x()[j] == 0 && steps_[j] <= first[j]) : 1;
      const bool gives_up = (std::isinf(factor) && round >= kBlindRounds) || (factor > 1 && steps_[j] < first[j]);
      const double step = std::min(std::min(factor, kMostRescaling) * steps_[j], bounds_.width(j) / 4);
      retried[j] = factor == 1 || gives_up || (factor > 1 && step < 2 * steps_[j]) ? 0 : step;
      if (retried[j] > 0) steps_[j] = step;
    }
    if (max_norm(retried) == 0) break;
    if (!stencil_.sample_near(function_, retried) || !stencil_.sample_far(function_)) {
      steps_ = first;
      return take_differences(true);
    }
    read_stencil();
  }
  return defined_ = slopes_.allFinite();
}

// 1 if the step will do, and infinity if no function has changed at all.
double AdaptiveDifferences::rescaling(Index j, bool may_shrink) const {
  const double step = std::abs(stencil_.step(j));
  if (stencil_.column(j).empty() || bounds_.is_point(j)) return 1;
  double growth = kInfinity;
  double curved = 0;
  for (const auto [entry, i] : stencil_.column(j)) {
    const double value = std::abs(stencil_.values()[i]);
    const double change = std::abs(slopes_[entry]) * step;
    const double curvature = std::abs(stencil_.parabola(j).curvature(entry));
    const double error = precision_.error(i, value + change);
    // Half of the value's digits should change, or else the curvature should show.
    if (change > 0) growth = std::min(growth, std::max(kClearCurvature * error, std::sqrt(error * value)) / change);
    if (growth <= 1 && !may_shrink) return 1;
    if (curvature > 0)
      growth = std::min(growth, std::sqrt(kClearCurvature * error * stencil_.curvature_sensitivity(j) / curvature));
    if (value > 0 && curvatures_[entry] != 0) curved = std::max(curved, curvature * step * step / (value + change));
  }
  if (may_shrink && curved > kTooCurved && growth < 1 / kClearCurvature) return 1 / kMostRescaling;
  return growth > 1 ? 10 * growth : 1;
}

bool AdaptiveDifferences::slopes_mislead(double share) {
  const Vector& x = stencil_.x();
  const Vector probe = probe_point(bounds_, x, steps_.cwiseMin(sizes_.reaches(bounds_, x)), kNoiseProbe);
  Vector misfit(value_errors_.size());
  if (!function_(probe, misfit)) return false;
  misfit -= stencil_.values();
  add_product(pattern_, slopes_, x - probe, misfit);
  Vector allowed = kNoiseAlarm * value_errors_;
  for (Count k = 0; k < slopes_.size(); ++k) {
    const auto [i, j] = pattern_[k];
    const double move = std::abs(probe[j] - x[j]);
    allowed[i] += (std::abs(curvatures_[k]) * move + share * std::abs(slopes_[k]) + slope_errors_[k]) * move;
  }
  // A function without a value or a slope has no digits to be wrong.
  return (misfit.array().abs() > allowed.array() && allowed.array() > 0).any();
}

bool AdaptiveDifferences::measure_noise(Precision::Search search) {
  const Vector& x = stencil_.x();
  if (x.size() == 0) return false;
  const bool is_first = !is_noisy();
  noise_measured_at_ = leading_magnitude();
  Vector reaches = sizes_.reaches(bounds_, x);
  if (x == curvatures_at_ && sizes_.variables.size() == 0) reaches = reaches.cwiseMin(steps_ / kUsualStep);
  const bool changed =
      precision_.measure(function_, bounds_, x, reaches, magnitudes_, peaks_.cwiseMax(steepest_), search);
  update_value_errors();
  if (!changed || !defined_) return changed;
  // What seemed curvature may have been noise.
  read_stencil();
  if (!is_first) choose_steps(x);
  if (!is_first) take_differences(true);
  if (defined_ && (central_ || take_differences(true))) search_steps();
  return true;
}

bool AdaptiveDifferences::review() {
  if (!defined_) return false;
  const bool other_noise = measure_noise(Precision::Search::with_rounding);
  const bool was_rough = is_rough();
  const bool has_shortened = shorten_steps(false);
  if (was_rough) shorten_steps(true);
  return has_shortened || other_noise || was_rough != is_rough();
}

bool AdaptiveDifferences::verify() {
  if (!defined_ || truncated_at_.size() > 0) return false;
  shorten_steps(true);
  return true;
}

// The miss at a longer step t gives the third divided difference. Times the two steps of the parabola, that is the
// error of its slope.
bool AdaptiveDifferences::measure_truncation() {
  refine();
  if (!defined_) return false;
  Stencil wider = stencil_;
  Vector steps = kStepRatio * steps_;
  for (Index j = 0; j < steps.size(); ++j) {
    if (bounds_.width(j) < 4 * steps[j]) steps[j] = std::abs(stencil_.step(j)) / kStepRatio;
  }
  if (!wider.sample_near(function_, steps)) return false;
  for (Index j = 0; j < steps_.size(); ++j) {
    const double near = stencil_.step(j);
    const double far = stencil_.far_step(j);
    const double t = wider.step(j);
    const double weight = std::abs(near / (t - near) * far / (t - far));
    const Stencil::Parabola parabola = stencil_.parabola(j);
    for (const Stencil::Member& member : stencil_.column(j)) {
      const double predicted = parabola.slope(member.entry) + parabola.curvature(member.entry) * t / 2;
      const double miss = std::abs(wider.parabola(j).slope(member.entry) - predicted);
      truncations_[member.entry] = std::isfinite(weight) ? std::min(weight, kStepRatio) * miss : 0;
    }
  }
  truncated_at_ = stencil_.x();
  read_stencil();
  return true;
}

std::pair<double, double> AdaptiveDifferences::worst_truncation(Index j, bool only_gross) const {
  std::pair<double, double> worst{0, 0};
  for (const auto [entry, i] : stencil_.column(j)) {
    if (i < ignored_.size() && ignored_[i]) continue;
    const double rounding = value_errors_[i] * stencil_.slope_sensitivity(j);
    const double bend = std::abs(stencil_.parabola(j).curvature(entry)) * steps_[j];
    const double harmless = only_gross ? kTooCurved * bend + kUsualStep * std::abs(slopes_[entry]) : 0;
    if (truncations_[entry] > std::max(worst.second * rounding, harmless))
      worst = {truncations_[entry], truncations_[entry] / rounding};
  }
  return worst;
}

// Truncation falls with the square of a step, and rounding grows as its inverse. What has not fallen in the end is a
// kink or noise, and the step is put back.
bool AdaptiveDifferences::shorten_steps(bool only_gross) {
  const Index n = index_count(steps_);
  Vector shortened = Vector::Ones(n);
  Vector before = Vector::Constant(n, kInfinity);  // By variable: the worst truncation before the latest shortening.
  Vector undone = shortened;
  is_rough_ = false;
  for (int round = 0; measure_truncation(); ++round) {
    Vector factors = Vector::Ones(n);
    for (Index j = 0; j < n; ++j) {
      const auto [truncation, excess] = worst_truncation(j, only_gross);
      if (!(excess > kClearTruncation) || undone[j] != 1) continue;
      const double shortest = kShortestStep * std::abs(stencil_.x()[j]) / steps_[j];
      const bool may_shorten = round < kSearchRounds && shortest < 1 / kStepRatio;
      const bool has_fallen = truncation < before[j] / kStepRatio;
      if (may_shorten && (has_fallen || only_gross)) {
        factors[j] = std::max({1 / std::cbrt(excess), kMostShortening, shortest});
        before[j] = truncation;
      } else if (!has_fallen) {
        factors[j] = undone[j] = 1 / shortened[j];
        is_rough_ = is_rough_ || only_gross;
      }
    }
    if (factors.isOnes(0)) break;
    for (Vector* scaled : {&shortened, &shortening_, &steps_}) scaled->array() *= factors.array();
    take_differences(true);
  }
  return (shortened.array() < 0.5).any();
}

// A kink shows as a curvature that turns the slope within one step, and that grows as the step gets shorter.
Vector AdaptiveDifferences::smooth_curvatures() const {
  Vector shorter = Vector::Zero(steps_.size());
  for (Index j = 0; defined_ && j < steps_.size(); ++j) {
    const double step = std::abs(stencil_.step(j));
    for (const Stencil::Member& member : stencil_.column(j)) {
      if (std::abs(curvatures_[member.entry]) * step > std::abs(slopes_[member.entry])) shorter[j] = step / kStepRatio;
    }
  }
  Vector smooth = curvatures_;
  if (max_norm(shorter) == 0) return smooth;
  Stencil closer = stencil_;
  if (!closer.sample_near(function_, shorter) || !closer.sample_far(function_)) return smooth;
  for (Index j = 0; j < steps_.size(); ++j) {
    for (const auto [entry, i] : stencil_.column(j)) {
      if (shorter[j] > 0 && closer.parabola(j).curvature(entry) / curvatures_[entry] > kKinkGrowth) smooth[entry] = 0;
    }
  }
  return smooth;
}

// With a function's variation V over the variables' reach, its error e and its third derivative taken to be V, the
// error of a central difference is least at a relative step of about (e / V)^(1/3).
void AdaptiveDifferences::choose_steps(In x) {
  const Vector reaches = sizes_.reaches(bounds_, x);
  const auto variation = [&](Count entry, Index j) {
    return (std::abs(slopes_[entry]) + std::abs(curvatures_[entry]) * reaches[j]) * reaches[j];
  };
  Eigen::ArrayXd variations = Eigen::ArrayXd::Zero(value_errors_.size());
  for (Index j = 0; j < x.size(); ++j) {
    for (const auto [entry, i] : stencil_.column(j)) variations[i] = std::max(variations[i], variation(entry, j));
  }
  if (share_units_) variations.setConstant(variations.maxCoeff());
  // A value near zero may be the difference of larger numbers, though hardly larger than any seen so far.
  const Eigen::ArrayXd errors = value_errors_.array().max(kEpsilon * variations.min(peaks_.array()));
  const Eigen::ArrayXd weights = variations.inverse();
  for (Index j = 0; j < x.size(); ++j) {
    double error = 0;
    double least_error = kInfinity;
    double share = kWeakestShare;
    for (const auto [entry, i] : stencil_.column(j)) {
      if (weights[i] == kInfinity) continue;
      error = std::max(error, errors[i] * weights[i]);
      least_error = std::min(least_error, errors[i] * weights[i]);
      share = std::max(share, variation(entry, j) * weights[i]);
    }
    // A function that hardly varies must not lengthen the step until it spoils the others.
    if (!share_units_) error = std::min(error, kErrorSpread * std::max(least_error, kEpsilon));
    const double relative = error > 0 ? std::cbrt(error / share) : kUsualStep;
    steps_[j] = std::max(shortening_[j] * std::min(relative, kLongestStep) * reaches[j],
                         kShortestStep * std::max(shortening_[j] * sizes_.variable(j), std::abs(x[j])));
  }
}

}  // namespace keel
