#include "model/sizes.hpp"

#include <numbers>

#include "support/noise.hpp"

namespace keel {
namespace {

constexpr int kMaxExponent = 150;

}  // namespace

double power_of_two_below(double size) {
  return std::ldexp(1.0, std::clamp(std::ilogb(size), -kMaxExponent, kMaxExponent));
}

Vector Sizes::reaches(const Intervals& bounds, In x) const {
  Vector result(x.size());
  for (Index j = 0; j < x.size(); ++j) result[j] = std::min(reach(j, x[j]), bounds.width(j));
  return result;
}

void Sizes::set_variable(Index j, double size, Index count) {
  size = power_of_two_below(std::numbers::sqrt2 * size);
  if (size == variable(j)) return;
  if (variables.size() == 0) variables.setOnes(count);
  variables[j] = size;
}

Vector probe_point(const Intervals& bounds, In x, In reaches, double distance, int seed) {
  Noise noise(seed);
  Vector probe(x.size());
  for (Index j = 0; j < x.size(); ++j) {
    const double draw = noise.next();
    const double step = distance * reaches[j] * (std::copysign(0.5, draw) + draw / 2);
    const bool fits = bounds.is_absent() || (x[j] + step >= bounds.lower[j] && x[j] + step <= bounds.upper[j]);
    const double moved = fits ? x[j] + step : x[j] - step;
    probe[j] = std::isfinite(moved) ? moved : x[j];
  }
  return bounds.clamp(probe);
}

}  // namespace keel
