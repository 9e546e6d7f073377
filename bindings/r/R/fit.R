# Least-squares fits: stating one, and what its result has beyond a program's.

# A result is a copy that outlives its solver, so it holds the whole covariance matrix, up to this order.
largest_kept_covariance <- 500

is_fit <- function(problem) problem$kind == "fit"

# True of its summary too.
is_fit_result <- function(x) "residual_deviation" %in% names(x)

require_fit <- function(problem) {
  require_class(problem, "keel_problem", "problem")
  if (!is_fit(problem)) fail("this call does not apply to a ", problem$kind)
}

keel_least_squares <- function(par, fn, jacobian = NULL, jacobian_pattern = NULL, lower = -Inf, upper = Inf,
                               weights = NULL, loss = "squares", loss_scale = 1,
                               constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
                               constraint_jacobian = NULL, constraint_jacobian_pattern = NULL, linear_rows = NULL,
                               variable_scales = NULL, constraint_scales = NULL, standard_errors = TRUE, ...) {
  require_class(fn, "function", "fn")
  require_flag(standard_errors, "standard_errors")
  start <- start_of(par, lower, upper, further_arguments(list(...), fn, jacobian, constraints, constraint_jacobian))
  residuals <- rows_at_start(fn, "fn", start)
  if (length(residuals) == 0) fail("fn must return one or more residuals, but returned ", describe(residuals))
  rows <- rows_at_start(constraints, "constraints", start)
  create <- function(n, m, box) c_keel_problem_create_least_squares(n, length(residuals), m, box)
  problem <- new_problem("fit", create, start, length(rows))
  problem$residuals <- length(residuals)
  problem$residual_names <- names(residuals)
  problem$wants_errors <- standard_errors
  set_function(problem, fn, problem$residuals, jacobian, jacobian_pattern)
  keel_set_weights(problem, weights)
  keel_set_loss(problem, loss, loss_scale)
  name_rows(problem, rows)
  set_scales(problem, variable_scales, constraint_scales)
  set_constraints(problem, constraints, constraint_jacobian, constraint_jacobian_pattern, linear_rows)
  keel_set_bounds(problem, constraint_lower = constraint_lower, constraint_upper = constraint_upper)
  problem
}

keel_set_weights <- function(problem, weights) {
  require_fit(problem)
  weights <- labelled_numbers(weights, problem$residuals, problem$residual_names, "weights")
  on_problem(problem, c_keel_problem_set_weights, weights)
  problem$weights <- weights
  invisible(problem)
}

keel_set_loss <- function(problem, loss, loss_scale = 1) {
  require_fit(problem)
  if (!is.character(loss) || length(loss) != 1) fail("loss must be one string, not ", describe(loss))
  if (!is.numeric(loss_scale) || length(loss_scale) != 1) {
    fail("loss_scale must be one number, not ", describe(loss_scale))
  }
  on_problem(problem, c_keel_problem_set_loss, loss, as.double(loss_scale))
  problem$loss <- tolower(loss)
  invisible(problem)
}

# NULL if the solve has not left these values to be read.
read_if_there <- function(solver, call, size, names) {
  values <- numeric(size)
  code <- call(solver$handle, values)
  if (code == error_code("KEEL_ERROR_WRONG_STATE")) return(NULL)
  if (code != 0) fail(c_keel_solver_message(solver$handle))
  structure(values, names = names)
}

fit_figures <- function(solver) {
  problem <- solver$problem
  figures <- list(
    residuals = NULL, standard_errors = NULL, covariance = NULL, residual_deviation = NULL, degrees_of_freedom = NULL,
    weights = problem$weights, loss = problem$loss, fixed = is_fixed(problem), free_parameters = NULL, caveats = NULL
  )
  # A function that ended the solve with an error would raise it again, and hide the best point.
  if (solver$raised) return(figures)
  residuals <- read_if_there(solver, c_keel_solver_get_residuals, problem$residuals, problem$residual_names)
  figures["residuals"] <- list(residuals)
  if (!problem$wants_errors) return(figures)
  errors <- read_if_there(solver, c_keel_solver_get_standard_errors, problem$n, names(problem$par))
  if (is.null(errors)) return(figures)
  figures$standard_errors <- errors
  if (problem$n <= largest_kept_covariance) figures$covariance <- keel_covariance(solver)
  figures$residual_deviation <- real_figure("residual_deviation", solver)
  figures$degrees_of_freedom <- count_figure("degrees_of_freedom", solver)
  # The library counts the directions that the data determine. If the equations leave more, an inequality holds them.
  counted <- if (is.null(problem$weights)) problem$residuals else sum(problem$weights > 0)
  determined <- counted - figures$degrees_of_freedom
  figures$free_parameters <- if (may_be_held(problem, errors)) max(dimension_of(solver), determined) else determined
  figures["caveats"] <- list(fit_caveats(figures, inequality = figures$free_parameters > determined))
  figures
}

may_be_held <- function(problem, errors) {
  bounded <- (is.finite(problem$bounds$lower) | is.finite(problem$bounds$upper)) & !is_fixed(problem)
  all(is.finite(errors)) && (!all(is_equation(problem)) || any(bounded & errors == 0))
}

# The most directions that the fixed variables and the equations leave. Dependent equations may remove only one.
dimension_of <- function(solver) {
  problem <- solver$problem
  equations <- is_equation(problem)
  groups <- if (any(equations)) read_into(integer(problem$m), solver, c_keel_solver_get_dependencies)[equations]
  as.double(sum(!is_fixed(problem)) - sum(groups == 0) - length(setdiff(groups, 0)))
}

fit_caveats <- function(figures, inequality) {
  if (figures$degrees_of_freedom <= 0) return("there are no degrees of freedom left to estimate errors from")
  if (is.infinite(figures$residual_deviation)) return("loss_scale is too small to estimate errors")
  if (figures$residual_deviation > 0) error_caveats(figures$standard_errors, figures$fixed, inequality)
}

chosen_variables <- function(variables, par, name = "variables") {
  if (is.null(variables)) return(seq_along(par))
  chosen <- if (is.character(variables)) match(variables, names(par)) else indices(variables, name)
  wrong <- which(!chosen %in% seq_along(par))[1]
  if (is.na(wrong)) return(chosen)
  if (is.character(variables)) fail("no variable is named ", variables[wrong])
  fail(name, "[", wrong, "] is ", chosen[wrong], ", outside 1 to ", length(par))
}

keel_covariance <- function(x, variables = NULL) {
  if (inherits(x, "keel_solver")) {
    chosen <- chosen_variables(variables, x$problem$par)
    count <- length(chosen)
    values <- read_into(numeric(count^2), x, c_keel_solver_get_covariance, count, chosen)
    return(with_labels(matrix(values, count, count), names(x$problem$par)[chosen]))
  }
  if (!inherits(x, "keel_result") || !has_estimates(x)) {
    fail("x must be the result or the solver of a fit, not ", describe(x))
  }
  if (is.null(x$standard_errors)) fail("this result has no covariance: ", why_no_errors(x))
  if (is.null(x$covariance)) {
    fail("a result keeps no covariance of over ", largest_kept_covariance, " variables: pass the solver instead")
  }
  chosen <- chosen_variables(variables, x$par)
  x$covariance[chosen, chosen, drop = FALSE]
}

why_no_errors <- function(result) {
  if (has_converged(result)) "its errors were not estimated" else "the fit has not converged"
}
