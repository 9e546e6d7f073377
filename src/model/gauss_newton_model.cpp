#include "model/gauss_newton_model.hpp"

namespace keel {
namespace {

constexpr double kLeastColumnError = 1e-10;  // Relative. The error bars leave out the truncation of differences.
constexpr double kPivotOverError = 10;
constexpr double kNoiseStep = 1e-4;  // Of how far the data let a variable go. Its square is about the tolerance.
constexpr double kMostRidge = 1e-2;  // Of a column's square.

Pattern dense_upper_pattern(Index size) {
  Pattern pattern = dense_lower_pattern(size);
  for (Entry& entry : pattern) std::swap(entry.row, entry.column);
  return pattern;
}

}  // namespace

GaussNewtonModel::GaussNewtonModel(Model& inner, FitModel& fit, bool learns)
    : ModelWrapper(inner),
      fit_(fit),
      residuals_(fit.weighted()),
      shape_(inner.shape()),
      is_dense_(DenseQr::suits(pattern(), residuals_.shape().m, shape_.n)),
      has_ridge_(learns && is_dense_ && fit.differences().which().jacobian) {
  shape_.root_rows = is_dense_ ? shape_.n : residuals_.shape().m;
  shape_.root = is_dense_ ? SharedPattern(dense_upper_pattern(shape_.n)) : residuals_.shape().jacobian;
  if (learns && shape_.n <= kMostCorrectedVariables) {
    correction_.setZero(shape_.n, shape_.n);
    shape_.hessian = appended(shape_.hessian, dense_lower_pattern(shape_.n));
  }
  for (Index j = 0; has_ridge_ && j < shape_.n; ++j) shape_.hessian.push_back({j, j});
}

bool GaussNewtonModel::hessian(In x, double weight, In y, Hessian& out) {
  const Count of_rows = entry_count(inner().shape().hessian);
  if (of_rows > 0 && !inner().hessian(x, 0, y, out)) return false;
  out.values.conservativeResize(entry_count(shape_.hessian));
  for (Count k = of_rows; k < out.values.size(); ++k)
    out.values[k] = correction_helps_ ? weight * correction_(shape_.hessian[k].row, shape_.hessian[k].column) : 0;

  out.root.resize(entry_count(pattern()));
  if (!residuals_.jacobian(x, out.root)) return false;
  if (is_dense_) {
    DenseQr qr(pattern(), residuals_.shape().m, shape_.n);
    qr.factor(out.root, 0);
    if (has_ridge_) out.values.tail(shape_.n) = weight * ridge(qr);
    out.root.resize(entry_count(shape_.root));
    for (Count k = 0; k < out.root.size(); ++k) out.root[k] = qr.triangle(shape_.root[k].row, shape_.root[k].column);
  }
  out.root *= std::sqrt(weight);
  return true;
}

// Where a differenced column depends on the others, its pivot is noise, and the step would be noise over that squared.
Vector GaussNewtonModel::ridge(const DenseQr& qr) const {
  const Vector& columns = fit_.scales().columns;
  double error = kLeastColumnError;
  for (Index j = 0; j < shape_.n; ++j) {
    if (columns[j] > kPivotOverError * fit_.column_errors()[j])
      error = std::max(error, fit_.column_errors()[j] / columns[j]);
  }
  Vector result = Vector::Zero(shape_.n);
  for (Index j = 0; j < shape_.n; ++j) {
    if (std::abs(qr.triangle(j, j)) <= kPivotOverError * error * columns[j])
      result[j] = std::min(error / kNoiseStep, kMostRidge) * columns[j] * columns[j];
  }
  return result;
}

void GaussNewtonModel::learn(In x) {
  inner().learn(x);
  if (correction_.size() == 0) return;
  Sample now{x, Vector(residuals_.shape().m), Vector(entry_count(pattern()))};
  if (!residuals_.constraints(x, now.r) || !residuals_.jacobian(x, now.jacobian)) return;
  if (latest_.x.size() > 0) update(now);
  latest_ = std::move(now);
}

void GaussNewtonModel::update(const Sample& now) {
  const Vector step = now.x - latest_.x;
  Vector wanted = Vector::Zero(shape_.n);  // Of S times the step.
  add_transposed_product(pattern(), now.jacobian - latest_.jacobian, now.r, wanted);
  Vector change = wanted;  // Of the gradient.
  add_transposed_product(pattern(), latest_.jacobian, now.r - latest_.r, change);
  const double curvature = step.dot(change);
  if (!(curvature > 0)) return;

  // S shrinks with the residuals.
  const double predicted = step.dot(correction_ * step);
  const double observed = step.dot(wanted);
  if (std::abs(observed) < std::abs(predicted)) correction_ *= std::abs(observed / predicted);
  correction_helps_ = std::abs(observed - predicted) < std::abs(observed);
  const Vector miss = wanted - correction_ * step;
  change /= curvature;
  correction_ += miss * change.transpose() + change * (miss - miss.dot(step) * change).transpose();
  if (!correction_.allFinite()) correction_.setZero();
}

}  // namespace keel
