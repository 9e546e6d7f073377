#pragma once

#include "model/sizes.hpp"
#include "model/stencil.hpp"

namespace keel {

/// First derivatives of some functions by differences, with an error bar for each, in as few points as will do.
///
/// Each variable's step balances the functions' noise against their curvature (Gill, Murray, Saunders and Wright, 1983;
/// Shi, Xie, Xuan and Nocedal, 2022). Central differences also measure that curvature. Forward differences that are
/// corrected by it are nearly as good while x stays near, and good enough while x still moves fast. So most derivatives
/// take one point for each variable, and a second is added as the moves get short.
class AdaptiveDifferences {
 public:
  /// `bounds` and `sizes` must outlive it. The sizes may change, and need not be known at the first call.
  AdaptiveDifferences(VectorFunction function, Pattern pattern, Index functions, const Intervals& bounds,
                      const Sizes& sizes, Index variables, double stated_precision, Foresight foresight = {});

  /// For functions such as residuals, whose errors are to be weighed against the largest of them and not each its own.
  void share_units() { share_units_ = true; }

  [[nodiscard]] bool is_at(In x) const { return defined_ && stencil_.x() == x; }
  /// `values` are the functions' at x. The first call searches for steps, and tests for noise.
  bool differentiate(In x, In values);
  /// Makes the latest derivatives as accurate as they can be. True if that changed them.
  bool refine();
  /// Makes sure that no step reaches beyond the functions' shape, and adds what is left of the truncation to the error
  /// bars. That takes a third point for each variable, unless it was done nearby. True if it was not.
  bool verify();
  /// Measures the noise at the latest point, and shortens the steps that are too long for the functions' shape. True if
  /// either was not what had been assumed.
  bool review();

  // By entry of the pattern, at the latest point.
  [[nodiscard]] const Vector& slopes() const { return slopes_; }
  [[nodiscard]] const Vector& slope_errors() const { return slope_errors_; }
  /// Second derivatives by the entry's own variable, as last measured. 0 where they are lost in noise.
  [[nodiscard]] const Vector& curvatures() const { return curvatures_; }
  /// The same with 0 for those that are only the jump of the slope at a kink. It may take a round of differences.
  [[nodiscard]] Vector smooth_curvatures() const;
  [[nodiscard]] std::span<const Stencil::Member> column(Index j) const { return stencil_.column(j); }
  /// By variable.
  [[nodiscard]] const Vector& steps() const { return steps_; }
  /// By function.
  [[nodiscard]] const Vector& value_errors() const { return value_errors_; }
  /// The same as far as they were measured. Empty before that.
  [[nodiscard]] const Vector& measured_errors() const { return precision_.measured(); }
  /// Whether the latest verification found a truncation that no shorter step lessens, as at a kink.
  [[nodiscard]] bool is_rough() const { return is_rough_; }
  /// These functions are all rounding, and have no say in how short a step must be.
  void ignore(Flags functions) { ignored_ = std::move(functions); }
  [[nodiscard]] bool is_noisy() const { return precision_.is_noisy(); }

 private:
  bool start(In x, In values);
  bool search_steps();
  [[nodiscard]] double rescaling(Index j, bool may_shrink) const;
  [[nodiscard]] bool is_swamped() const;
  /// `share` of the predicted change is allowed for the slopes' own bias.
  bool slopes_mislead(double share);
  bool may_hide_noise();
  bool measure_noise(Precision::Search search);
  bool measure_truncation();
  /// Of variable j's slope that has most beside its other errors: the truncation, and that ratio.
  [[nodiscard]] std::pair<double, double> worst_truncation(Index j, bool only_gross) const;
  /// With `only_gross`, a step stays unless the curvature changes within it.
  bool shorten_steps(bool only_gross);
  void choose_steps(In x);
  bool take_differences(bool central);
  void read_stencil();
  void read_curvatures();
  void update_value_errors();
  /// Of the last function, which is the objective if there is one, or of the largest if they share their units.
  [[nodiscard]] double leading_magnitude() const {
    return share_units_ ? max_norm(magnitudes_) : magnitudes_.tail<1>()[0];
  }
  [[nodiscard]] double staleness(In x) const;
  [[nodiscard]] double distance(In a, In b) const;

  VectorFunction function_;
  Pattern pattern_;
  const Intervals& bounds_;
  const Sizes& sizes_;
  Precision precision_;
  Stencil stencil_;
  bool share_units_ = false;
  bool defined_ = false;
  bool central_ = false;
  bool is_rough_ = false;
  Flags ignored_;
  bool went_flat_ = false;  ///< Whether some variable has ceased to change any value.
  bool looked_when_flat_ = false;
  Vector zeros_at_start_;  ///< 1 for each variable that began at zero, until some have left it.
  Vector steps_;
  Vector shortening_;  ///< By variable: the factor on the step that reviews have called for.
  Vector slopes_;
  Vector slope_errors_;
  Vector truncations_;   ///< Of the slopes, as last measured,
  Vector truncated_at_;  ///< and the x then.
  Vector curvatures_;
  Vector curvatures_at_;  ///< The x of the latest central differences. Empty before the first call.
  Vector magnitudes_;     ///< Of each function's value or terms.
  Vector peaks_;          ///< The largest of those so far.
  Vector terms_;
  Vector steepest_;  ///< Each function's largest slope so far, times the variable's reach.
  Vector value_errors_;
  double bend_ = 1;               ///< How much faster than usual the curvatures may change.
  double noise_measured_at_ = 0;  ///< The leading magnitude then.
};

}  // namespace keel
