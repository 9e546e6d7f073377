#include "model/callback_model.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr Count kMaxDenseEntries = 100'000'000;

void check_dense_fits(std::string_view matrix, Index rows, Index columns, std::string_view setter) {
  if (Count{rows} * columns <= kMaxDenseEntries) return;
  throw Stop(Stop::Cause::invalid_problem,
             concat("a dense ", rows, " by ", columns, " ", matrix, " is too large: give its pattern with ", setter));
}

SharedPattern given_or_dense(const std::optional<SharedPattern>& given, std::string_view matrix, Index rows,
                             Index columns, std::string_view setter) {
  if (given) return *given;
  check_dense_fits(matrix, rows, columns, setter);
  return dense_pattern(rows, columns);
}

SharedPattern lower_hessian_pattern(const Problem& problem) {
  if (problem.hessian_pattern) return *problem.hessian_pattern;
  check_dense_fits("Hessian", problem.n, problem.n, "keel_problem_set_hessian_pattern");
  return dense_lower_pattern(problem.n);
}

}  // namespace

CallbackModel::CallbackModel(const Problem& problem, bool wants_hessian, Budget& budget)
    : problem_(problem), roles_(problem), budget_(budget) {
  shape_.has_multipliers = problem.kind.has_multipliers;
  shape_.symmetric = roles_.symmetric;
  shape_.n = problem.n;
  shape_.m = problem.m;
  shape_.jacobian =
      given_or_dense(problem.jacobian_pattern, "Jacobian", problem.m, problem.n, "keel_problem_set_jacobian_pattern");
  shape_.variables = problem.variables;
  shape_.rows = problem.rows;
  shape_.linear = problem.linear;
  shape_.pairs = problem.pairs;
  if (!wants_hessian) return;
  if (roles_.needs_hessian_callback) shape_.hessian = lower_hessian_pattern(problem);
  lower_entries_ = entry_count(shape_.hessian);
  if (shape_.symmetric) return;
  const SharedPattern of_f = function_pattern();
  field_entries_ = entry_count(of_f);
  shape_.hessian = appended(both_triangles(shape_.hessian), of_f);
}

SharedPattern CallbackModel::function_pattern() const {
  return given_or_dense(problem_.field_pattern, "Jacobian of F", problem_.function_size(), problem_.n,
                        "keel_problem_set_function_pattern");
}

bool CallbackModel::residual_jacobian(In x, const Pattern& pattern, Out values) {
  residual_pattern_ = &pattern;
  return call(roles_.residual_jacobian, Entries::residual_jacobian, x, values);
}

Foresight CallbackModel::foresight(const Role& role, Count size) {
  if (!problem_.thread_safe) return {};
  return {&lookahead_, role.is_given() && size > 0 ? Calls{{&role, size}} : Calls{}};
}

Foresights CallbackModel::foresights() {
  const Foresights of_f = residual_foresights();
  return {foresight(roles_.objective, 1),
          foresight(roles_.gradient, shape_.n).then(of_f.constraints).then(of_f.jacobian),
          foresight(roles_.rows, shape_.m), foresight(roles_.jacobian, entry_count(shape_.jacobian))};
}

Foresights CallbackModel::residual_foresights() {
  const Count entries =
      problem_.field_pattern ? entry_count(*problem_.field_pattern) : Count{problem_.residuals} * shape_.n;
  return {.constraints = foresight(roles_.residuals, problem_.residuals),
          .jacobian = foresight(roles_.residual_jacobian, entries)};
}

std::unique_ptr<ConvexSet> CallbackModel::make_domain() {
  const Domain& domain = problem_.domain;
  const PointMap map = [this, &domain](In in, Out out) {
    budget_.check();
    out.setZero();
    if (!accept("set's", Entries::variables, domain.map.values(in.data(), out.data(), domain.map.data), out)) {
      throw Stop(Stop::Cause::invalid_problem, concat(last_failure_, "; it must be defined everywhere"));
    }
  };
  switch (domain.kind) {
    case Domain::Kind::box:
      break;
    case Domain::Kind::ball:
      return make_ball(domain.center, domain.size);
    case Domain::Kind::simplex:
      return make_simplex(domain.size);
    case Domain::Kind::spectrahedron:
      return make_spectrahedron(static_cast<Index>(domain.size));
    case Domain::Kind::projection:
      return make_set_from_projection(map);
    case Domain::Kind::linear_oracle:
      return make_set_from_oracle(map);
  }
  return make_box(shape_.variables.lower, shape_.variables.upper);
}

bool CallbackModel::objective(In x, double& value) {
  const bool defined = call(roles_.objective, Entries::nothing, x, Eigen::Map<Vector>(&value, 1));
  if (problem_.maximize) value = -value;
  return defined;
}

bool CallbackModel::gradient(In x, Out values) {
  const bool defined = call(roles_.gradient, Entries::variables, x, values);
  if (problem_.maximize) values = -values;
  return defined;
}

bool CallbackModel::constraints(In x, Out values) { return call(roles_.rows, Entries::rows, x, values); }

