/* A program for Ipopt's C interface, with nothing of Keel in it. Link it with libkeel-ipopt.
 *
 * Minimize x + 2 y with x >= 1 on the circle x^2 + y^2 = 5, which is stated three times. The solution is (1, -2). There
 * the rows' multipliers add up to 1/2, and the bound's multiplier is 2. */
#include <IpStdCInterface.h>
#include <math.h>
#include <stdio.h>

enum { N = 2, M = 3 };

/* NOLINTBEGIN(misc-unused-parameters): the interface fixes them. */
static bool eval_f(ipindex n, ipnumber* x, bool new_x, ipnumber* f, UserDataPtr data) {
  *f = x[0] + 2 * x[1];
  return true;
}

static bool eval_grad_f(ipindex n, ipnumber* x, bool new_x, ipnumber* gradient, UserDataPtr data) {
  gradient[0] = 1;
  gradient[1] = 2;
  return true;
}

static bool eval_g(ipindex n, ipnumber* x, bool new_x, ipindex m, ipnumber* g, UserDataPtr data) {
  for (int i = 0; i < m; ++i) g[i] = x[0] * x[0] + x[1] * x[1];
  return true;
}

static bool eval_jac_g(ipindex n, ipnumber* x, bool new_x, ipindex m, ipindex count, ipindex* rows, ipindex* columns,
                       ipnumber* values, UserDataPtr data) {
  for (int k = 0; k < count; ++k) {
    if (values == NULL) {
      rows[k] = k / n;
      columns[k] = k % n;
    } else {
      values[k] = 2 * x[k % n];
    }
  }
  return true;
}

static bool eval_h(ipindex n, ipnumber* x, bool new_x, ipnumber obj_factor, ipindex m, ipnumber* lambda,
                   bool new_lambda, ipindex count, ipindex* rows, ipindex* columns, ipnumber* values,
                   UserDataPtr data) {
  for (int k = 0; k < count; ++k) {
    if (values == NULL) {
      rows[k] = columns[k] = k;
    } else {
      values[k] = 2 * (lambda[0] + lambda[1] + lambda[2]);
    }
  }
  return true;
}
/* NOLINTEND(misc-unused-parameters) */

int main(void) {
  ipnumber x_lower[N] = {1, -2e19};
  ipnumber x_upper[N] = {2e19, 2e19};
  ipnumber five[M] = {5, 5, 5};
  IpoptProblem problem = CreateIpoptProblem(N, x_lower, x_upper, M, five, five, M * N, N, 0, eval_f, eval_g,
                                            eval_grad_f, eval_jac_g, eval_h);
  if (problem == NULL || !AddIpoptNumOption(problem, "tol", 1e-9) || !AddIpoptIntOption(problem, "max_iter", 100) ||
      !AddIpoptStrOption(problem, "linear_solver", "mumps")) {
    return 1;
  }

  ipnumber x[N] = {2, -0.5};
  ipnumber objective = 0;
  ipnumber y[M] = {0};
  ipnumber z_lower[N] = {0};
  ipnumber z_upper[N] = {0};
  const enum ApplicationReturnStatus status = IpoptSolve(problem, x, NULL, &objective, y, z_lower, z_upper, NULL);
  FreeIpoptProblem(problem);

  printf("status %d, x = (%g, %g), objective %g\n", status, x[0], x[1], objective);
  const double error = fabs(x[0] - 1) + fabs(x[1] + 2) + fabs(objective + 3) + fabs(y[0] + y[1] + y[2] - 0.5) +
                       fabs(z_lower[0] - 2) + fabs(z_upper[0]);
  return status == Solve_Succeeded && error < 1e-6 ? 0 : 1;
}
