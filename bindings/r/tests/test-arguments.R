# Names, further arguments, optim's control names and the log.
library(keel)
options(warn = 2)
near <- function(found, expected) length(found) == length(expected) && all(abs(found - expected) < 1e-6)
solved_at <- function(result, expected) result$status == "solved" && near(result$par, expected)
fails_with <- function(text, code) grepl(text, tryCatch(code, keel_error = conditionMessage), fixed = TRUE)[1]
warns_with <- function(text, code) grepl(text, tryCatch(code, keel_warning = conditionMessage), fixed = TRUE)[1]
start <- c(a = 0, b = 0)
offset <- function(p) c(p[["a"]] - 3, p[["b"]] - 2)
distance <- function(p) sum(offset(p)^2)
nearest <- function(...) keel(start, distance, ...)

# The likeliest mean of a normal sample is its own, whatever the deviation. That is sqrt(2) unless a bound holds it.
normal <- function(p, sample) -sum(dnorm(sample, p["mu"], p["sd"], log = TRUE))
stopifnot(
  solved_at(keel(c(mu = 1, sd = 30), normal, sample = 1:5, lower = c(sd = 20, mu = 0)), c(3, 20)),
  solved_at(keel(c(mu = -9, sd = 30), normal, sample = -(1:5), lower = c(sd = 0.1)), c(-3, sqrt(2)))
)

# Each kind of problem matches its bounds by name.
capped <- c(b = 1, a = 5)
stopifnot(
  solved_at(keel_solve(keel_least_squares(start, offset, upper = capped)), c(3, 1)),
  solved_at(keel_solve(keel_variational(start, offset, upper = capped)), c(3, 1)),
  solved_at(keel_solve(keel_system(start, offset, upper = c(b = 2.5, a = 5))), c(3, 2)),
  solved_at(keel_solve(keel_set_bounds(keel_program(start, distance), upper = c(b = 1))), c(3, 1)),
  solved_at(nearest(upper = c(a = 5, 1)), c(3, 1)), solved_at(keel(0:1, function(x) -sum(x), upper = capped), c(1, 5)),
  fails_with("upper names \"c\", which is not among a, b", nearest(upper = c(b = 1, c = 2))),
  fails_with("all of its values or none", nearest(upper = c(b = 1, 2))),
  fails_with("\"b\" twice", nearest(upper = c(b = 1, b = 2))),
  fails_with("more than one", keel(c(a = 1, a = 2), sum, lower = c(a = 0))),
  warns_with("to all of them", nearest(upper = quantile(0:2, 0.5))),
  warns_with("by position", nearest(upper = c(x = 1, y = 2))),
  solved_at(suppressWarnings(nearest(upper = quantile(0:2, 0.5))), c(1, 1))
)

# So does all else that has a value for each variable, row or residual. The rows hold a at 1 and b at 0.
rows <- function(p) c(first = p["a"], second = p["b"])
solver <- keel_solver(keel_program(start, distance,
  constraints = rows, constraint_upper = c(second = 0, first = 1), linear_rows = c("second", "first")
))
result <- keel_solve(solver)
mean_of <- function(weights) keel_solve(keel_least_squares(0, function(x) x - c(u = 0, v = 4), weights = weights))
stopifnot(
  solved_at(result, c(1, 0)), near(keel_sensitivity(solver, row_shifts = c(second = 1))$dx, c(0, 1)),
  near(keel_sensitivity_transpose(solver, c(b = 1), variable_gradient = FALSE)$row_gradient, c(0, 1)),
  keel_result(keel_set_start(solver, c(b = 7, a = 8)))$par == c(8, 7),
  fails_with("par has no value for \"a\"", keel_set_start(solver, c(b = 7))),
  solved_at(nearest(constraints = rows, constraint_lower = c(second = 4), constraint_upper = c(first = 1)), c(1, 4)),
  fails_with("names the row \"first\"", nearest(constraints = rows, constraint_upper = c(second = 1))),
  fails_with("sizes[2] is -1", nearest(variable_scales = c(b = -1))),
  fails_with("sizes[2] is -1", nearest(constraints = rows, constraint_scales = c(second = -1))),
  solved_at(mean_of(c(v = 3, u = 1)), 3),
  solved_at(keel_solve(keel_system(start, offset, set = keel_ball(0.5, c(b = 2, a = 3)))), c(3, 2)),
  solved_at(nearest(constraints = function(p) c(gap = p["b"]), lower = 0, complementarity = list("gap", "a")), c(3, 0))
)

