/* Fits a decay, amount exp(-rate t), to eight measurements, with no derivatives given.
 *
 * Build it with: cc fit.c $(pkg-config --cflags --libs keel) -lm
 */
#include <keel/keel.h>
#include <math.h>
#include <stdio.h>

enum { POINTS = 8 };

static int residuals(const double* x, double* r, void* data) {
  const double* measured = data;
  for (int t = 0; t < POINTS; ++t) r[t] = x[0] * exp(-x[1] * t) - measured[t];
  return KEEL_EVAL_OK;
}

int main(void) {
  double measured[POINTS] = {5.05, 3.64, 2.79, 1.98, 1.55, 1.08, 0.86, 0.58};
  const char* const names[2] = {"amount", "rate"};
  double x[2] = {1, 1};
  double errors[2] = {0, 0};
  keel_problem* problem = NULL;
  keel_solver* solver = NULL;

  keel_problem_create_least_squares(2, POINTS, 0, &problem);
  keel_problem_set_function(problem, residuals, NULL, measured);
  keel_problem_set_variable_names(problem, names);

  keel_solver_create(problem, NULL, &solver);
  keel_solver_set_start(solver, x, NULL, NULL);
  const keel_status status = keel_solver_solve(solver);
  keel_solver_get_x(solver, x);
  if (keel_solver_get_standard_errors(solver, errors) != KEEL_OK) puts(keel_solver_message(solver));
  for (int j = 0; j < 2; ++j) printf("%s = %.4f +- %.4f\n", names[j], x[j], errors[j]);
  for (int t = 0; t < POINTS; ++t) printf("at %d: %.2f, fitted %.2f\n", t, measured[t], x[0] * exp(-x[1] * t));

  keel_solver_free(solver);
  keel_problem_free(problem);

  /* The measurements are 5 exp(-0.3 t), give or take 0.06. */
  return status == KEEL_SOLVED && fabs(x[0] - 5) < 2 * errors[0] && fabs(x[1] - 0.3) < 2 * errors[1] ? 0 : 1;
}
