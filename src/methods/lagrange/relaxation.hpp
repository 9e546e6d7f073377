#pragma once

#include <algorithm>

#include "linalg/vector.hpp"

namespace keel {

/// A factor of at most 1 on the regularization sigma.
///
/// The papers tie sigma to the residual alone. Where the derivative has lasting singular values far below it, as on a
/// fine grid, that gives thousands of full but short steps. So the factor falls while the linearization is accurate and
/// only sigma holds the steps back. It rests once convergence is fast, which keeps the local rates.
class Relaxation {
 public:
  [[nodiscard]] double factor() const { return factor_; }

  /// After a step along a direction on which the derivative of the residual was `change`.
  void update(double step_length, const Vector& old_residual, const Vector& change, const Vector& new_residual) {
    if (step_length < 1) {
      factor_ = std::min(1.0, kRecovery * factor_);
      return;
    }
    const double error = (old_residual + change - new_residual).norm() / change.norm();
    const bool held_back = (old_residual + change).norm() > kSlow * old_residual.norm();
    if (held_back && error < kAccurate) factor_ = std::max(kSmallest, factor_ * std::max(error, kFastestFall));
  }

 private:
  static constexpr double kSlow = 0.5;
  static constexpr double kAccurate = 0.1;
  static constexpr double kFastestFall = 1e-3;
  static constexpr double kRecovery = 10;
  static constexpr double kSmallest = 1e-30;

  double factor_ = 1;
};

}  // namespace keel
