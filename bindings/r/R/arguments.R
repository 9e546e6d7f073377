# Checks of arguments, and of the codes that the library returns.

fail <- function(...) stop(errorCondition(paste0(...), class = "keel_error"))

caution <- function(...) warning(warningCondition(paste0(...), class = "keel_warning"))

counted <- function(count, noun) paste0(format(count, scientific = FALSE), " ", noun, if (count != 1) "s")

describe <- function(value) {
  size <- if (is.null(dim(value))) paste("length", length(value)) else paste(dim(value), collapse = " by ")
  paste0(class(value)[1], " (", size, ")")
}

require_class <- function(value, class, name) {
  if (!inherits(value, class)) fail(name, " must be a ", class, ", not ", describe(value))
}

# NULL stays NULL, and one number stands for all.
numbers <- function(value, size, name) {
  if (is.null(value)) return(NULL)
  if (!is.numeric(value) || !(length(value) %in% c(1, size))) {
    fail(name, " must be numeric of length ", size, ", not ", describe(value))
  }
  rep_len(as.double(value), size)
}

indices <- function(value, name) {
  if (!is.numeric(value) || anyNA(value) || any(value != round(value) | abs(value) > .Machine$integer.max)) {
    fail(name, " must be whole numbers")
  }
  as.integer(value)
}

require_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) fail(name, " must be TRUE or FALSE")
}

error_code <- function(name) enumToInteger(name, "_keel_error")

on_problem <- function(problem, call, ...) {
  if (call(problem$handle, ...) != 0) fail(c_keel_problem_message(problem$handle))
}

on_solver <- function(solver, call, ...) {
  require_class(solver, "keel_solver", "solver")
  if (call(solver$handle, ...) != 0) fail(c_keel_solver_message(solver$handle))
}

# Has the library fill in out, which must be a new vector.
read_into <- function(out, solver, call, ...) {
  on_solver(solver, call, ..., out)
  out
}
