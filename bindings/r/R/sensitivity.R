# How a solution moves with its bounds and fixed variables.

keel_sensitivity <- function(solver, variable_shifts = NULL, row_shifts = NULL) {
  require_class(solver, "keel_solver", "solver")
  problem <- solver$problem
  dx <- numeric(problem$n)
  dy <- numeric(problem$m)
  dz <- numeric(problem$n)
  on_solver(
    solver, c_keel_solver_get_sensitivity,
    for_variables(problem, variable_shifts, "variable_shifts", 0), for_rows(problem, row_shifts, "row_shifts", 0),
    dx, dy, dz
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
    solver, c_keel_solver_get_sensitivity_transpose, for_variables(problem, x_weights, "x_weights", 0),
    for_rows(problem, y_weights, "y_weights", 0), for_variables(problem, z_weights, "z_weights", 0),
    by_variable, by_row
  )
  list(
    variable_gradient = if (variable_gradient) structure(by_variable, names = names(problem$par)),
    row_gradient = structure(by_row, names = problem$row_names)
  )
}
