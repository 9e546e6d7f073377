#pragma once

#include <span>

#include "model/problem.hpp"

namespace keel {

/// Some of the variables or rows.
using Subset = std::span<const Index>;

/// Points within the bounds along a direction from x that is special in no way. Distances are multiples of the
/// direction, whose entries are about as large as their variables.
class Ray {
 public:
  /// `bounds` must outlive it.
  Ray(const Intervals& bounds, In x, In sizes, int seed);

  [[nodiscard]] const Vector& direction() const { return direction_; }
  /// The direction, with zero for the other variables.
  [[nodiscard]] Vector direction(Subset variables) const;
  /// How far from x differences with this step are taken: so far out that all their nodes are beyond x.
  static double distance_of_center(double step);
  [[nodiscard]] Vector center(double step) const { return moved(x_, distance_of_center(step), direction_); }
  [[nodiscard]] Vector moved(In from, double distance, In along) const {
    return bounds_.clamp(from + distance * along);
  }

 private:
  const Intervals& bounds_;
  Vector x_;
  Vector direction_;
};

}  // namespace keel
