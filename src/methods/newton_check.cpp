#include "methods/newton_check.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr double kShift = PinnedSystem::kLeastShift;
constexpr double kLeastCurvature = 1e-12 * kShift;  // Less is lost when the shift is taken out.
constexpr int kConjugateSteps = 4;
constexpr double kNewtonBacktracking = 10;
constexpr double kShareOfRoom = 0.9;

/// Conjugate gradients take the shift out of the factored matrix again, for along a variable in very small units it is
/// most of the curvature. They stop once less than `least_gain` can be left.
Vector newton_step(PinnedSystem& system, Vector residual, double least_gain) {
  Vector step = Vector::Zero(residual.size());
  Vector direction = step;
  Vector shifted_product = step;  // Of the shifted matrix and the direction.
  double previous = 1;
  for (int k = 0; k < kConjugateSteps; ++k) {
    const Vector solved = system.solve(residual, Vector(), Refinement::rough);
    const double product = residual.dot(solved);
    if (!(product * kShift / kLeastCurvature > least_gain)) break;
    direction = solved + product / previous * direction;
    shifted_product = residual + product / previous * shifted_product;
    previous = product;
    const Vector change = shifted_product - kShift * direction;
    const double least = kLeastCurvature * direction.squaredNorm();
    const double length = product / std::max(direction.dot(change), least);
    step += length * direction;
    if (direction.dot(change) <= least) break;
    residual -= length * change;
  }
  return step;
}

}  // namespace

std::optional<Vector> point_down_newton_step(PinnedSystem& system, double least_gain) {
  if (!system.is_definite_with(kShift)) return std::nullopt;
  // What is left to gain at a bound has been measured one by one, and must not add up to a false alarm.
  Vector descent = -system.gradient();
  for (Index j = 0; j < descent.size(); ++j) {
    if (descent[j] != 0 && std::abs(descent[j]) * system.room(j, descent[j]) <= least_gain) descent[j] = 0;
  }
  const Vector step = newton_step(system, descent, least_gain);
  double length = 1;
  for (Index j = 0; j < step.size(); ++j) {
    if (step[j] != 0) length = std::min(length, kShareOfRoom * system.room(j, step[j]) / std::abs(step[j]));
  }
  const double slope = descent.dot(step);
  for (; std::isfinite(slope) && length * slope > least_gain; length /= kNewtonBacktracking) {
    Vector moved = system.shape().variables.clamp(system.x() + length * step);
    if (system.is_lower_by(least_gain, moved)) return moved;
  }
  return std::nullopt;
}

// The shift must have no part in the step, so a second solve with the shift's own term must change little. A variable
// far above its size has so little curvature that it takes a smaller shift.
double newton_step_length(PinnedSystem& system, In errors) {
  if (system.is_matrix_free()) return kInfinity;
  const Vector& gradient = system.gradient();
  const Vector worst = (gradient.array() < 0).select(gradient - errors, gradient + errors);
  for (const double shift : {kShift, kLeastCurvature}) {
    if (!system.is_definite_with(shift)) break;
    const Vector step = system.solve(worst, system.at().c, Refinement::full);
    if (max_norm(system.solve(shift * step, Vector(), Refinement::rough)) <= max_norm(step) / 2)
      return 2 * max_norm(step.cwiseQuotient(system.x().cwiseAbs().cwiseMax(1)));
  }
  return kInfinity;
}

}  // namespace keel
