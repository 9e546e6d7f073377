#include "model/secant_model.hpp"

#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kMostMisprediction = 0.02;  // Of the change over a step. With more, the steps gain too little.
constexpr int kMostUpdates = 4;              // In a row. Errors across the steps do not show, and add up.

}  // namespace

bool SecantModel::hessian(In x, double weight, In y, Hessian& out) {
  KEEL_EXPECTS(weight > 0 && !shape().symmetric);
  Evaluation at;
  if (!at.evaluate_derivatives(inner(), x)) return false;
  updates_ = updates_ < kMostUpdates && update(x, y / weight, at) ? updates_ + 1 : 0;
  if (updates_ == 0 && !inner().hessian(x, 1, y / weight, derivative_)) {
    x_.resize(0);
    return false;
  }
  x_ = x;
  at_ = std::move(at);
  out.values = weight * derivative_.values;
  return true;
}

// The least change, in the variables' sizes, with which the matrix accounts for the step.
bool SecantModel::update(In x, In y, const Evaluation& at) {
  if (x_.size() == 0 || x == x_) return false;
  const Pattern& pattern = shape().hessian;
  const Vector step = x - x_;
  Vector change = at.g - at_.g;
  add_transposed_product(shape().jacobian, at.jacobian - at_.jacobian, y, change);
  Vector miss = change;
  add_product(pattern, derivative_.values, -step, miss);

  Vector slopes(x.size());
  Vector weights(x.size());
  for (Index j = 0; j < x.size(); ++j) {
    slopes[j] = sizes_.slope(j);
    weights[j] = step[j] / std::pow(sizes_.variable(j), 2);
  }
  if (!(miss.cwiseQuotient(slopes).norm() <= kMostMisprediction * change.cwiseQuotient(slopes).norm())) return false;
  Vector squares = Vector::Zero(x.size());
  for (const auto [i, j] : pattern) squares[i] += weights[j] * step[j];
  double* value = derivative_.values.data();
  for (const auto [i, j] : pattern) *value++ += squares[i] > 0 ? miss[i] * weights[j] / squares[i] : 0;
  return derivative_.values.allFinite();
}

}  // namespace keel
