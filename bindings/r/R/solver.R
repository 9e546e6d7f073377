# Solvers: their options, start and running.

keel_solver <- function(problem, control = list(), log = NULL, monitor = NULL) {
  require_class(problem, "keel_problem", "problem")
  silent_at_first <- is.null(log)
  if (isTRUE(log) || silent_at_first) log <- writeLines
  if (!isFALSE(log)) require_class(log, "function", "log")
  if (!is.null(monitor)) require_class(monitor, "function", "monitor")
  box <- vector("list", 1)
  on_problem(problem, c_keel_solver_create, NULL, box)
  solver <- list2env(
    list(handle = box[[1]], problem = problem, status = NA, busy = FALSE, raised = FALSE),
    parent = emptyenv()
  )
  class(solver) <- "keel_solver"
  observe <- function() {
    record(solver)
    !is.null(monitor) && isTRUE(monitor(solver))
  }
  solver$callbacks <- list(log = list(log), monitor = list(observe))
  on_solver(solver, c_keel_solver_set_log, is.function(log), solver$callbacks$log)
  on_solver(solver, c_keel_solver_set_monitor, TRUE, solver$callbacks$monitor)
  if (silent_at_first) keel_set_options(solver, list(verbosity = 0))
  keel_set_options(solver, control)
  keel_set_start(solver, problem$par)
  solver
}

keel_set_start <- function(solver, par, y = NULL, z = NULL) {
  require_class(solver, "keel_solver", "solver")
  problem <- solver$problem
  on_solver(
    solver, c_keel_solver_set_start,
    for_variables(problem, par, "par"), for_rows(problem, y, "y", 0), for_variables(problem, z, "z", 0)
  )
  solver$status <- NA
  solver$history <- NULL
  invisible(solver)
}

keel_set_options <- function(solver, control) {
  if (length(control) > 0 && is.null(names(control))) fail("control must be a named list")
  for (given in names(control)) {
    name <- option_name(given)
    value <- control[[given]]
    if (!is.atomic(value) || length(value) != 1 || is.na(value)) fail("option ", given, " must be one value")
    if (given %in% trace_names) value <- trace_verbosity(value, given)
    if (is.logical(value)) value <- if (value) "yes" else "no"
    if (name == "options_file") {
      on_solver(solver, c_keel_solver_read_options, path.expand(value))
    } else if (is.numeric(value)) {
      on_solver(solver, c_keel_solver_set_option_real, name, as.double(value))
    } else {
      on_solver(solver, c_keel_solver_set_option, name, as.character(value))
    }
  }
  invisible(solver)
}

keel_options <- function(solver = NULL) {
  column <- function(field) vapply(seq_len(c_keel_option_count()) - 1L, c_keel_option_info, "", field)
  table <- as.data.frame(sapply(c("name", "type", "range", "default", "help"), column, simplify = FALSE))
  if (!is.null(solver)) {
    value_of <- function(name) read_into(character(1), solver, c_keel_solver_get_option, name)
    table$value <- vapply(table$name, value_of, "", USE.NAMES = FALSE)
  }
  table
}

keel_version <- function() c_keel_version()

status_code <- function(name) enumToInteger(name, "_keel_status")

run <- function(solver, call) {
  require_class(solver, "keel_solver", "solver")
  if (solver$busy) fail("a solver cannot be run from its own callback")
  status <- status_code("KEEL_INTERRUPTED") # Stands if a callback raises an error.
  on.exit({
    solver$busy <- FALSE
    solver$status <- status
  })
  solver$busy <- TRUE
  solver$status <- status_code("KEEL_RUNNING")
  solver$raised <- TRUE
  status <- call(solver$handle)
  solver$raised <- FALSE
  if (status == status_code("KEEL_INVALID_PROBLEM")) fail(c_keel_solver_message(solver$handle))
  status
}

keel_solve <- function(x, ...) {
  if (inherits(x, "keel_solver") && ...length() > 0) fail("the options of a solver are changed by keel_set_options")
  solver <- if (inherits(x, "keel_solver")) x else keel_solver(x, ...)
  run(solver, c_keel_solver_solve)
  keel_result(solver)
}

keel_step <- function(solver) run(solver, c_keel_solver_iterate) == status_code("KEEL_RUNNING")

keel_interrupt <- function(solver) {
  require_class(solver, "keel_solver", "solver")
  c_keel_solver_interrupt(solver$handle)
  invisible(solver)
}

print.keel_solver <- function(x, ...) {
  cat("Solver for a ")
  print(x$problem)
  cat("Status:", status_name(x), "\n")
  invisible(x)
}
