#include "model/function_sizes.hpp"

#include <array>
#include <numbers>

#include "model/identity_rows.hpp"

namespace keel {
namespace {

constexpr double kSteep = 100;
constexpr double kFlat = 1e-2;
constexpr std::array kProbeDistances{2e-1, 2e-2, 2e-3, 2e-4};  // Nearer ones are for where the first is undefined.

/// The largest derivative of each row, then of the objective, with respect to the variables that can move.
Vector slopes(const Shape& shape, const Evaluation& at, const Sizes& sizes) {
  Vector result = Vector::Zero(shape.m + 1);
  const auto note = [&](Index function, Index j, double derivative) {
    if (shape.variables.is_point(j)) return;
    result[function] = std::max(result[function], std::abs(derivative) * sizes.variable(j));
  };
  for (Count k = 0; k < at.jacobian.size(); ++k) note(shape.jacobian[k].row, shape.jacobian[k].column, at.jacobian[k]);
  for (Index j = 0; j < at.g.size(); ++j) note(shape.m, j, at.g[j]);
  return result;
}

/// The same at a point nearby, for the objective and for the rows if they are wanted. Else zero.
Vector slopes_nearby(DifferencedModel& model, In x, const Evaluation& at, const Sizes& sizes, bool of_objective,
                     bool of_rows) {
  const Shape& shape = model.shape();
  const Differenced& by_value = model.which();
  for (const double distance : kProbeDistances) {
    const Vector near = probe_point(shape.variables, x, sizes.reaches(shape.variables, x), distance);
    Evaluation probe = at;
    if (of_objective && !(by_value.costly_gradient() ? model.objective(near, probe.f) : model.gradient(near, probe.g)))
      continue;
    if (of_rows && !(by_value.jacobian ? model.constraints(near, probe.c) : model.jacobian(near, probe.jacobian)))
      continue;
    Vector secants(shape.m + 1);
    secants << probe.c - at.c, probe.f - at.f;
    return slopes(shape, probe, sizes).cwiseMax(secants.cwiseAbs() / distance);
  }
  return Vector::Zero(shape.m + 1);
}

}  // namespace

Vector find_function_sizes(DifferencedModel& model, In x, const Evaluation& at, Sizes& sizes) {
  const Shape& shape = model.shape();
  const Vector here = slopes(shape, at, sizes);
  const bool flat_objective = shape.has_multipliers && here[shape.m] < kFlat;
  bool flat_row = false;
  for (Index i = 0; i < shape.m; ++i) flat_row = flat_row || (here[i] < kFlat && !shape.linear[i]);
  Vector nearby = here;
  if (flat_objective || flat_row) nearby = here.cwiseMax(slopes_nearby(model, x, at, sizes, flat_objective, flat_row));

  const auto size_of = [&](Index i) {
    if (here[i] > kSteep) return 1 / power_of_two_below(std::numbers::sqrt2 * kSteep / here[i]);
    return nearby[i] > 0 && nearby[i] < kFlat ? 1 / power_of_two_below(1 / nearby[i]) : 1.0;
  };
  sizes.objective = size_of(shape.m);
  for (Index i = 0; i < shape.m; ++i) sizes.rows[i] = size_of(i);

  // Differences turn rounding into slopes of any size.
  const auto row_slopes = nearby.head(shape.m).array();
  const auto is_violated = at.c.array() < shape.rows.lower.array() || at.c.array() > shape.rows.upper.array();
  const auto is_faint = row_slopes < kFlat && (row_slopes > 0 || is_violated);
  Vector terms = terms_of_identities(model, x, at.c, sizes, is_faint.max(model.which().jacobian));
  for (Index i = 0; i < shape.m; ++i) {
    if (terms[i] > 0) sizes.rows[i] = power_of_two_below(terms[i]);
  }
  return terms;
}

}  // namespace keel
