#include "methods/second_order_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/contracts.hpp"
#include "support/noise.hpp"

namespace keel {

std::optional<WayDown> SecondOrderCheck::run(const Vector& x, const Vector& y) {
  KEEL_EXPECTS(x.size() == shape_.n && y.size() == shape_.m && shape_.symmetric);
  if (shape_.n == 0 || !at_.evaluate(model_, x) || !model_.hessian(x, 1, y, hessian_)) return std::nullopt;
  pin_active_bounds(x, y);
  for (int round = 0; round < settings_.rounds; ++round) {
    const std::optional<double> shift = shift_beyond_lowest_eigenvalue();
    if (!shift) break;
    const double curvature = lowest_direction(*shift);
    if (!(curvature < 0)) break;
    if (std::optional<Vector> lower = descend(x, y, curvature)) {
      KEEL_ENSURES(shape_.variables.contains(*lower));
      return WayDown{std::move(*lower), curvature};
    }
    if (!hold_blocking_variables(x)) break;
  }
  return std::nullopt;
}

// A bound's multiplier is the entry of the Lagrangian's gradient that presses against it.
void SecondOrderCheck::pin_active_bounds(const Vector& x, const Vector& y) {
  at_.lagrangian_gradient(shape_, y, pins_);
  for (Index j = 0; j < shape_.n; ++j) {
    const double multiplier = std::abs(pins_[j]);
    const double distance = pins_[j] > 0 ? x[j] - shape_.variables.lower[j] : shape_.variables.upper[j] - x[j];
    pins_[j] = multiplier > 0 ? multiplier / std::max(distance, settings_.least_product / multiplier) : 0;
  }
}

// The block -sI alone gives m negative eigenvalues, so fewer means that rounding has swallowed s.
bool SecondOrderCheck::is_definite_with(double shift) {
  const Vector diagonal = pins_.array() + shift;
  Inertia inertia = kkt_.factor(hessian_, diagonal, at_.jacobian, stabilization_);
  while (inertia.negative < shape_.m && stabilization_ < settings_.most_stabilization) {
    stabilization_ *= settings_.shift_growth;
    inertia = kkt_.factor(hessian_, diagonal, at_.jacobian, stabilization_);
  }
  return inertia == Inertia{shape_.n, shape_.m, 0};
}

std::optional<double> SecondOrderCheck::shift_beyond_lowest_eigenvalue() {
  double too_small = settings_.least_curvature;
  if (is_definite_with(too_small)) return std::nullopt;
  double enough = too_small * settings_.shift_growth;
  while (!is_definite_with(enough)) {
    if (enough > settings_.most_shift) return std::nullopt;
    too_small = enough;
    enough *= settings_.shift_growth;
  }
  bool factored = true;
  while (enough > 2 * too_small) {
    const double middle = std::sqrt(too_small * enough);
    factored = is_definite_with(middle);
    (factored ? enough : too_small) = middle;
  }
  return factored || is_definite_with(enough) ? std::optional(enough) : std::nullopt;
}

// The lowest eigenvalue on the null space of J is below -shift / 2.
double SecondOrderCheck::lowest_direction(double shift) {
  Noise noise;
  Vector iterate(shape_.n + shape_.m);
  auto dx = iterate.head(shape_.n);
  for (double& entry : dx) entry = noise.next();
  double curvature = 0;
  for (int k = 0; k < settings_.inverse_iterations && curvature > -shift / 2; ++k) {
    iterate.tail(shape_.m).setZero();
    kkt_.solve(iterate, Refinement::rough);
    dx /= dx.norm();
    Vector product = pins_.cwiseProduct(dx);
    add_symmetric_product(shape_.hessian, hessian_.values, dx, product);
    curvature = dx.dot(product);
  }
  direction_ = dx;
  return curvature;
}

// The step along sign times the direction at which variable j meets a bound.
double SecondOrderCheck::room(const Vector& x, Index j, double sign) const {
  if (std::abs(direction_[j]) < settings_.negligible_entry) return kInfinity;
  const double change = sign * direction_[j];
  return ((change > 0 ? shape_.variables.upper[j] : shape_.variables.lower[j]) - x[j]) / change;
}

std::optional<Vector> SecondOrderCheck::descend(const Vector& x, const Vector& y, double curvature) {
  const double here = at_.f + y.dot(at_.c);
  const double least_gain = std::max(settings_.least_gain, settings_.objective_rounding * std::abs(at_.f));
  const std::array signs{-1.0, 1.0};
  std::array<double, 2> lengths{};
  for (std::size_t side = 0; side < 2; ++side) {
    lengths[side] = settings_.reach * std::max(1.0, max_norm(x.cwiseProduct(direction_)));
    for (Index j = 0; j < shape_.n; ++j)
      lengths[side] = std::min(lengths[side], settings_.boundary_fraction * room(x, j, signs[side]));
  }
  const std::size_t roomier = lengths[1] > lengths[0] ? 1 : 0;
  Evaluation there;
  for (int k = 0; k < 2 * settings_.lengths; ++k) {
    const std::size_t side = (roomier + k) % 2;
    const double length = lengths[side];
    lengths[side] /= settings_.backtracking;
    const double wanted = -settings_.share_of_gain * curvature * length * length / 2;
    if (wanted <= least_gain) continue;
    Vector moved = shape_.variables.clamp(x + signs[side] * length * direction_);
    if (there.evaluate_values(model_, moved) && there.f + y.dot(there.c) <= here - wanted &&
        there.evaluate_derivatives(model_, moved))
      return moved;
  }
  return std::nullopt;
}

// Bounds without a multiplier may bar the direction both ways. Those on the side where they weigh less are then held,
// and the rest may still lead down.
bool SecondOrderCheck::hold_blocking_variables(const Vector& x) {
  const double shortest = settings_.reach / std::pow(settings_.backtracking, settings_.lengths - 1);
  const auto blocked_part = [&](double sign) {
    Vector part = Vector::Zero(shape_.n);
    for (Index j = 0; j < shape_.n; ++j) part[j] = room(x, j, sign) < shortest ? direction_[j] : 0;
    return part;
  };
  const Vector forward = blocked_part(1);
  const Vector backward = blocked_part(-1);
  const Vector& held = forward.norm() < backward.norm() ? forward : backward;
  pins_ = (held.array() != 0).select(1 / settings_.least_product, pins_);
  return held.norm() > 0;
}

}  // namespace keel
