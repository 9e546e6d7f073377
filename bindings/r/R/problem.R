# The kinds of problem. Functions and patterns never change, so a solve under way cannot outgrow its arrays.

new_problem <- function(kind, create, start, m) {
  par <- start$par
  box <- vector("list", 1)
  code <- create(length(par), m, box)
  if (code != 0) fail(c_keel_error_message(code))
  problem <- list2env(list(kind = kind, handle = box[[1]], par = par, n = length(par), m = m), parent = emptyenv())
  class(problem) <- "keel_problem"
  problem$further <- start$further
  problem$bounds <- list(lower = start$lower, upper = start$upper, row_lower = numeric(m), row_upper = numeric(m))
  on_problem(problem, c_keel_problem_set_index_base, 1L)
  on_problem(problem, c_keel_problem_set_variable_names, names(par))
  keel_set_bounds(problem, start$lower, start$upper)
}

# The library holds a bare pointer to the result, so the problem keeps it alive.
callback_data <- function(problem, f, derivative = NULL) {
  data <- list(f, derivative, problem$n, problem$m)
  problem$callbacks <- c(problem$callbacks, list(data))
  data
}

# What it takes to call a function before there is a problem.
start_of <- function(par, lower, upper, further) {
  if (!is.numeric(par) || length(par) == 0 || !all(is.finite(par))) fail("par must be one or more finite numbers")
  list(
    par = par, further = further,
    lower = side_of(lower, length(par), names(par), "lower", -Inf),
    upper = side_of(upper, length(par), names(par), "upper", Inf)
  )
}

# The value of f at the start, moved inside the bounds, which gives the number and the names of the rows.
rows_at_start <- function(f, name, start) {
  if (is.null(f)) return(NULL)
  require_class(f, "function", name)
  rows <- supplied_for(start, f)(pmin(pmax(as.double(start$par), start$lower), start$upper))
  if (!is.null(names(rows))) names(rows) <- chosen_names(names(rows), f, names(start$par))
  rows
}

name_rows <- function(problem, rows) {
  problem$row_names <- names(rows)
  on_problem(problem, c_keel_problem_set_constraint_names, names(rows))
}

set_pattern <- function(problem, call, given, shape, symmetric, name) {
  pattern <- pattern_of(given, shape, symmetric, paste0(name, "_pattern"))
  if (!is.null(pattern)) on_problem(problem, call, length(pattern$i), pattern$i, pattern$j)
  pattern
}

set_function <- function(problem, fn, size, jacobian, pattern) {
  require_class(fn, "function", "fn")
  shape <- c(size, problem$n)
  pattern <- set_pattern(problem, c_keel_problem_set_function_pattern, pattern, shape, FALSE, "jacobian")
  derivative <- checked_matrix(supplied_for(problem, jacobian), shape, pattern, FALSE, "jacobian")
  data <- callback_data(problem, checked(supplied_for(problem, fn), size, "fn"), derivative)
  on_problem(problem, c_keel_problem_set_function, TRUE, !is.null(jacobian), data)
}

set_constraints <- function(problem, constraints, jacobian, pattern, linear_rows) {
  if (is.null(constraints)) {
    if (!is.null(c(jacobian, pattern, linear_rows))) fail("constraints is missing, though its rows are described")
    return()
  }
  shape <- c(problem$m, problem$n)
  name <- "constraint_jacobian"
  pattern <- set_pattern(problem, c_keel_problem_set_jacobian_pattern, pattern, shape, FALSE, name)
  problem$constraints <- checked(supplied_for(problem, constraints), problem$m, "constraints")
  derivative <- checked_matrix(supplied_for(problem, jacobian), shape, pattern, FALSE, name)
  data <- callback_data(problem, problem$constraints, derivative)
  on_problem(problem, c_keel_problem_set_constraints, TRUE, !is.null(jacobian), data)
  if (!is.null(linear_rows)) {
    linear_rows <- labelled_indices(linear_rows, problem$row_names, "linear_rows")
    on_problem(problem, c_keel_problem_set_linear_rows, length(linear_rows), linear_rows)
  }
}

set_hessian <- function(problem, hessian, pattern) {
  shape <- c(problem$n, problem$n)
  pattern <- set_pattern(problem, c_keel_problem_set_hessian_pattern, pattern, shape, TRUE, "hessian")
  data <- callback_data(problem, checked_matrix(supplied_for(problem, hessian, 3), shape, pattern, TRUE, "hessian"))
  on_problem(problem, c_keel_problem_set_hessian, !is.null(hessian), data)
}

set_complementarity <- function(problem, pairs) {
  if (!is.list(pairs) || length(pairs) != 2) {
    fail("complementarity must be list(rows, variables), not ", describe(pairs))
  }
  if (any(nzchar(names(pairs)))) {
    if (!setequal(names(pairs), c("rows", "variables"))) fail("the parts of complementarity are rows and variables")
    pairs <- pairs[c("rows", "variables")]
  }
  rows <- labelled_indices(pairs[[1]], problem$row_names, "the rows of complementarity")
  variables <- labelled_indices(pairs[[2]], names(problem$par), "the variables of complementarity")
  if (length(rows) != length(variables)) fail("complementarity must have as many variables as rows")
  on_problem(problem, c_keel_problem_set_complementarity, length(rows), rows, variables)
  problem$paired_rows <- rows
}

