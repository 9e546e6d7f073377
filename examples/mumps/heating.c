/* Heats a square plate towards a target temperature at least cost, with the factorizations spread over MPI ranks:
 *
 *     minimize (|s - target|^2 + COST |u|^2) / 2  with  -Laplace s = u,  s = 0 on the edge,  u >= 0.
 *
 * The target is an eigenvector of the five-point Laplacian, with eigenvalue lambda, so s = target / (1 + COST
 * lambda^2). It is solved twice: as it stands, and with every row stated twice, which makes the rows dependent.
 *
 *     mpicc heating.c $(pkg-config --cflags --libs keel-mumps) -lm && mpirun -n 4 ./a.out
 */
#include <keel/mumps.h>
#include <math.h>
#include <stdio.h>

#define COST 1e-3
#define PI 3.14159265358979323846

/* The variables are s at the inner points of a grid, and then u. */
enum { SIDE = 30, POINTS = SIDE * SIDE, N = 2 * POINTS, MOST_ENTRIES = 2 * 6 * POINTS };

typedef struct plate {
  double target[POINTS];
  int count; /* The rows are linear, so these entries are all there is to them. */
  int32_t rows[MOST_ENTRIES], columns[MOST_ENTRIES];
  double values[MOST_ENTRIES];
} plate;

static int objective(const double* x, double* f, void* data) {
  const plate* p = data;
  for (int i = 0; i < POINTS; ++i) *f += (pow(x[i] - p->target[i], 2) + COST * pow(x[POINTS + i], 2)) / 2;
  return KEEL_EVAL_OK;
}

static int gradient(const double* x, double* g, void* data) {
  const plate* p = data;
  for (int j = 0; j < N; ++j) g[j] = j < POINTS ? x[j] - p->target[j] : COST * x[j];
  return KEEL_EVAL_OK;
}

static int hessian(const double* x, double weight, const double* y, double* diagonal, void* data) {
  (void)x, (void)y, (void)data;
  for (int j = 0; j < N; ++j) diagonal[j] = weight * (j < POINTS ? 1 : COST);
  return KEEL_EVAL_OK;
}

static int rows(const double* x, double* c, void* data) {
  const plate* p = data;
  for (int k = 0; k < p->count; ++k) c[p->rows[k]] += p->values[k] * x[p->columns[k]];
  return KEEL_EVAL_OK;
}

static int jacobian(const double* x, double* values, void* data) {
  const plate* p = data;
  (void)x;
  for (int k = 0; k < p->count; ++k) values[k] = p->values[k];
  return KEEL_EVAL_OK;
}

static void add(plate* p, int row, int column, double value) {
  p->rows[p->count] = row;
  p->columns[p->count] = column;
  p->values[p->count++] = value;
}

static keel_solver* make_solver(plate* p, int copies) {
  static int32_t diagonal[N];
  static double lower[N];
  p->count = 0;
  for (int row = 0; row < copies * POINTS; ++row) {
    const int i = row % POINTS, across = i % SIDE, down = i / SIDE;
    p->target[i] = sin(PI * (across + 1) / (SIDE + 1)) * sin(PI * (down + 1) / (SIDE + 1));
    add(p, row, i, 4);
    add(p, row, POINTS + i, -pow(SIDE + 1, -2));
    if (across > 0) add(p, row, i - 1, -1);
    if (across < SIDE - 1) add(p, row, i + 1, -1);
    if (down > 0) add(p, row, i - SIDE, -1);
    if (down < SIDE - 1) add(p, row, i + SIDE, -1);
  }
  for (int j = 0; j < N; ++j) {
    diagonal[j] = j;
    lower[j] = j < POINTS ? -KEEL_INFINITY : 0;
  }
  keel_problem* problem = NULL;
  keel_solver* solver = NULL;
  keel_problem_create_program(N, copies * POINTS, &problem);
  keel_problem_set_objective(problem, objective, gradient, p);
  keel_problem_set_constraints(problem, rows, jacobian, p);
  keel_problem_set_jacobian_pattern(problem, p->count, p->rows, p->columns);
  keel_problem_set_hessian(problem, hessian, p);
  keel_problem_set_hessian_pattern(problem, N, diagonal, diagonal);
  keel_problem_set_variable_bounds(problem, lower, NULL);
  keel_solver_create(problem, NULL, &solver);
  keel_problem_free(problem);
  return solver;
}

/* Compares the solver's answer with the exact one, and with that of Keel's own factorization. */
static int is_right(keel_solver* solver, const plate* p) {
  static double x[N], serial[N];
  const double lambda = 8 * pow((SIDE + 1) * sin(PI / 2 / (SIDE + 1)), 2);
  double error = 0, gap = 0;
  keel_solver_get_x(solver, x);
  if (keel_solver_solve(solver) != KEEL_SOLVED) return 0;
  keel_solver_get_x(solver, serial);
  for (int i = 0; i < POINTS; ++i) {
    error = fmax(error, fabs(x[i] - p->target[i] / (1 + COST * lambda * lambda)));
    gap = fmax(gap, fabs(x[i] - serial[i]));
  }
  printf("  %.1e from the exact temperatures, %.1e from the serial ones\n", error, gap);
  return error < 1e-6 && gap < 1e-6;
}

int main(int argc, char** argv) {
  static plate model;
  int rank = 0, wrong = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (int copies = 1; copies <= 2; ++copies) {
    keel_solver* solver = rank == 0 ? make_solver(&model, copies) : NULL;
    const keel_status status = keel_mumps_solve(NULL, solver, MPI_COMM_WORLD);
    if (rank == 0) printf("%d rows: %s: %s\n", copies * POINTS, keel_status_name(status), keel_solver_message(solver));
    if (status != KEEL_SOLVED || (rank == 0 && !is_right(solver, &model))) wrong = 1;
    keel_solver_free(solver);
  }
  MPI_Finalize();
  return wrong;
}
