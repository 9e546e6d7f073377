# The least |x|^2 / 2 with x1 x2^2 = 2 has, by Lagrange's conditions, x = (1, sqrt 2) and the multiplier -1/2.
library(keel)
best <- c(1, sqrt(2))
near <- function(found, expected) length(found) == length(expected) && all(abs(found - expected) < 1e-6)
solved_at <- function(result, expected) result$status == "solved" && near(result$par, expected)
fails_with <- function(text, code) {
  grepl(text, tryCatch(code, keel_error = conditionMessage), fixed = TRUE)
}
half_square <- function(x) sum(x^2) / 2
degenerate <- function(fn = half_square) {
  keel_program(c(a = 2, b = 3), fn, identity,
    constraints = function(x) c(once = 1, twice = 2, thrice = 3) * (x[1] * x[2]^2 - 2),
    constraint_jacobian = function(x) outer(1:3, c(x[2]^2, 2 * x[1] * x[2])),
    hessian = function(x, weight, y) diag(weight, 2) + 2 * sum(1:3 * y) * matrix(c(0, x[2], x[2], x[1]), 2)
  )
}

# A degenerate program, and how its result is shown.
solver <- keel_solver(degenerate())
result <- keel_solve(solver)
diagnosis <- keel_diagnose(solver)
pdf(NULL)
stopifnot(
  solved_at(result, best), near(sum(1:3 * result$y), -0.5), near(result$value, 1.5), result$convergence == 0,
  names(result$par) == c("a", "b"), diagnosis$dependencies == 1, diagnosis$violations == 0,
  any(grepl("twice", diagnosis$report)), keel_check_derivatives(solver)$errors == 0,
  keel_check_derivatives(keel_program(1, half_square, function(x) 2 * x))$errors == 1,
  any(grepl("thrice", capture.output(summary(result)))), grepl("solved", capture.output(result)[1]),
  identical(plot(result), result), par("ylog"), result$history$iteration == 0:result$iterations,
  solved_at(keel(1.5, half_square, lower = 1, upper = 2, maximize = TRUE), 2)
)

# Error estimates are small and cover the errors. Without a solution they are infinite.
unfinished <- keel_solve(degenerate(), control = list(max_iterations = 0))
mean_fit <- keel_solve(keel_least_squares(c(level = 0), function(x) x - c(1, 2, 6)))
stopifnot(
  identical(unfinished$error_estimates, c(a = Inf, b = Inf)), identical(unfinished$error_estimate, Inf),
  identical(names(mean_fit$error_estimates), "level"), length(result$error_estimates) == 2,
  identical(result$error_estimate, keel_figure(solver, "error_estimate")),
  abs(result$par - best) <= 10 * result$error_estimates + 1e-15,
  abs(mean_fit$par - 3) <= 10 * mean_fit$error_estimates + 2e-15,
  result$error_estimates >= 0, result$error_estimates < 1e-7, result$error_estimate < 1e-7,
  mean_fit$error_estimates < 1e-6
)

# The Hessian as a product. Its last call is near the solution, which shows that its arguments come in order.
latest <- NULL
with_product <- function(product) {
  keel(c(1.2, 1.6), half_square, identity,
    constraints = function(x) x[1] * x[2]^2 - 2, constraint_jacobian = function(x) c(x[2]^2, 2 * x[1] * x[2]),
    hessian_product = product
  )
}
result <- with_product(function(x, weight, y, v) {
  latest <<- c(x, y / weight)
  weight * v + 2 * y * c(x[2] * v[2], x[2] * v[1] + x[1] * v[2])
})
stopifnot(
  solved_at(result, best), length(latest) == 3, abs(latest - c(best, -0.5)) < 1e-2,
  fails_with("hessian_product must return 2 numbers", with_product(function(x, weight, y, v) 1))
)

