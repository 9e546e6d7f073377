\name{keel_program}
\alias{keel_program}
\alias{keel_system}
\alias{keel_variational}
\alias{keel_set_bounds}
\title{State a Problem}
\description{
A program minimizes \code{fn} within bounds on the variables and on \code{constraints}. A system asks for
  \code{fn(x) = 0} in a convex set. A variational problem asks for a feasible x at which \code{sum(fn(x) * (v
  - x)) >= 0} for all feasible v; with bounds alone it is a complementarity problem. Derivatives that are left
  out are approximated. A function returns \code{NA} or \code{NaN} where it is undefined. The rows are
  evaluated once at the start, for their number and names. \code{keel_set_bounds} replaces each pair of bounds
  of which a side is given, in place.
}
\usage{
keel_program(par, fn = NULL, gr = NULL, lower = -Inf, upper = Inf,
  constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
  constraint_jacobian = NULL, constraint_jacobian_pattern = NULL,
  linear_rows = NULL, hessian = NULL, hessian_pattern = NULL, maximize = FALSE,
  variable_scales = NULL, constraint_scales = NULL, objective_scale = NULL,
  complementarity = NULL, hessian_product = NULL, ...)
keel_system(par, fn, jacobian = NULL, jacobian_pattern = NULL, lower = -Inf,
  upper = Inf, set = NULL, variable_scales = NULL, constraint_scales = NULL,
  ...)
keel_variational(par, fn, jacobian = NULL, jacobian_pattern = NULL,
  lower = -Inf, upper = Inf, constraints = NULL, constraint_lower = NULL,
  constraint_upper = NULL, constraint_jacobian = NULL,
  constraint_jacobian_pattern = NULL, linear_rows = NULL, hessian = NULL,
  hessian_pattern = NULL, variable_scales = NULL, constraint_scales = NULL,
  ...)
keel_set_bounds(problem, lower = NULL, upper = NULL, constraint_lower = NULL,
  constraint_upper = NULL)
}
\arguments{
\item{par}{The start. Its names become those of the variables, and the functions get their point with them.}
\item{fn}{The objective, or the vector function of a system or variational problem.}
\item{gr}{The gradient of the objective.}
\item{lower, upper}{Bounds on the variables: one number, one for each, or values for the variables that they
  name.}
\item{constraints}{A function that gives the rows.}
\item{constraint_lower, constraint_upper}{Bounds on the rows, in the same forms. If both are left out, the
  rows are the equations \code{constraints(x) = 0}. If they go by name, each row must be named in one of them.}
\item{jacobian, constraint_jacobian}{Functions that give the Jacobian of \code{fn} or \code{constraints}: a
  base or Matrix matrix, or a value for each entry of the pattern.}
\item{hessian}{A function of \code{x, weight, y} that gives the Hessian of \code{weight * fn(x) + sum(y *
  constraints(x))} in the same forms, as either triangle or both. For a variational problem, that of the
  second term.}
\item{hessian_product}{A function of \code{x, weight, y, v} that gives that Hessian times the vector \code{v},
  for a program whose Hessian is too costly to form.}
\item{jacobian_pattern, constraint_jacobian_pattern, hessian_pattern}{The entries that may be nonzero, as a
  matrix or \code{list(rows, columns)}. Without a pattern a matrix is treated as dense.}
\item{linear_rows}{The indices or names of the rows that are linear.}
\item{maximize}{Whether to maximize.}
\item{variable_scales}{The typical size of the variables, such as \code{1e5} for a pressure in pascals: one
  number, or one for each. Keel finds the sizes that are 0 or \code{NULL}.}
\item{constraint_scales}{The same for the terms of the rows, or of a system's equations.}
\item{objective_scale}{The same for a typical change of the objective.}
\item{complementarity}{\code{list(rows, variables)}, two vectors of indices or names. Each row must be >= 0 where its
  variable is on the lower bound, <= 0 on the upper bound, and 0 between. Its own bounds are ignored.}
\item{set}{A convex set, such as \code{\link{keel_ball}}, in place of bounds.}
\item{problem}{A problem.}
\item{\dots}{Further named arguments. Each function gets those that it has an argument for, or all if it has
  \code{\dots}. A primitive such as \code{sum} gets none. One that no function takes is an error.}
}
\section{Names}{
If the variables or rows have names, then named bounds, scales, starts, shifts and weights are matched to them, in
  any order. Names that match nothing give a warning, and the values then go by position; beside a name that is out
  of its place they are an error. What a function returns always goes by position.

The rows take the names that \code{constraints} gives them, without those that R's arithmetic passes on from the
  variables: \code{c(total = x["a"] + x["b"])} names its row \code{"total"}, not \code{"total.a"}.
}
\value{
A \code{keel_problem}, for \code{\link{keel_solve}} or \code{\link{keel_solver}}. It does not survive being
  saved.
}
\seealso{
\code{\link{keel_least_squares}} states a fit.
}
\examples{
keel_solve(keel_variational(c(3, 3), function(x) x - c(1, -1), lower = 0))
}
