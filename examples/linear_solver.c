/* Gives Keel a linear solver: here LAPACK's dense one, where a host would bring its own sparse one.
 * The problem is to minimize x + y on the circle x^2 + y^2 = 2, whose solution is (-1, -1). */
#include <keel/keel.h>
#include <lapacke.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 20 };

typedef struct dense {
  int order, count;
  int place[MOST * MOST]; /* Of each entry in a. */
  double a[MOST * MOST];
  lapack_int pivots[MOST];
} dense;

static int analyse(int32_t order, int64_t count, const int32_t* rows, const int32_t* columns, void** system,
                   const char** reason, void* data) {
  dense* self = order <= MOST ? malloc(sizeof *self) : NULL;
  (void)data;
  if (self == NULL) {
    *reason = "there is no room for it";
    return 1;
  }
  self->order = order;
  self->count = (int)count;
  for (int k = 0; k < count; ++k) self->place[k] = rows[k] + MOST * columns[k];
  *system = self;
  return 0;
}

static int factor(void* system, const double* values, double pivot_threshold, int32_t* negative, int32_t* zero,
                  const char** reason, void* data) {
  dense* self = system;
  (void)pivot_threshold, (void)reason, (void)data;
  memset(self->a, 0, sizeof self->a);
  for (int k = 0; k < self->count; ++k) self->a[self->place[k]] = values[k];
  const int info = LAPACKE_dsytrf(LAPACK_COL_MAJOR, 'L', self->order, self->a, MOST, self->pivots);
  *zero = info > 0;
  *negative = 0;
  for (int k = 0; k < self->order; ++k) {
    /* A 2 by 2 pivot has one eigenvalue of each sign. */
    if (self->pivots[k] < 0 || self->a[k + MOST * k] < 0) ++*negative;
    if (self->pivots[k] < 0) ++k;
  }
  return info < 0;
}

static int solve(void* system, int32_t count, double* b, const char** reason, void* data) {
  const dense* self = system;
  (void)reason, (void)data;
  return LAPACKE_dsytrs(LAPACK_COL_MAJOR, 'L', self->order, count, self->a, MOST, self->pivots, b, self->order);
}

static void release(void* system, void* data) {
  ++*(int*)data;
  free(system);
}

static int sum(const double* x, double* f, void* data) {
  (void)data;
  *f = x[0] + x[1];
  return KEEL_EVAL_OK;
}

static int circle(const double* x, double* c, void* data) {
  (void)data;
  *c = x[0] * x[0] + x[1] * x[1] - 2;
  return KEEL_EVAL_OK;
}

int main(void) {
  double x[2] = {1, -2};
  int systems = 0;
  keel_problem* problem = NULL;
  keel_solver* solver = NULL;
  keel_problem_create_program(2, 1, &problem);
  keel_problem_set_objective(problem, sum, NULL, NULL);
  keel_problem_set_constraints(problem, circle, NULL, NULL);
  keel_solver_create(problem, NULL, &solver);
  keel_solver_set_start(solver, x, NULL, NULL);

  /* The derivatives come from differences, which these callbacks allow to run at once. */
  keel_problem_set_thread_safe(problem, 1);
  keel_solver_set_option_integer(solver, "threads", 2);

  keel_solver_set_linear_solver(solver, analyse, factor, solve, release, &systems);
  const keel_status status = keel_solver_solve(solver);

  keel_solver_get_x(solver, x);
  printf("%s at (%.6f, %.6f), with %d systems\n", keel_status_name(status), x[0], x[1], systems);
  keel_solver_free(solver);
  keel_problem_free(problem);
  return status == KEEL_SOLVED && systems > 0 && fabs(x[0] + 1) + fabs(x[1] + 1) < 1e-6 ? 0 : 1;
}
