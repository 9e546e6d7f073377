#include "solver/judged_model.hpp"

#include "curvature/sampled_hessian.hpp"
#include "verdict/conditions.hpp"

namespace keel {
namespace {

constexpr Index kMostSampledVariables = 200;
constexpr double kGradientStep = 1e-9;  // Relative. So short that an origin far away does no harm.
constexpr double kNear = 1e-3;          // Relative.
constexpr double kValueStep = 10;       // Times that of the first differences.
constexpr double kErrorFromValues = 5e-5;
constexpr double kErrorFromGradients = 2e-6;
constexpr double kFaint = 1e-6;  // The change of an identity, beside its terms.

}  // namespace

JudgedModel::JudgedModel(const Problem& problem, Formulation& formulation, const Branch& branch,
                         const Vector* row_sizes)
    : problem_(problem),
      formulation_(formulation),
      inner_(formulation.original()),
      has_objective_(row_sizes == nullptr && formulation.fit() == nullptr),
      fit_(row_sizes == nullptr ? formulation.fit() : nullptr),
      row_factors_(row_sizes != nullptr ? Vector(row_sizes->cwiseInverse()) : Vector()),
      source_(choose_source()),
      shape_(inner_.shape()) {
  if (!branch.empty()) restrict_to(branch, shape_.pairs, shape_.variables, shape_.rows);
  shape_.pairs.clear();
  if (row_sizes != nullptr) {
    shape_.has_multipliers = shape_.symmetric = true;
    shape_.rows = {Vector(shape_.rows.lower.cwiseProduct(row_factors_)),
                   Vector(shape_.rows.upper.cwiseProduct(row_factors_))};
    if (shape_.variables.is_absent()) shape_.variables = Intervals::unbounded(shape_.n);
  }
  if (fit_ != nullptr) {
    Pattern of_residuals = fit_->weighted().shape().jacobian;
    for (Entry& entry : of_residuals) entry.row += shape_.m;
    shape_.jacobian = appended(shape_.jacobian, of_residuals);
    shape_.m += problem.residuals;
    shape_.rows.extend(shape_.m, 0, 0);
    shape_.linear.resize(shape_.m);
  }
  if (source_ == Source::none) shape_.hessian.clear();
  if (source_ == Source::products) shape_.hessian = diagonal_pattern(shape_.n);
  if (source_ == Source::samples) {
    const bool has_pattern = problem.hessian_pattern && fit_ == nullptr;
    shape_.hessian = has_pattern ? *problem.hessian_pattern : SharedPattern(dense_lower_pattern(shape_.n));
  }
}

// The curvature of very many residuals is left out, as Gauss and Newton do. The corrections then shrink more slowly.
JudgedModel::Source JudgedModel::choose_source() const {
  const bool asks_solution = row_factors_.size() == 0;
  if (asks_solution && !inner_.shape().symmetric) return Source::own;
  if (asks_solution && !problem_.has_objective()) return Source::none;
  if (formulation_.has_exact_hessian() && inner_.shape().symmetric) return Source::own;
  if (problem_.n <= kMostSampledVariables || (problem_.hessian_pattern && fit_ == nullptr && !problem_.hessian_product))
    return problem_.hessian_product != nullptr && has_objective_ ? Source::products : Source::samples;
  return has_objective_ ? Source::products : Source::none;
}

double JudgedModel::hessian_error() const {
  return source_ != Source::samples ? 0 : has_differences() ? kErrorFromValues : kErrorFromGradients;
}

bool JudgedModel::objective(In x, double& value) {
  value = 0;
  return !has_objective_ || inner_.objective(x, value);
}

bool JudgedModel::gradient(In x, Out values) {
  values.setZero();
  return !has_objective_ || (verify_at(x) && inner_.gradient(x, values));
}

bool JudgedModel::constraints(In x, Out values) {
  if (!inner_.constraints(x, values.head(problem_.m))) return false;
  if (row_factors_.size() > 0) values.array() *= row_factors_.array();
  return fit_ == nullptr || fit_->weighted().constraints(x, values.tail(residuals()));
}

bool JudgedModel::jacobian(In x, Out values) {
  const Count of_rows = entry_count(inner_.shape().jacobian);
  if (!verify_at(x) || !inner_.jacobian(x, values.head(of_rows))) return false;
  formulation_.uncached().drop_lost_slopes(values.head(of_rows));
  for (Count k = 0; row_factors_.size() > 0 && k < of_rows; ++k) values[k] *= row_factors_[shape_.jacobian[k].row];
  for (Count k = 0; is_identity_.size() > 0 && k < of_rows; ++k)
    values[k] = is_identity_[shape_.jacobian[k].row] ? 0 : values[k];
  if (fit_ == nullptr) return true;
  if (!fit_->weighted().jacobian(x, values.tail(values.size() - of_rows))) return false;
  fit_->differences().drop_lost_slopes(values.tail(values.size() - of_rows));
  return true;
}

// Only rounding gives such a row any slope.
void JudgedModel::drop_identities(Point& point) {
  const Vector& terms = formulation_.scaling().identity_terms();
  Evaluation at;
  if (terms.isZero(0) || !at.evaluate(inner_, point.x)) return;
  Vector changes = Vector::Zero(problem_.m);
  add_product(inner_.shape().jacobian, at.jacobian.cwiseAbs(),
              formulation_.scaling().sizes().reaches(shape_.variables, point.x), changes);
  is_identity_ = changes.array() < kFaint * terms.array();
  point.y = without_identities(point.y);
  formulation_.uncached().ignore_rows(is_identity_);
}

Vector JudgedModel::without_identities(Vector y) const {
  y.head(is_identity_.size()) = is_identity_.select(0, y.head(is_identity_.size()));
  return y;
}

bool JudgedModel::verify_at(In x) {
  if (is_sampling_ || !formulation_.uncertainty().has_differences()) return true;
  formulation_.original().forget_derivatives();  // So that the latest differences are those at x.
  if (!Evaluation().evaluate(inner_, x)) return false;
  formulation_.uncertainty().verify();
  return !formulation_.uncertainty().is_rough();
}

// A Hessian callback may be undefined where the gradient is not.
bool JudgedModel::hessian(In x, double weight, In y, Hessian& out) {
  if (!unit_hessian(x, without_identities(y / weight), out)) return false;
  out.values *= weight;
  if (out.remainder.times && weight != 1) {
    out.remainder.times = [times = std::move(out.remainder.times), weight](In v, Out product) {
      return times(weight * v, product);
    };
  }
  return true;
}

bool JudgedModel::unit_hessian(const Vector& x, const Vector& y, Hessian& out) {
  out = {};
  if (source_ == Source::none) return true;
  if (source_ == Source::own) {
    const bool is_defined = row_factors_.size() > 0
                                ? formulation_.with_own_hessian().hessian(x, 0, y.cwiseProduct(row_factors_), out)
                                : formulation_.with_own_hessian().hessian(x, 1, y, out);
    if (is_defined && !shape_.symmetric && formulation_.uncached().differences_field()) {
      if (formulation_.uncertainty().verify() && !formulation_.with_own_hessian().hessian(x, 1, y, out)) return false;
      formulation_.uncached().drop_insignificant_of_field(out.values);
    }
    if (is_defined || !shape_.symmetric) return is_defined;
  }
  // A sample serves for as far as its own steps reach.
  const bool is_near = sampled_at_.x.size() > 0 && source_ != Source::products &&
                       ((x - sampled_at_.x).array().abs() <= sampled_steps_.array()).all() &&
                       (y - sampled_at_.y).cwiseAbs().dot(row_weights_) <= kNear * y.cwiseAbs().dot(row_weights_);
  if (!is_near) {
    sampled_at_ = {};
    is_sampling_ = true;
    const bool is_defined = sample_hessian(x, y, sampled_);
    is_sampling_ = false;
    if (!is_defined) return false;
    sampled_at_ = {x, y, {}};
  }
  out = sampled_;
  return true;
}

bool JudgedModel::has_differences() const {
  const Differenced& which = formulation_.uncached().which();
  return which.jacobian || (row_factors_.size() == 0 && which.costly_gradient());
}

bool JudgedModel::sample_hessian(const Vector& x, const Vector& y, Hessian& out) {
  Evaluation at;
  if (!at.evaluate(*this, x)) return false;
  const Errors noise = errors({x, y, {}});
  const Vector reaches = formulation_.scaling().sizes().reaches(shape_.variables, x);
  Vector slopes = at.g.cwiseAbs();
  add_transposed_product(shape_.jacobian, at.jacobian.cwiseAbs(), y.cwiseAbs(), slopes);
  Vector steps = kGradientStep * reaches;
  const bool is_noisy = formulation_.uncertainty().is_noisy();
  if (has_differences()) {
    steps = (is_noisy ? 1 : kValueStep) * formulation_.uncertainty().steps();
  } else if (is_noisy) {
    for (Index j = 0; j < shape_.n; ++j) {
      const double share = noise.gradient[j] / std::max(slopes[j], formulation_.scaling().sizes().slope(j));
      steps[j] = std::clamp(std::sqrt(share), kGradientStep, 0.1) * reaches[j];
    }
  }
  sampled_steps_ = steps.cwiseMax(kGradientStep / kNear * x.cwiseAbs());
  row_weights_.setZero(shape_.m);
  add_product(shape_.jacobian, at.jacobian.cwiseAbs(), reaches, row_weights_);
  if (source_ == Source::products) {
    const auto products = [this, x, y](In v, Out product) {
      return formulation_.callbacks().hessian_product(x, 1, y, v, product);
    };
    return (problem_.hessian_product != nullptr && hessian_from_products(products, reaches, out)) ||
           hessian_from_products(differenced_products(*this, x, y, 10 * steps), reaches, out);
  }
  // Values take one evaluation for each entry, and gradients one for each colour.
  if (!has_differences() || shape_.n > kMostSampledVariables) {
    const Vector errors = kRoundingLevel * slopes + 4 * noise.gradient;
    if (!hessian_from_gradients(*this, x, y, shape_.hessian, steps, errors, out.values)) return false;
    // Beside a bound, a slope that changes much over a step has a pole there, as a logarithm's has.
    const Vector room = (x - shape_.variables.lower).cwiseMin(shape_.variables.upper - x);
    const Vector before = steps;
    for (Count k = 0; k < out.values.size(); ++k) {
      const auto [i, j] = shape_.hessian[k];
      if (i == j && room[j] > 0 && steps[j] > kNear * room[j] &&
          std::abs(out.values[k]) * before[j] > kNear * slopes[j])
        sampled_steps_[j] = steps[j] = std::max(kNear * kNear * room[j], kRoundingLevel * std::abs(x[j]));
    }
    return steps == before || hessian_from_gradients(*this, x, y, shape_.hessian, steps, errors, out.values);
  }
  const double terms = std::abs(at.f) + y.cwiseAbs().dot(at.c.cwiseAbs()) + slopes.dot(x.cwiseAbs());
  const double error = 4 * (kEpsilon * terms + noise.objective + y.cwiseAbs().dot(noise.rows));
  return hessian_from_values(*this, x, y, shape_.hessian, steps, error, noise.gradient, out.values);
}

// The error of a fit's residuals stays with them. As an error of the gradient it would count twice through J'J.
Errors JudgedModel::errors(const Point& point) {
  Point user{point.x, without_identities(point.y).head(problem_.m), {}};
  if (row_factors_.size() > 0) user.y.array() *= row_factors_.array();
  Errors errors = Errors::none(shape_);
  const Uncertainty& uncertainty = formulation_.uncertainty();
  Evaluation at;
  if ((uncertainty.is_none() && !uncertainty.was_measured()) || !at.evaluate(inner_, point.x)) return errors;
  Errors own = uncertainty.to_judge(row_factors_.size() > 0 ? 0 : 1, user, at);
  if (row_factors_.size() > 0) own.rows.array() *= row_factors_.array();
  errors.objective = own.objective;
  errors.rows.head(problem_.m) = own.rows;
  errors.gradient = std::move(own.gradient);
  if (fit_ != nullptr && formulation_.uncached().which().below && fit_->return_to(point.x))
    fit_->add_errors_by_residual(errors);
  return errors;
}

}  // namespace keel
