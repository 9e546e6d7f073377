#include "model/conditions_model.hpp"

#include "support/contracts.hpp"

namespace keel {

ConditionsModel::ConditionsModel(Model& inner) : inner_(inner), n_(inner.shape().n), m_(inner.shape().m) {
  const Shape& given = inner.shape();
  KEEL_EXPECTS(!given.symmetric && given.rows.are_zero());
  shape_.n = shape_.m = n_ + m_;
  shape_.variables = given.variables;
  shape_.variables.extend(shape_.n, -kInfinity, kInfinity);
  shape_.rows = Intervals::zero(shape_.m);
  shape_.linear.resize(shape_.m);
  for (Index j = 0; j < n_; ++j) {
    if (!given.variables.is_free(j)) shape_.pairs.push_back({j, j});
  }
  Pattern pattern = given.hessian;
  for (const auto [i, j] : given.jacobian) pattern.push_back({n_ + i, j});
  for (const auto [i, j] : given.jacobian) pattern.push_back({j, n_ + i});
  shape_.jacobian = std::move(pattern);
}

bool ConditionsModel::constraints(In x, Out values) {
  return weighted_gradient(inner_, x.head(n_), 1, x.tail(m_), values.head(n_)) &&
         inner_.constraints(x.head(n_), values.tail(m_)) && std::isfinite(values.sum());
}

bool ConditionsModel::jacobian(In x, Out values) {
  const Count of_rows = entry_count(inner_.shape().jacobian);
  const Count of_field = entry_count(inner_.shape().hessian);
  if (!inner_.jacobian(x.head(n_), values.tail(of_rows)) || !inner_.hessian(x.head(n_), 1, x.tail(m_), derivative_))
    return false;
  values.head(of_field) = derivative_.values;
  values.segment(of_field, of_rows) = values.tail(of_rows);
  return true;
}

bool ConditionsModel::hessian(In /*x*/, double /*weight*/, In /*y*/, Hessian& out) {
  out = {};
  return true;
}

Point ConditionsModel::lift(const Point& point) const {
  Point lifted{Vector(shape_.n), Vector::Zero(shape_.m), Vector::Zero(shape_.n)};
  lifted.x << point.x, point.y;
  return lifted;
}

Point ConditionsModel::project(const Point& lifted) {
  Point point{lifted.x.head(n_), lifted.x.tail(m_), Vector(n_)};
  if (!weighted_gradient(inner_, point.x, 1, point.y, point.z)) point.z.setZero();
  point.z = -point.z;
  return point;
}

}  // namespace keel
