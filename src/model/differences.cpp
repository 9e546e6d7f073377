#include "model/differences.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

// The relative steps that balance truncation against the rounding of an exact gradient, for each order.
constexpr double kFirstOrderStep = 1e-7;
constexpr double kSecondOrderStep = 6e-6;
constexpr double kSignificant = 4;

/// Whether differences of the rows take about as many points as those of the objective.
bool has_full_row(const Shape& shape) {
  std::vector<Count> lengths(shape.m);
  for (const Entry& entry : shape.jacobian) ++lengths[entry.row];
  return std::ranges::any_of(lengths, [&](Count length) { return 2 * length >= shape.n; });
}

void drop(Out values, In errors) { values = (values.array().abs() > kSignificant * errors.array()).select(values, 0); }

}  // namespace

DifferencedModel::DifferencedModel(Model& inner, Differenced which, const Sizes& sizes, double precision,
                                   const Foresights& ahead)
    : ModelWrapper(inner),
      which_(which),
      sizes_(sizes),
      precision_(precision),
      joint_(which.gradient && which.jacobian && has_full_row(inner.shape())) {
  const Shape& s = inner.shape();
  const auto make = [&](std::optional<AdaptiveDifferences>& part, Pattern pattern, Index count, Foresight foresight,
                        VectorFunction call) {
    part.emplace(std::move(call), std::move(pattern), count, s.variables, sizes, s.n, precision, std::move(foresight));
    if (!remembered_) remembered_.emplace(inner);
  };
  if (joint_) {
    Pattern pattern = s.jacobian;
    for (Index j = 0; j < s.n; ++j) pattern.push_back({s.m, j});
    make(rows_, std::move(pattern), s.m + 1, ahead.constraints.then(ahead.objective),
         [&](In x, Out v) { return inner.constraints(x, v.head(s.m)) && inner.objective(x, v[s.m]); });
  } else {
    if (which.gradient)
      make(objective_, dense_pattern(1, s.n), 1, ahead.objective,
           [&](In x, Out f) { return inner.objective(x, f[0]); });
    if (which.jacobian && s.m > 0)
      make(rows_, s.jacobian, s.m, ahead.constraints, [&](In x, Out c) { return inner.constraints(x, c); });
  }
  if (rows_ && which.rows_share_units) rows_->share_units();
  if (!which.hessian) return;
  if (!s.symmetric && std::ranges::count(s.linear, false) == 0) {
    make(field_, s.hessian, s.n, ahead.gradient, [&](In x, Out f) { return inner.gradient(x, f); });
  } else {
    // Differences of differences are spread over the threads by the inner ones.
    const bool is_nested = which.costly_gradient() || rows_;
    hessian_.emplace(s.symmetric ? both_triangles(s.hessian) : s.hessian.entries(), s.n, s.n, s.variables,
                     is_nested ? Foresight{} : ahead.gradient.then(ahead.jacobian));
  }
}

bool DifferencedModel::differentiate_objective(In x) {
  if (joint_) return differentiate_rows(x);
  Vector f(1);
  return objective_->is_at(x) || (objective(x, f[0]) && objective_->differentiate(x, f));
}

bool DifferencedModel::differentiate_rows(In x) {
  if (rows_->is_at(x)) return true;
  const Index m = shape().m;
  Vector values(joint_ ? m + 1 : m);
  return constraints(x, values.head(m)) && (!joint_ || objective(x, values[m])) && rows_->differentiate(x, values);
}

bool DifferencedModel::gradient(In x, Out values) {
  if (!which_.gradient) return base().gradient(x, values);
  if (!differentiate_objective(x)) return false;
  values = with_objective().slopes().tail(shape().n);
  return true;
}

bool DifferencedModel::jacobian(In x, Out values) {
  if (!rows_) return inner().jacobian(x, values);
  if (!differentiate_rows(x)) return false;
  values = rows_->slopes().head(values.size());
  return true;
}

bool DifferencedModel::hessian(In x, double weight, In y, Hessian& out) {
  if (hessian_) return difference_lagrangian_gradient(x, weight, y, out);
  if (!field_) return inner().hessian(x, weight, y, out);
  Vector f(shape().n);
  if (!gradient(x, f) || !field_->differentiate(x, f)) return false;
  out.values = weight * field_->slopes();
  return true;
}

