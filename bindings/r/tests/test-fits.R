# Fits and sensitivities. By the normal equations, the line through these points is 1.4 + 0.8 t. Its squares add up to
# 3.6, so the variance is 3.6 / 3, and the inverse of J'J is [0.6, -0.2; -0.2, 0.1].
library(keel)
times <- 0:4
measured <- c(p = 1, q = 3, r = 2, s = 5, t = 4)
misfit <- function(x) x[1] + x[2] * times - measured
line <- function(..., fn = misfit) keel_least_squares(c(a = 0, b = 0), fn, ...)
near <- function(found, expected, by = 1e-6) length(found) == length(expected) && all(abs(found - expected) < by)
fails_with <- function(text, code) grepl(text, tryCatch(code, keel_error = conditionMessage), fixed = TRUE)[1]
shows <- function(text, value) any(grepl(text, capture.output(print(value))))
is_fit <- function(result, estimates, squares, freedom, inverse) {
  variance <- squares / freedom
  all(
    result$status == "solved", near(result$par, estimates), identical(result$degrees_of_freedom, freedom),
    near(result$residual_deviation^2, variance), near(keel_covariance(result), variance * inverse),
    near(result$standard_errors, sqrt(variance * inverse[c(1, 4)]))
  )
}
is_regression <- function(result) is_fit(result, c(1.4, 0.8), 3.6, 3, c(0.6, -0.2, -0.2, 0.1))

# A regression, with each kind of Jacobian.
solver <- keel_solver(line())
result <- keel_solve(solver)
design <- cbind(1, times)
stopifnot(
  is_regression(result), is_regression(keel_solve(line(function(x) design))),
  is_regression(keel_solve(line(function(x) Matrix::Matrix(design, sparse = TRUE), design))),
  is_regression(keel_solve(line(jacobian_pattern = design))), is_regression(unserialize(serialize(result, NULL))),
  near(residuals(result), c(0.4, -0.8, 1, -1.2, 0.6)), identical(names(result$residuals), names(measured)),
  identical(names(result$standard_errors), c("a", "b")), keel_figure(solver, "residuals") == 5,
  near(keel_covariance(solver, 2:1), c(0.12, -0.24, -0.24, 0.72)), near(keel_covariance(solver, "b"), 0.12),
  near(keel_covariance(result, 2:1), keel_covariance(solver, c("b", "a"))),
  identical(dimnames(keel_covariance(result, 2)), list("b", "b")), length(keel_covariance(solver, integer())) == 0,
  shows("^b +0.8 +0.34641", result), shows("Residual deviation: 1.095445 on 3 degrees of freedom", result),
  shows("Std. Error", summary(result)), shows("Median", summary(result)),
  !shows("rows|Objective|bounds", summary(result)), shows("fit with 2 variables, 5 residuals", solver)
)

# R's own fits.
weights <- c(1, 4, 0, 2, 0.5)
weighted <- keel_solve(line(weights = weights))
linear <- lm(measured ~ times, weights = weights)
treated <- Puromycin[Puromycin$state == "treated", ]
kinetics <- keel_solve(keel_least_squares(c(200, 0.1), function(x) {
  x[1] * treated$conc / (x[2] + treated$conc) - treated$rate
}))
nonlinear <- nls(rate ~ top * conc / (half + conc), treated, c(top = 200, half = 0.1), nls.control(tol = 1e-7))
stopifnot(
  near(weighted$par, coef(linear)), near(weighted$covariance, vcov(linear)),
  near(weighted$residuals, -residuals(linear)), near(weighted$residual_deviation, sigma(linear)),
  weighted$degrees_of_freedom == df.residual(linear),
  near(kinetics$par / coef(nonlinear), c(1, 1)), near(kinetics$covariance / vcov(nonlinear), rep(1, 4), 1e-5),
  near(kinetics$residual_deviation, sigma(nonlinear)), kinetics$degrees_of_freedom == df.residual(nonlinear)
)

