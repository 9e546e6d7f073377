/* A bilevel program. A city sets a toll on a fast road, to earn as much as it can. Of 10 drivers, each then takes that
 * road or a free one, whichever costs less: 1 + toll + its traffic, or 7 + its traffic. */
#include <keel/keel.h>
#include <math.h>
#include <stdio.h>

enum { TOLL, FAST, FREE, COST, VARIABLES };

static int revenue(const double* x, double* out, void* data) {
  (void)data;
  *out = x[TOLL] * x[FAST];
  return KEEL_EVAL_OK;
}

static int drivers(const double* x, double* rows, void* data) {
  (void)data;
  rows[0] = 1 + x[TOLL] + x[FAST] - x[COST]; /* What the fast road costs beyond the least. */
  rows[1] = 7 + x[FREE] - x[COST];           /* The same for the free road. */
  rows[2] = x[FAST] + x[FREE] - 10;
  return KEEL_EVAL_OK;
}

int main(void) {
  const double lower[VARIABLES] = {0, 0, 0, -KEEL_INFINITY};
  double x[VARIABLES] = {0};
  const char* kind = NULL;
  keel_problem* problem = NULL;
  keel_solver* solver = NULL;

  keel_problem_create_program(VARIABLES, 3, &problem);
  keel_problem_set_objective(problem, revenue, NULL, NULL);
  keel_problem_set_maximize(problem, 1);
  keel_problem_set_constraints(problem, drivers, NULL, NULL);
  keel_problem_set_variable_bounds(problem, lower, NULL);

  const int32_t rows[2] = {0, 1};
  const int32_t variables[2] = {FAST, FREE};
  keel_problem_set_complementarity(problem, 2, rows, variables);

  keel_solver_create(problem, NULL, &solver);
  const keel_status status = keel_solver_solve(solver);
  keel_solver_get_x(solver, x);
  keel_solver_get_string(solver, "stationarity_kind", &kind);
  printf("%s, %s: a toll of %.4f, and %.4f drivers pay it\n", keel_status_name(status), kind, x[TOLL], x[FAST]);

  keel_solver_free(solver);
  keel_problem_free(problem);

  /* With both roads in use, 8 - toll / 2 drivers pay. That earns most at a toll of 8. */
  return status == KEEL_SOLVED && fabs(x[TOLL] - 8) < 1e-5 && fabs(x[FAST] - 4) < 1e-5 ? 0 : 1;
}
