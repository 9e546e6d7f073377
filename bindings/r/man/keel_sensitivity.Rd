\name{keel_sensitivity}
\alias{keel_sensitivity}
\alias{keel_sensitivity_transpose}
\title{How a Solution Moves with Its Parameters}
\description{
A parameter is a fixed variable or any bound, and its shift moves both bounds of that variable or row.
  \code{keel_sensitivity} gives the first-order change of the solution for given shifts.
  \code{keel_sensitivity_transpose} gives the gradient of a weighted sum of the solution with respect to every
  shift, at the same cost.
}
\usage{
keel_sensitivity(solver, variable_shifts = NULL, row_shifts = NULL)
keel_sensitivity_transpose(solver, x_weights = NULL, y_weights = NULL,
  z_weights = NULL, variable_gradient = TRUE)
}
\arguments{
\item{solver}{A solver that ended solved or acceptable, of a program, a fit, a variational problem or a
  system in a box.}
\item{variable_shifts, row_shifts}{One number for all, one for each, or named values. What is left out is
  zero.}
\item{x_weights, y_weights, z_weights}{The weights on the variables, the multipliers of the rows and those of
  the bounds, in the same forms.}
\item{variable_gradient}{Whether to give that part. \code{FALSE} needs no derivatives in fixed variables.}
}
\details{
The first call after a solve may call the problem's functions, whose errors reach the caller as they do from a
  solve. Where the derivative does not exist, or needs derivatives in a fixed variable that were not supplied,
  a \code{keel_error} names the cause.
}
\value{
\code{keel_sensitivity} gives the changes \code{dx} of the variables, \code{dy} of the rows' multipliers and
  \code{dz} of the bounds'. A fixed variable's \code{dz} is \code{NaN} if it needs derivatives that were not
  supplied. \code{keel_sensitivity_transpose} gives a \code{variable_gradient} and a \code{row_gradient}.
}
\examples{
solver <- keel_solver(keel_program(c(0, 0), function(x) sum((x - c(3, 2))^2),
  constraints = sum, constraint_upper = 2))
keel_solve(solver)
keel_sensitivity(solver, row_shifts = 1)
keel_sensitivity_transpose(solver, x_weights = c(1, 0))
}
