# What a solver has found.

measures <- c("infeasibility", "stationarity", "complementarity")

real_figure <- function(name, solver) read_into(numeric(1), solver, c_keel_solver_get_real, name)

count_figure <- function(name, solver) read_into(numeric(1), solver, c_keel_solver_get_integer, name)

status_name <- function(solver) if (is.na(solver$status)) "not started" else c_keel_status_name(solver$status)

record <- function(solver) {
  iteration <- count_figure("iterations", solver)
  row <- c(iteration = iteration, vapply(c("objective", measures), real_figure, 0, solver))
  solver$history <- c(if (iteration > 0) solver$history, list(row))
}

keel_figure <- function(solver, name) {
  require_class(solver, "keel_solver", "solver")
  number <- numeric(1)
  code <- c_keel_solver_get_integer(solver$handle, name, number)
  if (code == 0) return(number)
  if (code != error_code("KEEL_ERROR_UNKNOWN_NAME")) fail(c_keel_solver_message(solver$handle))
  text <- character(1)
  if (c_keel_solver_get_string(solver$handle, name, text) == 0) return(text)
  real_figure(name, solver)
}

keel_result <- function(solver) {
  require_class(solver, "keel_solver", "solver")
  problem <- solver$problem
  point <- function(call, size, names) structure(read_into(numeric(size), solver, call), names = names)
  counted <- c("objective", "gradient", "constraint", "jacobian", "hessian", "function", "function_jacobian")
  result <- list(
    par = point(c_keel_solver_get_x, problem$n, names(problem$par)),
    value = real_figure("objective", solver),
    y = point(c_keel_solver_get_y, problem$m, problem$row_names),
    z = point(c_keel_solver_get_z, problem$n, names(problem$par)),
    status = status_name(solver),
    convergence = solver$status,
    message = c_keel_solver_message(solver$handle),
    method = keel_figure(solver, "method"),
    iterations = count_figure("iterations", solver),
    counts = structure(vapply(paste0(counted, "_evaluations"), count_figure, 0, solver), names = counted),
    errors = vapply(c(measures, "residual"), real_figure, 0, solver),
    history = as.data.frame(do.call(rbind, as.list(solver$history)))
  )
  accuracy <- list(
    error_estimates = point(c_keel_solver_get_error_estimates, problem$n, names(problem$par)),
    error_estimate = real_figure("error_estimate", solver)
  )
  if (!is_fit(problem)) return(structure(c(result, accuracy), class = "keel_result"))
  structure(c(result, fit_figures(solver), accuracy), class = c("keel_least_squares_result", "keel_result"))
}

lines_of <- function(text) strsplit(text, "\n", fixed = TRUE)[[1]]

keel_diagnose <- function(solver) {
  list(
    report = lines_of(read_into(character(1), solver, c_keel_solver_diagnose)),
    violations = read_into(numeric(solver$problem$m), solver, c_keel_solver_get_violations),
    dependencies = read_into(integer(solver$problem$m), solver, c_keel_solver_get_dependencies)
  )
}

keel_check_derivatives <- function(x) {
  solver <- if (inherits(x, "keel_solver")) x else keel_solver(x)
  errors <- numeric(1)
  report <- read_into(character(1), solver, c_keel_solver_check_derivatives, errors)
  list(errors = errors, report = lines_of(report))
}
