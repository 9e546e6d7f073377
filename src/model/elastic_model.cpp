#include "model/elastic_model.hpp"

#include <algorithm>

#include "support/contracts.hpp"

namespace keel {

ElasticModel::ElasticModel(Model& inner, std::vector<Index> penalized, ElasticTerms terms, In center,
                           const Evaluation& at_center)
    : inner_(inner),
      n_(inner.shape().n),
      m_(inner.shape().m),
      penalized_(std::move(penalized)),
      terms_(std::move(terms)),
      multipliers_(count()),
      shape_(inner.shape()) {
  KEEL_EXPECTS(center.size() == n_ && terms_.multipliers.size() == m_ && !(terms_.penalty < 0));
  const Index elastics = terms_.linearization == Linearization::elastic ? 2 * count() : 0;
  shape_.n += count() + elastics;
  shape_.m += terms_.linearization == Linearization::none ? 0 : count();
  // Without a penalty r has no curvature, so it cannot be auxiliary, and nor can the variables before it.
  shape_.auxiliaries = elastics + (terms_.penalty == 0 ? 0 : shape_.auxiliaries + count());
  shape_.rows = Intervals::zero(shape_.m);
  shape_.linear.resize(shape_.m, true);
  shape_.variables.extend(shape_.n - elastics, -kInfinity, kInfinity);
  shape_.variables.extend(shape_.n, 0, kInfinity);

  center_.setZero(shape_.n);
  offset_.setZero(shape_.m);
  added_values_.setConstant(count(), -1);
  for (Index k = 0; k < count(); ++k) {
    multipliers_[k] = terms_.multipliers[penalized_[k]];
    added_pattern_.push_back({penalized_[k], n_ + k});
    shape_.hessian.push_back({n_ + k, n_ + k});
  }
  if (terms_.linearization != Linearization::none) add_linearized_rows(center, at_center);
  if (terms_.objective_weight == 0) shape_.residuals = added_pattern_;
  shape_.jacobian = appended(shape_.jacobian, added_pattern_);
}

void ElasticModel::add_linearized_rows(In center, const Evaluation& at_center) {
  std::vector<double> values(added_values_.begin(), added_values_.end());
  const auto add = [&](Index i, Index j, double value) {
    added_pattern_.push_back({i, j});
    values.push_back(value);
  };
  center_.head(n_) = center;
  std::vector<Index> linearized_row(m_, -1);
  for (Index k = 0; k < count(); ++k) {
    linearized_row[penalized_[k]] = m_ + k;
    offset_[m_ + k] = at_center.c[penalized_[k]];
    if (elastic_count() == 0) continue;
    add(m_ + k, n_ + count() + k, 1);
    add(m_ + k, n_ + 2 * count() + k, -1);
  }
  const double* value = at_center.jacobian.data();
  for (const auto [i, j] : inner_.shape().jacobian) {
    if (linearized_row[i] >= 0) add(linearized_row[i], j, *value);
    ++value;
  }
  added_values_ = Eigen::Map<const Vector>(values.data(), entry_count(added_pattern_));
}

// The objective is evaluated even at weight 0, so that a restoration phase stays where it is defined.
bool ElasticModel::objective(In x, double& value) {
  if (!inner_.objective(x.head(n_), value)) return false;
  const auto r = x.segment(n_, count());
  value = terms_.objective_weight * value + multipliers_.dot(r) + terms_.penalty / 2 * r.squaredNorm() +
          terms_.elastic_weight * x.tail(elastic_count()).sum();
  return std::isfinite(value);
}

bool ElasticModel::gradient(In x, Out values) {
  if (!inner_.gradient(x.head(n_), values.head(n_))) return false;
  values.head(n_) *= terms_.objective_weight;
  values.segment(n_, count()) = multipliers_ + terms_.penalty * x.segment(n_, count());
  values.tail(elastic_count()).setConstant(terms_.elastic_weight);
  return true;
}

bool ElasticModel::constraints(In x, Out values) {
  values = offset_;
  if (!inner_.constraints(x.head(n_), values.head(m_))) return false;
  displacement_ = x - center_;
  add_product(added_pattern_, added_values_, displacement_, values);
  return std::isfinite(values.sum());
}

bool ElasticModel::jacobian(In x, Out values) {
  values.tail(added_values_.size()) = added_values_;
  return inner_.jacobian(x.head(n_), values.head(values.size() - added_values_.size()));
}

bool ElasticModel::hessian(In x, double weight, In y, Hessian& out) {
  if (!inner_.hessian(x.head(n_), weight * terms_.objective_weight, y.head(m_), inner_hessian_)) return false;
  out.values.resize(entry_count(shape_.hessian));
  out.values.head(inner_hessian_.values.size()) = inner_hessian_.values;
  out.values.tail(count()).setConstant(weight * terms_.penalty);
  out.root.swap(inner_hessian_.root);
  out.plus.swap(inner_hessian_.plus);
  out.minus.swap(inner_hessian_.minus);
  out.remainder = std::move(inner_hessian_.remainder);
  return true;
}

Point ElasticModel::lift(const Point& center) const {
  Point lifted{Vector::Zero(shape_.n), Vector::Zero(shape_.m), Vector::Zero(shape_.n)};
  lifted.x.head(n_) = center.x;
  lifted.y.head(m_) = center.y;
  lifted.z.head(n_) = center.z;
  if (elastic_count() == 0) return lifted;
  lifted.x.tail(elastic_count()) << (-offset_.tail(count())).cwiseMax(0), offset_.tail(count()).cwiseMax(0);
  lifted.z.tail(elastic_count()).setConstant(-terms_.elastic_weight);
  return lifted;
}

Point ElasticModel::project(const Point& lifted) const {
  Point point{lifted.x.head(n_), lifted.y.head(m_), lifted.z.head(n_)};
  for (Index k = 0; k < shape_.m - m_; ++k) point.y[penalized_[k]] += lifted.y[m_ + k];
  return point;
}

Vector ElasticModel::first_order_multipliers(const Point& lifted) const {
  Vector y = lifted.y.head(m_);
  for (Index k = 0; k < count(); ++k) y[penalized_[k]] = multipliers_[k] + (shape_.m > m_ ? lifted.y[m_ + k] : 0);
  return y;
}

}  // namespace keel
