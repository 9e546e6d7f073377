#include "model/sizes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kSteep = 100;
constexpr double kFlat = 1e-2;
constexpr int kMaxExponent = 50;
constexpr std::array kProbeDistances{2e-1, 2e-2, 2e-3, 2e-4};  // Nearer ones are for where the first is undefined.

/// The largest derivative of each row, then of the objective, with respect to the variables that can move.
Vector slopes(const Shape& shape, const Evaluation& at) {
  Vector result = Vector::Zero(shape.m + 1);
  const auto note = [&](Index function, Index j, double derivative) {
    if (!shape.variables.is_point(j)) result[function] = std::max(result[function], std::abs(derivative));
  };
  for (Count k = 0; k < at.jacobian.size(); ++k) note(shape.jacobian[k].row, shape.jacobian[k].column, at.jacobian[k]);
  for (Index j = 0; j < shape.n; ++j) note(shape.m, j, at.g[j]);
  return result;
}

double power_of_two_near(double value) {
  return std::ldexp(1.0, std::clamp(std::ilogb(value), -kMaxExponent, kMaxExponent));
}

}  // namespace

Vector probe_point(const Intervals& bounds, In x, double distance, int seed) {
  Noise noise(seed);
  Vector probe(x.size());
  for (Index j = 0; j < x.size(); ++j) {
    const double draw = noise.next();
    const double lower = bounds.is_absent() ? -kInfinity : bounds.lower[j];
    const double upper = bounds.is_absent() ? kInfinity : bounds.upper[j];
    const double reach = std::min(std::max(1.0, std::abs(x[j])), upper - lower);
    const double step = distance * reach * (std::copysign(0.5, draw) + draw / 2);
    const bool fits = x[j] + step >= lower && x[j] + step <= upper;
    const double moved = fits ? x[j] + step : x[j] - step;
    probe[j] = std::isfinite(moved) ? moved : x[j];
  }
  return bounds.clamp(probe);
}

Sizes Sizes::from_gradients(Model& model, In x, const Evaluation& at_x) {
  const Shape& shape = model.shape();
  const Vector here = slopes(shape, at_x);
  Vector nearby = here;
  const bool flat_objective = shape.has_multipliers && here[shape.m] < kFlat;
  bool flat_row = false;
  for (Index i = 0; i < shape.m; ++i) flat_row = flat_row || (here[i] < kFlat && !shape.linear[i]);
  if (flat_objective || flat_row) {
    for (const double distance : kProbeDistances) {
      Evaluation probe = at_x;
      const Vector elsewhere = probe_point(shape.variables, x, distance);
      if (flat_objective && !model.gradient(elsewhere, probe.g)) continue;
      if (flat_row && !model.jacobian(elsewhere, probe.jacobian)) continue;
      nearby = here.cwiseMax(slopes(shape, probe));
      break;
    }
  }
  const auto factor = [&](Index i) {
    if (here[i] > kSteep) return power_of_two_near(std::numbers::sqrt2 * kSteep / here[i]);
    return nearby[i] > 0 && nearby[i] < kFlat ? power_of_two_near(1 / nearby[i]) : 1.0;
  };
  Sizes sizes{1 / factor(shape.m), Vector(shape.m)};
  for (Index i = 0; i < shape.m; ++i) sizes.rows[i] = 1 / factor(i);
  return sizes;
}

}  // namespace keel