# Systems over sets. The last three sets hold only the root -1.
ratios <- function(x) c(x[1] - 2 * x[2], x[2] - 3 * x[3])
root_in <- function(set) keel_solve(keel_system(1, function(x) x^2 - 1, set = set))
stopifnot(
  solved_at(keel_solve(keel_system(c(1, 1, 8), ratios, set = keel_simplex(10))), c(6, 3, 1)),
  solved_at(keel_solve(keel_system(c(0.5, 0, 0.5), ratios, set = keel_spectrahedron(2))), c(6, 3, 1) / 7),
  solved_at(root_in(keel_ball(1.5, -2)), -1),
  solved_at(root_in(keel_projection(function(x) min(x, -0.5))), -1),
  solved_at(root_in(keel_linear_oracle(function(d) if (d > 0) -3 else -0.5)), -1)
)

# A complementarity problem, and a variational one whose solution is the point of K nearest the origin.
result <- keel_solve(keel_variational(c(3, 3), function(x) c(2 * x[1] + x[2] - 2, 2 * x[2] + 1), lower = 0))
stopifnot(solved_at(result, c(1, 0)), near(result$z, c(0, -1)))
result <- keel_solve(keel_variational(c(3, 0), identity, constraints = sum, constraint_lower = 2, linear_rows = 1))
stopifnot(solved_at(result, c(1, 1)), near(result$y, -1))

# Complementarity in a program, whose parts may be named in any order.
paired <- function(pairs) {
  keel(c(0, 0), function(x) sum((x - c(2, -1))^2),
    constraints = function(x) x[1], lower = c(-Inf, 0), complementarity = pairs
  )
}
refuses <- function(pairs, cause) grepl(cause, tryCatch(paired(pairs), error = conditionMessage)[[1]])
stopifnot(
  solved_at(paired(list(1, 2)), c(2, 0)), solved_at(paired(list(variables = 2, rows = 1)), c(2, 0)),
  refuses(c(1, 2), "list"), refuses(list(1, 1:2), "as many"), refuses(list(1, 3), "outside 1 to 2"),
  refuses(list(row = 1, column = 2), "rows and variables")
)

# Typical sizes, for each kind of problem. One number stands for all, so the library's message is about the first.
sized <- function(...) keel(c(3, 0), half_square, constraints = sum, constraint_lower = 2, ...)
sized_system <- function(...) keel_solve(keel_system(c(1, 1, 8), ratios, set = keel_simplex(10), ...))
sized_variational <- function(...) {
  keel_solve(keel_variational(c(3, 0), identity, constraints = sum, constraint_lower = 2, ...))
}
stopifnot(
  solved_at(sized(variable_scales = c(2, 0), constraint_scales = 2L, objective_scale = 0.5), c(1, 1)),
  solved_at(sized_system(variable_scales = 4, constraint_scales = c(6, 3)), c(6, 3, 1)),
  solved_at(sized_variational(variable_scales = 2, constraint_scales = 2), c(1, 1)),
  fails_with("variable_scales must be numeric of length 2", sized(variable_scales = 1:3)),
  fails_with("constraint_scales must be numeric of length 2", sized_system(constraint_scales = 1:3)),
  fails_with("objective_scale must be numeric of length 1", sized(objective_scale = 1:2)),
  fails_with("objective_scale: size is -1", sized(objective_scale = -1)),
  fails_with("variable_scales: sizes[2] is NaN", sized(variable_scales = c(1, NA))),
  fails_with("constraint_scales is given without constraints", keel(1, half_square, constraint_scales = 1))
)
for (solve in list(sized, sized_system, sized_variational)) {
  stopifnot(
    fails_with("variable_scales: sizes[1] is -2", solve(variable_scales = -2)),
    fails_with("constraint_scales: sizes[1] is -3", solve(constraint_scales = -3))
  )
}

# Stepping, the monitor and options.
solver <- keel_solver(degenerate(), list(method = "interior", scaling = FALSE))
steps <- 0
while (keel_step(solver)) stopifnot(keel_figure(solver, "iterations") == (steps <- steps + 1))
stopifnot(steps > 1, solved_at(keel_result(solver), best))
stopifnot(subset(keel_options(solver), name == "scaling")$value == "no")
result <- keel_solve(degenerate(), monitor = function(solver) keel_figure(solver, "iterations") == 1)
stopifnot(result$status == "interrupted", result$iterations == 1, keel_solve(keel_interrupt(solver))$convergence == 7)

