#include "function_session.hpp"

#include <algorithm>

template <Formula Statement::*formula>
int FunctionSession::values(const double* x, double* out, void* data) {
  auto& self = *static_cast<FunctionSession*>(data);
  self.admit(x);
  for (const Jet& entry : (self.statement.*formula)(constants(x, self.n_))) *out++ = entry.value;
  return KEEL_EVAL_OK;
}

template <Formula Statement::*formula>
int FunctionSession::jacobian(const double* x, double* out, void* data) {
  auto& self = *static_cast<FunctionSession*>(data);
  self.admit(x);
  const Jets entries = (self.statement.*formula)(variables(x, self.n_));
  for (int j = 0; j < self.n_; ++j) {
    for (const Jet& entry : entries) *out++ = entry.slope(j);
  }
  return KEEL_EVAL_OK;
}

int FunctionSession::hessian(const double* x, double /*weight*/, const double* y, double* out, void* data) {
  auto& self = *static_cast<FunctionSession*>(data);
  self.admit(x);
  Jet sum;
  for (const Jet& row : self.statement.rows(variables(x, self.n_))) sum = sum + *y++ * row;
  for (int k = 0; k < self.n_ * self.n_; ++k) out[k] = sum.curvature(k % self.n_, k / self.n_);
  return KEEL_EVAL_OK;
}

FunctionSession::FunctionSession(Kind kind, Statement given, const OptionList& options, Derivatives derivatives)
    : statement(std::move(given)), n_(static_cast<int>(statement.start.size())) {
  const Formula& counted = kind == Kind::system ? statement.function : statement.rows;
  const auto m = static_cast<int>(counted ? counted(constants(statement.start.data(), n_)).size() : 0);
  const bool first = derivatives != Derivatives::none;
  assert_ok((kind == Kind::system ? keel_problem_create_system : keel_problem_create_variational)(n_, m, &problem));
  assert_ok(keel_problem_set_function(problem, values<&Statement::function>,
                                      first ? jacobian<&Statement::function> : nullptr, this));
  assert_ok(keel_problem_set_variable_bounds(problem, data_or_null(statement.lower), data_or_null(statement.upper)));
  if (statement.rows) {
    assert_ok(keel_problem_set_constraints(problem, values<&Statement::rows>,
                                           first ? jacobian<&Statement::rows> : nullptr, this));
    assert_ok(keel_problem_set_constraint_bounds(problem, nullptr, Values(m).data()));
    if (derivatives == Derivatives::second) assert_ok(keel_problem_set_hessian(problem, hessian, this));
  }
  assert_ok(keel_solver_create(problem, nullptr, &solver));
  assert_ok(keel_solver_set_start(solver, statement.start.data(), nullptr, nullptr));
  set(options);
}

FunctionSession::~FunctionSession() { assert_int_equal(calls_outside_bounds_, 0); }

Values FunctionSession::f() const {
  Values result;
  for (const Jet& entry : statement.function(constants(x().data(), n_))) result.push_back(entry.value);
  return result;
}

double FunctionSession::natural_residual() const {
  const Values point = x();
  const Values force = f();
  double largest = 0;
  for (int j = 0; j < n_; ++j) largest = std::max(largest, std::abs(point[j] - clamp(j, point[j] - force[j])));
  return largest;
}

double FunctionSession::clamp(int j, double value) const {
  return std::clamp(value, statement.lower.empty() ? -kInf : statement.lower[j],
                    statement.upper.empty() ? kInf : statement.upper[j]);
}

void FunctionSession::admit(const double* x) {
  for (int j = 0; j < n_; ++j) calls_outside_bounds_ += clamp(j, x[j]) == x[j] ? 0 : 1;
}
