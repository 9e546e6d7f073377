#include "solver/sensitivity_matrix.hpp"

#include "solver/sensitivity_hessian.hpp"

namespace keel {
namespace {

using Activity = SensitivityMatrix::Activity;

constexpr double kLeastError = 1e-10;
constexpr double kErrorOfDifferences = 1e-8;
constexpr double kMostError = 1e-5;
constexpr double kFlatRow = 1e-6;  // Slopes that change a row by less, in its unit, are not magnified to 1.

// A barrier method leaves a weakly active bound with a multiplier and a distance near the root of the tolerance.
constexpr double kSmallShare = 1e-3;
constexpr double kDominant = 1e3;

Evaluation evaluate(Formulation& formulation, const Vector& x) {
  Evaluation at;
  Model& model = formulation.original();
  // Forward differences may have been enough to end the solve.
  if (at.evaluate(model, x) && (!formulation.uncertainty().refine() || at.evaluate(model, x))) return at;
  throw InputError(InputError::Kind::wrong_state,
                   concat("the solution cannot be evaluated again: ", formulation.callbacks().last_failure()));
}

/// Starts from the solve's sizes. Those were found at its start, so a variable's unit shrinks where its curvature is
/// above 1 at the solution, and a row's follows its slopes there. Little curvature is never magnified: it may be none.
void choose_units(const Shape& shape, const Scaling& scaling, const Vector& x, const SolutionHessian& hessian,
                  const Vector& jacobian, SensitivityMatrix& matrix) {
  const Sizes& sizes = scaling.sizes();
  const double objective = scaling.units().objective;
  const Intervals& bounds = shape.variables;
  Vector reaches = sizes.reaches(bounds, x);
  Vector slopes(shape.n);
  for (Index j = 0; j < shape.n; ++j) {
    if (bounds.is_point(j)) reaches[j] = sizes.reach(j, x[j]);
    slopes[j] = sizes.field.size() > 0 ? sizes.field[j] : objective / reaches[j];
  }
  Vector curvatures = Vector::Ones(shape.n);
  for (Count k = 0; k < hessian.values.size(); ++k) {
    const auto [i, j] = hessian.pattern[k];
    if (!bounds.is_point(j))
      curvatures[i] = std::max(curvatures[i], std::abs(hessian.values[k]) * reaches[j] / slopes[i]);
  }
  const Vector variables = reaches.cwiseQuotient(curvatures.cwiseSqrt());

  Vector rows = Vector::Zero(shape.m);
  Vector changes = Vector::Zero(shape.m);
  for (Count k = 0; k < jacobian.size(); ++k) {
    const auto [i, j] = shape.jacobian[k];
    if (bounds.is_point(j)) continue;
    rows[i] = std::max(rows[i], std::abs(jacobian[k]) * variables[j]);
    changes[i] = std::max(changes[i], std::abs(jacobian[k]) * reaches[j]);
  }
  const Vector& stated = scaling.units().rows;
  rows = (changes.array() > kFlatRow * stated.array()).select(rows, stated);

  matrix.unknown_units.resize(matrix.size());
  matrix.equation_units.resize(matrix.size());
  matrix.unknown_units << variables, objective * rows.cwiseInverse();
  matrix.equation_units << slopes.cwiseProduct(curvatures.cwiseSqrt()), rows;
}

void assemble(const Shape& shape, SolutionHessian hessian, const Vector& jacobian, bool is_differenced,
              SensitivityMatrix& matrix) {
  matrix.pattern = std::move(hessian.pattern);
  matrix.missing = std::move(hessian.missing);
  matrix.errors = std::move(hessian.errors);
  matrix.values.resize(hessian.values.size() + (shape.has_multipliers ? 2 : 1) * jacobian.size());
  matrix.values.head(hessian.values.size()) = hessian.values;
  for (Count k = 0; k < jacobian.size(); ++k) {
    const auto [i, j] = shape.jacobian[k];
    const bool is_missing = is_differenced && shape.variables.is_point(j);
    const auto add = [&](Entry entry) {
      matrix.values[entry_count(matrix.pattern)] = jacobian[k];
      matrix.pattern.push_back(entry);
      if (is_missing) matrix.missing.push_back(entry);
    };
    add({shape.n + i, j});
    if (shape.has_multipliers) add({j, shape.n + i});
  }
  for (Count k = 0; k < matrix.values.size(); ++k) {
    const double factor = matrix.unknown_units[matrix.pattern[k].column] / matrix.equation_units[matrix.pattern[k].row];
    matrix.values[k] *= factor;
    if (k < matrix.errors.size()) matrix.errors[k] *= factor;
  }
}

/// `multiplier` is scaled, and `unit` is that of `value`.
Activity activity_of(const Intervals& bounds, Index k, double value, double unit, double multiplier, double accuracy) {
  if (bounds.is_absent()) return Activity::inactive;
  if (bounds.is_point(k)) return Activity::active;
  const double distance = std::max(0.0, std::min(value - bounds.lower[k], bounds.upper[k] - value)) / unit;
  const double larger = std::max(multiplier, distance);
  const double smaller = std::max(std::min(multiplier, distance), accuracy);
  if (larger < kSmallShare && larger < kDominant * smaller) return Activity::in_doubt;
  return multiplier > distance ? Activity::active : Activity::inactive;
}

void classify(const Shape& shape, const Point& point, const Vector& c, SensitivityMatrix& matrix) {
  for (Index j = 0; j < shape.n; ++j) {
    const double multiplier = shape.has_multipliers ? std::abs(point.z[j]) / matrix.equation_units[j] : 0;
    matrix.activity.push_back(
        activity_of(shape.variables, j, point.x[j], matrix.unknown_units[j], multiplier, matrix.accuracy));
  }
  for (Index i = 0; i < shape.m; ++i) {
    const double multiplier = std::abs(point.y[i]) / matrix.unknown_units[shape.n + i];
    matrix.activity.push_back(
        activity_of(shape.rows, i, c[i], matrix.equation_units[shape.n + i], multiplier, matrix.accuracy));
  }
}

}  // namespace

Vector SensitivityMatrix::times(In u, bool transposed) const {
  Vector product = Vector::Zero(size());
  (transposed ? add_transposed_product : add_product)(pattern, values, u, product);
  return product;
}

SensitivityMatrix linearize(const Problem& problem, Formulation& formulation, const Assessment& solution) {
  const Shape& shape = formulation.original().shape();
  const Point& point = solution.point;
  const Evaluation at = evaluate(formulation, point.x);
  SolutionHessian hessian = hessian_at_solution(problem, formulation, point);
  const bool differences_rows = formulation.uncached().which().jacobian;

  SensitivityMatrix matrix{.n = shape.n,
                           .m = shape.m,
                           .symmetric = shape.symmetric && shape.has_multipliers,
                           .has_multipliers = shape.has_multipliers};
  matrix.accuracy = std::clamp(solution.error(),
                               hessian.differenced || differences_rows ? kErrorOfDifferences : kLeastError, kMostError);
  choose_units(shape, formulation.scaling(), point.x, hessian, at.jacobian, matrix);
  assemble(shape, std::move(hessian), at.jacobian, differences_rows, matrix);
  classify(shape, point, at.c, matrix);
  return matrix;
}

}  // namespace keel
