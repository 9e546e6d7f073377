/* Prints the CPU nanoseconds for one call of a trivial objective in 100 variables, the library's share included. */
#include <keel/keel.h>
#include <stdio.h>
#include <time.h>

static int objective(const double* x, double* out, void* calls) {
  ++*(long*)calls;
  *out = x[0];
  return KEEL_EVAL_OK;
}

static int gradient(const double* x, double* out, void* data) {
  (void)x;
  (void)data;
  out[0] = 1;
  return KEEL_EVAL_OK;
}

int main(void) {
  keel_problem* problem;
  keel_solver* solver;
  long calls = 0;
  int64_t errors;
  const char* report;
  if (keel_problem_create_program(100, 0, &problem) ||
      keel_problem_set_objective(problem, objective, gradient, &calls) || keel_solver_create(problem, NULL, &solver))
    return 1;
  const clock_t start = clock();
  for (int i = 0; i < 1000; ++i) keel_solver_check_derivatives(solver, &errors, &report);
  printf("C %.0f\n", 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / (double)calls);
  keel_solver_free(solver);
  keel_problem_free(problem);
  return 0;
}