bool DifferencedModel::difference_lagrangian_gradient(In x, double weight, In y, Hessian& out) {
  const auto lagrangian_gradient = [&](In at, Out values) { return weighted_gradient(*this, at, weight, y, values); };
  // Differences of differences, or of noisy values, need longer steps to rise above their noise.
  const bool second_order = which_.costly_gradient() || rows_ || precision_ > 0 || !shape().symmetric;
  Vector steps = sizes_.reaches(shape().variables, x) *
                 (second_order ? std::max(kSecondOrderStep, std::cbrt(precision_)) : kFirstOrderStep);
  for (const auto* part : {&objective_, &rows_}) {
    if (*part && (*part)->is_noisy()) steps = steps.cwiseMax((*part)->steps());
  }
  const Pattern& lower = shape().hessian;
  out.values.resize(entry_count(lower));
  if (!shape().symmetric) return hessian_->differentiate(lagrangian_gradient, x, steps, true, out.values);
  Vector full(2 * entry_count(lower));
  if (!hessian_->differentiate(lagrangian_gradient, x, steps, second_order, full)) return false;
  out.values = full.head(entry_count(lower));
  const double* mirrored = full.data() + entry_count(lower);
  for (Count k = 0; k < entry_count(lower); ++k) {
    if (lower[k].row != lower[k].column) out.values[k] = (out.values[k] + *mirrored++) / 2;
  }
  return true;
}

void DifferencedModel::add_errors(double weight, In y, Errors& errors) const {
  const Shape& s = shape();
  if (which_.gradient && weight != 0) {
    errors.objective += with_objective().value_errors().tail<1>()[0];
    errors.gradient += with_objective().slope_errors().tail(s.n);
  }
  if (rows_ && rows_->is_noisy()) errors.rows += rows_->value_errors().head(s.m);
  if (rows_ && errors.gradient.size() > 0) {
    add_transposed_product(s.jacobian, rows_->slope_errors().head(entry_count(s.jacobian)), y.cwiseAbs(),
                           errors.gradient);
  }
  if (field_ && field_->is_noisy() && weight != 0) errors.gradient += field_->value_errors();
}

void DifferencedModel::add_rounding(Errors& errors) const {
  const auto is_rounded = [](const auto& part) {
    return part && !part->is_noisy() && part->measured_errors().size() > 0;
  };
  if (is_rounded(rows_)) errors.rows += rows_->measured_errors().head(shape().m);
  if (is_rounded(field_)) errors.gradient += field_->measured_errors();
}

void DifferencedModel::lengthen_to_steps(Vector& steps) const {
  for (const auto* part : {&objective_, &rows_}) {
    if (*part) steps = steps.cwiseMax((*part)->steps());
  }
}

void DifferencedModel::drop_insignificant(Out gradient, Out jacobian) const {
  if (which_.gradient) drop(gradient, with_objective().slope_errors().tail(gradient.size()));
  if (rows_) drop(jacobian, rows_->slope_errors().head(jacobian.size()));
}

void DifferencedModel::drop_lost_slopes(Out jacobian) const {
  if (!rows_) return;
  const Count size = jacobian.size();
  jacobian = (rows_->slopes().head(size).array().abs() > kSignificant * rows_->slope_errors().head(size).array())
                 .select(jacobian, 0);
}

// A slope that its curvature turns within a step is the step's own doing, as that of x^3 is at 0.
void DifferencedModel::drop_insignificant_of_field(Out jacobian) const {
  if (!field_) return;
  Vector errors = field_->slope_errors();
  for (Count k = 0; k < errors.size(); ++k)
    errors[k] += std::abs(field_->curvatures()[k]) * field_->steps()[shape().hessian[k].column];
  drop(jacobian, errors);
}

Vector DifferencedModel::curvatures(double weight, In y, AtKinks at_kinks) const {
  const Shape& s = shape();
  const auto of = [&](const AdaptiveDifferences& part) {
    return at_kinks == AtKinks::drop ? part.smooth_curvatures() : part.curvatures();
  };
  Vector diagonal = Vector::Zero(s.n);
  if (which_.gradient && weight != 0) diagonal = weight * of(with_objective()).tail(s.n);
  if (rows_ && max_norm(y) > 0)
    add_transposed_product(s.jacobian, of(*rows_).head(entry_count(s.jacobian)), y, diagonal);
  return diagonal;
}

bool DifferencedModel::is_noisy() const {
  return std::ranges::any_of(std::array{&objective_, &rows_, &field_},
                             [](const auto* part) { return *part && (*part)->is_noisy(); });
}

bool DifferencedModel::refine() {
  bool changed = false;
  for (auto* part : {&objective_, &rows_}) changed = (*part && (*part)->refine()) || changed;
  return changed;
}

bool DifferencedModel::verify() {
  bool changed = false;
  for (auto* part : {&objective_, &rows_, &field_}) changed = (*part && (*part)->verify()) || changed;
  return changed;
}

bool DifferencedModel::review() {
  bool changed = false;
  for (auto* part : {&objective_, &rows_, &field_}) changed = (*part && (*part)->review()) || changed;
  return changed;
}

}  // namespace keel
