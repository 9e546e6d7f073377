// How many digits of the user's values are right.
#pragma once

#include <algorithm>
#include <functional>

#include "model/problem.hpp"

namespace keel {

/// Some functions of x, evaluated together. False where they are undefined.
using VectorFunction = std::function<bool(In x, Out values)>;

/// The errors in the values of some functions: their rounding, the precision that the user stated, or noise that was
/// measured.
class Precision {
 public:
  /// `stated` is a relative error, or 0.
  explicit Precision(double stated) : stated_(stated) {}

  /// A bound on the error of function i, where its value or its terms have this size.
  [[nodiscard]] double error(Index i, double size) const {
    if (noise_.size() == 0) return least_share() * size;
    return std::max(noise_[i], std::max(least_share(), std::min(relative_noise_, least_ratios_[i])) * size);
  }
  /// The same for all.
  void errors(In sizes, Out out) const {
    if (noise_.size() == 0) {
      out = least_share() * sizes;
    } else {
      out = noise_.cwiseMax(least_ratios_.cwiseMin(relative_noise_).cwiseMax(least_share()).cwiseProduct(sizes));
    }
  }
  /// What was measured beyond the rounding of the terms that derivatives show, be it only that of other terms. Empty
  /// before that.
  [[nodiscard]] const Vector& measured() const { return hidden_; }
  [[nodiscard]] bool is_stated() const { return stated_ > 0; }
  /// Whether any error is well above rounding.
  [[nodiscard]] bool is_noisy() const;

  enum class Search {
    quick,
    with_rounding,  ///< Also for the rounding of terms that cancel, which is too small to count as noise.
  };

  /// Measures the noise near x, unless the precision was stated. `sizes` are those of the functions' values or terms;
  /// `ranges` are the largest that they are known to get, and 0 for a constant. True if that changes any error a great
  /// deal.
  bool measure(const VectorFunction& function, const Intervals& bounds, In x, In reaches, In sizes, In ranges,
               Search search);
  /// Whether the latest measurement found a function too rough to be a noisy one.
  [[nodiscard]] bool found_wild_values() const { return wild_; }

 private:
  [[nodiscard]] double least_share() const { return std::max(kEpsilon, stated_); }

  double stated_;
  bool wild_ = false;
  Vector noise_;  ///< As last measured, or 0 where the search found none. Empty until then.
  Vector hidden_;
  // Values that are rounded to so many digits show little noise near zero, and yet cannot be brought nearer to it than
  // their terms allow. These two give that relative precision.
  double relative_noise_ = 0;  ///< The most that any function has shown, over its range.
  Vector least_ratios_;        ///< The least that each has shown, over its value. 0 until it has shown any.
};

}  // namespace keel
