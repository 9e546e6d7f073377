#include "solver/scaling.hpp"

#include "model/function_sizes.hpp"
#include "model/variable_sizes.hpp"

namespace keel {
namespace {

// How far from 1 sizes may be before variables are scaled. Newton's method hardly minds, but a quasi-Newton start does.
constexpr Leeway kNewtonLeeway{1e4, 0.15};
constexpr Leeway kQuasiNewtonLeeway{1e2, 0.1};
constexpr double kMostRevision = 1e8;        // Of a size, at once. A variable at zero has no length to go by.
constexpr Index kMostCurvatureProbes = 200;  // Variables, where each takes its own evaluations.

bool is_given(const Vector& sizes, Index k) { return sizes.size() > 0 && sizes[k] > 0; }

/// The diagonal of the Hessian of weight f + y'c, from the cheapest source. Zero if there is none.
Vector curvatures(DifferencedModel& model, bool has_true_hessian, const Sizes& sizes, In x, double weight, In y) {
  const Shape& shape = model.shape();
  Vector diagonal = Vector::Zero(shape.n);
  if (Hessian hessian; has_true_hessian && !model.which().hessian) {
    if (!model.hessian(x, weight, y, hessian)) return diagonal;
    for (Count k = 0; k < hessian.values.size(); ++k) {
      if (shape.hessian[k].row == shape.hessian[k].column) diagonal[shape.hessian[k].row] += hessian.values[k];
    }
    return diagonal;
  }
  if (weight != 0 ? model.which().gradient : model.which().jacobian) return model.curvatures(weight, y, AtKinks::drop);
  if (shape.n > kMostCurvatureProbes) return diagonal;
  Vector c = Vector::Zero(shape.m);
  const auto lagrangian = [&](In at, Out value) {
    if (weight != 0) return model.objective(at, value[0]);
    const bool defined = model.constraints(at, c);
    value[0] = y.dot(c);
    return defined;
  };
  AdaptiveDifferences differences(lagrangian, dense_pattern(1, shape.n), 1, shape.variables, sizes, shape.n, 0);
  Vector value(1);
  return lagrangian(x, value) && differences.differentiate(x, value) ? differences.smooth_curvatures() : diagonal;
}

}  // namespace

Scaling::Scaling(const Problem& problem, Use use) : problem_(problem), use_(use), sizes_(given()), units_(sizes_) {}

bool Scaling::is_row_given(Index i) const { return is_given(problem_.given_sizes.rows, i); }

bool Scaling::is_variable_given(Index j) const { return is_given(problem_.given_sizes.variables, j); }

Sizes Scaling::given() const {
  Sizes sizes{1, Vector::Ones(problem_.m), {}, {}};
  if (!use_.enabled) return sizes;
  const GivenSizes& stated = problem_.given_sizes;
  for (Index j = 0; may_scale_variables() && j < stated.variables.size(); ++j) {
    if (stated.variables[j] > 0) sizes.set_variable(j, stated.variables[j], problem_.n);
  }
  for (Index i = 0; i < stated.rows.size(); ++i) {
    if (stated.rows[i] > 0) sizes.rows[i] = power_of_two_below(stated.rows[i]);
  }
  if (stated.objective > 0) sizes.objective = power_of_two_below(stated.objective);
  return sizes;
}

void Scaling::find(DifferencedModel& model, FitModel* fit, const Vector& x, const Vector& stated,
                   const Evaluation& at) {
  if (!use_.enabled) return;
  if (fit != nullptr) {
    find_variables(*fit, x, stated);
  } else if (may_scale_variables()) {
    find_variables(model, x, stated, at);
  }
  find_functions(model, x, at);
}

void Scaling::swap_units(DifferencedModel& model, const Vector& x) {
  if (chosen_) {
    std::tie(sizes_, units_) = *std::exchange(chosen_, std::nullopt);
  } else if (Evaluation at; other_variables_ && at.evaluate(model, x)) {
    chosen_.emplace(sizes_, units_);
    sizes_.variables = *other_variables_;
    find_functions(model, x, at);
  }
}

void Scaling::find_functions(DifferencedModel& model, const Vector& x, const Evaluation& at) {
  identity_terms_ = complete(model, x, at, sizes_);
  units_ = sizes_;
  // Newton's method reaches two more digits at little cost, so with it a size that was found small loosens less.
  for (Index j = 0; use_.has_true_hessian && model.shape().symmetric && j < units_.variables.size(); ++j) {
    if (is_variable_given(j) || sizes_.variable(j) >= 1) continue;
    units_.set_variable(j, std::min(1.0, kRevision * sizes_.variable(j)), problem_.n);
  }
  if (problem_.given_sizes.objective == 0) units_.objective = std::min(1.0, sizes_.objective);
  for (Index i = 0; i < problem_.m; ++i) {
    if (is_row_given(i)) continue;
    units_.rows[i] = std::min(1.0, sizes_.rows[i]);
    if (use_.seeks_root && !weighs_roots_) sizes_.rows[i] = 1;
  }
  if (model.shape().symmetric || (sizes_.variables.size() == 0 && sizes_.field.size() == 0)) return;
  units_.field.resize(problem_.n);
  for (Index j = 0; j < problem_.n; ++j) units_.field[j] = std::min(1.0, sizes_.slope(j));
}

void Scaling::find_variables(DifferencedModel& model, const Vector& x, const Vector& stated, const Evaluation& at) {
  const Vector no_multipliers = Vector::Zero(problem_.m);
  Hessian field;
  if (!model.shape().symmetric && !model.hessian(x, 1, no_multipliers, field)) field.values.resize(0);
  if (field.values.size() > 0) model.drop_insignificant_of_field(field.values);
  const bool newton = use_.has_true_hessian || use_.has_hessian_products || use_.seeks_root;
  const auto diagonal = [&](double weight, In y) {
    return curvatures(model, use_.has_true_hessian, sizes_, x, weight, y);
  };
  Evaluation significant = at;
  model.drop_insignificant(significant.g, significant.jacobian);
  VariableSizes found =
      find_variable_sizes({model.shape(), problem_.given_sizes.variables, stated, significant, field.values, diagonal},
                          newton ? kNewtonLeeway : kQuasiNewtonLeeway);
  if (found.needed) std::swap(sizes_.variables, found.sizes);
  if (!found.needed) suggested_variables_ = found.sizes;
  if (found.has_alternative) other_variables_ = std::move(found.sizes);
  if (problem_.m == 0 && field.values.size() > 0) find_field(model.shape(), field.values);
}

// A fit's steps are measured against the sizes, so it always takes them. Its residuals may have any units.
void Scaling::find_variables(FitModel& fit, const Vector& x, const Vector& stated) {
  Evaluation at;
  if (!at.evaluate(fit.weighted(), x)) return;
  const double unit = std::max(max_norm(at.c), max_norm(fit.scales().columns.cwiseProduct(x)));
  if (unit == 0) return;
  at.c /= unit;
  at.jacobian /= unit;
  sizes_.variables =
      find_variable_sizes({fit.weighted().shape(), problem_.given_sizes.variables, stated, at, {}, {}}, {1, 0}).sizes;
  // Most residuals hardly depend on the height of a narrow peak, and would each allow it any size.
  for (Index j = 0; j < problem_.n; ++j) {
    const double most = unit / fit.scales().columns[j];
    if (most < sizes_.variable(j) / 2 && !is_variable_given(j)) sizes_.set_variable(j, most, problem_.n);
  }
}

// Without rows, each entry of F may have units of its own. A variable that is left at the size 1, though it is smaller,
// would make a flat entry look steep. So the suggested sizes decide whether one is flat, and are taken if it is.
void Scaling::find_field(const Shape& shape, const Vector& derivative) {
  Sizes found = sizes_;
  if (suggested_variables_.size() > 0) found.variables = suggested_variables_;
  Vector slopes = Vector::Zero(shape.n);
  for (Count k = 0; k < derivative.size(); ++k) {
    const auto [i, j] = shape.hessian[k];
    if (!shape.variables.is_point(j)) slopes[i] = std::max(slopes[i], std::abs(derivative[k]) * found.variable(j));
  }
  const double flat = std::max(1.0, max_norm(slopes)) / kNewtonLeeway.factor;
  const bool has_flat_entry = (slopes.array() > 0 && slopes.array() < flat).any();
  if (sizes_.variables.size() == 0 && !has_flat_entry) return;
  if (suggested_variables_.size() > 0) other_variables_ = std::exchange(sizes_.variables, found.variables);
  sizes_.field = slopes.unaryExpr([](double slope) { return slope > 0 ? power_of_two_below(slope) : 1; });
}

Vector Scaling::complete(DifferencedModel& model, const Vector& x, const Evaluation& at, Sizes& sizes) const {
  Vector identities = find_function_sizes(model, x, at, sizes);
  const Sizes stated = given();
  if (problem_.given_sizes.objective > 0) sizes.objective = stated.objective;
  for (Index i = 0; i < problem_.m; ++i) {
    if (is_row_given(i)) sizes.rows[i] = stated.rows[i];
  }
  return identities;
}

void Scaling::complete(DifferencedModel& model, const Vector& x, Sizes& sizes) const {
  if (Evaluation at; at.evaluate(model, x)) complete(model, x, at, sizes);
}

bool Scaling::revise(DifferencedModel& model, const Vector& x, const Vector& lengths) {
  Evaluation at;
  if (!use_.enabled || !at.evaluate(model, x)) return false;
  const Sizes before = sizes_;
  const Sizes units_before = units_;
  for (Index j = 0; may_scale_variables() && j < lengths.size(); ++j) {
    const double size = sizes_.variable(j);
    const double length = std::clamp(lengths[j], size / kMostRevision, size * kMostRevision);
    if (!is_variable_given(j) && (length < size / kRevision || length > size * kRevision))
      sizes_.set_variable(j, length, problem_.n);
  }
  weighs_roots_ = true;
  Hessian field;
  if (problem_.m == 0 && !model.shape().symmetric && model.hessian(x, 1, Vector(), field)) {
    suggested_variables_.resize(0);
    find_field(model.shape(), field.values);
  }
  find_functions(model, x, at);
  return !(sizes_ == before && units_ == units_before);
}

bool Scaling::has_outgrown(const Vector& x) const {
  for (Index j = 0; use_.enabled && j < problem_.n; ++j) {
    if (std::abs(x[j]) > kNewtonLeeway.factor * chosen_sizes().variable(j) && !problem_.variables.is_point(j))
      return true;
  }
  return false;
}

Sizes Scaling::in_units_of(DifferencedModel& model, const Vector& x) const {
  Sizes sizes = chosen_sizes();
  for (Index j = 0; j < problem_.n; ++j) {
    const double size = std::min(std::abs(x[j]), problem_.variables.width(j));
    if (size > 0 && !is_variable_given(j))
      sizes.set_variable(j, std::max(size, chosen_sizes().variable(j) / kNewtonLeeway.factor), problem_.n);
  }
  complete(model, x, sizes);
  return sizes;
}

}  // namespace keel
