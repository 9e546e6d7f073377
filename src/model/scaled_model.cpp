#include "model/scaled_model.hpp"

#include <utility>

#include "support/contracts.hpp"

namespace keel {
namespace {

Intervals in_units(const Intervals& bounds, const Vector& sizes) {
  if (bounds.is_absent() || bounds.are_zero()) return bounds;
  return {bounds.lower.cwiseQuotient(sizes), bounds.upper.cwiseQuotient(sizes)};
}

}  // namespace

ScaledModel::ScaledModel(Model& inner, Sizes sizes)
    : ModelWrapper(inner), sizes_(std::move(sizes)), shape_(inner.shape()) {
  KEEL_EXPECTS(sizes_.rows.size() == shape_.m && sizes_.objective > 0 && (sizes_.rows.array() > 0).all());
  KEEL_EXPECTS(sizes_.field.size() == 0 || (shape_.m == 0 && !shape_.symmetric));
  shape_.rows = in_units(shape_.rows, sizes_.rows);
  if (scales_variables()) shape_.variables = in_units(shape_.variables, sizes_.variables);
}

void ScaledModel::scale_slopes(Out slopes) const {
  if (scales_variables() || sizes_.field.size() > 0) {
    for (Index j = 0; j < slopes.size(); ++j) slopes[j] /= sizes_.slope(j);
  } else {
    slopes *= 1 / sizes_.objective;
  }
}

// A bound may have underflowed when it was scaled.
Eigen::Ref<const Vector> ScaledModel::unscaled(In x) {
  if (!scales_variables()) return x;
  inner_x_ = x.cwiseProduct(sizes_.variables);
  if (shape_.variables.contains(x)) inner_x_ = inner().shape().variables.clamp(inner_x_);
  return inner_x_;
}

bool ScaledModel::objective(In x, double& value) {
  return inner().objective(unscaled(x), value) && std::isfinite(value /= sizes_.objective);
}

bool ScaledModel::gradient(In x, Out values) {
  if (!inner().gradient(unscaled(x), values)) return false;
  if (shape_.has_multipliers) scale_slopes(values);
  return std::isfinite(values.sum());
}

bool ScaledModel::constraints(In x, Out values) {
  if (!inner().constraints(unscaled(x), values)) return false;
  values.array() /= sizes_.rows.array();
  return std::isfinite(values.sum());
}

bool ScaledModel::jacobian(In x, Out values) {
  if (!inner().jacobian(unscaled(x), values)) return false;
  double* value = values.data();
  for (const auto [i, j] : shape_.jacobian) *value++ *= sizes_.variable(j) / sizes_.rows[i];
  return std::isfinite(values.sum());
}

bool ScaledModel::hessian(In x, double weight, In y, Hessian& out) {
  inner_y_ = y.cwiseQuotient(sizes_.rows);
  if (!inner().hessian(unscaled(x), weight / sizes_.objective, inner_y_, out)) return false;
  if (!scales_variables() && sizes_.field.size() == 0) return true;
  double* value = out.values.data();
  for (const auto [i, j] : shape_.hessian) *value++ *= sizes_.objective / sizes_.slope(i) * sizes_.variable(j);
  for (Count k = 0; k < out.root.size(); ++k) out.root[k] *= sizes_.variable(shape_.root[k].column);
  if (out.plus.size() > 0) {
    out.plus = sizes_.variables.asDiagonal() * out.plus;
    out.minus = sizes_.variables.asDiagonal() * out.minus;
  }
  if (out.remainder.times) {
    out.remainder.times = [this, unscaled = std::move(out.remainder.times)](In v, Out product) {
      const auto sizes = sizes_.variables.head(v.size());  // Slacks have no part in the remainder.
      const bool defined = unscaled(v.cwiseProduct(sizes), product);
      product.array() *= sizes.array();
      return defined;
    };
  }
  return std::isfinite(out.values.sum());
}

void ScaledModel::scale(Point& point) const {
  constexpr double kLargest = std::numeric_limits<double>::max();
  if (scales_variables()) point.x = point.x.cwiseQuotient(sizes_.variables).cwiseMax(-kLargest).cwiseMin(kLargest);
  point.y = point.y.cwiseProduct(sizes_.rows) / sizes_.objective;
  if (shape_.has_multipliers && point.z.size() == shape_.n) scale_slopes(point.z);
}

void ScaledModel::unscale(Point& point) const {
  if (scales_variables()) point.x = inner().shape().variables.clamp(point.x.cwiseProduct(sizes_.variables));
  point.y = point.y.cwiseQuotient(sizes_.rows) * sizes_.objective;
}

}  // namespace keel
