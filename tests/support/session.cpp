#include "support/session.hpp"

#include <algorithm>

Session::~Session() {
  keel_solver_free(solver);
  keel_problem_free(problem);
}

void Session::set(const OptionList& options) const {
  for (const auto& [name, value] : options) assert_ok(keel_solver_set_option(solver, name.c_str(), value.c_str()));
}

void Session::record_log() {
  const auto append = [](const char* line, void* data) { static_cast<std::string*>(data)->append(line).append("\n"); };
  assert_ok(keel_solver_set_log(solver, append, &log));
}

double Session::real(const char* name) const {
  double value = 0;
  assert_ok(keel_solver_get_real(solver, name, &value));
  return value;
}

int64_t Session::integer(const char* name) const {
  int64_t value = 0;
  assert_ok(keel_solver_get_integer(solver, name, &value));
  return value;
}

std::string Session::text(const char* name) const {
  const char* value = "";
  assert_ok(keel_solver_get_string(solver, name, &value));
  return value;
}

Values Session::read(keel_error (*get)(const keel_solver*, double*), const char* size_name) const {
  Values values(integer(size_name));
  assert_ok(get(solver, values.data()));
  return values;
}

Jets constants(const double* x, int n) { return {x, x + n}; }

Jets variables(const double* x, int n) {
  Jets jets(n);
  for (int j = 0; j < n; ++j) jets[j] = Jet::variable(x[j], j, n);
  return jets;
}

DenseSession::DenseSession(Program statement, const char* method, const OptionList& options, Derivatives derivatives)
    : program(std::move(statement)), n_(static_cast<int>(program.start.size())) {
  const auto m = static_cast<int>(program.rows ? program.rows(constants(program.start.data(), n_)).size() : 0);
  const bool first = derivatives != Derivatives::none;
  assert_ok(keel_problem_create_program(n_, m, &problem));
  if (program.objective) assert_ok(keel_problem_set_objective(problem, objective, first ? gradient : nullptr, this));
  if (program.rows) assert_ok(keel_problem_set_constraints(problem, rows, first ? jacobian : nullptr, this));
  if (derivatives == Derivatives::second) assert_ok(keel_problem_set_hessian(problem, hessian, this));
  assert_ok(keel_problem_set_variable_bounds(problem, data_or_null(program.lower), data_or_null(program.upper)));
  if (!program.row_lower.empty() || !program.row_upper.empty()) {
    assert_ok(
        keel_problem_set_constraint_bounds(problem, data_or_null(program.row_lower), data_or_null(program.row_upper)));
  }
  assert_ok(keel_problem_set_linear_rows(problem, static_cast<int32_t>(program.linear_rows.size()),
                                         program.linear_rows.data()));
  assert_ok(keel_problem_set_maximize(problem, program.maximize ? 1 : 0));
  assert_ok(keel_solver_create(problem, method, &solver));
  assert_ok(keel_solver_set_start(solver, program.start.data(), nullptr, nullptr));
  set(options);
}

DenseSession::~DenseSession() { assert_int_equal(calls_outside_bounds_, 0); }

int DenseSession::admit(const double* x) {
  for (int j = 0; j < n_; ++j) {
    const bool inside = (program.lower.empty() || x[j] >= program.lower[j] || program.lower[j] == -kInf) &&
                        (program.upper.empty() || x[j] <= program.upper[j] || program.upper[j] == kInf);
    if (!inside || !std::isfinite(x[j])) ++calls_outside_bounds_;
  }
  return before_evaluation ? before_evaluation({x, x + n_}) : KEEL_EVAL_OK;
}

int DenseSession::objective(const double* x, double* out, void* data) {
  auto& self = *static_cast<DenseSession*>(data);
  *out = self.program.objective(constants(x, self.n_)).value;
  return self.admit(x);
}

int DenseSession::gradient(const double* x, double* out, void* data) {
  auto& self = *static_cast<DenseSession*>(data);
  const Jet f = self.program.objective(variables(x, self.n_));
  for (int j = 0; j < self.n_; ++j) out[j] = f.slope(j);
  return self.admit(x);
}

int DenseSession::rows(const double* x, double* out, void* data) {
  auto& self = *static_cast<DenseSession*>(data);
  for (const Jet& row : self.program.rows(constants(x, self.n_))) *out++ = row.value;
  return self.admit(x);
}

int DenseSession::jacobian(const double* x, double* out, void* data) {
  auto& self = *static_cast<DenseSession*>(data);
  const Jets c = self.program.rows(variables(x, self.n_));
  for (int j = 0; j < self.n_; ++j) {
    for (const Jet& row : c) *out++ = row.slope(j);
  }
  return self.admit(x);
}

Jet lagrangian(const Program& program, const Jets& x, double weight, const double* y) {
  Jet sum = program.objective ? weight * program.objective(x) : 0;
  for (const Jet& row : program.rows ? program.rows(x) : Jets()) sum = sum + *y++ * row;
  return sum;
}

// The upper triangle gets NaN, since it must not be read.
int DenseSession::hessian(const double* x, double weight, const double* y, double* out, void* data) {
  auto& self = *static_cast<DenseSession*>(data);
  const Jet sum = lagrangian(self.program, variables(x, self.n_), weight, y);
  for (int j = 0; j < self.n_; ++j) {
    for (int i = 0; i < self.n_; ++i) *out++ = i >= j ? sum.curvature(i, j) : std::nan("");
  }
  return self.admit(x);
}

double DenseSession::lagrangian_gradient() const {
  const Jet sum = lagrangian(program, variables(x().data(), n_), 1, y().data());
  const Values bound_multipliers = z();
  double largest = 0;
  for (int j = 0; j < n_; ++j) largest = std::max(largest, std::abs(sum.slope(j) + bound_multipliers[j]));
  return largest;
}

double DenseSession::violation() const {
  const bool equalities = program.row_lower.empty() && program.row_upper.empty();
  const Jets c = program.rows ? program.rows(constants(x().data(), n_)) : Jets();
  double largest = 0;
  for (std::size_t i = 0; i < c.size(); ++i) {
    if (equalities) largest = std::max(largest, std::abs(c[i].value));
    if (!program.row_lower.empty()) largest = std::max(largest, program.row_lower[i] - c[i].value);
    if (!program.row_upper.empty()) largest = std::max(largest, c[i].value - program.row_upper[i]);
  }
  return largest;
}