# An error in any callback arrives as itself, and the solver can be used again.
original <- errorCondition("mine", class = "my_error")
armed <- TRUE
raise <- function(x) if (armed) stop(original) else half_square(x)
caught <- function(code) identical(tryCatch(code, my_error = identity), original)
solver <- keel_solver(degenerate(raise))
stopifnot(
  caught(keel_solve(solver)), keel_result(solver)$status == "interrupted", caught(keel_check_derivatives(solver)),
  caught(keel_solve(degenerate(), log = raise)), caught(keel_solve(degenerate(), monitor = raise)),
  caught(keel(1, function(x) keel(1, raise)$value))
)
armed <- FALSE
stopifnot(solved_at(keel_solve(solver), best))

# So does Ctrl-C.
solver <- keel_solver(degenerate(function(x) {
  tools::pskill(Sys.getpid(), tools::SIGINT)
  half_square(x)
}))
stopifnot(tryCatch(keel_solve(solver), interrupt = function(e) "ended") == "ended")
stopifnot(keel_result(solver)$status == "interrupted")

# Bad input is named.
stopifnot(
  fails_with("fn must return 1 number, but returned character", keel(1, function(x) "a")),
  fails_with("gr must return 2 numbers, but returned numeric (length 1)", keel(1:2, half_square, sum)),
  fails_with("jacobian must return a numeric 2 by 3", keel_solve(keel_system(1:3, ratios, function(x) diag(2)))),
  fails_with("outside its pattern", keel_solve(keel_system(1:2, identity, function(x) diag(2), list(1, 1)))),
  fails_with("lower must be numeric of length 2", keel(1:2, half_square, lower = 1:3)),
  fails_with("tolerance", keel(1, half_square, control = list(tolerence = 1))),
  fails_with("own callback", keel_solve(degenerate(), monitor = keel_solve)),
  keel(1, function(x) NA)$convergence == 8
)

# A nested solve, and forced collection. Compiling under gctorture would take minutes.
stopifnot(solved_at(keel(3, function(x) (x - root_in(keel_ball(1.5, -2))$par)^2), -1))
invisible(compiler::enableJIT(0))
solver <- keel_solver(degenerate(), list(max_iterations = 1))
failing <- keel_solver(degenerate(raise))
armed <- TRUE
invisible(gctorture2(50))
result <- keel_solve(solver)
intact <- caught(keel_solve(failing))
invisible(gctorture2(0))
stopifnot(intact, identical(result$par, keel_solve(degenerate(), list(max_iterations = 1))$par))
solver <- keel_solver(keel_program(1, half_square, identity))
invisible(gctorture(TRUE))
checked <- keel_check_derivatives(solver)
invisible(gctorture(FALSE))
stopifnot(checked$errors == 0)

# Nothing holds a solver after an error.
collected <- FALSE
invisible(reg.finalizer(failing$handle, function(handle) collected <<- TRUE))
rm(failing)
invisible(gc())
stopifnot(collected)

# A sparse program, with that row once for each pair of variables. It is last because Matrix slows the collector.
odd <- seq(1, 19, by = 2)
even <- odd + 1
jacobian <- function(x) Matrix::sparseMatrix(c(1:10, 1:10), c(odd, even), x = c(x[even]^2, 2 * x[odd] * x[even]))
hessian <- function(x, weight, y) {
  values <- c(rep(weight, 10), 2 * y * x[even], weight + 2 * y * x[odd])
  Matrix::sparseMatrix(c(odd, odd, even), c(odd, even, even), x = values, symmetric = TRUE)
}
problem <- keel_program(2 + 1:20 / 100, half_square, identity,
  constraints = function(x) x[odd] * x[even]^2 - 2,
  constraint_jacobian = jacobian, constraint_jacobian_pattern = jacobian(rep(1, 20)),
  hessian = hessian, hessian_pattern = list(c(odd, odd, even), c(odd, even, even))
)
result <- keel_solve(problem)
stopifnot(solved_at(result, rep(best, 10)), near(result$y, rep(-0.5, 10)), keel_check_derivatives(problem)$errors == 0)
