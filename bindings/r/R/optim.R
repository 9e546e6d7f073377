# One call that states a program and solves it, in the manner of optim.

keel <- function(par, fn = NULL, gr = NULL, ..., control = list(), log = NULL, monitor = NULL) {
  given <- with_optim_scales(program_arguments(list(par = par, fn = fn, gr = gr, ...)), control)
  keel_solve(stated(keel_program, given$arguments), control = given$control, log = log, monitor = monitor)
}

stated <- function(constructor, arguments) do.call(function(...) constructor(...), arguments, quote = TRUE)

# Every argument of keel_program by its full name, and then the further ones. R would take m = 3 for maximize, so
# what one of the functions asks for by name is set aside first.
program_arguments <- function(given) {
  defaults <- formals(keel_program)
  asked_for <- unlist(lapply(Filter(is.function, given), function(f) names(formals(f))[-1]))
  aside <- names(given) %in% setdiff(asked_for, names(defaults))
  collect <- function(...) c(mget(setdiff(names(formals()), "...")), list(...))
  formals(collect) <- defaults
  arguments <- c(stated(collect, given[!aside]), given[aside])
  if (isTRUE(arguments[["hessian"]])) {
    fail("hessian must be a function. For the covariance of a likelihood's estimates, call vcov on a keel_mle")
  }
  if (isFALSE(arguments[["hessian"]])) arguments["hessian"] <- list(NULL)
  arguments
}
