#include "model/nearest_point_model.hpp"

namespace keel {

NearestPointModel::NearestPointModel(const Shape& original, In target, const Evaluation& at_target)
    : shape_(original),
      target_(target),
      weights_(Vector::Ones(original.n)),
      c_(at_target.c),
      jacobian_(at_target.jacobian.size()) {
  shape_.hessian.clear();
  for (Index j = 0; j < shape_.n; ++j) shape_.hessian.push_back({j, j});
  weights_.tail(shape_.auxiliaries).setZero();
  shape_.jacobian.clear();
  for (Count k = 0; k < entry_count(original.jacobian); ++k) {
    const auto [i, j] = original.jacobian[k];
    if (shape_.linear[i]) {
      jacobian_[entry_count(shape_.jacobian)] = at_target.jacobian[k];
      shape_.jacobian.push_back({i, j});
    } else if (j >= shape_.n - shape_.auxiliaries) {
      weights_[j] = 1;  // Nothing else holds the slack of a row that was left out.
    }
  }
  jacobian_.conservativeResize(entry_count(shape_.jacobian));
  for (Index i = 0; i < shape_.m; ++i) {
    if (!shape_.linear[i]) c_[i] = 0;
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
