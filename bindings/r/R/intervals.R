# Confidence intervals: from the standard errors, or from the profile of the likelihood.

confint.keel_result <- function(object, parm = NULL, level = 0.95, method = NULL, ...) {
  chkDots(...)
  require_errors(object, "confidence intervals")
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    fail("level must be one number between 0 and 1")
  }
  can_profile <- !is.null(object[["statement"]]) && (is_likelihood(object) || object$loss == "squares")
  method <- if (is.null(method)) c("wald", "profile")[1 + can_profile] else match.arg(method, c("profile", "wald"))
  if (method == "profile" && !can_profile) fail("a profile needs a keel_mle, or a keel_nls with the loss squares")
  chosen <- chosen_variables(parm, object$par, "parm")
  tails <- c(1 - level, 1 + level) / 2
  cutoff <- if (freedom_of(object) > 0) stats::qt(tails[2], freedom_of(object)) else NA
  raise_caveats(object)
  limits <- if (method == "profile") {
    profile_limits(object, chosen, cutoff)
  } else {
    object$par[chosen] + outer(usable_errors(object)[chosen], c(-cutoff, cutoff))
  }
  percents <- paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3), "%")
  matrix(limits, ncol = 2, dimnames = list(names(object$par)[chosen], percents))
}

profile_limits <- function(object, chosen, cutoff) {
  # The caveats of the arguments were given when the fit was made.
  problem <- suppressWarnings(stated(object$statement$constructor, object$statement$arguments))
  problem$wants_errors <- FALSE
  bounds <- problem$bounds
  if (is_likelihood(object) && !isTRUE(abs(problem$objective(object$par) - object$value) < aimed_change)) {
    fail("the likelihood is not what it was at these estimates. Have its data changed since the fit?")
  }
  solver <- keel_solver(problem, object$statement$control, log = FALSE)
  limit <- function(j, side) {
    if (object$fixed[j] || identical(object[["residual_deviation"]], 0)) return(object$par[[j]])
    if (is.infinite(object$standard_errors[j])) return(NA_real_)
    room <- abs(c(bounds$lower[j], bounds$upper[j])[1 + (side > 0)] - object$par[[j]])
    depth <- function(distance) profile_depth(object, solver, bounds, j, side * distance)
    guess <- cutoff * usable_errors(object)[[j]]
    distance <- crossing_of(depth, cutoff, if (is.na(guess)) 1e-4 * max(abs(object$par[[j]]), 1e-4) else guess, room)
    if (is.na(distance)) {
      caution("the profile of ", labels_of(object$par)[j], " gives no ", if (side < 0) "lower" else "upper", " limit")
    }
    min(max(object$par[[j]] + side * distance, bounds$lower[j]), bounds$upper[j])
  }
  cbind(vapply(chosen, limit, 0, -1), vapply(chosen, limit, 0, 1))
}

# The root of twice the log-likelihood that is lost when variable j is shifted and the others are fitted again. It is
# Inf if the constraints forbid the shift, and NA if that fit fails.
profile_depth <- function(object, solver, bounds, j, shift) {
  at <- min(max(object$par[[j]] + shift, bounds$lower[j]), bounds$upper[j])
  keel_set_bounds(solver$problem, replace(bounds$lower, j, at), replace(bounds$upper, j, at))
  # The covariance says how the others follow. Where that start fails, they start from their estimates.
  following <- if (is.null(object[["covariance"]])) 0 else object$covariance[, j] / object$covariance[j, j]
  following[!is.finite(following)] <- 0
  for (start in list(object$par + shift * following, object$par)) {
    refit <- suppressWarnings(keel_solve(keel_set_start(solver, start)))
    if (has_converged(refit)) break
  }
  if (!has_converged(refit)) return(if (refit$status == "infeasible") Inf else NA)
  variance <- if (is_likelihood(object)) 1 else object$residual_deviation^2
  lost <- object$statement$sign * (refit$value - object$value) / variance
  if (lost < -aimed_change) {
    found <- paste(labels_of(refit$par), "=", signif(refit$par, 7))
    fail("the profile has found a better fit, so start again from ", toString(found, width = 200))
  }
  sqrt(2 * max(lost, 0))
}

# The distance at which depth() reaches the cutoff, all the room if it does not, or NA if that cannot be found.
crossing_of <- function(depth, cutoff, distance, room) {
  if (room == 0) return(0)
  failed <- FALSE
  excess <- function(at) {
    found <- depth(at)
    failed <<- failed || is.na(found)
    min(found - cutoff, cutoff, na.rm = TRUE)
  }
  near <- c(at = 0, excess = -cutoff)
  for (trial in 1:12) {
    far <- c(at = min(distance, room), excess = excess(min(distance, room)))
    if (far[["excess"]] >= 0) {
      root <- stats::uniroot(
        excess, c(near[["at"]], far[["at"]]),
        f.lower = near[["excess"]], f.upper = far[["excess"]], tol = 1e-6 * far[["at"]]
      )
      # The search may have closed in on the place where the fits begin to fail.
      return(if (failed && abs(root$f.root) > 1e-3) NA_real_ else root$root)
    }
    if (distance >= room) return(room)
    near <- far
    distance <- distance * min(max(1.2 * cutoff / (far[["excess"]] + cutoff), 2), 100)
  }
  NA_real_
}
