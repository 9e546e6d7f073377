# Maximum likelihood: a program whose objective is known to be a log-likelihood, so that its curvature gives errors.

keel_mle <- function(par, fn, gr = NULL, ..., nobs = NA, control = list(), log = NULL, monitor = NULL) {
  require_class(fn, "function", "fn")
  if (length(nobs) != 1 || !(is.na(nobs) || is.numeric(nobs) && nobs > 0)) fail("nobs must be one positive number")
  given <- with_optim_scales(program_arguments(list(par = par, fn = fn, gr = gr, ...)), control)
  if (!is.null(given$arguments[["complementarity"]])) fail("keel_mle takes no complementarity: use keel")
  problem <- stated(keel_program, given$arguments)
  # R warns wherever a trial point is undefined, and Keel steps back. Only warnings at the estimates matter.
  result <- suppressWarnings(keel_solve(problem, control = given$control, log = log, monitor = monitor))
  problem$objective(result$par)
  sign <- if (given$arguments[["maximize"]]) -1 else 1
  figures <- list(
    log_likelihood = -sign * result$value, nobs = as.double(nobs), fixed = is_fixed(problem), call = match.call(),
    statement = c(list(constructor = keel_program, sign = sign), given)
  )
  errors <- if (has_converged(result)) suppressWarnings(likelihood_errors(forgiving(problem), result, sign))
  warn_unless_converged(result)
  structure(c(result, figures, errors), class = c("keel_mle", "keel_result"))
}

# The differences reach where the solve has not been. An error there must not cost the estimates, so it only makes
# the point undefined.
forgiving <- function(problem) {
  tried <- function(f, size) function(x) tryCatch(f(x), error = function(cause) rep(NaN, size))
  list(
    n = problem$n, m = problem$m, bounds = problem$bounds,
    objective = tried(problem$objective, 1), constraints = tried(problem$constraints, problem$m)
  )
}

# The inverse of the observed information: the Lagrangian's curvature, over the directions that are free.
likelihood_errors <- function(problem, result, sign) {
  x <- unname(result$par)
  free <- free_directions(problem, x, result$value)
  y <- unname(result$y) * free$active_rows
  lagrangian <- function(step) {
    at <- inside(problem, x + step)
    sign * (problem$objective(at) + if (any(y != 0)) sum((y * problem$constraints(at))[y != 0]) else 0)
  }
  center <- lagrangian(0)
  bend <- function(step) (lagrangian(step) - center) + (lagrangian(-step) - center)
  surface <- list(bend = bend, units = free$units, room = free$room, least = least_change(center))
  inverse <- if (!is.null(free) && surface$least < aimed_change / 2) inverse_curvature(surface, free$directions)
  if (is.null(inverse)) return(no_likelihood_errors(result$par, free$dimension))

  flat_directions <- ncol(free$directions) - ncol(inverse$steps)
  covariance <- tcrossprod(inverse$steps)
  covariance[inverse$undetermined, ] <- covariance[, inverse$undetermined] <- NaN
  diag(covariance)[inverse$undetermined] <- Inf
  errors <- structure(sqrt(diag(covariance)), names = names(result$par))
  list(
    standard_errors = errors, covariance = with_labels(covariance, names(result$par)),
    free_parameters = as.double(free$dimension - flat_directions),
    caveats = c(
      error_caveats(errors, is_fixed(problem), free$inequality),
      if (any(is.finite(free$room[inverse$undetermined]))) "a bound very near an estimate can also hide its curvature",
      short_of_maximum(lagrangian, inverse$steps, free$room)
    )
  )
}

no_likelihood_errors <- function(par, dimension) {
  list(
    standard_errors = par * NA, covariance = with_labels(matrix(NA_real_, length(par), length(par)), names(par)),
    free_parameters = as.double(c(dimension, NA)[1]),
    caveats = paste(
      "the likelihood has no smooth maximum at the estimates, so they have no errors:",
      "it is noisy, has a kink, is undefined nearby or still rises"
    )
  )
}

# A caveat if the Newton step is not negligible. Each of the steps is one standard error, so its length is the slope's.
short_of_maximum <- function(lagrangian, steps, room) {
  slope <- function(step) {
    share <- min(0.01, (room / abs(step))[step != 0])
    (lagrangian(share * step) - lagrangian(-share * step)) / (2 * share)
  }
  distance <- sqrt(sum(vapply(seq_len(ncol(steps)), function(j) slope(steps[, j]), 0)^2))
  if (isTRUE(distance > 0.05)) {
    paste("the estimates are about", signif(distance, 2), "standard errors from the maximum: solve again from them")
  }
}
