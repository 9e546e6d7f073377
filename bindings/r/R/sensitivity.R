# How a solution moves with its bounds and fixed variables.

keel_sensitivity <- function(solver, variable_shifts = NULL, row_shifts = NULL) {
  require_class(solver, "keel_solver", "solver")
  problem <- solver$problem
  dx <- numeric(problem$n)
  dy <- numeric(problem$m)
  dz <- numeric(problem$n)
  on_solver(
    solver, c_keel_solver_get_sensitivity,
    numbers(variable_shifts, problem$n, "variable_shifts"), numbers(row_shifts, problem$m, "row_shifts"), dx, dy, dz
  )
  list(
    dx = structure(dx, names = names(problem$par)),
    dy = structure(dy, names = problem$row_names),
    dz = structure(dz, names = names(problem$par))
  )
}

keel_sensitivity_transpose <- function(solver, x_weights = NULL, y_weights = NULL, z_weights = NULL,
                                       variable_gradient = TRUE) {
  require_class(solver, "keel_solver", "solver")
  require_flag(variable_gradient, "variable_gradient")
  problem <- solver$problem
  by_variable <- if (variable_gradient) numeric(problem$n)
  by_row <- numeric(problem$m)
  on_solver(
    solver, c_keel_solver_get_sensitivity_transpose, numbers(x_weights, problem$n, "x_weights"),
    numbers(y_weights, problem$m, "y_weights"), numbers(z_weights, problem$n, "z_weights"), by_variable, by_row
  )
  list(
    variable_gradient = if (variable_gradient) structure(by_variable, names = names(problem$par)),
    row_gradient = structure(by_row, names = problem$row_names)
  )
}
