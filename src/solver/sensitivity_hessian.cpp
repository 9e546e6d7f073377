#include "solver/sensitivity_hessian.hpp"

#include "model/stencil.hpp"

namespace keel {
namespace {

constexpr Index kMostDenseVariables = 5000;

// Steps of central differences, relative to a variable's reach, by what is known of the gradient.
constexpr double kStepIfExact = 6e-6;
constexpr double kStepIfDifferenced = 2e-4;
constexpr double kStepIfNoisy = 1e-2;
constexpr double kLongerStep = 2.7;  // Of the second round of differences, which shows the error of the first.

void check_dense_fits(Index n, std::string_view setter) {
  if (n <= kMostDenseVariables) return;
  throw InputError(InputError::Kind::wrong_state,
                   concat("sensitivities need second derivatives, and a dense ", n, " by ", n,
                          " matrix is too large to difference: give its pattern with ", setter));
}

/// Without repeats. The lower triangle for a program, and all of it for a variational problem.
Pattern pattern_to_difference(const Problem& problem, const Shape& shape) {
  const Index n = shape.n;
  Pattern pattern;
  if (shape.symmetric || problem.has_nonlinear_rows()) {
    if (!problem.hessian_pattern) check_dense_fits(n, "keel_problem_set_hessian_pattern");
    pattern = problem.hessian_pattern ? problem.hessian_pattern->entries() : dense_lower_pattern(n);
  }
  if (!shape.symmetric) {
    if (!problem.field_pattern) check_dense_fits(n, "keel_problem_set_function_pattern");
    pattern = appended(both_triangles(pattern),
                       problem.field_pattern ? problem.field_pattern->entries() : dense_pattern(n, n));
  }
  return merge_repeats(pattern, n, n).pattern;
}

/// The variables for which the Lagrangian's gradient lacks a part, since differences cannot move them.
std::vector<bool> without_slope(const Shape& shape, const Differenced& which) {
  std::vector<bool> lacks(shape.n);
  for (Index j = 0; which.costly_gradient() && j < shape.n; ++j) lacks[j] = shape.variables.is_point(j);
  for (const Entry& entry : shape.jacobian) {
    if (which.jacobian && shape.variables.is_point(entry.column)) lacks[entry.column] = true;
  }
  return lacks;
}

/// `values` follow both_triangles(lower). Each pair becomes its mean, or the one that differences could reach.
void symmetrize(const Pattern& lower, const Intervals& bounds, Vector& values) {
  Count mirror = entry_count(lower);
  for (Count k = 0; k < entry_count(lower); ++k) {
    const auto [i, j] = lower[k];
    if (i == j) continue;
    const double sum = values[k] + values[mirror];  // A fixed variable's column is zero.
    values[k] = values[mirror++] = bounds.is_point(i) || bounds.is_point(j) ? sum : sum / 2;
  }
}

SolutionHessian by_differences(const Problem& problem, Formulation& formulation, const Point& point) {
  Model& model = formulation.original();
  const Shape& shape = model.shape();
  const Intervals& bounds = shape.variables;
  const Pattern stated = pattern_to_difference(problem, shape);
  SolutionHessian hessian{.pattern = shape.symmetric ? both_triangles(stated) : stated, .differenced = true};

  Stencil stencil(hessian.pattern, shape.n, shape.n, bounds);
  const Vector reaches = formulation.scaling().sizes().reaches(bounds, point.x);
  Uncertainty& uncertainty = formulation.uncertainty();
  // A gradient by forward differences has a bias that grows with the move, and would pass for curvature.
  const auto gradient = [&](In x, Out values) {
    return weighted_gradient(model, x, 1, point.y, values) &&
           (!uncertainty.refine() || weighted_gradient(model, x, 1, point.y, values));
  };
  const auto differences = [&](double step) {
    Vector values(entry_count(hessian.pattern));
    if (!stencil.differentiate(gradient, point.x, step * reaches, true, values)) {
      throw InputError(
          InputError::Kind::wrong_state,
          concat("second derivatives cannot be differenced at the solution: ", formulation.callbacks().last_failure()));
    }
    if (shape.symmetric) symmetrize(stated, bounds, values);
    return values;
  };
  const double step = uncertainty.is_none() ? kStepIfExact : uncertainty.is_noisy() ? kStepIfNoisy : kStepIfDifferenced;
  hessian.values = differences(step);
  if (!uncertainty.is_none()) hessian.errors = (differences(kLongerStep * step) - hessian.values).cwiseAbs();

  const std::vector<bool> lacks = without_slope(shape, formulation.uncached().which());
  for (Count k = 0; k < hessian.values.size(); ++k) {
    const auto [i, j] = hessian.pattern[k];
    const bool direct = !bounds.is_point(j) && !lacks[i];
    const bool mirrored = shape.symmetric && !bounds.is_point(i) && !lacks[j];
    if (direct || mirrored) continue;
    hessian.missing.push_back({i, j});
    hessian.values[k] = 0;
  }
  return hessian;
}

}  // namespace

SolutionHessian hessian_at_solution(const Problem& problem, Formulation& formulation, const Point& point) {
  Model& model = formulation.original();
  const Shape& shape = model.shape();
  if (!shape.has_multipliers) return {};
  // A Hessian that the model differences will not do: it has half of each entry that a fixed variable is in.
  Hessian given;
  if (!formulation.has_true_hessian() || formulation.uncached().which().hessian ||
      !model.hessian(point.x, 1, point.y, given))
    return by_differences(problem, formulation, point);
  if (!shape.symmetric) return {shape.hessian, std::move(given.values)};

  SolutionHessian hessian{both_triangles(shape.hessian)};
  hessian.values.resize(entry_count(hessian.pattern));
  Count mirror = entry_count(shape.hessian);
  for (Count k = 0; k < entry_count(shape.hessian); ++k) {
    hessian.values[k] = given.values[k];
    if (shape.hessian[k].row != shape.hessian[k].column) hessian.values[mirror++] = given.values[k];
  }
  return hessian;
}

}  // namespace keel
