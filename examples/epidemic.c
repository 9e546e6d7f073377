/* Fits an epidemic's two rates to weekly counts of cases. The model is a simulation: it has no derivatives, one rate is
 * near 1e-9, its output has six digits, and a run can fail.
 *
 * Build it with: cc epidemic.c $(pkg-config --cflags --libs keel) -lm
 */
#include <keel/keel.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WEEKS = 16, STEPS_IN_A_WEEK = 28 };

static double six_digits(double value) {
  char text[32];
  return snprintf(text, sizeof text, "%.5e", value) > 0 ? strtod(text, NULL) : NAN;
}

/* Kermack and McKendrick's model of 300 million people, by Euler's method. The rates are those of infection, for each
 * pair of people and day, and of recovery, for each day. Returns 0 if they are too fast for the time step. */
static int simulate(const double* rates, double* cases) {
  const double step = 7.0 / STEPS_IN_A_WEEK;
  double susceptible = 3e8;
  double infected = 100;
  for (int week = 0; week < WEEKS; week++) {
    for (int k = 0; k < STEPS_IN_A_WEEK; k++) {
      const double infections = step * rates[0] * susceptible * infected;
      susceptible -= infections;
      infected += infections - step * rates[1] * infected;
      if (susceptible <= 0 || infected <= 0) return 0;
    }
    cases[week] = six_digits(infected);
  }
  return 1;
}

static int misfit(const double* rates, double* f, void* data) {
  const double* counted = data;
  double cases[WEEKS];
  if (!simulate(rates, cases)) return KEEL_EVAL_UNDEFINED;
  for (int week = 0; week < WEEKS; week++) *f += pow(log(cases[week] / counted[week]), 2);
  return KEEL_EVAL_OK;
}

static keel_status fit(keel_solver* solver, double* rates) {
  int64_t runs = 0;
  const keel_status status = keel_solver_solve(solver);
  printf("%s: %s\n", keel_status_name(status), keel_solver_message(solver));
  keel_solver_get_x(solver, rates);
  keel_solver_get_integer(solver, "objective_evaluations", &runs);
  printf("  infection %.3e, recovery %.4f, after %d runs\n", rates[0], rates[1], (int)runs);
  return status;
}

int main(void) {
  /* The counts are the model's own at these rates, each 2% too high or too low. */
  const double true_rates[2] = {1e-9, 0.1};
  double counted[WEEKS];
  if (!simulate(true_rates, counted)) return 1;
  for (int week = 0; week < WEEKS; week++) counted[week] *= week % 2 == 0 ? 1.02 : 0.98;

  const double lower[2] = {0, 0};
  double rates[2] = {2e-9, 0.3};
  keel_problem* problem = NULL;
  keel_solver* solver = NULL;
  keel_problem_create_program(2, 0, &problem);
  keel_problem_set_objective(problem, misfit, NULL, counted);
  keel_problem_set_variable_bounds(problem, lower, NULL);

  const double sizes[2] = {1e-9, 0.1};
  keel_problem_set_variable_scales(problem, sizes);

  keel_solver_create(problem, NULL, &solver);
  keel_solver_set_start(solver, rates, NULL, NULL);
  keel_solver_set_option(solver, "max_evaluations", "60");
  keel_solver_set_option(solver, "quasi_newton_keep", "yes");
  const keel_status first = fit(solver, rates);

  keel_solver_set_start(solver, rates, NULL, NULL);
  keel_solver_set_option(solver, "max_evaluations", "1000");
  const keel_status second = fit(solver, rates);

  keel_solver_free(solver);
  keel_problem_free(problem);

  const int found = fabs(rates[0] / true_rates[0] - 1) < 0.01 && fabs(rates[1] / true_rates[1] - 1) < 0.01;
  return first == KEEL_ITERATION_LIMIT && second == KEEL_ACCEPTABLE && found ? 0 : 1;
}