bool CallbackModel::jacobian(In x, Out values) { return call(roles_.jacobian, Entries::jacobian, x, values); }

// For a variational problem: the rows' part, its mirror image, and then the Jacobian of F.
bool CallbackModel::hessian(In x, double weight, In y, Hessian& out) {
  out.values.setZero(entry_count(shape_.hessian));
  if (shape_.symmetric) return call_hessian(x, problem_.maximize ? -weight : weight, y, out.values);
  if (!call_hessian(x, 0, y, out.values.head(lower_entries_))) return false;
  double* mirrored = out.values.data() + lower_entries_;
  for (Count k = 0; k < lower_entries_; ++k) {
    if (shape_.hessian[k].row != shape_.hessian[k].column) *mirrored++ = out.values[k];
  }
  const bool defined = call(roles_.field_jacobian, Entries::field_jacobian, x, out.values.tail(field_entries_));
  out.values.tail(field_entries_) *= weight;
  return defined;
}

bool CallbackModel::call_hessian(In x, double weight, In y, Out values) {
  if (values.size() == 0) return true;
  if (!y.allFinite() || !may_evaluate(x)) return false;
  const bool dense = !problem_.hessian_pattern;
  if (dense) dense_hessian_.setZero(shape_.n, shape_.n);
  ++counts_.hessian;
  const int code = problem_.hessian(x.data(), weight, y.data(), dense ? dense_hessian_.data() : values.data(),
                                    problem_.hessian_data);
  for (Count k = 0; dense && k < values.size(); ++k)
    values[k] = dense_hessian_(shape_.hessian[k].row, shape_.hessian[k].column);
  const bool defined = accept("Hessian", Entries::hessian, code, values);
  hessian_refusals_ = defined ? 0 : hessian_refusals_ + 1;
  return defined;
}

bool CallbackModel::hessian_product(In x, double weight, In y, In v, Out product) {
  product.setZero();
  if (!y.allFinite() || !v.allFinite() || !may_evaluate(x)) return false;
  ++counts_.hessian_product;
  const int code = problem_.hessian_product(x.data(), problem_.maximize ? -weight : weight, y.data(), v.data(),
                                            product.data(), problem_.hessian_product_data);
  return accept("Hessian product", Entries::variables, code, product);
}

// A function that the problem lacks, such as the objective of a feasibility problem, is zero.
bool CallbackModel::call(const Role& role, Entries entries, In x, Out values) {
  values.setZero();
  if (!role.is_given() || values.size() == 0) return true;
  if (const auto code = lookahead_.take(role, x, values)) return accept(role.name, entries, *code, values);
  if (!may_evaluate(x)) return false;
  if (role.gives_values()) budget_.check_evaluations(counts_.*role.counter);
  ++(counts_.*role.counter);
  return accept(role.name, entries, role.call(x.data(), values.data(), role.data), values);
}

// Methods stay within the bounds by themselves. This also keeps a step that overflowed from reaching the user.
bool CallbackModel::may_evaluate(In x) {
  budget_.check();
  return shape_.variables.contains(x);
}

bool CallbackModel::accept(std::string_view name, Entries entries, int code, Out values) {
  if (code < 0) throw abort_by(name);
  if (code != kEvalOk) {
    const auto bad = std::find_if(values.begin(), values.end(), [](double value) { return !std::isfinite(value); });
    last_failure_ = concat("the ", name, " callback reported that it is undefined",
                           bad == values.end() ? "" : place_of(entries, bad - values.begin()));
    values.setConstant(std::numeric_limits<double>::quiet_NaN());
    return false;
  }
  if (std::isfinite(values.sum())) return true;
  for (Count k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k])) continue;
    last_failure_ =
        concat("the ", name, " callback gave ", std::isnan(values[k]) ? "NaN" : "an infinity", place_of(entries, k));
    return false;
  }
  return true;
}

std::string CallbackModel::place_of(Entries entries, Count entry) const {
  const Naming& naming = problem_.naming;
  const auto index = static_cast<Index>(entry);
  switch (entries) {
    case Entries::nothing:
      break;
    case Entries::variables:
      return concat(" for ", naming.variable(index));
    case Entries::rows:
      return concat(" for ", naming.row(index));
    case Entries::jacobian:
      return concat(" in entry ", entry + naming.base, ", for ", naming.row(shape_.jacobian[entry].row), " and ",
                    naming.variable(shape_.jacobian[entry].column));
    case Entries::residuals:
      return concat(" for ", naming.residual(index));
    case Entries::residual_jacobian:
      return concat(" for ", naming.residual((*residual_pattern_)[entry].row), " and ",
                    naming.variable((*residual_pattern_)[entry].column));
    case Entries::field_jacobian:
      entry += entry_count(shape_.hessian) - field_entries_;
      [[fallthrough]];
    case Entries::hessian:
      return concat(" for ", naming.variable(shape_.hessian[entry].row), " and ",
                    naming.variable(shape_.hessian[entry].column));
  }
  return "";
}

}  // namespace keel