# The library calls each of these arguments "sizes", so its message gets the name that the user knows.
set_scale <- function(problem, call, value, size, labels, name) {
  sizes <- labelled_numbers(value, size, labels, name, 0)
  if (length(sizes) && call(problem$handle, sizes) != 0) fail(name, ": ", c_keel_problem_message(problem$handle))
}

set_scales <- function(problem, variables, rows, objective = NULL) {
  if (problem$m == 0 && length(rows)) fail("constraint_scales is given without constraints")
  set_scale(problem, c_keel_problem_set_variable_scales, variables, problem$n, names(problem$par), "variable_scales")
  set_scale(problem, c_keel_problem_set_constraint_scales, rows, problem$m, problem$row_names, "constraint_scales")
  set_scale(problem, c_keel_problem_set_objective_scale, objective, 1, NULL, "objective_scale")
}

keel_program <- function(par, fn = NULL, gr = NULL, lower = -Inf, upper = Inf,
                         constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
                         constraint_jacobian = NULL, constraint_jacobian_pattern = NULL, linear_rows = NULL,
                         hessian = NULL, hessian_pattern = NULL, maximize = FALSE,
                         variable_scales = NULL, constraint_scales = NULL, objective_scale = NULL,
                         complementarity = NULL, hessian_product = NULL, ...) {
  require_flag(maximize, "maximize")
  if (is.null(fn) && !is.null(gr)) fail("gr is given without fn")
  further <- further_arguments(list(...), fn, gr, constraints, constraint_jacobian, hessian, hessian_product)
  start <- start_of(par, lower, upper, further)
  rows <- rows_at_start(constraints, "constraints", start)
  problem <- new_problem("program", c_keel_problem_create_program, start, length(rows))
  if (!is.null(fn)) {
    problem$objective <- checked(supplied_for(problem, fn), 1, "fn")
    data <- callback_data(problem, problem$objective, checked(supplied_for(problem, gr), problem$n, "gr"))
    on_problem(problem, c_keel_problem_set_objective, TRUE, !is.null(gr), data)
  }
  on_problem(problem, c_keel_problem_set_maximize, maximize)
  name_rows(problem, rows)
  set_scales(problem, variable_scales, constraint_scales, objective_scale)
  set_constraints(problem, constraints, constraint_jacobian, constraint_jacobian_pattern, linear_rows)
  set_hessian(problem, hessian, hessian_pattern)
  if (!is.null(hessian_product)) {
    data <- callback_data(problem, checked(supplied_for(problem, hessian_product, 4), problem$n, "hessian_product"))
    on_problem(problem, c_keel_problem_set_hessian_product, TRUE, data)
  }
  if (!is.null(complementarity)) set_complementarity(problem, complementarity)
  keel_set_bounds(problem, constraint_lower = constraint_lower, constraint_upper = constraint_upper)
  problem
}

keel_system <- function(par, fn, jacobian = NULL, jacobian_pattern = NULL, lower = -Inf, upper = Inf, set = NULL,
                        variable_scales = NULL, constraint_scales = NULL, ...) {
  start <- start_of(par, lower, upper, further_arguments(list(...), fn, jacobian))
  rows <- rows_at_start(fn, "fn", start)
  problem <- new_problem("system", c_keel_problem_create_system, start, length(rows))
  name_rows(problem, rows)
  set_function(problem, fn, problem$m, jacobian, jacobian_pattern)
  set_scales(problem, variable_scales, constraint_scales)
  if (!is.null(set)) {
    require_class(set, "keel_set", "set")
    set$apply(problem)
  }
  problem
}

keel_variational <- function(par, fn, jacobian = NULL, jacobian_pattern = NULL, lower = -Inf, upper = Inf,
                             constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
                             constraint_jacobian = NULL, constraint_jacobian_pattern = NULL, linear_rows = NULL,
                             hessian = NULL, hessian_pattern = NULL,
                             variable_scales = NULL, constraint_scales = NULL, ...) {
  further <- further_arguments(list(...), fn, jacobian, constraints, constraint_jacobian, hessian)
  start <- start_of(par, lower, upper, further)
  rows <- rows_at_start(constraints, "constraints", start)
  problem <- new_problem("variational problem", c_keel_problem_create_variational, start, length(rows))
  set_function(problem, fn, problem$n, jacobian, jacobian_pattern)
  name_rows(problem, rows)
  set_scales(problem, variable_scales, constraint_scales)
  set_constraints(problem, constraints, constraint_jacobian, constraint_jacobian_pattern, linear_rows)
  set_hessian(problem, hessian, hessian_pattern)
  keel_set_bounds(problem, constraint_lower = constraint_lower, constraint_upper = constraint_upper)
  problem
}

print.keel_problem <- function(x, ...) {
  residuals <- if (is_fit(x)) paste0(", ", counted(x$residuals, "residual"))
  cat("Keel ", x$kind, " with ", counted(x$n, "variable"), residuals, " and ", counted(x$m, "row"), "\n", sep = "")
  invisible(x)
}
