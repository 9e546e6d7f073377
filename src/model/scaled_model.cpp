#include "model/scaled_model.hpp"

namespace keel {
namespace {

Vector gather(In full, const std::vector<Index>& kept) {
  Vector part(kept.size());
  for (Index k = 0; k < part.size(); ++k) part[k] = full[kept[k]];
  return part;
}

}  // namespace

ScaledModel::ScaledModel(Model& inner, const Scaling& scaling)
    : inner_(inner),
      objective_scale_(scaling.objective),
      variable_place_(inner.shape().n, kDropped),
      row_place_(inner.shape().m, kDropped),
      full_x_(inner.shape().variables.lower),
      full_y_(Vector::Zero(inner.shape().m)) {
  const Shape& full = inner.shape();
  for (Index j = 0; j < full.n; ++j) {
    if (full.variables.is_point(j)) continue;
    variable_place_[j] = shape_.n++;
    kept_variables_.push_back(j);
  }
  for (Index i = 0; i < full.m; ++i) {
    if (full.rows.is_free(i)) continue;
    row_place_[i] = shape_.m++;
    kept_rows_.push_back(i);
    shape_.linear.push_back(full.linear[i]);
  }
  shape_.kind = full.kind;
  shape_.symmetric = full.symmetric;
  row_scale_ = gather(scaling.rows, kept_rows_);
  shape_.variables = {gather(full.variables.lower, kept_variables_), gather(full.variables.upper, kept_variables_)};
  shape_.rows = {scale_rows(full.rows.lower), scale_rows(full.rows.upper)};

  const auto restrict_pattern = [&](const Pattern& pattern, const std::vector<Index>& row_place) {
    Pattern kept;
    kept.reserve(pattern.size());
    for (const auto [i, j] : pattern) {
      if (row_place[i] != kDropped && variable_place_[j] != kDropped)
        kept.push_back({row_place[i], variable_place_[j]});
    }
    return kept;
  };
  shape_.jacobian = restrict_pattern(full.jacobian, row_place_);
  shape_.hessian = restrict_pattern(full.hessian, variable_place_);

  full_.g.resize(full.n);
  full_.c.resize(full.m);
  if (shape_.jacobian.size() < full.jacobian.size()) full_.jacobian.resize(entry_count(full.jacobian));
}

const Vector& ScaledModel::expand(In x) {
  for (Index j = 0; j < shape_.n; ++j) full_x_[kept_variables_[j]] = x[j];
  return full_x_;
}

bool ScaledModel::objective(In x, double& value) {
  if (!inner_.objective(expand(x), value)) return false;
  value *= objective_scale_;
  return std::isfinite(value);
}

bool ScaledModel::gradient(In x, Out values) {
  if (!inner_.gradient(expand(x), full_.g)) return false;
  for (Index j = 0; j < shape_.n; ++j) values[j] = objective_scale_ * full_.g[kept_variables_[j]];
  return std::isfinite(values.sum());
}

bool ScaledModel::constraints(In x, Out values) {
  if (!inner_.constraints(expand(x), full_.c)) return false;
  for (Index i = 0; i < shape_.m; ++i) values[i] = row_scale_[i] * full_.c[kept_rows_[i]];
  return std::isfinite(values.sum());
}

bool ScaledModel::jacobian(In x, Out values) {
  const bool all_kept = shape_.jacobian.size() == inner_.shape().jacobian.size();
  Out full = all_kept ? values : Out(full_.jacobian);
  if (!inner_.jacobian(expand(x), full)) return false;
  double* kept = values.data();
  const double* value = full.data();
  for (const auto [i, j] : inner_.shape().jacobian) {
    if (row_place_[i] != kDropped && variable_place_[j] != kDropped) *kept++ = row_scale_[row_place_[i]] * *value;
    ++value;
  }
  return std::isfinite(values.sum());
}

bool ScaledModel::hessian(In x, double weight, In y, Hessian& out) {
  for (Index i = 0; i < shape_.m; ++i) full_y_[kept_rows_[i]] = row_scale_[i] * y[i];
  const bool all_kept = shape_.hessian.size() == inner_.shape().hessian.size();
  if (!inner_.hessian(expand(x), objective_scale_ * weight, full_y_, all_kept ? out : full_hessian_)) return false;
  if (all_kept) return true;
  out.values.resize(entry_count(shape_.hessian));
  double* kept = out.values.data();
  const double* value = full_hessian_.values.data();
  for (const auto [i, j] : inner_.shape().hessian) {
    if (variable_place_[i] != kDropped && variable_place_[j] != kDropped) *kept++ = *value;
    ++value;
  }
  return true;
}

Point ScaledModel::scale(const Point& original) const {
  return {gather(original.x, kept_variables_),
          objective_scale_ * gather(original.y, kept_rows_).cwiseQuotient(row_scale_),
          objective_scale_ * gather(original.z, kept_variables_)};
}

void ScaledModel::unscale(const Point& scaled, Point& original) const {
  original.x = full_x_;
  original.y.setZero(full_y_.size());
  for (Index j = 0; j < shape_.n; ++j) original.x[kept_variables_[j]] = scaled.x[j];
  for (Index i = 0; i < shape_.m; ++i) original.y[kept_rows_[i]] = scaled.y[i] * row_scale_[i] / objective_scale_;
}

Vector ScaledModel::scale_rows(In original) const { return gather(original, kept_rows_).cwiseProduct(row_scale_); }

}  // namespace keel
