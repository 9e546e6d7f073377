// Line searches on a scalar merit function of the step length. The function returns infinity where it is undefined.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <optional>

#include "support/contracts.hpp"

namespace keel {

/// The largest of the last few merit values (Grippo, Lampariello and Lucidi, 1986). A memory of 1 is monotone.
class NonmonotoneReference {
 public:
  explicit NonmonotoneReference(std::size_t memory) : memory_(memory) { KEEL_EXPECTS(memory > 0); }

  /// Takes the current point's value and returns the reference.
  double advance(double value) {
    if (values_.size() == memory_) values_.pop_front();
    values_.push_back(value);
    return *std::max_element(values_.begin(), values_.end());
  }
  void clear() { values_.clear(); }

 private:
  std::size_t memory_;
  std::deque<double> values_;
};

/// Every test by which these searches accept a merit.
struct ArmijoRule {
  double reference;  ///< The merit to fall below.
  double slope;
  double fraction;          ///< Of the predicted decrease.
  double shortest = 1e-10;  ///< Where Izmailov, Solodov and Uskov's Levenberg-Marquardt methods give up.
  double error = 0;         ///< Of the merit's values, beyond their rounding.

  [[nodiscard]] ArmijoRule allowing(double merit_error) const {
    return {reference, slope, fraction, shortest, merit_error};
  }

  /// The error that a difference of two merits may have.
  [[nodiscard]] double noise() const {
    return 4 * std::numeric_limits<double>::epsilon() * std::abs(reference) + 2 * error;
  }

  /// A full step is forgiven the noise, which hides the decrease of a last step.
  [[nodiscard]] bool accepts(double length, double merit) const {
    return merit <= reference + fraction * length * slope + (length == 1 ? noise() : 0);
  }

  /// For a full step that must also improve on the current merit, which may be below the reference.
  [[nodiscard]] bool accepts_below(double current, double merit) const { return merit < current && accepts(1, merit); }

  /// Whether the decrease that a full step promises can be told from noise.
  [[nodiscard]] bool is_resolvable() const { return -slope > noise(); }

  /// For an algorithm that states no shortest step: the search goes on until noise hides the promised decrease.
  [[nodiscard]] ArmijoRule unlimited() const {
    const double hidden = std::max(std::numeric_limits<double>::min(), noise() / std::abs(slope));
    return {reference, slope, fraction, std::min(shortest, hidden), error};
  }

  /// Accepts any point at which the merit is defined.
  static ArmijoRule any_defined() { return {std::numeric_limits<double>::max() / 2, 0, 0}; }
};

/// The first of 1, 1/2, 1/4, ... that meets the rule and at which `usable` then holds. Its merit was the last asked
/// for.
template <typename MeritAt, typename Usable>
std::optional<double> backtrack(const ArmijoRule& rule, MeritAt merit_at, Usable usable) {
  KEEL_EXPECTS(rule.shortest > 0);
  for (int halvings = 0; std::ldexp(1.0, -halvings) >= rule.shortest; ++halvings) {
    const double length = std::ldexp(1.0, -halvings);
    if (rule.accepts(length, merit_at(length)) && usable()) return length;
  }
  return std::nullopt;
}

/// A length that meets the rule and at which the slope has risen to `curvature` times the first, by doubling and
/// bisection; or failing that, one that meets the rule. `slope_here` belongs to the latest merit, and is NaN if
/// undefined.
template <typename MeritAt, typename SlopeHere>
std::optional<double> wolfe_search(const ArmijoRule& rule, double curvature, MeritAt merit_at, SlopeHere slope_here) {
  constexpr int kMaxTrials = 80;
  double too_short = 0;
  double too_long = std::numeric_limits<double>::infinity();
  double length = 1;
  for (int trial = 0; trial < kMaxTrials; ++trial) {
    const double slope = rule.accepts(length, merit_at(length)) ? slope_here() : std::nan("");
    if (slope >= curvature * rule.slope) return length;
    (std::isnan(slope) ? too_long : too_short) = length;
    length = std::isinf(too_long) ? 2 * length : (too_short + too_long) / 2;
  }
  if (too_short > 0 && rule.accepts(too_short, merit_at(too_short)) && !std::isnan(slope_here())) return too_short;
  return std::nullopt;
}

}  // namespace keel
