#include "model/fit_model.hpp"

namespace keel {
namespace {

constexpr double kLeastValue =
    1e-6;  // Of a size, for an answer of 0. Sizes are guesses, so they must count for little.
constexpr double kNearlyPerfect = 1e-6;  // The residuals, over their largest term.
constexpr double kTermProbe = 1e-4;      // Of a value.

}  // namespace

FitModel::FitModel(const Problem& problem, CallbackModel& callbacks, const Sizes& sizes, double precision)
    : ModelWrapper(callbacks),
      sizes_(sizes),
      precision_(precision),
      is_dense_(!problem.field_pattern),
      callbacks_(problem, callbacks),
      differenced_(callbacks_, {.jacobian = problem.function.derivative == nullptr, .rows_share_units = true}, sizes,
                   precision, callbacks.residual_foresights()),
      remembered_(differenced_),
      weighted_(remembered_, problem),
      r_(problem.residuals),
      scales_{0, Vector::Zero(problem.n), Vector::Zero(problem.n), 0},
      column_errors_(scales_.columns),
      gradient_errors_(scales_.columns) {}

bool FitModel::objective(In x, double& value) {
  if (!weighted_.constraints(x, r_)) return false;
  value = r_.squaredNorm() / 2;
  return true;
}

bool FitModel::gradient(In x, Out values) {
  Vector jacobian(entry_count(callbacks_.shape().jacobian));
  if (!weighted_.constraints(x, r_) || !weighted_.jacobian(x, jacobian)) return false;
  read_columns(jacobian, values);
  scales_.peaks = scales_.peaks.cwiseMax(scales_.columns);
  scales_.residual = r_.norm();
  find_errors(x);
  scales_.terms = largest_term(x);
  scales_point_ = x;
  return std::isfinite(values.sum() + scales_.terms);
}

// Large terms loosen the gauge of a solution, so they need proof where that would matter.
double FitModel::largest_term(In x) {
  double of_values = 0;
  double of_sizes = 0;
  Index leading = 0;
  for (Index j = 0; j < x.size(); ++j) {
    if (shape().variables.is_point(j)) continue;
    if (scales_.columns[j] * std::abs(x[j]) > of_values) leading = j;
    of_values = std::max(of_values, scales_.columns[j] * std::abs(x[j]));
    of_sizes = std::max(of_sizes, scales_.columns[j] * least_value(j));
  }
  // A difference step that is far too long, as in an exponent, can give a column of any length.
  if (differenced_.which().jacobian && scales_.residual < kNearlyPerfect * of_values)
    of_values = std::min(of_values, 2 * measured_term(x, leading));
  // Where the answer is 0 the terms vanish with the residuals, so a tiny value counts as a share of its size. But a
  // rate that starts far too high also drives its factor towards 0, and that factor's huge column must excuse nothing.
  if (of_sizes > std::max(of_values, scales_.residual) && !is_perfect_at_zero(x)) of_sizes = scales_.residual;
  return std::max(of_values, of_sizes);
}

double FitModel::least_value(Index j) const { return kLeastValue * std::min(1.0, sizes_.variable(j)); }

double FitModel::measured_term(In x, Index j) {
  Vector reaches = Vector::Zero(x.size());
  reaches[j] = std::min(std::abs(x[j]), shape().variables.width(j));
  const Vector probe = probe_point(shape().variables, x, reaches, kTermProbe);
  Vector there(r_.size());
  if (probe[j] == x[j] || !weighted_.constraints(probe, there)) return 0;
  return (there - r_).stableNorm() * std::abs(x[j] / (probe[j] - x[j]));
}

bool FitModel::is_perfect_at_zero(In x) {
  Vector zeroed = x;
  for (Index j = 0; j < x.size(); ++j) {
    if (std::abs(x[j]) < least_value(j)) zeroed[j] = 0;
  }
  Vector there(r_.size());
  return weighted_.constraints(shape().variables.clamp(zeroed), there) && max_norm(there) == 0;
}

// Repeated entries make a column's norm inexact, which does no harm to a scale.
void FitModel::read_columns(const Vector& jacobian, Out gradient) {
  if (is_dense_) {
    const Eigen::Map<const Matrix> matrix(jacobian.data(), r_.size(), gradient.size());
    for (Index j = 0; j < gradient.size(); ++j) {
      gradient[j] = matrix.col(j).dot(r_);
      scales_.columns[j] = matrix.col(j).squaredNorm();
    }
  } else {
    gradient.setZero();
    scales_.columns.setZero();
    const double* value = jacobian.data();
    for (const auto [i, j] : callbacks_.shape().jacobian) {
      gradient[j] += *value * r_[i];
      scales_.columns[j] += *value * *value;
      ++value;
    }
  }
  scales_.columns = scales_.columns.cwiseSqrt();
}

bool FitModel::return_to(In x) {
  if (scales_point_.size() > 0 && scales_point_ == x) return true;
  Vector unused(x.size());
  return gradient(x, unused);
}

// The errors of different residuals are independent, so their squares add up.
void FitModel::find_errors(In x) {
  const double size = std::max(scales_.residual, max_norm(scales_.columns.cwiseProduct(x)));
  residual_error_ = std::max(precision_, kEpsilon) * size;
  const AdaptiveDifferences* differences = differenced_.of_rows();
  if (differences == nullptr) return;
  Vector factors(r_.size());
  remembered_.constraints(x, factors);
  for (Index i = 0; i < factors.size(); ++i) factors[i] = weighted_.factor(i, factors[i]);
  residual_error_ = std::max(residual_error_, factors.cwiseProduct(differences->value_errors()).norm());
  for (Index j = 0; j < x.size(); ++j) {
    double of_column = 0;
    double of_gradient = 0;
    for (const auto [entry, i] : differences->column(j)) {
      const double square = std::pow(differences->slope_errors()[entry] * factors[i], 2);
      of_column += square;
      // A residual that does not change at all is taken not to depend on the variable.
      if (differences->slopes()[entry] != 0) of_gradient += square * r_[i] * r_[i];
    }
    const bool responds = scales_.columns[j] > 0;
    column_errors_[j] = responds ? std::sqrt(of_column) : 0;
    gradient_errors_[j] = responds ? std::sqrt(of_gradient) : 0;
  }
}

void FitModel::add_errors(Errors& errors) const {
  errors.objective += scales_.residual * residual_error_;
  errors.gradient += gradient_errors_ + residual_error_ / std::sqrt(r_.size()) * scales_.columns;
}

void FitModel::add_errors_by_residual(Errors& errors) const {
  errors.objective += scales_.residual * residual_error_;
  errors.gradient += gradient_errors_;
  errors.rows.tail(r_.size()).array() += residual_error_ / std::sqrt(r_.size());
}

bool FitModel::forget_if(bool changed) {
  if (changed) remembered_.forget_derivatives();
  if (changed) scales_point_.resize(0);
  return changed;
}

}  // namespace keel
