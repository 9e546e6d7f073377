# How results are printed and summarized.

print.keel_result <- function(x, ...) {
  print_ending(x)
  if (has_estimates(x)) {
    print(cbind(Estimate = x$par, "Std. Error" = if (!is.null(x[["standard_errors"]])) usable_errors(x)), max = 40, ...)
    print_quality(x, ...)
  } else {
    cat("Objective: ", format(x$value, ...), "\nPoint:\n", sep = "")
    print(x$par, max = 20, ...)
  }
  invisible(x)
}

print_ending <- function(x) {
  cat("Keel: ", x$status, " after ", counted(x$iterations, "iteration"), " (", x$message, ")\n", sep = "")
  if (!is.null(x[["formula"]])) cat("Formula: ", deparse1(x$formula), "\n", sep = "")
}

# What follows the estimates of a fit or a likelihood.
print_quality <- function(x, ...) {
  if (is.null(x[["standard_errors"]])) {
    cat("No standard errors: ", why_no_errors(x), "\n", sep = "")
  } else if (is_likelihood(x)) {
    cat("Log-likelihood: ", format(x$log_likelihood, ...), "\n", sep = "")
  } else {
    freedom <- counted(x$degrees_of_freedom, "degree")
    cat("Residual deviation: ", format(x$residual_deviation, ...), " on ", freedom, " of freedom\n", sep = "")
  }
  if (!is.null(x[["na.action"]])) cat("(", stats::naprint(x$na.action), ")\n", sep = "")
  for (caveat in x$caveats) writeLines(strwrap(paste0("Note: ", caveat, "."), exdent = 2))
}

summary.keel_result <- function(object, ...) {
  parts <- unclass(object)
  if (!is.null(object[["standard_errors"]])) {
    parts$coefficients <- coefficient_table(object)
    parts$sigma <- object[["residual_deviation"]]
  }
  structure(parts, class = "summary.keel_result")
}

print.summary.keel_result <- function(x, ...) {
  if (is.null(x[["coefficients"]])) {
    print.keel_result(x, ...)
  } else {
    print_ending(x)
    stats::printCoefmat(x$coefficients, ...)
    print_quality(x, ...)
  }
  cat("Method: ", x$method, "\n", sep = "")
  parts <- if (has_estimates(x)) estimate_summary(x) else point_summary(x)
  for (title in names(parts)[lengths(parts) > 0]) {
    cat(title, ":\n", sep = "")
    print(parts[[title]], max = 20, ...)
  }
  invisible(x)
}

point_summary <- function(x) {
  list(
    "Multipliers of the rows" = x$y, "Multipliers of the bounds" = x$z,
    Errors = x$errors, Evaluations = x$counts[x$counts > 0]
  )
}

# Beside standard errors, the solver's own errors need a longer title.
estimate_summary <- function(x) {
  list(
    Residuals = if (length(x[["residuals"]])) summary(unname(x$residuals)),
    "Multipliers of the rows" = x$y,
    "Multipliers of the bounds" = if (any(x$z != 0, na.rm = TRUE)) x$z,
    "Errors in the conditions for a minimum" = x$errors[measures],
    Evaluations = x$counts[x$counts > 0]
  )
}
