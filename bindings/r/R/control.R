# The control names of optim, nlminb, nls, nloptr and nleqslv.

# Those that mean the same as an option.
option_synonyms <- c(
  maxit = "max_iterations", maxiter = "max_iterations", iter.max = "max_iterations",
  maxeval = "max_evaluations", eval.max = "max_evaluations", maxtime = "max_seconds", lmm = "quasi_newton_memory"
)

trace_names <- c("trace", "print_level")

# Those whose values would mean something else here, by what to use instead.
option_equivalents <- list(
  "the option tolerance, which bounds the errors in the conditions for a solution" = c(
    "reltol", "abstol", "factr", "pgtol", "tol", "rel.tol", "abs.tol", "x.tol", "ftol", "xtol",
    "ftol_rel", "ftol_abs", "xtol_rel", "xtol_abs"
  ),
  "the option function_precision, from which Keel chooses the steps of differences" = "ndeps",
  "the option verbosity, or a monitor" = c("REPORT", "printEval"),
  "the option method" = c("algorithm", "type", "alpha", "beta", "gamma", "temp", "tmax", "warn.1d.NelderMead"),
  "the problem's arguments maximize and objective_scale" = "fnscale",
  "the problem's argument variable_scales" = "parscale"
)

# Keel's name for an option.
option_name <- function(name) {
  if (name %in% names(option_synonyms)) return(option_synonyms[[name]])
  if (name %in% trace_names) return("verbosity")
  for (equivalent in names(option_equivalents)) {
    if (name %in% option_equivalents[[equivalent]]) fail("in place of ", name, ", use ", equivalent)
  }
  name
}

trace_verbosity <- function(level, name) {
  if (!is.numeric(level) && !is.logical(level)) fail("option ", name, " must be a number, TRUE or FALSE")
  if (level > 0) 2 else 0
}

# parscale and fnscale describe the problem. This moves them from the control to the arguments that state it.
with_optim_scales <- function(arguments, control) {
  control <- as.list(control)
  move <- function(from, to, value) {
    if (!is.null(arguments[[to]])) fail("give either ", from, " or ", to)
    arguments[[to]] <<- value
  }
  if (!is.null(control[["parscale"]])) move("parscale", "variable_scales", control[["parscale"]])
  scale <- control[["fnscale"]]
  if (!is.null(scale)) {
    if (!is.numeric(scale) || length(scale) != 1 || !is.finite(scale) || scale == 0) {
      fail("fnscale must be one finite number, not zero")
    }
    if (scale < 0) arguments$maximize <- TRUE
    if (abs(scale) != 1) move("fnscale", "objective_scale", abs(scale))
  }
  control[c("parscale", "fnscale")] <- NULL
  list(arguments = arguments, control = control)
}
