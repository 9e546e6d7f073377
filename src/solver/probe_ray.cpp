#include "solver/probe_ray.hpp"

#include <algorithm>
#include <cmath>

#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kOffset = 1e-3;  // From x, where a kink may lie, and where many a wrong term happens to vanish.
constexpr double kHalfWidth = 2;  // No node is this many steps from its center.

}  // namespace

Ray::Ray(const Intervals& bounds, In x, In sizes, int seed)
    : bounds_(bounds), x_(bounds.clamp(x)), direction_(x.size()) {
  Noise noise(seed);
  for (Index j = 0; j < x.size(); ++j) {
    const double draw = noise.next();
    const double reach = std::max(std::abs(x_[j]), sizes[j]);
    const double above = bounds.is_absent() ? reach : std::min(reach, bounds.upper[j] - x_[j]);
    const double below = bounds.is_absent() ? reach : std::min(reach, x_[j] - bounds.lower[j]);
    const bool rises = above == below ? draw > 0 : above > below;
    direction_[j] = (rises ? above : -below) * (1 + std::abs(draw)) / 2;
  }
}

Vector Ray::direction(Subset variables) const {
  Vector part = Vector::Zero(x_.size());
  for (const Index j : variables) part[j] = direction_[j];
  return part;
}

double Ray::distance_of_center(double step) { return kOffset + kHalfWidth * step; }

}  // namespace keel
