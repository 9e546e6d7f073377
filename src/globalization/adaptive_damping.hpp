#pragma once

#include <algorithm>

#include "support/contracts.hpp"

namespace keel {

/// The range of a damping factor, and the ratios by which it moves.
struct DampingRates {
  double first;
  double least;
  double most;
  double rise;                       ///< After a setback: a step that was cut or fell short.
  double fall;                       ///< The most after a good step.
  double fall_after_setback = fall;  ///< Where lower_gradually() starts again, since a fast fall would repeat it.
  double rise_after_failure = rise;  ///< When there was no step at all.
};

/// A factor on a method's damping or regularization. It follows the steps' success as the inverse of a trust region's
/// radius would. The method judges each step, and makes one of the calls below.
class AdaptiveDamping {
 public:
  explicit AdaptiveDamping(const DampingRates& rates) : rates_(rates), factor_(rates.first), fall_(rates.fall) {
    KEEL_EXPECTS(0 < rates.least && rates.least <= rates.first && rates.first <= rates.most);
    KEEL_EXPECTS(rates.rise >= 1 && rates.rise_after_failure >= 1 && rates.fall_after_setback >= 1);
  }

  [[nodiscard]] double factor() const { return factor_; }

  void raise(double at_least = 0) {
    set(std::max(factor_ * rates_.rise, at_least));
    fall_ = rates_.fall_after_setback;
  }
  void raise_after_failure() { set(factor_ * rates_.rise_after_failure); }

  /// Lowers the factor as fast as the rates allow, but keeps at least `share` of it.
  void lower(double share = 0) { set(factor_ * std::max(1 / rates_.fall, share)); }
  /// Lowers it by a ratio that doubles with each step since the latest setback.
  void lower_gradually() {
    set(factor_ / fall_);
    keep();
  }
  /// After a step that was neither good nor a setback.
  void keep() { fall_ = std::min(rates_.fall, 2 * fall_); }

  void reset() { *this = AdaptiveDamping(rates_); }

 private:
  void set(double factor) {
    factor_ = std::clamp(factor, rates_.least, rates_.most);
    KEEL_ENSURES(factor_ >= rates_.least && factor_ <= rates_.most);
  }

  DampingRates rates_;
  double factor_;
  double fall_;
};

}  // namespace keel
