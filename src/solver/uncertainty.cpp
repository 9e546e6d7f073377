#include "solver/uncertainty.hpp"

namespace keel {
namespace {

constexpr double kMostGradientNoise =
    1e-3;  // Of the objective's slope. Huge multipliers make more, and excuse nothing.
constexpr Precision::Search kThorough = Precision::Search::with_rounding;

}  // namespace

Uncertainty::Uncertainty(DifferencedModel& differences, FitModel* fit, CachedModel& cache, const Sizes& sizes,
                         double precision)
    : differences_(differences),
      fit_(fit),
      cache_(cache),
      shape_(cache.shape()),
      sizes_(sizes),
      values_(precision),
      gradient_(precision) {}

bool Uncertainty::has_supplied_gradient() const {
  const Differenced& which = differences_.which();
  return shape_.has_multipliers && !which.costly_gradient() && !which.jacobian && !differences_.differences_field();
}

bool Uncertainty::is_noisy() const {
  return values_.is_noisy() || gradient_.is_noisy() || differences_.is_noisy() ||
         (fit_ != nullptr && fit_->differences().is_noisy());
}

Vector Uncertainty::value_sizes(const Point& point, const Evaluation& at) const {
  Vector sizes = Vector::Zero(shape_.m + 1);
  if (!differences_.which().jacobian) {
    sizes.head(shape_.m) = at.c.cwiseAbs();
    for (Count k = 0; k < at.jacobian.size(); ++k) {
      const auto [i, j] = shape_.jacobian[k];
      sizes[i] = std::max(sizes[i], std::abs(at.jacobian[k] * point.x[j]));
    }
  }
  if (!differences_.which().costly_gradient() && shape_.has_multipliers && shape_.symmetric)
    sizes[shape_.m] = std::max(std::abs(at.f), max_norm(at.g.cwiseProduct(point.x)));
  return sizes;
}

Vector Uncertainty::gradient_sizes(const Point& point, const Evaluation& at) const {
  if (!has_supplied_gradient()) return {};
  Vector sizes = at.g.cwiseAbs();
  add_transposed_product(shape_.jacobian, at.jacobian.cwiseAbs(), point.y.cwiseAbs(), sizes);
  return sizes;
}

void Uncertainty::add_value_noise(const Point& point, const Evaluation& at, Errors& errors) const {
  if (!values_.is_noisy()) return;
  const Vector sizes = value_sizes(point, at);
  for (Index i = 0; i < shape_.m; ++i) errors.rows[i] += values_.error(i, sizes[i]);
  errors.objective += values_.error(shape_.m, sizes[shape_.m]);
}

void Uncertainty::add_gradient_noise(const Point& point, const Evaluation& at, Errors& errors) const {
  const Vector sizes = gradient_.is_noisy() ? gradient_sizes(point, at) : Vector();
  for (Index j = 0; j < sizes.size(); ++j) {
    const double error = gradient_.error(j, sizes[j]);
    const double own_terms = std::max(sizes_.slope(j), std::abs(at.g[j]));
    if (gradient_.is_stated() || error <= kMostGradientNoise * own_terms) errors.gradient[j] += error;
  }
}

Errors Uncertainty::to_count(const Point& point, const Evaluation& at) const {
  Errors errors = Errors::none(shape_);
  differences_.add_errors(1, point.y, errors);
  if (differences_.which().below) fit_->add_errors(errors);
  add_value_noise(point, at, errors);
  return errors;
}

Errors Uncertainty::to_forgive(const Point& point, const Evaluation& at) const {
  Errors errors = to_count(point, at);
  add_gradient_noise(point, at, errors);
  return errors;
}

Errors Uncertainty::to_judge(double weight, const Point& point, const Evaluation& at) const {
  Errors errors{0, Vector::Zero(shape_.m), Vector::Zero(shape_.has_multipliers || weight == 0 ? shape_.n : 0)};
  differences_.add_errors(weight, point.y, errors);
  differences_.add_rounding(errors);
  add_value_noise(point, at, errors);
  if (was_measured()) errors.rows = errors.rows.cwiseMax(values_.measured().head(shape_.m));
  if (weight == 0) return {0, std::move(errors.rows), std::move(errors.gradient)};
  add_gradient_noise(point, at, errors);
  if (!gradient_.is_noisy() && gradient_.measured().size() > 0) errors.gradient += gradient_.measured();
  return errors;
}

Vector Uncertainty::steps() const {
  Vector steps = Vector::Zero(shape_.n);
  differences_.lengthen_to_steps(steps);
  if (fit_ != nullptr) fit_->differences().lengthen_to_steps(steps);
  return steps;
}

Vector Uncertainty::differenced_curvatures(const Point& point) const {
  return shape_.has_multipliers ? differences_.curvatures(1, point.y, AtKinks::keep) : Vector::Zero(shape_.n);
}

bool Uncertainty::refine() {
  bool changed = differences_.refine();
  if (fit_ != nullptr && fit_->refine()) changed = true;
  if (changed) cache_.forget_derivatives();
  return changed;
}

bool Uncertainty::verify() {
  bool changed = differences_.verify();
  if (fit_ != nullptr && fit_->verify()) changed = true;
  if (changed) cache_.forget_derivatives();
  return changed;
}

bool Uncertainty::measure(const Point& point) {
  Evaluation at;
  if (has_differences()) cache_.forget_derivatives();  // So that they are centred on this point.
  if (!at.evaluate(cache_, point.x)) return false;
  bool changed = differences_.review();
  if (fit_ != nullptr && fit_->review()) changed = true;
  if (changed) cache_.forget_derivatives();

  const Differenced& which = differences_.which();
  const Vector reaches = sizes_.reaches(shape_.variables, point.x);
  const auto supplied_values = [&](In x, Out values) {
    values.setZero();
    return (which.jacobian || differences_.constraints(x, values.head(shape_.m))) &&
           (which.costly_gradient() || differences_.objective(x, values[shape_.m]));
  };
  if (has_supplied_gradient()) {
    const auto gradient = [&](In x, Out values) { return weighted_gradient(differences_, x, 1, point.y, values); };
    Vector ranges(shape_.n);
    for (Index j = 0; j < shape_.n; ++j) ranges[j] = shape_.variables.is_point(j) ? 0 : sizes_.slope(j);
    changed |=
        gradient_.measure(gradient, shape_.variables, point.x, reaches, gradient_sizes(point, at), ranges, kThorough);
  }
  const Vector sizes = value_sizes(point, at);
  Vector ranges(shape_.m + 1);
  ranges << sizes_.rows, sizes_.objective;
  ranges = (sizes.array() > 0).select(ranges, 0);
  return values_.measure(supplied_values, shape_.variables, point.x, reaches, sizes, ranges, kThorough) || changed;
}

}  // namespace keel
