# Least-squares fits: stating one, and what its result has beyond a program's.

# A result is a copy that outlives its solver, so it holds the whole covariance matrix, up to this order.
largest_kept_covariance <- 500

is_fit <- function(problem) problem$kind == "fit"

# True of its summary too.
is_fit_result <- function(x) "standard_errors" %in% names(x)

require_fit <- function(problem) {
  require_class(problem, "keel_problem", "problem")
  if (!is_fit(problem)) fail("this call does not apply to a ", problem$kind)
}

keel_least_squares <- function(par, fn, jacobian = NULL, jacobian_pattern = NULL, lower = -Inf, upper = Inf,
                               weights = NULL, loss = "squares", loss_scale = 1,
                               constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
                               constraint_jacobian = NULL, constraint_jacobian_pattern = NULL, linear_rows = NULL,
                               variable_scales = NULL, constraint_scales = NULL, standard_errors = TRUE) {
  require_class(fn, "function", "fn")
  require_flag(standard_errors, "standard_errors")
  residuals <- rows_at_start(fn, "fn", par, lower, upper)
  if (length(residuals) == 0) fail("fn must return one or more residuals, but returned ", describe(residuals))
  rows <- rows_at_start(constraints, "constraints", par, lower, upper)
  create <- function(n, m, box) c_keel_problem_create_least_squares(n, length(residuals), m, box)
  problem <- new_problem("fit", create, par, length(rows), lower, upper)
  problem$residuals <- length(residuals)
  problem$residual_names <- names(residuals)
  problem$wants_errors <- standard_errors
  set_function(problem, fn, problem$residuals, jacobian, jacobian_pattern)
  keel_set_weights(problem, weights)
  keel_set_loss(problem, loss, loss_scale)
  set_scales(problem, variable_scales, constraint_scales)
  name_rows(problem, rows)
  set_constraints(problem, constraints, constraint_jacobian, constraint_jacobian_pattern, linear_rows)
  keel_set_bounds(problem, constraint_lower = constraint_lower, constraint_upper = constraint_upper)
  problem
}

keel_set_weights <- function(problem, weights) {
  require_fit(problem)
  on_problem(problem, c_keel_problem_set_weights, numbers(weights, problem$residuals, "weights"))
  invisible(problem)
}

keel_set_loss <- function(problem, loss, loss_scale = 1) {
  require_fit(problem)
  if (!is.character(loss) || length(loss) != 1) fail("loss must be one string, not ", describe(loss))
  if (!is.numeric(loss_scale) || length(loss_scale) != 1) {
    fail("loss_scale must be one number, not ", describe(loss_scale))
  }
  on_problem(problem, c_keel_problem_set_loss, loss, as.double(loss_scale))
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
    residuals = NULL, standard_errors = NULL, covariance = NULL, residual_deviation = NULL, degrees_of_freedom = NULL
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
  figures
}

chosen_variables <- function(variables, par) {
  if (is.null(variables)) return(seq_along(par))
  chosen <- if (is.character(variables)) match(variables, names(par)) else indices(variables, "variables")
  wrong <- which(!chosen %in% seq_along(par))[1]
  if (is.na(wrong)) return(chosen)
  if (is.character(variables)) fail("no variable is named ", variables[wrong])
  fail("variables[", wrong, "] is ", chosen[wrong], ", outside 1 to ", length(par))
}

keel_covariance <- function(x, variables = NULL) {
  if (inherits(x, "keel_solver")) {
    chosen <- chosen_variables(variables, x$problem$par)
    count <- length(chosen)
    labels <- names(x$problem$par)[chosen]
    values <- read_into(numeric(count^2), x, c_keel_solver_get_covariance, count, chosen)
    return(matrix(values, count, count, dimnames = if (!is.null(labels)) list(labels, labels)))
  }
  if (!inherits(x, "keel_least_squares_result")) fail("x must be the result or the solver of a fit, not ", describe(x))
  if (is.null(x$standard_errors)) fail("this result has no covariance: ", why_no_errors(x))
  if (is.null(x$covariance)) {
    fail("a result keeps no covariance of over ", largest_kept_covariance, " variables: pass the solver instead")
  }
  chosen <- chosen_variables(variables, x$par)
  x$covariance[chosen, chosen, drop = FALSE]
}

why_no_errors <- function(result) {
  if (result$status %in% c("solved", "acceptable")) "its errors were not estimated" else "the fit has not converged"
}

print_fit <- function(x, ...) {
  print(cbind(Estimate = x$par, "Std. error" = x$standard_errors), max = 40, ...)
  if (is.null(x$standard_errors)) {
    cat("No standard errors: ", why_no_errors(x), "\n", sep = "")
  } else {
    freedom <- format(x$degrees_of_freedom, scientific = FALSE)
    cat("Residual deviation: ", format(x$residual_deviation, ...), " on ", freedom, " degrees of freedom\n", sep = "")
  }
}

# The titled parts of a summary. Beside standard errors, the solver's own errors need a longer title.
fit_summary <- function(x) {
  list(
    Residuals = if (length(x$residuals)) summary(unname(x$residuals)),
    "Multipliers of the rows" = x$y,
    "Multipliers of the bounds" = if (any(x$z != 0, na.rm = TRUE)) x$z,
    "Errors in the conditions for a minimum" = x$errors[measures],
    Evaluations = x$counts[x$counts > 0]
  )
}