# Rows keep the names that they would have if the variables had none. A derivative's names mean nothing.
row_names <- function(f) names(keel_result(keel_solver(keel_program(start, constraints = f)))$y)
for (f in list(
  function(x) c(total = x[1] + x[2], x[1] * 2), function(x) c(x[1], x[1] - x[2]), function(x) c(limit = x),
  function(x) c(sum.a = sum(x), b = prod(x)), function(x) c(a = x[2], most.of.b = x[2]), sum
)) {
  stopifnot(identical(row_names(f), names(f(c(0, 0)))))
}
stopifnot(solved_at(keel(start, prod, function(x) c(x[2], x[1]), lower = c(-2, 1), upper = c(-1, 3)), c(-2, 3)))

# Each function gets the further arguments that it takes, also those that look like the start of one of Keel's.
result <- keel(start, function(p, x, m) m * sum((p - x)^2), function(p, ...) 2 * list(...)$m * (p - list(...)$x),
  hessian = function(x, weight, y, m) diag(2 * m * weight, length(x[c("a", "b")])),
  constraints = sum, constraint_upper = 2, x = c(3, 2), m = 5
)
shifted <- function(theta, ...) theta - list(...)$t
stopifnot(
  solved_at(result, c(1.5, 0.5)), near(result$y, 15),
  solved_at(keel_solve(keel_system(start, shifted, t = 1:2)), 1:2),
  solved_at(keel_solve(keel_variational(start, shifted, t = 1:2)), 1:2),
  solved_at(keel_solve(keel_least_squares(start, shifted, t = 1:2)), 1:2),
  solved_at(keel(0, function(x, code) (x - length(code))^2, code = quote(stop(1, 2))), 3),
  solved_at(keel(start, distance, NULL, 4, 5), c(4, 4)), solved_at(nearest(low = 4), c(4, 4)),
  fails_with("unused argument lowr", nearest(lowr = 4, constraints = sum)),
  fails_with("Keel picks a method", nearest(method = "BFGS")), fails_with("keel_mle", nearest(hessian = TRUE))
)

# optim's control.
stopifnot(
  nearest(control = list(maxit = 0))$status == "iteration limit",
  solved_at(keel(start, function(p) -distance(p), control = list(fnscale = -1), hessian = FALSE), c(3, 2)),
  solved_at(nearest(control = list(fnscale = 10, parscale = c(3, 2))), c(3, 2)),
  fails_with("sizes[1] is -3", nearest(control = list(parscale = c(-3, 2)))),
  fails_with("either parscale or variable_scales", nearest(variable_scales = 1, control = list(parscale = 1))),
  fails_with("not zero", nearest(control = list(fnscale = 0))),
  fails_with("in place of reltol, use the option tolerance", nearest(control = list(reltol = 1e-10))),
  fails_with("maximize", keel_solve(keel_program(start, distance), control = list(fnscale = -1)))
)

# Setting the verbosity prints, unless the log goes elsewhere.
printed <- function(...) length(capture.output(invisible(nearest(...))))
file <- tempfile()
writeLines("verbosity 2", file)
whole <- printed(log = TRUE)
stopifnot(
  printed() == 0, printed(control = list(verbosity = 1)) %in% seq_len(whole - 1),
  printed(control = list(verbosity = 2)) == whole, printed(control = list(options_file = file)) == whole,
  printed(control = list(trace = 1)) == whole, printed(control = list(trace = FALSE)) == 0,
  printed(control = list(verbosity = 2), log = FALSE) == 0, printed(control = list(verbosity = 2), log = nchar) == 0
)