# With the slope held at 0.5 the intercept is a mean. Through (1, 2), it is a regression of y - 2 on t - 1.
through <- keel_solve(line(constraints = function(x) c(through = sum(x) - 2), linear_rows = 1))
tangled <- keel_solve(keel_least_squares(c(0, 0, 0), function(x) misfit(c(x[1] + x[3], x[2]))))
stopifnot(
  is_fit(keel_solve(line(upper = c(Inf, 0.5))), c(2, 0.5), 4.5, 4, c(0.2, 0, 0, 0)),
  is_fit(through, c(17, 13) / 15, 56 / 15, 4, c(1, -1, -1, 1) / 15), shows("through", summary(through)),
  is_fit(keel_solve(line(constraints = sum, constraint_upper = 2)), c(17, 13) / 15, 56 / 15, 4, c(1, -1, -1, 1) / 15),
  is_regression(keel_solve(line(constraints = sum, constraint_upper = 9))),
  tangled$standard_errors[c(1, 3)] == Inf, near(tangled$standard_errors[2]^2, 0.12), is.nan(tangled$covariance[1, 2])
)

# A robust location is where the losses' slopes add up to zero. Under Huber's loss that is 4 x = 2 + scale.
sample <- c(0.25, 0.5, 0.5, 0.75, 100)
location <- keel_least_squares(0, function(x) x - sample, loss = "huber", loss_scale = 3)
root_of <- function(slope) uniroot(function(x) sum(slope((x - sample) / 2)), c(0, 2), tol = 1e-12)$root
stopifnot(
  near(keel_solve(location)$par, 1.25), near(keel_solve(keel_set_loss(location, "huber"))$par, 0.75),
  near(keel_solve(keel_set_loss(location, "soft-l1", 2))$par, root_of(function(r) r / sqrt(1 + r^2))),
  near(keel_solve(keel_set_loss(location, "cauchy", 2))$par, root_of(function(r) r / (1 + r^2))),
  near(keel_solve(keel_set_loss(location, "squares"))$par, mean(sample)),
  near(keel_solve(keel_set_weights(location, c(1, 1, 1, 1, 0)))$par, 0.5),
  near(keel_solve(keel_set_weights(location, NULL))$par, mean(sample))
)

# Each of 501 variables is measured as 1 above and 1 below itself, so the variance is 2, and that of a mean is 1.
pairs <- rep(1:501, 2)
solver <- keel_solver(keel_least_squares(numeric(501), function(x) x[pairs] - pairs + rep(c(1, -1), each = 501),
                                         function(x) rep(1, 1002), list(1:1002, pairs)))
large <- keel_solve(solver)
stopifnot(
  near(large$standard_errors, rep(1, 501)), fails_with("pass the solver", keel_covariance(large, 1)),
  near(keel_covariance(solver, c(501, 1)), diag(2))
)

# Results without errors.
solver <- keel_solver(line(), list(max_iterations = 0))
unstarted <- keel_result(solver)
stopped <- keel_solve(solver)
counted <- keel_solve(line(), control = list(max_evaluations = 1))
watched <- keel_solve(line(), monitor = function(solver) is.null(keel_result(solver)$residuals))
stopifnot(
  is.null(unstarted$residuals), shows("No standard errors", summary(unstarted)),
  stopped$status == "iteration limit", near(stopped$residuals, -measured), is.null(stopped$standard_errors),
  is.null(stopped$degrees_of_freedom), grepl("max_iterations", stopped$message), shows("not converged", stopped),
  fails_with("not converged", keel_covariance(stopped)), fails_with("converged", keel_covariance(solver)),
  fails_with("converged", keel_figure(solver, "degrees_of_freedom")),
  counted$status == "iteration limit", is.null(counted$standard_errors),
  watched$status == "interrupted", near(watched$residuals, misfit(watched$par)),
  keel_solve(line(fn = function(x) rep(NaN, 5)))$status == "undefined start",
  shows("not estimated", keel_solve(line(standard_errors = FALSE)))
)

