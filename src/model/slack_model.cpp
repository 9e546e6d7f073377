#include "model/slack_model.hpp"

namespace keel {

SlackModel::SlackModel(Model& inner, In allowance) : inner_(inner), n_(inner.shape().n) {
  const Intervals& rows = inner.shape().rows;
  if (rows.are_zero()) return;
  targets_ = rows.lower;
  Shape& shape = shape_.emplace(inner.shape());
  for (Index i = 0; i < shape.m; ++i) {
    if (!rows.is_point(i)) inequalities_.push_back(i);
  }
  shape.auxiliaries += index_count(inequalities_);
  shape.variables.extend(n_ + index_count(inequalities_), 0, 0);
  Pattern of_slacks;
  for (const Index i : inequalities_) {
    targets_[i] = 0;
    shape.variables.set(shape.n, rows.lower[i] - allowance[i], rows.upper[i] + allowance[i]);
    of_slacks.push_back({i, shape.n++});
  }
  if (!of_slacks.empty()) shape.jacobian = appended(shape.jacobian, of_slacks);
  shape.rows = Intervals::zero(shape.m);
}

bool SlackModel::gradient(In x, Out values) {
  values.tail(shape().n - n_).setZero();
  return inner_.gradient(x.head(n_), values.head(n_));
}

bool SlackModel::constraints(In x, Out values) {
  if (!inner_.constraints(x.head(n_), values)) return false;
  if (shape_) values -= targets_;
  const double* slack = x.data() + n_;
  for (const Index i : inequalities_) values[i] -= *slack++;
  return true;
}

bool SlackModel::jacobian(In x, Out values) {
  values.tail(shape().n - n_).setConstant(-1);
  return inner_.jacobian(x.head(n_), values.head(entry_count(inner_.shape().jacobian)));
}

Point SlackModel::lift(const Point& point) {
  Vector c(shape().m);
  if (!inner_.constraints(point.x, c)) c.setZero();
  Point lifted{Vector(shape().n), point.y, Vector(shape().n)};
  lifted.x.head(n_) = point.x;
  lifted.z.head(n_) = point.z;
  Index slack = n_;
  for (const Index i : inequalities_) {
    lifted.x[slack] = c[i];
    lifted.z[slack++] = point.y[i];
  }
  lifted.x = shape().variables.clamp(lifted.x);
  return lifted;
}

void SlackModel::project(const Point& lifted, Point& point) const {
  point.x = lifted.x.head(n_);
  point.y = lifted.y;
  point.z = lifted.z.head(n_);
}

}  // namespace keel
