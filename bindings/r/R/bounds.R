# The bounds of variables and rows. The problem keeps a copy, since the library gives none back.

# One side's bounds in full. `none` is -Inf or Inf.
side_of <- function(bounds, size, labels, name, none) {
  if (is.null(bounds)) rep(none, size) else labelled_numbers(bounds, size, labels, name, none)
}

# A row that named bounds leave out could be meant as free or as an equation, so it is an error.
require_all_rows <- function(problem, sides) {
  covered <- seq_len(problem$m) %in% problem$paired_rows
  for (side in sides[lengths(sides) > 0]) {
    named <- problem$row_names %in% setdiff(names(side), "")
    covered <- covered | if (any(named) && length(side) < problem$m) named else TRUE
  }
  if (all(covered)) return()
  row <- which(!covered)[1]
  label <- if (nzchar(problem$row_names[row])) quoted(problem$row_names[row]) else row
  fail("neither constraint_lower nor constraint_upper names the row ", label, ": give it a bound, even if infinite")
}

keel_set_bounds <- function(problem, lower = NULL, upper = NULL, constraint_lower = NULL, constraint_upper = NULL) {
  require_class(problem, "keel_problem", "problem")
  if (!is.null(lower) || !is.null(upper)) {
    lower <- side_of(lower, problem$n, names(problem$par), "lower", -Inf)
    upper <- side_of(upper, problem$n, names(problem$par), "upper", Inf)
    on_problem(problem, c_keel_problem_set_variable_bounds, lower, upper)
    problem$bounds[c("lower", "upper")] <- list(lower, upper)
  }
  if (!is.null(constraint_lower) || !is.null(constraint_upper)) {
    lower <- side_of(constraint_lower, problem$m, problem$row_names, "constraint_lower", -Inf)
    upper <- side_of(constraint_upper, problem$m, problem$row_names, "constraint_upper", Inf)
    require_all_rows(problem, list(constraint_lower, constraint_upper))
    if (problem$m > 0) on_problem(problem, c_keel_problem_set_constraint_bounds, lower, upper)
    problem$bounds[c("row_lower", "row_upper")] <- list(lower, upper)
  }
  invisible(problem)
}

is_fixed <- function(problem) problem$bounds$lower == problem$bounds$upper

is_equation <- function(problem) problem$bounds$row_lower == problem$bounds$row_upper
