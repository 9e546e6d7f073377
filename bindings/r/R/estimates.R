# R's usual questions about estimates, for fits and likelihoods.

has_converged <- function(result) result$status %in% c("solved", "acceptable")

warn_unless_converged <- function(result) {
  if (!has_converged(result)) caution("the fit has not converged: ", result$status, " (", result$message, ")")
}

is_likelihood <- function(x) "log_likelihood" %in% names(x)

has_estimates <- function(x) is_fit_result(x) || is_likelihood(x)

with_labels <- function(square, labels) structure(square, dimnames = if (!is.null(labels)) list(labels, labels))

labels_of <- function(par) {
  labels <- if (is.null(names(par))) character(length(par)) else names(par)
  ifelse(nzchar(labels), labels, paste0("par[", seq_along(par), "]"))
}

# Sentences on why these errors cannot be taken at face value. `fixed` variables are known, and have the error 0.
error_caveats <- function(errors, fixed, inequality) {
  listed <- function(chosen) toString(labels_of(errors)[chosen], width = 80)
  undetermined <- is.infinite(errors)
  held <- errors == 0 & !fixed
  c(
    if (any(undetermined)) paste("the data do not determine", listed(undetermined)),
    if (any(held)) paste("no error can be given for what a bound or a constraint holds:", listed(held)),
    if (inequality) "a bound or an inequality is active: the errors take it for an equation, and may be too small"
  )
}

require_estimates <- function(object, what) {
  if (has_estimates(object)) return()
  fail(what, " needs a fit or a likelihood. For a negative log-likelihood, call keel_mle in place of keel")
}

require_errors <- function(object, what) {
  require_estimates(object, what)
  if (is.null(object[["standard_errors"]])) fail("this result has no ", what, ": ", why_no_errors(object))
}

require_least_squares <- function(object, what) {
  if (!is_fit_result(object)) fail(what, " needs a least-squares fit")
  if (is.null(object[["residuals"]])) fail("this result has no ", what, ": ", object$status)
}

# Whether each variable has no error that means anything. In an exact fit all errors are 0, and rightly so.
lacks_error <- function(object) {
  errors <- object$standard_errors
  !is.finite(errors) | errors == 0 & !object$fixed & !identical(object[["residual_deviation"]], 0)
}

usable_errors <- function(object) replace(object$standard_errors, lacks_error(object), NA)

raise_caveats <- function(object) if (length(object$caveats)) caution(paste(object$caveats, collapse = "; "))

# A likelihood's estimates are taken as normal, which is Student's t without a limit on the degrees of freedom.
freedom_of <- function(object) if (is_likelihood(object)) Inf else object$degrees_of_freedom

weights_of <- function(object) if (is.null(object[["weights"]])) rep(1, length(object$residuals)) else object$weights

coef.keel_result <- function(object, ...) object$par

vcov.keel_result <- function(object, ...) {
  require_errors(object, "covariance")
  covariance <- keel_covariance(object)
  lacking <- lacks_error(object)
  covariance[lacking, ] <- covariance[, lacking] <- NA
  raise_caveats(object)
  covariance
}

coefficient_table <- function(object) {
  errors <- usable_errors(object)
  ratios <- replace(object$par / errors, object$fixed, NA)
  table <- cbind(object$par, errors, ratios, 2 * stats::pt(-abs(ratios), max(freedom_of(object), 1)))
  letter <- if (is_likelihood(object)) "z" else "t"
  columns <- c("Estimate", "Std. Error", paste(letter, "value"), paste0("Pr(>|", letter, "|)"))
  structure(table, dimnames = list(labels_of(object$par), columns))
}

logLik.keel_result <- function(object, ...) {
  require_errors(object, "log-likelihood")
  if (is_likelihood(object)) {
    value <- object$log_likelihood
    parameters <- object$free_parameters
  } else {
    if (object$loss != "squares") fail("a fit with the loss ", object$loss, " has no log-likelihood")
    weights <- weights_of(object)
    count <- nobs(object)
    value <- (sum(log(weights[weights > 0])) - count * (log(2 * pi * deviance(object) / count) + 1)) / 2
    parameters <- object$free_parameters + 1 # The variance is one more.
  }
  structure(value, df = parameters, nobs = nobs(object), class = "logLik")
}

nobs.keel_result <- function(object, ...) {
  require_estimates(object, "nobs")
  if (is_likelihood(object)) return(object$nobs)
  require_least_squares(object, "nobs")
  sum(weights_of(object) > 0)
}

deviance.keel_result <- function(object, ...) {
  require_least_squares(object, "deviance")
  sum(weights_of(object) * object$residuals^2)
}

sigma.keel_result <- function(object, ...) {
  require_least_squares(object, "sigma")
  require_errors(object, "sigma")
  object$residual_deviation
}

df.residual.keel_result <- function(object, ...) {
  require_errors(object, "df.residual")
  if (is_likelihood(object)) object$nobs - object$free_parameters else object$degrees_of_freedom
}

residuals.keel_result <- function(object, ...) {
  if (!is_fit_result(object)) fail("residuals needs a least-squares fit")
  object$residuals
}

fitted.keel_result <- function(object, ...) fail("fitted values need a formula: state the fit with keel_nls")

predict.keel_result <- function(object, ...) fail("predictions need a formula: state the fit with keel_nls")
