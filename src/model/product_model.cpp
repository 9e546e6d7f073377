#include "model/product_model.hpp"

#include <utility>

#include "support/contracts.hpp"

namespace keel {

ProductModel::ProductModel(Model& inner, ProductForm form, double parameter)
    : inner_(inner),
      form_(form),
      parameter_(parameter),
      n_(inner.shape().n),
      m_(inner.shape().m),
      shape_(inner.shape()) {
  KEEL_EXPECTS(shape_.auxiliaries == 0 && shape_.symmetric);
  for (const auto [i, j] : std::exchange(shape_.pairs, {})) {
    if (std::isfinite(shape_.variables.lower[j])) sides_.push_back({i, j, 1, shape_.variables.lower[j]});
    if (std::isfinite(shape_.variables.upper[j])) sides_.push_back({i, j, -1, shape_.variables.upper[j]});
    shape_.rows.set(i, 0, 0);
  }
  Pattern added;
  for (Index k = 0; k < count(); ++k) {
    added.push_back({sides_[k].row, n_ + k});
    if (has_product_rows()) added.insert(added.end(), {{m_ + k, sides_[k].variable}, {m_ + k, n_ + k}});
    if (is_elastic()) added.push_back({m_ + k, n_ + count()});
    shape_.hessian.push_back({n_ + k, sides_[k].variable});
  }
  shape_.jacobian = appended(shape_.jacobian, added);
  shape_.n += count() + (is_elastic() ? 1 : 0);
  shape_.m += has_product_rows() ? count() : 0;
  shape_.linear.resize(shape_.m);
  shape_.variables.extend(shape_.n, 0, kInfinity);
  shape_.rows.extend(shape_.m, -kInfinity, 0);
}

bool ProductModel::objective(In x, double& value) {
  if (!inner_.objective(x.head(n_), value)) return false;
  for (Index k = 0; !has_product_rows() && k < count(); ++k) value += parameter_ * sides_[k].distance(x) * x[n_ + k];
  if (is_elastic()) value += parameter_ * x[n_ + count()];
  return std::isfinite(value);
}

bool ProductModel::gradient(In x, Out values) {
  values.tail(shape_.n - n_).setZero();
  if (is_elastic()) values[n_ + count()] = parameter_;
  if (!inner_.gradient(x.head(n_), values.head(n_))) return false;
  for (Index k = 0; !has_product_rows() && k < count(); ++k) {
    values[sides_[k].variable] += parameter_ * sides_[k].sign * x[n_ + k];
    values[n_ + k] = parameter_ * sides_[k].distance(x);
  }
  return std::isfinite(values.sum());
}

bool ProductModel::constraints(In x, Out values) {
  if (!inner_.constraints(x.head(n_), values.head(m_))) return false;
  for (Index k = 0; k < count(); ++k) {
    values[sides_[k].row] -= sides_[k].sign * x[n_ + k];
    if (has_product_rows())
      values[m_ + k] = sides_[k].distance(x) * x[n_ + k] - (is_elastic() ? x[n_ + count()] : parameter_);
  }
  return std::isfinite(values.sum());
}

bool ProductModel::jacobian(In x, Out values) {
  Count next = entry_count(inner_.shape().jacobian);
  if (!inner_.jacobian(x.head(n_), values.head(next))) return false;
  for (Index k = 0; k < count(); ++k) {
    values[next++] = -sides_[k].sign;
    if (!has_product_rows()) continue;
    values[next++] = sides_[k].sign * x[n_ + k];
    values[next++] = sides_[k].distance(x);
    if (is_elastic()) values[next++] = -1;
  }
  return true;
}

bool ProductModel::hessian(In x, double weight, In y, Hessian& out) {
  if (!inner_.hessian(x.head(n_), weight, y.head(m_), out)) return false;
  out.values.conservativeResize(entry_count(shape_.hessian));
  for (Index k = 0; k < count(); ++k)
    out.values.tail(count())[k] = sides_[k].sign * (has_product_rows() ? y[m_ + k] : weight * parameter_);
  return true;
}

Point ProductModel::lift(const Point& point) {
  Vector c(m_);
  if (!inner_.constraints(point.x, c)) c.setZero();
  Point lifted{Vector(shape_.n), Vector::Zero(shape_.m), Vector::Zero(shape_.n)};
  lifted.x.head(n_) = point.x;
  lifted.y.head(m_) = point.y;
  lifted.z.head(n_) = point.z;
  for (Index k = 0; k < count(); ++k) lifted.x[n_ + k] = std::max(0.0, sides_[k].sign * c[sides_[k].row]);
  if (!is_elastic()) return lifted;
  double& largest = lifted.x[n_ + count()] = 1;
  for (Index k = 0; k < count(); ++k) largest = std::max(largest, sides_[k].distance(point.x) * lifted.x[n_ + k]);
  return lifted;
}

void ProductModel::project(const Point& lifted, Point& point) const {
  point.x = lifted.x.head(n_);
  point.y = lifted.y.head(m_);
  point.z = lifted.z.head(n_);
}

double ProductModel::mismatch(In x) const {
  double largest = 0;
  for (Index k = 0; k < count(); ++k) largest = std::max(largest, std::min(sides_[k].distance(x), x[n_ + k]));
  return largest;
}

}  // namespace keel
