#include "curvature/pinned_system.hpp"

#include <algorithm>
#include <cmath>

#include "curvature/conjugate_gradients.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kFirstStabilization = 1e-10;  // A row's slope of 1 then outweighs any curvature of a scaled model.
constexpr double kMostStabilization = 1e-4;
constexpr double kStabilizationGrowth = 100;
constexpr double kLeastProduct = 1e-13;       // Of multiplier and distance, so that a mere rounding error pins nothing.
constexpr double kObjectiveRounding = 1e-12;  // Well above the objective's relative rounding.
// From a random right side, conjugate gradients do not get this far unless the curvature is positive (Royer, O'Neill
// and Wright, 2020).
constexpr ConjugateGradients::Goal kThorough{.reduction = 1e-6, .max_steps = 500};

}  // namespace

// A bound's multiplier is the entry of the Lagrangian's gradient that presses against it.
bool PinnedSystem::form(const Vector& x, const Vector& y) {
  KEEL_EXPECTS(x.size() == shape().n && y.size() == shape().m && shape().symmetric);
  x_ = x;
  y_ = y;
  factored_shift_ = 0;
  stabilization_ = kFirstStabilization;
  if (shape().n == 0 || !at_.evaluate(model_, x) || !model_.hessian(x, 1, y, hessian_)) return false;
  at_.lagrangian_gradient(shape(), y, gradient_);
  pins_.resize(x.size());
  for (Index j = 0; j < x.size(); ++j) {
    const double multiplier = std::abs(gradient_[j]);
    pins_[j] = multiplier > 0 ? multiplier / std::max(room(j, -gradient_[j]), kLeastProduct / multiplier) : 0;
  }
  return true;
}

// The block -sI alone gives m negative eigenvalues, so fewer means that rounding has swallowed s.
bool PinnedSystem::is_definite_with(double shift) {
  KEEL_EXPECTS(shift > 0);
  if (shift == factored_shift_) return definite_;
  factored_shift_ = shift;
  const Vector diagonal = pins_.array() + shift;
  Inertia inertia = kkt_.factor(hessian_, diagonal, at_.jacobian, stabilization_);
  while (inertia.negative < shape().m && stabilization_ < kMostStabilization) {
    stabilization_ *= kStabilizationGrowth;
    inertia = kkt_.factor(hessian_, diagonal, at_.jacobian, stabilization_);
  }
  return definite_ = inertia == Inertia{shape().n, shape().m, 0};
}

Vector PinnedSystem::solve(In variables, In rows, Refinement refinement) {
  KEEL_EXPECTS(factored_shift_ > 0);
  Vector b = Vector::Zero(shape().n + shape().m);
  b.head(shape().n) = variables;
  b.tail(rows.size()) = rows;
  if (is_matrix_free()) {
    ConjugateGradients(kkt_, hessian_.remainder, shape().n).solve(b, kThorough);
  } else {
    kkt_.solve(b, refinement);
  }
  return b.head(shape().n);
}

std::optional<double> PinnedSystem::seek_negative_curvature(Vector& direction) {
  KEEL_EXPECTS(factored_shift_ > 0 && is_matrix_free());
  Vector b = Vector::Zero(shape().n + shape().m);
  b.head(shape().n) = direction;
  ConjugateGradients search(kkt_, hessian_.remainder, shape().n);
  if (search.solve(b, kThorough) != ConjugateGradients::Ending::negative_curvature) return std::nullopt;
  direction = search.direction();
  return search.curvature() - factored_shift_;
}

void PinnedSystem::hold(const Vector& entries) {
  pins_ = (entries.array() != 0).select(1 / kLeastProduct, pins_);
  factored_shift_ = 0;
}

double PinnedSystem::curvature_along(const Vector& d) const {
  Vector product = pins_.cwiseProduct(d);
  add_symmetric_product(shape().hessian, hessian_.values, d, product);
  Vector root = Vector::Zero(shape().root_rows);
  if (hessian_.root.size() > 0) add_product(shape().root, hessian_.root, d, root);
  return d.dot(product) + root.squaredNorm();
}

double PinnedSystem::room(Index j, double sign) const {
  return sign > 0 ? shape().variables.upper[j] - x_[j] : x_[j] - shape().variables.lower[j];
}

bool PinnedSystem::is_lower_by(double gain, const Vector& moved) {
  Evaluation there;
  const double wanted = at_.f + y_.dot(at_.c) - std::max(gain, kObjectiveRounding * std::abs(at_.f));
  return there.evaluate_values(model_, moved) && there.f + y_.dot(there.c) < wanted &&
         there.evaluate_derivatives(model_, moved);
}

}  // namespace keel
