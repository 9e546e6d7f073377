# The convex sets of a system.

new_set <- function(apply) structure(list(apply = apply), class = "keel_set")

one_number <- function(value, name) {
  if (is.null(value)) fail(name, " must be a number")
  numbers(value, 1, name)
}

keel_ball <- function(radius, center = 0) {
  radius <- one_number(radius, "radius")
  force(center)
  new_set(function(problem) {
    on_problem(problem, c_keel_problem_set_ball, for_variables(problem, center, "center", 0), radius)
  })
}

keel_simplex <- function(total = 1) {
  total <- one_number(total, "total")
  new_set(function(problem) on_problem(problem, c_keel_problem_set_simplex, total))
}

keel_spectrahedron <- function(order) {
  order <- indices(one_number(order, "order"), "order")
  new_set(function(problem) on_problem(problem, c_keel_problem_set_spectrahedron, order))
}

callback_set <- function(call, f, name) {
  require_class(f, "function", name)
  new_set(function(problem) {
    named <- supplied(f, names(problem$par), list())
    on_problem(problem, call, TRUE, callback_data(problem, checked(named, problem$n, name)))
  })
}

keel_projection <- function(projection) callback_set(c_keel_problem_set_projection, projection, "projection")

keel_linear_oracle <- function(minimizer) callback_set(c_keel_problem_set_linear_oracle, minimizer, "minimizer")
