/* Minimize the mean of exp(x), plus half the square of the mean of x plus 1, in 100,000 variables. Every entry of the
 * Hessian is nonzero, so it is given only by its products. At the minimum each x_j solves exp(x) + x + 1 = 0. */
#include <keel/keel.h>
#include <math.h>
#include <stdio.h>

enum { SIZE = 100000 };

static double mean(const double* values) {
  double sum = 0;
  for (int j = 0; j < SIZE; ++j) sum += values[j];
  return sum / SIZE;
}

static int objective(const double* x, double* out, void* data) {
  (void)data;
  *out = pow(mean(x) + 1, 2) / 2;
  for (int j = 0; j < SIZE; ++j) *out += exp(x[j]) / SIZE;
  return KEEL_EVAL_OK;
}

static int gradient(const double* x, double* out, void* data) {
  (void)data;
  const double shared = mean(x) + 1;
  for (int j = 0; j < SIZE; ++j) out[j] = (exp(x[j]) + shared) / SIZE;
  return KEEL_EVAL_OK;
}

static int hessian_product(const double* x, double weight, const double* y, const double* v, double* out, void* data) {
  (void)y;
  (void)data;
  const double along_v = mean(v) / SIZE;
  for (int j = 0; j < SIZE; ++j) out[j] = weight * (exp(x[j]) * v[j] / SIZE + along_v);
  return KEEL_EVAL_OK;
}

int main(void) {
  static double x[SIZE];
  for (int j = 0; j < SIZE; ++j) x[j] = sin(j);

  keel_problem* problem = NULL;
  keel_problem_create_program(SIZE, 0, &problem);
  keel_problem_set_objective(problem, objective, gradient, NULL);
  keel_problem_set_hessian_product(problem, hessian_product, NULL);

  keel_solver* solver = NULL;
  keel_solver_create(problem, NULL, &solver);
  keel_solver_set_start(solver, x, NULL, NULL);
  const keel_status status = keel_solver_solve(solver);
  keel_solver_get_x(solver, x);
  printf("%s: x_1 = %.6f\n", keel_status_name(status), x[0]);

  keel_solver_free(solver);
  keel_problem_free(problem);
  return status == KEEL_SOLVED && fabs(exp(x[0]) + x[0] + 1) < 1e-6 ? 0 : 1;
}
