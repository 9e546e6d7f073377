#pragma once

#include "model/model.hpp"

namespace keel {

/// A model in which each bound and inequality is either an equality or gone, as it looks at a nearly optimal point:
/// it is active if it is nearer than its multiplier is large, or all but met.
class ActiveSetModel final : public ModelWrapper {
 public:
  ActiveSetModel(Model& inner, const Point& point) : ModelWrapper(inner), shape_(inner.shape()) {
    Vector c(shape_.m);
    if (!inner.constraints(point.x, c)) c.setZero();
    decide(shape_.variables, point.x, point.z);
    decide(shape_.rows, c, point.y);
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }

 private:
  static void decide(Intervals& intervals, const Vector& values, const Vector& multipliers) {
    constexpr double kMet = 1e-7;
    for (Index k = 0; k < values.size(); ++k) {
      double& lower = intervals.lower.edit()[k];
      double& upper = intervals.upper.edit()[k];
      if (lower == upper) continue;
      if (values[k] - lower <= std::max(-multipliers[k], kMet)) {
        upper = lower;
      } else if (upper - values[k] <= std::max(multipliers[k], kMet)) {
        lower = upper;
      } else {
        lower = -kInfinity;
        upper = kInfinity;
      }
    }
  }

  Shape shape_;
};

}  // namespace keel
