#include "model/quasi_newton_model.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr Index kMostDenseVariables = 50;
constexpr Index kLimitedMemory = 10;
constexpr Index kFullMemory = 200;  // Each request replays the steps, and by then the first no longer count.
constexpr double kWeightRange = 1e10;

/// Whether a pair can update a matrix that predicts this change along the step. Powell's damping then keeps the matrix
/// positive definite where the true curvature is not.
bool prepare_pair(In step, In predicted, double identity_weight, Out secant) {
  const double predicted_curvature = step.dot(predicted);
  if (!(predicted_curvature > 1e-12 * identity_weight * step.squaredNorm())) return false;
  if (const double curvature = step.dot(secant); curvature <= 1e-8 * step.norm() * secant.norm()) {
    const double share = 0.8 * predicted_curvature / (predicted_curvature - curvature);
    if (share < 1 && share > 0) secant = share * secant + (1 - share) * predicted;
  }
  return true;
}

}  // namespace

QuasiNewtonModel::QuasiNewtonModel(Model& inner, const DifferencedModel& source, Index memory, const Sizes& sizes,
                                   CurvatureHistory& history)
    : ModelWrapper(inner),
      source_(source),
      shape_(inner.shape()),
      dense_(shape_.n <= kMostDenseVariables),
      memory_(memory > 0 ? memory : (dense_ ? kFullMemory : kLimitedMemory)),
      sizes_(sizes),
      history_(history),
      units_(shape_.n) {
  shape_.hessian = dense_ ? dense_lower_pattern(shape_.n) : diagonal_pattern(shape_.n);
  const bool fits = !history.changes.empty() && history.curved.size() == shape_.n &&
                    history.changes.front().jacobian.size() == entry_count(shape_.jacobian);
  if (!fits) history = {{}, Vector::Zero(shape_.n)};
}

void QuasiNewtonModel::learn(In x) {
  const bool first = latest_.x.size() == 0;
  if (!first && ((x - latest_.x).array().abs() <= 10 * kEpsilon * x.array().abs()).all()) return;
  Evaluation now;
  if (!now.evaluate_derivatives(inner(), x)) return;
  if (!first) {
    CurvatureHistory::Sample change{x - latest_.x, now.g - latest_.g, now.jacobian - latest_.jacobian};
    // A change that is all noise is left to grow over further steps (Shi, Xie, Byrd and Nocedal, 2022).
    source_.drop_insignificant(change.g, change.jacobian);
    if (source_.is_noisy() && change.g.isZero(0) && change.jacobian.isZero(0)) return;
    history_.curved = (change.g.array() != 0).select(1, history_.curved);
    for (Count k = 0; k < change.jacobian.size(); ++k) {
      if (change.jacobian[k] != 0) history_.curved[shape_.jacobian[k].column] = 1;
    }
    while (history_.changes.size() >= memory_) history_.changes.pop_front();
    history_.changes.push_back(std::move(change));
  }
  latest_ = {x, std::move(now.g), std::move(now.jacobian)};
}

// The weight of a request is over the objective's size, so an identity weight of 1 is 1 in the methods' units too.
QuasiNewtonModel::Pairs QuasiNewtonModel::pairs(double weight, In y) const {
  const Index count = index_count(history_.changes);
  Pairs pairs{Matrix(shape_.n, count), Matrix(shape_.n, count)};
  // The first step then moves no variable by much more than its size.
  for (Index j = 0; j < latest_.g.size(); ++j) {
    const double curvature = std::abs(weight * latest_.g[j]) * units_[j] * units_[j] / sizes_.reach(j, latest_.x[j]);
    if (!shape_.variables.is_point(j)) pairs.identity_weight = std::max(pairs.identity_weight, curvature);
  }
  for (Index k = 0; k < count; ++k) {
    const CurvatureHistory::Sample& change = history_.changes[k];
    auto step = pairs.steps.col(k);
    auto secant = pairs.secants.col(k);
    step = change.x.cwiseProduct(history_.curved).cwiseQuotient(units_);
    secant = weight * change.g;
    add_transposed_product(shape_.jacobian, change.jacobian, y, secant);
    secant.array() *= units_.array();
    for (Index j = 0; j < shape_.n; ++j) secant[j] = shape_.variables.is_point(j) ? 0 : secant[j];
    if (const double curvature = step.dot(secant); curvature > 0)
      pairs.identity_weight = curvature / step.squaredNorm();
  }
  pairs.identity_weight = std::clamp(pairs.identity_weight, 1 / kWeightRange, kWeightRange);
  return pairs;
}

bool QuasiNewtonModel::hessian(In /*x*/, double weight, In y, Hessian& out) {
  for (Index j = 0; j < shape_.n; ++j) units_[j] = sizes_.variable(j);
  Pairs remembered = pairs(weight, y);
  if (dense_) {
    form_dense(remembered, out);
  } else {
    form_low_rank(remembered, out);
  }
  return out.values.allFinite() && out.plus.allFinite() && out.minus.allFinite();
}

void QuasiNewtonModel::form_dense(Pairs& pairs, Hessian& out) const {
  const Vector first = pairs.steps.cols() == 0 ? Vector::Ones(shape_.n) : history_.curved;
  Matrix matrix = (pairs.identity_weight * first).asDiagonal();
  Vector predicted(shape_.n);
  for (Index k = 0; k < pairs.steps.cols(); ++k) {
    const auto step = pairs.steps.col(k);
    auto secant = pairs.secants.col(k);
    predicted.noalias() = matrix * step;
    if (!prepare_pair(step, predicted, pairs.identity_weight, secant)) continue;
    matrix.noalias() += secant * (secant.transpose() / step.dot(secant));
    matrix.noalias() -= predicted * (predicted.transpose() / step.dot(predicted));
  }
  out.values.resize(entry_count(shape_.hessian));
  double* value = out.values.data();
  for (const auto [i, j] : shape_.hessian) *value++ = matrix(i, j) / (units_[i] * units_[j]);
}

// The BFGS recursion, unrolled: each pair adds secant secant' / (step'secant) and removes (B step)(B step)' / (step'B
// step).
void QuasiNewtonModel::form_low_rank(Pairs& pairs, Hessian& out) const {
  const Count count = pairs.steps.cols();
  out.values = pairs.identity_weight * (count == 0 ? Vector::Ones(shape_.n) : history_.curved);
  out.values.array() /= units_.array().square();
  out.plus.resize(shape_.n, count);
  out.minus.resize(shape_.n, count);
  Index rank = 0;
  for (Index k = 0; k < count; ++k) {
    const auto step = pairs.steps.col(k);
    auto secant = pairs.secants.col(k);
    Vector predicted = pairs.identity_weight * step;
    for (Index p = 0; p < rank; ++p) {
      predicted += out.plus.col(p).dot(step) * out.plus.col(p) - out.minus.col(p).dot(step) * out.minus.col(p);
    }
    if (!prepare_pair(step, predicted, pairs.identity_weight, secant)) continue;
    out.plus.col(rank) = secant / std::sqrt(step.dot(secant));
    out.minus.col(rank++) = predicted / std::sqrt(step.dot(predicted));
  }
  for (Matrix* term : {&out.plus, &out.minus}) {
    term->conservativeResize(shape_.n, rank);
    term->array().colwise() /= units_.array();
  }
}

}  // namespace keel
