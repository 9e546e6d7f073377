#include "fit_session.hpp"

#include <cstdio>

Values FitResults::residuals() const {
  Values values(integer("residuals"));
  assert_ok(keel_solver_get_residuals(solver, values.data()));
  return values;
}

Values FitResults::errors() const {
  Values values(integer("variables"));
  assert_ok(keel_solver_get_standard_errors(solver, values.data()));
  return values;
}

Values FitResults::covariance(const std::vector<int32_t>& chosen) const {
  Values values(chosen.size() * chosen.size());
  assert_ok(keel_solver_get_covariance(solver, static_cast<int32_t>(chosen.size()), chosen.data(), values.data()));
  return values;
}

std::string FitResults::diagnosis() const {
  const char* report = "";
  assert_ok(keel_solver_diagnose(solver, &report));
  return report;
}

bool FitResults::solves() {
  log.clear();
  record_log();
  const bool is_solved = solve() == KEEL_SOLVED;
  if (!is_solved) std::fputs(log.c_str(), stderr);
  return is_solved;
}

FitSession::FitSession(Fit given, Derivatives derivatives, const OptionList& options)
    : fit(std::move(given)), n_(static_cast<int>(fit.start.size())) {
  const Jets start = constants(fit.start.data(), n_);
  const auto m = static_cast<int>(fit.rows ? fit.rows(start).size() : 0);
  const bool first = derivatives != Derivatives::none;
  assert_ok(keel_problem_create_least_squares(n_, static_cast<int>(fit.residuals(start).size()), m, &problem));
  assert_ok(
      keel_problem_set_function(problem, values<&Fit::residuals>, first ? jacobian<&Fit::residuals> : nullptr, this));
  assert_ok(keel_problem_set_weights(problem, data_or_null(fit.weights)));
  assert_ok(keel_problem_set_loss(problem, fit.loss.c_str(), fit.scale));
  assert_ok(keel_problem_set_variable_bounds(problem, data_or_null(fit.lower), data_or_null(fit.upper)));
  if (fit.rows)
    assert_ok(keel_problem_set_constraints(problem, values<&Fit::rows>, first ? jacobian<&Fit::rows> : nullptr, this));
  if (!fit.row_lower.empty() || !fit.row_upper.empty())
    assert_ok(keel_problem_set_constraint_bounds(problem, data_or_null(fit.row_lower), data_or_null(fit.row_upper)));
  assert_ok(
      keel_problem_set_linear_rows(problem, static_cast<int32_t>(fit.linear_rows.size()), fit.linear_rows.data()));
  assert_ok(keel_solver_create(problem, nullptr, &solver));
  assert_ok(keel_solver_set_start(solver, fit.start.data(), nullptr, nullptr));
  set(options);
}

FitSession::~FitSession() { assert_int_equal(calls_outside_bounds_, 0); }

int FitSession::admit(const double* x) {
  for (int j = 0; j < n_; ++j) {
    const bool is_below = !fit.lower.empty() && fit.lower[j] != -kInf && x[j] < fit.lower[j];
    const bool is_above = !fit.upper.empty() && fit.upper[j] != kInf && x[j] > fit.upper[j];
    if (is_below || is_above || !std::isfinite(x[j])) ++calls_outside_bounds_;
  }
  return on_evaluation ? on_evaluation(x) : KEEL_EVAL_OK;
}

template <Fit::Formulas Fit::*formulas>
int FitSession::values(const double* x, double* out, void* data) {
  auto& self = *static_cast<FitSession*>(data);
  for (const Jet& entry : (self.fit.*formulas)(constants(x, self.n_))) *out++ = entry.value;
  return self.admit(x);
}

template <Fit::Formulas Fit::*formulas>
int FitSession::jacobian(const double* x, double* out, void* data) {
  auto& self = *static_cast<FitSession*>(data);
  const Jets entries = (self.fit.*formulas)(variables(x, self.n_));
  for (int j = 0; j < self.n_; ++j) {
    for (const Jet& entry : entries) *out++ = entry.slope(j);
  }
  return self.admit(x);
}

void check_close(const Values& actual, const Values& expected, double share, const char* file, int line) {
  _assert_int_equal(actual.size(), expected.size(), file, line);
  for (std::size_t k = 0; k < actual.size(); ++k) {
    if (actual[k] == expected[k]) continue;
    check_near(actual[k], expected[k], std::isinf(expected[k]) ? 0 : share * std::abs(expected[k]), file, line);
  }
}
