# Pictures of a solve, and of a fit from a formula.

plot.keel_result <- function(x, xlab = "iteration", ylab = "error", ...) {
  if (nrow(x$history) == 0) fail("there is nothing to plot: the solve did not get past its start")
  errors <- pmax(as.matrix(x$history[measures]), .Machine$double.eps)
  graphics::matplot(x$history$iteration, errors, type = "b", log = "y", pch = 1:3, xlab = xlab, ylab = ylab, ...)
  graphics::legend("bottomleft", measures, col = 1:3, lty = 1:3, pch = 1:3, bty = "n")
  invisible(x)
}

plot.keel_nls <- function(x, which = NULL, ...) {
  model <- x$formula_model
  predictor <- predictors_of(model)
  has_curve <- length(model$formula) == 3 && length(predictor) == 1 && is.vector(model$frame[[predictor]], "numeric")
  if (is.null(which)) which <- if (has_curve) "fit" else "residuals"
  which <- match.arg(which, c("fit", "residuals", "convergence"))
  if (which == "convergence") return(plot.keel_result(x, ...))
  if (which == "residuals") {
    scatter(x$fitted.values, x$residuals * sqrt(weights_of(x)), "fitted value", "residual", ...)
    graphics::abline(h = 0, lty = 2)
  } else {
    if (!has_curve) fail("a curve needs a response and one numeric predictor: use which = \"residuals\"")
    observed <- model$frame[[predictor]]
    scatter(observed, model$response, predictor, deparse1(model$formula[[2]]), ...)
    graphics::lines(curve_of(x, predictor, observed, graphics::par("xlog")))
  }
  invisible(x)
}

# The user's own xlab and ylab replace the labels.
scatter <- function(across, up, across_label, up_label, ..., xlab = across_label, ylab = up_label) {
  graphics::plot(across, up, xlab = xlab, ylab = ylab, ...)
}

curve_of <- function(fit, predictor, observed, logarithmic) {
  grid <- function(ends) seq(min(ends), max(ends), length.out = 200)
  at <- if (logarithmic) exp(grid(log(observed[observed > 0]))) else grid(observed)
  list(x = at, y = predict(fit, structure(list(at), names = predictor)))
}
