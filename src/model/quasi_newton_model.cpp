#include "model/quasi_newton_model.hpp"

#include <algorithm>
#include <cmath>

namespace keel {

QuasiNewtonModel::QuasiNewtonModel(Model& inner, Index memory)
    : ModelWrapper(inner), shape_(inner.shape()), memory_(memory), curved_(Vector::Zero(shape_.n)) {
  shape_.hessian.clear();
  for (Index j = 0; j < shape_.n; ++j) shape_.hessian.push_back({j, j});
}

void QuasiNewtonModel::learn(In x) {
  const bool first = latest_.x.size() == 0;
  if (!first && max_norm(x - latest_.x) <= 10 * kEpsilon * max_norm(x)) return;
  Evaluation now;
  if (!now.evaluate_derivatives(inner(), x)) return;
  if (!first) {
    if (changes_.size() == memory_) changes_.pop_front();
    const Sample& change =
        changes_.emplace_back(Sample{x - latest_.x, now.g - latest_.g, now.jacobian - latest_.jacobian});
    curved_ = (change.g.array() != 0).select(1, curved_);
    for (Count k = 0; k < change.jacobian.size(); ++k) {
      if (change.jacobian[k] != 0) curved_[shape_.jacobian[k].column] = 1;
    }
  }
  latest_ = {x, std::move(now.g), std::move(now.jacobian)};
}

bool QuasiNewtonModel::hessian(In /*x*/, double weight, In y, Hessian& out) {
  const Index count = index_count(changes_);
  Matrix steps(shape_.n, count);
  Matrix secants(shape_.n, count);
  double identity_weight = 1;
  for (Index k = 0; k < count; ++k) {
    steps.col(k) = changes_[k].x.cwiseProduct(curved_);
    secants.col(k) = weight * changes_[k].g;
    add_transposed_product(shape_.jacobian, changes_[k].jacobian, y, secants.col(k));
    const double curvature = steps.col(k).dot(secants.col(k));
    if (curvature > 0) identity_weight = curvature / steps.col(k).squaredNorm();
  }
  identity_weight = std::clamp(identity_weight, 1e-10, 1e10);
  out.values = count == 0 ? Vector::Ones(shape_.n) : Vector(identity_weight * curved_);

  // The BFGS recursion, unrolled: each pair adds secant secant' / (step'secant) and removes (B step)(B step)' / (step'B
  // step).
  out.plus.resize(shape_.n, count);
  out.minus.resize(shape_.n, count);
  Index rank = 0;
  for (Index k = 0; k < count; ++k) {
    const auto step = steps.col(k);
    auto secant = secants.col(k);
    Vector predicted = identity_weight * step;
    for (Index p = 0; p < rank; ++p) {
      predicted += out.plus.col(p).dot(step) * out.plus.col(p) - out.minus.col(p).dot(step) * out.minus.col(p);
    }
    const double predicted_curvature = step.dot(predicted);
    if (!(predicted_curvature > 1e-12 * identity_weight * step.squaredNorm())) continue;
    // Powell's damping keeps B positive definite where the true curvature is not.
    if (const double curvature = step.dot(secant); curvature <= 1e-8 * step.norm() * secant.norm()) {
      const double share = 0.8 * predicted_curvature / (predicted_curvature - curvature);
      if (share < 1 && share > 0) secant = share * secant + (1 - share) * predicted;
    }
    out.plus.col(rank) = secant / std::sqrt(step.dot(secant));
    out.minus.col(rank++) = predicted / std::sqrt(predicted_curvature);
  }
  out.plus.conservativeResize(shape_.n, rank);
  out.minus.conservativeResize(shape_.n, rank);
  return out.plus.allFinite() && out.minus.allFinite();
}

}  // namespace keel
