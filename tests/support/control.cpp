#include "support/control.hpp"

ControlSession::ControlSession(const Form& form, const char* method, const OptionList& options) {
  const int32_t n = 2 * form.steps + 1;
  const double h = 1.0 / form.steps;
  int32_t m = 0;
  for (int32_t k = 0; k < form.steps; ++k) {
    const int32_t u = form.steps + 1 + k;
    hessian_.insert(hessian_.end(), {{k, k, h / 4}, {k, k + 1, h / 4}, {k + 1, k + 1, h / 4}, {u, u, h}});
    const int copies = form.repeat_every > 0 && k % form.repeat_every == 0 ? 2 : 1;
    for (int copy = 0; copy < copies; ++copy, ++m)
      jacobian_.insert(jacobian_.end(), {{m, k + 1, 1}, {m, k, -1}, {m, u, -h}});
  }
  Values row_lower(m);
  Values row_upper(m);
  const auto add_row = [&](int32_t first, int32_t end, double lower, double upper) {
    for (int32_t j = first; j < end; ++j) jacobian_.push_back({m, j, 1});
    row_lower.push_back(lower);
    row_upper.push_back(upper);
    ++m;
  };
  if (form.dense_row) add_row(form.steps + 1, n, -kInf, 0);
  if (form.start_as_row) add_row(0, 1, 1, 1);
  Values lower(n, -kInf);
  Values upper(n, kInf);
  if (!form.start_as_row) lower[0] = upper[0] = 1;

  assert_ok(keel_problem_create_program(n, m, &problem));
  assert_ok(keel_problem_set_index_base(problem, 1));
  assert_ok(keel_problem_set_variable_bounds(problem, lower.data(), upper.data()));
  assert_ok(keel_problem_set_constraint_bounds(problem, row_lower.data(), row_upper.data()));
  assert_ok(keel_problem_set_objective(problem, objective, gradient, this));
  assert_ok(
      keel_problem_set_constraints(problem, rows, form.derivatives == Derivatives::none ? nullptr : jacobian, this));
  assert_ok(keel_problem_set_hessian(problem, form.derivatives == Derivatives::second ? hessian : nullptr, this));
  const auto set_pattern = [&](auto set, const std::vector<Term>& terms) {
    std::vector<int32_t> pattern_rows;
    std::vector<int32_t> pattern_columns;
    for (const Term& term : terms) {
      pattern_rows.push_back(term.row + 1);
      pattern_columns.push_back(term.column + 1);
    }
    assert_ok(set(problem, static_cast<int64_t>(terms.size()), pattern_rows.data(), pattern_columns.data()));
  };
  set_pattern(keel_problem_set_jacobian_pattern, jacobian_);
  set_pattern(keel_problem_set_hessian_pattern, hessian_);
  assert_ok(keel_solver_create(problem, method, &solver));
  set(options);
}

int ControlSession::objective(const double* x, double* out, void* data) {
  for (const auto [i, j, value] : static_cast<ControlSession*>(data)->hessian_)
    *out += (i == j ? 0.5 : 1) * value * x[i] * x[j];
  return KEEL_EVAL_OK;
}

int ControlSession::gradient(const double* x, double* out, void* data) {
  for (const auto [i, j, value] : static_cast<ControlSession*>(data)->hessian_) {
    out[i] += value * x[j];
    if (i != j) out[j] += value * x[i];
  }
  return KEEL_EVAL_OK;
}

int ControlSession::rows(const double* x, double* out, void* data) {
  for (const auto [i, j, value] : static_cast<ControlSession*>(data)->jacobian_) out[i] += value * x[j];
  return KEEL_EVAL_OK;
}

int ControlSession::jacobian(const double* /*x*/, double* out, void* data) {
  for (const Term& term : static_cast<ControlSession*>(data)->jacobian_) *out++ = term.value;
  return KEEL_EVAL_OK;
}

int ControlSession::hessian(const double* /*x*/, double weight, const double* /*y*/, double* out, void* data) {
  for (const Term& term : static_cast<ControlSession*>(data)->hessian_) *out++ = weight * term.value;
  return KEEL_EVAL_OK;
}
