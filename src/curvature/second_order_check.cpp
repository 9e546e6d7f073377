#include "curvature/second_order_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/contracts.hpp"
#include "support/noise.hpp"

namespace keel {

std::optional<WayDown> SecondOrderCheck::run() {
  for (int round = 0; round < settings_.rounds; ++round) {
    const double curvature = find_direction();
    if (!(curvature < 0)) break;
    if (std::optional<Vector> lower = descend(curvature)) {
      KEEL_ENSURES(system_.shape().variables.contains(*lower));
      return WayDown{std::move(*lower), curvature};
    }
    if (!hold_blocking_variables()) break;
  }
  return std::nullopt;
}

double SecondOrderCheck::find_direction() {
  Noise noise;
  direction_.resize(system_.shape().n);
  for (double& entry : direction_) entry = noise.next();
  if (system_.is_matrix_free()) {
    const bool is_factored = system_.is_definite_with(PinnedSystem::kLeastShift);
    return is_factored ? system_.seek_negative_curvature(direction_).value_or(0) : 0;
  }
  const std::optional<double> shift = shift_beyond_lowest_eigenvalue();
  return shift ? lowest_direction(*shift) : 0;
}

std::optional<double> SecondOrderCheck::shift_beyond_lowest_eigenvalue() {
  double too_small = PinnedSystem::kLeastShift;
  if (system_.is_definite_with(too_small)) return std::nullopt;
  double enough = too_small * settings_.shift_growth;
  while (!system_.is_definite_with(enough)) {
    if (enough > settings_.most_shift) return std::nullopt;
    too_small = enough;
    enough *= settings_.shift_growth;
  }
  while (enough > 2 * too_small) {
    const double middle = std::sqrt(too_small * enough);
    (system_.is_definite_with(middle) ? enough : too_small) = middle;
  }
  return system_.is_definite_with(enough) ? std::optional(enough) : std::nullopt;
}

// The lowest eigenvalue on the null space of J is below -shift / 2.
double SecondOrderCheck::lowest_direction(double shift) {
  double curvature = 0;
  for (int k = 0; k < settings_.inverse_iterations && curvature > -shift / 2; ++k) {
    direction_ = system_.solve(direction_, Vector(), Refinement::rough);
    direction_ /= direction_.norm();
    curvature = system_.curvature_along(direction_);
  }
  return curvature;
}

// The step along sign times the direction at which variable j meets a bound.
double SecondOrderCheck::room(Index j, double sign) const {
  const double speed = std::abs(direction_[j]);
  return speed < settings_.negligible_entry ? kInfinity : system_.room(j, sign * direction_[j]) / speed;
}

// Tries both sides in turn, with ever shorter steps, until the curvature promises too little.
std::optional<Vector> SecondOrderCheck::descend(double curvature) {
  const Vector& x = system_.x();
  const std::array signs{-1.0, 1.0};
  std::array<double, 2> lengths{};
  for (std::size_t side = 0; side < 2; ++side) {
    lengths[side] = settings_.reach * std::max(1.0, max_norm(x.cwiseProduct(direction_)));
    for (Index j = 0; j < x.size(); ++j)
      lengths[side] = std::min(lengths[side], settings_.boundary_fraction * room(j, signs[side]));
  }
  const auto gain = [&](double length) { return -settings_.share_of_gain * curvature * length * length / 2; };
  for (std::size_t side = lengths[1] > lengths[0] ? 1 : 0; gain(std::ranges::max(lengths)) > least_gain_;
       side = 1 - side) {
    const double length = lengths[side];
    lengths[side] /= settings_.backtracking;
    if (gain(length) <= least_gain_) continue;
    Vector moved = system_.shape().variables.clamp(x + signs[side] * length * direction_);
    if (system_.is_lower_by(gain(length), moved)) return moved;
  }
  return std::nullopt;
}

// Bounds without a multiplier may bar the direction both ways. Those on the side where they weigh less are then held,
// and the rest may still lead down.
bool SecondOrderCheck::hold_blocking_variables() {
  const auto blocked_part = [&](double sign) {
    Vector part(direction_.size());
    for (Index j = 0; j < part.size(); ++j) part[j] = room(j, sign) < settings_.blocking_room ? direction_[j] : 0;
    return part;
  };
  const Vector forward = blocked_part(1);
  const Vector backward = blocked_part(-1);
  const Vector& held = forward.norm() < backward.norm() ? forward : backward;
  if (held.norm() > 0) system_.hold(held);
  return held.norm() > 0;
}

}  // namespace keel
