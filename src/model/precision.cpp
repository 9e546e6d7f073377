// Noise is measured as by More and Wild, "Estimating computational noise" (2011): high differences of values along a
// line lose the smooth part, and keep the noise.
#include "model/precision.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "model/sizes.hpp"

namespace keel {
namespace {

// Uneven, so that values rounded to a grid cannot line up. They begin away from x, which may lie on a kink.
constexpr std::array kNodes{10.0, 11.13, 11.94, 13.27, 14.08, 15.41, 16.17, 17.36, 18.0};
constexpr Index kNodeCount = kNodes.size();
constexpr double kFirstSpacing = 1e-6;  // Relative to the variables' reach.
constexpr double kNarrowing = 1e3;
constexpr double kFading = 30;
constexpr double kWidestSpacing = 2e-2;  // The line must fit into half a box.
constexpr double kWidening = 27;
constexpr double kBoundOverDeviation = 2;
constexpr double kAgreement = 4;  // Differences of noise keep their size as the order rises. Smooth ones fall fast.
constexpr double kSmoothStretch = 1e-5;  // Noise is everywhere. Beside a kink, the differences are this much smaller.
constexpr double kAboveRounding = 300;   // Long sums round by so many units.
constexpr double kMostNoise = 0.03;      // Of a function's range. More is its shape, seen at too wide a spacing.
constexpr double kGreatChange = 4;

/// The divided differences of this order, each scaled to have the deviation of the values.
Vector scaled_differences(In values, Index order) {
  Vector result(kNodeCount - order);
  for (Index first = 0; first < result.size(); ++first) {
    double difference = 0;
    double squared_weights = 0;
    for (Index k = first; k <= first + order; ++k) {
      double weight = 1;
      for (Index other = first; other <= first + order; ++other) weight /= other == k ? 1 : kNodes[k] - kNodes[other];
      difference += weight * (values[k] - values[first]);
      squared_weights += weight * weight;
    }
    result[first] = std::abs(difference) / std::sqrt(squared_weights);
  }
  return result;
}

double deviation(In values, Index order) {
  return scaled_differences(values, order).stableNorm() / std::sqrt(kNodeCount - order);
}

/// 0 if the differences still show the function's shape. Nothing if the values lie too close to tell.
std::optional<double> noise_in(In values) {
  const auto changes = (values.tail(kNodeCount - 1).array() != values.head(kNodeCount - 1).array()).count();
  if (2 * changes < kNodeCount) return std::nullopt;
  const double noise = deviation(values, 4);
  if (scaled_differences(values, 4).minCoeff() < kSmoothStretch * noise) return 0;
  return deviation(values, 3) <= kAgreement * noise || noise <= kAgreement * deviation(values, 6)
             ? kBoundOverDeviation * noise
             : 0;
}

/// A column for each function. Empty if they are undefined on two lines.
Matrix sample_line(const VectorFunction& function, Index functions, const Intervals& bounds, In x, In reaches,
                   double spacing) {
  Matrix samples(kNodeCount, functions);
  Vector values(functions);
  for (const double sign : {1.0, -1.0}) {
    const Vector direction = (probe_point(bounds, x, reaches, sign * spacing * kNodes.back()) - x) / kNodes.back();
    Index k = 0;
    while (k < kNodeCount && function(bounds.clamp(x + kNodes[k] * direction), values)) samples.row(k++) = values;
    if (k == kNodeCount) return samples;
  }
  return {};
}

/// What one line shows of a function.
struct Reading {
  double noise = 0;
  double value = 0;       ///< The largest.
  double slope = 0;       ///< Over the variables' reach.
  bool is_shape = false;  ///< Whether a longer line had shown much more.
};
using Readings = std::vector<Reading>;

// The line grows until the values differ. Noise is as large on a shorter line, or the values are equal there. What
// fades is the function's shape, or the rounding of values far from x.
Readings read_noise(const VectorFunction& function, const Intervals& bounds, In x, In reaches, Flags wanted) {
  Readings readings(wanted.size());
  const auto read_line = [&](double spacing, auto take) {
    const Matrix samples = sample_line(function, index_count(wanted), bounds, x, reaches, spacing);
    for (Index i = 0; i < samples.cols(); ++i) {
      const std::optional<double> noise = wanted[i] ? noise_in(samples.col(i)) : std::nullopt;
      const double slope =
          std::abs(samples(kNodeCount - 1, i) - samples(0, i)) / ((kNodes.back() - kNodes[0]) * spacing);
      if (wanted[i]) take(i, noise ? std::optional(Reading{*noise, max_norm(samples.col(i)), slope}) : std::nullopt);
    }
    return samples.size() > 0;
  };
  Flags is_doubtful = Flags::Zero(wanted.size());
  for (double spacing = kFirstSpacing; spacing <= kWidestSpacing && wanted.any(); spacing *= kWidening) {
    const bool is_defined = read_line(spacing, [&](Index i, const std::optional<Reading>& reading) {
      if (reading) readings[i] = *reading;
      wanted[i] = !reading;
      is_doubtful[i] = spacing == kFirstSpacing && readings[i].noise > 0;
    });
    if (!is_defined) break;
  }
  wanted = is_doubtful;
  for (double spacing = kFirstSpacing / kNarrowing; spacing > kEpsilon && wanted.any(); spacing /= kNarrowing) {
    const bool is_defined = read_line(spacing, [&](Index i, const std::optional<Reading>& reading) {
      wanted[i] = reading && reading->noise < readings[i].noise / kFading;
      if (!wanted[i]) return;
      const bool was_above_rounding =
          readings[i].noise > kAboveRounding * kEpsilon * std::max(readings[i].value, readings[i].slope);
      const bool is_shape = readings[i].is_shape || was_above_rounding;
      readings[i] = *reading;
      readings[i].is_shape = is_shape;
      wanted[i] = reading->noise > 0;
    });
    if (!is_defined) break;
  }
  return readings;
}

}  // namespace

bool Precision::is_noisy() const { return stated_ > kAboveRounding * kEpsilon || relative_noise_ > 0; }

bool Precision::measure(const VectorFunction& function, const Intervals& bounds, In x, In reaches, In sizes, In ranges,
                        Search search) {
  if (is_stated() || sizes.size() == 0) return false;
  if (noise_.size() == 0) noise_ = hidden_ = least_ratios_ = Vector::Zero(sizes.size());
  Vector before(sizes.size());
  errors(sizes, before);
  const Readings readings = read_noise(function, bounds, x, reaches, ranges.array() > 0);
  wild_ = false;
  for (Index i = 0; i < noise_.size(); ++i) {
    const auto [noise, value, slope, is_shape] = readings[i];
    // The points are rounded too, which a steep function shows even where its value is near zero.
    const double rounding = kEpsilon * std::max({sizes[i], value, slope});
    const bool is_wild = noise > kMostNoise * std::max(ranges[i], sizes[i]);
    const bool is_noise = noise > (least_ratios_[i] > 0 ? 0 : kAboveRounding * rounding) && !is_wild;
    if (is_noise) {
      relative_noise_ = std::max(relative_noise_, noise / std::max({value, sizes[i], ranges[i]}));
      least_ratios_[i] = std::min(least_ratios_[i] > 0 ? least_ratios_[i] : 1, noise / value);
    }
    noise_[i] = is_noise || (search == Search::with_rounding && !is_wild) ? noise : 0;
    hidden_[i] = noise > kBoundOverDeviation * kEpsilon * std::max(sizes[i], value) ? noise_[i] : 0;
    wild_ = wild_ || is_wild || is_shape;
  }
  Vector after(sizes.size());
  errors(sizes, after);
  return (after.cwiseMax(before).array() > kGreatChange * after.cwiseMin(before).array()).any();
}

}  // namespace keel