# Whatever reads a fit may be the first to call its function after the solve, and passes on that function's error.
broken <- FALSE
fragile <- function(x) if (broken) stop("no data") else misfit(x)
readers <- list(
  keel_result, keel_covariance, keel_diagnose,
  function(solver) keel_figure(solver, "residual_deviation"), function(solver) keel_figure(solver, "degrees_of_freedom")
)
for (read in readers) {
  solver <- keel_solver(line(fn = fragile, standard_errors = FALSE))
  keel_solve(solver)
  keel_sensitivity(solver) # Its differences displace the values that the library remembers.
  invisible(gc())
  broken <- TRUE
  stopifnot(identical(tryCatch(read(solver), error = conditionMessage), "no data"))
  broken <- FALSE
  stopifnot(near(keel_figure(solver, "residual_deviation")^2, 1.2))
}
solver <- keel_solver(line(fn = fragile), monitor = function(solver) !(broken <<- TRUE))
stopifnot(
  identical(tryCatch(keel_solve(solver), error = conditionMessage), "no data"),
  keel_result(solver)$status == "interrupted"
)
broken <- FALSE

stopifnot(
  fails_with("weights must be numeric of length 5", line(weights = 1:4)),
  fails_with("weights[2]", line(weights = c(1, -1, 1, 1, 1))),
  fails_with("huber", line(loss = "absolute")), fails_with("loss must be one string", line(loss = 1)),
  fails_with("loss_scale must be one number", line(loss_scale = 1:2)),
  fails_with("positive", line(loss = "huber", loss_scale = 0)),
  fails_with("one or more residuals", line(fn = function(x) numeric())),
  fails_with("5 by 2", keel_solve(line(function(x) t(design)))),
  fails_with("variables[1] is 0", keel_covariance(result, 0)), fails_with("named c", keel_covariance(result, "c")),
  fails_with("does not apply", keel_set_weights(keel_program(1), 1:2)),
  fails_with("of a fit", keel_covariance(keel(1, function(x) x^2)))
)

# The least ((x1 - p)^2 + x2^2) / 2 with x1 + x2 = b has x1 = (b + p) / 2 and x2 = -y = z3 = (b - p) / 2.
quadratic <- function(...) {
  keel_solver(keel_program(c(u = 0, v = 0, p = 1), function(x) ((x[1] - x[3])^2 + x[2]^2) / 2, ...,
    lower = c(-Inf, -Inf, 1), upper = c(Inf, Inf, 1), constraint_jacobian = function(x) c(1, 1, 0),
    constraints = function(x) c(total = x[1] + x[2]), constraint_lower = 3, constraint_upper = 3
  ))
}
solver <- quadratic(
  function(x) c(x[1] - x[3], x[2], x[3] - x[1]),
  hessian = function(x, weight, y) if (broken) stop("no data") else weight * matrix(c(1, 0, -1, 0, 1, 0, -1, 0, 1), 3)
)
stopifnot(fails_with("until a solve", keel_sensitivity(solver, row_shifts = 1)))
for (read in list(keel_sensitivity, keel_sensitivity_transpose)) {
  keel_solve(solver)
  broken <- TRUE
  stopifnot(identical(tryCatch(read(solver), error = conditionMessage), "no data"))
  broken <- FALSE
}
differenced <- quadratic()
stopifnot(
  near(unlist(keel_sensitivity(solver, c(0, 0, 2))), c(1, -1, 2, 1, 0, 0, -1)),
  near(unlist(keel_sensitivity(solver, row_shifts = 2)), c(1, 1, 0, -1, 0, 0, 1)),
  near(keel_sensitivity(solver, row_shifts = 2)$dy["total"], -1),
  near(unlist(keel_sensitivity_transpose(solver, c(0, 1, 0), 3)), c(0, 0, 1, -1)),
  near(keel_sensitivity_transpose(solver, z_weights = c(0, 0, 2))$variable_gradient["p"], -1),
  fails_with("variable_shifts must be numeric of length 3", keel_sensitivity(solver, 1:2)),
  fails_with("y_weights must be numeric of length 1", keel_sensitivity_transpose(solver, y_weights = 1:2)),
  keel_solve(differenced)$status == "solved", fails_with("fixed", keel_sensitivity_transpose(differenced, c(0, 1, 0))),
  near(unlist(keel_sensitivity_transpose(differenced, c(0, 1, 0), variable_gradient = FALSE)), 0.5)
)
