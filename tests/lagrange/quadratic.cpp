#include "lagrange/quadratic.hpp"

#include <algorithm>
#include <numeric>

namespace {

constexpr double kLargestEntry = 100;

double largest(const Values& v) {
  double size = 0;
  for (const double entry : v) size = std::max(size, std::abs(entry));
  return size;
}

void scale(Values& v, double factor) {
  for (double& entry : v) entry *= factor;
}

const Quadratic& quadratic_of(void* data) { return *static_cast<const Quadratic*>(data); }

int objective_callback(const double* x, double* out, void* data) {
  *out = quadratic_of(data).objective.value(x);
  return KEEL_EVAL_OK;
}

int gradient_callback(const double* x, double* out, void* data) {
  for (int j = 0; j < quadratic_of(data).n(); ++j) out[j] = quadratic_of(data).objective.slope(x, j);
  return KEEL_EVAL_OK;
}

int rows_callback(const double* x, double* out, void* data) {
  for (const Form& row : quadratic_of(data).rows) *out++ = row.value(x);
  return KEEL_EVAL_OK;
}

int jacobian_callback(const double* x, double* out, void* data) {
  quadratic_of(data).jacobian(x, out);
  return KEEL_EVAL_OK;
}

int hessian_callback(const double* /*x*/, double weight, const double* y, double* out, void* data) {
  quadratic_of(data).hessian(weight, y, out);
  return KEEL_EVAL_OK;
}

}  // namespace

double Form::value(const double* x) const {
  double sum = 0;
  for (int j = 0; j < std::ssize(b); ++j) sum += x[j] * (b[j] + slope(x, j)) / 2;
  return sum;
}

double Form::slope(const double* x, int j) const { return std::inner_product(x, x + b.size(), &a[j * b.size()], b[j]); }

Values Quadratic::constraints(const double* x) const {
  Values c;
  for (const Form& row : rows) c.push_back(row.value(x));
  return c;
}

void Quadratic::jacobian(const double* x, double* out) const {
  for (int j = 0; j < n(); ++j) {
    for (const Form& row : rows) *out++ = row.slope(x, j);
  }
}

void Quadratic::hessian(double weight, const double* y, double* out) const {
  for (int k = 0; k < n() * n(); ++k) {
    out[k] = weight * objective.a[k];
    for (int i = 0; i < m(); ++i) out[k] += y[i] * rows[i].a[k];
  }
}

Values Quadratic::residual(const Values& w) const {
  Values phi(w.size());
  for (int j = 0; j < n(); ++j) {
    phi[j] = objective.slope(w.data(), j);
    for (int i = 0; i < m(); ++i) phi[j] += w[n() + i] * rows[i].slope(w.data(), j);
  }
  for (int i = 0; i < m(); ++i) phi[n() + i] = rows[i].value(w.data());
  return phi;
}

double norm(const Values& v) { return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0)); }

Quadratic example_5_1() { return {{{0}, {2}}, {{{0}, {2}}}, {0, 0}}; }
Quadratic example_6_1() { return {{{0}, {1}}, {{{1}, {0}}}, {0, 0}}; }
Quadratic nonisolated_solutions() { return {{{0, 0}, {2, 0, 0, 0}}, {{{0, 0}, {0, 1, 1, 0}}}, Values(3)}; }
Quadratic without_multiplier() { return {{{1}, {0}}, {{{0}, {2}}}, {0, 0}}; }

Quadratic partly_degenerate() {
  return {{{0, 0, 0}, {1, 0, 0, 0, 1, 0, 0, 0, 1}},
          {{{1, 0, 0}, Values(9)}, {{1, 0, 0}, {0, 0, 0, 0, 2, 0, 0, 0, 0}}},
          Values(5)};
}

Values Generator::uniform(int count, double half_width) {
  Values v(count);
  for (double& entry : v) entry = half_width * (std::ldexp(static_cast<double>(engine_() >> 11), -52) - 1);
  return v;
}

Values Generator::symmetric(int n) {
  Values a = uniform(n * n, kLargestEntry);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < i; ++j) a[i * n + j] = a[j * n + i];
  }
  return a;
}

// U V' by rows, or U U' if `gram`, scaled up to the largest entry.
Values Generator::product(int rows, int columns, int rank, bool gram) {
  const Values u = uniform(rows * rank, 1);
  const Values v = gram ? u : uniform(columns * rank, 1);
  Values a(rows * columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      for (int k = 0; k < rank; ++k) a[i * columns + j] += u[i * rank + k] * v[j * rank + k];
    }
  }
  if (rank > 0) scale(a, kLargestEntry / largest(a));
  return a;
}

Quadratic Generator::problem(Triple triple, bool convex) {
  const auto [n, l, r] = triple;
  Quadratic quadratic{{Values(n), convex ? product(n, n, 2 * n, true) : symmetric(n)}, {}, Values(n)};
  const Values b = product(l, n, r, false);
  Values y = uniform(l, kLargestEntry);
  Values& q = quadratic.objective.b;
  for (int i = 0; i < l; ++i) {
    quadratic.rows.push_back({{b.begin() + i * n, b.begin() + (i + 1) * n}, symmetric(n)});
    for (int j = 0; j < n; ++j) q[j] -= y[i] * b[i * n + j];
  }
  const double shrink = kLargestEntry / std::max(kLargestEntry, largest(q));
  scale(q, shrink);
  scale(y, shrink);
  quadratic.solution.insert(quadratic.solution.end(), y.begin(), y.end());
  return quadratic;
}

Values Generator::point_near(Values center, double half_width) {
  for (double& entry : center) entry += uniform(1, half_width)[0];
  return center;
}

OptionList as_published(const OptionList& more) {
  OptionList options{
      {"ssqp_rules", "paper"}, {"lm_lagrange_rules", "paper"}, {"tolerance", "1e-20"}, {"acceptable_tolerance", "0"}};
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

QuadraticSession::QuadraticSession(Quadratic statement, const Values& start, const char* method,
                                   const OptionList& options)
    : quadratic(std::move(statement)), w(start) {
  assert_ok(keel_problem_create_program(quadratic.n(), quadratic.m(), &problem));
  assert_ok(keel_problem_set_objective(problem, objective_callback, gradient_callback, &quadratic));
  assert_ok(keel_problem_set_constraints(problem, rows_callback, jacobian_callback, &quadratic));
  assert_ok(keel_problem_set_hessian(problem, hessian_callback, &quadratic));
  assert_ok(keel_solver_create(problem, method, &solver));
  assert_ok(keel_solver_set_start(solver, start.data(), start.data() + quadratic.n(), nullptr));
  set(options);
}

bool QuadraticSession::advance() {
  if (status_ != KEEL_RUNNING || iterations == 500 || has_converged()) return false;
  status_ = keel_solver_iterate(solver);
  // These endings put the best point in the place of the last, which is no step.
  if (status_ > KEEL_ACCEPTABLE) return false;
  assert_ok(keel_solver_get_x(solver, w.data()));
  assert_ok(keel_solver_get_y(solver, w.data() + quadratic.n()));
  ++iterations;
  return true;
}

bool QuadraticSession::run() {
  while (advance()) {
  }
  return has_converged();
}
