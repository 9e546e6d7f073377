#include "model/nearest_point_model.hpp"

#include "support/contracts.hpp"

namespace keel {

NearestPointModel::NearestPointModel(const Shape& original, In target, In c, In jacobian)
    : shape_(original),
      target_(target),
      weights_(Vector::Ones(original.n)),
      c_(Vector::Zero(original.m)),
      jacobian_(jacobian.size()) {
  KEEL_EXPECTS(target.size() == original.n && c.size() == original.m);
  KEEL_EXPECTS(jacobian.size() == entry_count(original.jacobian));
  const auto is_kept = [&](Index i) { return original.linear[i] && !original.rows.is_free(i); };
  if (shape_.variables.is_absent()) shape_.variables = Intervals::unbounded(shape_.n);
  shape_.symmetric = true;
  shape_.hessian.clear();
  for (Index j = 0; j < shape_.n; ++j) shape_.hessian.push_back({j, j});
  weights_.tail(shape_.auxiliaries).setZero();
  Pattern kept;
  for (Count k = 0; k < entry_count(original.jacobian); ++k) {
    const auto [i, j] = original.jacobian[k];
    if (is_kept(i)) {
      jacobian_[entry_count(kept)] = jacobian[k];
      kept.push_back({i, j});
    } else if (j >= shape_.n - shape_.auxiliaries) {
      weights_[j] = 1;  // Nothing else holds the slack of a row that was left out.
    }
  }
  shape_.jacobian = std::move(kept);
  jacobian_.conservativeResize(entry_count(shape_.jacobian));
  for (Index i = 0; i < shape_.m; ++i) {
    if (is_kept(i)) {
      c_[i] = c[i];
    } else {
      shape_.rows.set(i, 0, 0);
    }
  }
}

bool NearestPointModel::objective(In x, double& value) {
  value = weights_.dot((x - target_).cwiseAbs2()) / 2;
  return std::isfinite(value);
}

bool NearestPointModel::gradient(In x, Out values) {
  values = weights_.cwiseProduct(x - target_);
  return true;
}

bool NearestPointModel::constraints(In x, Out values) {
  values = c_;
  add_product(shape_.jacobian, jacobian_, x - target_, values);
  return std::isfinite(values.sum());
}

bool NearestPointModel::jacobian(In /*x*/, Out values) {
  values = jacobian_;
  return true;
}

bool NearestPointModel::hessian(In /*x*/, double weight, In /*y*/, Hessian& out) {
  out.values = weight * weights_;
  return true;
}

}  // namespace keel
