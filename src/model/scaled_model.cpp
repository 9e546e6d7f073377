#include "model/scaled_model.hpp"

#include <utility>

#include "support/contracts.hpp"

namespace keel {

ScaledModel::ScaledModel(Model& inner, Sizes sizes)
    : ModelWrapper(inner), sizes_(std::move(sizes)), row_factors_(sizes_.rows.cwiseInverse()), shape_(inner.shape()) {
  KEEL_EXPECTS(sizes_.rows.size() == shape_.m && sizes_.objective > 0 && (sizes_.rows.array() > 0).all());
  shape_.rows.lower.array() *= row_factors_.array();
  shape_.rows.upper.array() *= row_factors_.array();
}

bool ScaledModel::objective(In x, double& value) {
  return inner().objective(x, value) && std::isfinite(value /= sizes_.objective);
}

bool ScaledModel::gradient(In x, Out values) {
  if (!inner().gradient(x, values)) return false;
  values *= 1 / sizes_.objective;
  return std::isfinite(values.sum());
}

bool ScaledModel::constraints(In x, Out values) {
  if (!inner().constraints(x, values)) return false;
  values.array() *= row_factors_.array();
  return std::isfinite(values.sum());
}

bool ScaledModel::jacobian(In x, Out values) {
  if (!inner().jacobian(x, values)) return false;
  double* value = values.data();
  for (const Entry& entry : shape_.jacobian) *value++ *= row_factors_[entry.row];
  return std::isfinite(values.sum());
}

bool ScaledModel::hessian(In x, double weight, In y, Hessian& out) {
  inner_y_ = y.cwiseProduct(row_factors_);
  return inner().hessian(x, weight / sizes_.objective, inner_y_, out);
}

void ScaledModel::scale(Point& point) const {
  point.y = point.y.cwiseProduct(sizes_.rows) / sizes_.objective;
  point.z /= sizes_.objective;
}

void ScaledModel::unscale(Point& point) const { point.y = point.y.cwiseProduct(row_factors_) * sizes_.objective; }

}  // namespace keel
