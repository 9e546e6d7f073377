\name{keel_least_squares}
\alias{keel_least_squares}
\alias{keel_set_weights}
\alias{keel_set_loss}
\alias{keel_covariance}
\title{Fit by Least Squares}
\description{
A fit minimizes \code{sum(weights * fn(x)^2) / 2}, or a robust loss, within bounds on the variables and on
  \code{constraints}. \code{fn} is evaluated once at the start, for the number and the names of the residuals.
  \code{keel_set_weights} and \code{keel_set_loss} change a fit in place, for its next solve.
}
\usage{
keel_least_squares(par, fn, jacobian = NULL, jacobian_pattern = NULL,
  lower = -Inf, upper = Inf, weights = NULL, loss = "squares", loss_scale = 1,
  constraints = NULL, constraint_lower = NULL, constraint_upper = NULL,
  constraint_jacobian = NULL, constraint_jacobian_pattern = NULL,
  linear_rows = NULL, variable_scales = NULL, constraint_scales = NULL,
  standard_errors = TRUE, ...)
keel_set_weights(problem, weights)
keel_set_loss(problem, loss, loss_scale = 1)
keel_covariance(x, variables = NULL)
}
\arguments{
\item{par}{The start. Its names become those of the variables.}
\item{fn}{A function that gives the residuals.}
\item{jacobian, jacobian_pattern, lower, upper, variable_scales}{As for \code{\link{keel_system}}.}
\item{weights}{For each residual, 1 over its variance, up to a common factor. A residual of weight 0 does not
  count. \code{NULL} makes them all 1.}
\item{loss}{\code{"squares"}, or \code{"huber"}, \code{"soft-l1"} or \code{"cauchy"}, under which outliers
  pull less.}
\item{loss_scale}{The size of a weighted residual beyond which a robust loss departs from the square.}
\item{constraints, constraint_lower, constraint_upper, constraint_jacobian}{As for \code{\link{keel_program}}.}
\item{constraint_jacobian_pattern, linear_rows, constraint_scales}{As for \code{\link{keel_program}}.}
\item{standard_errors}{Whether a result estimates the errors. \code{FALSE} saves that work in a large fit.}
\item{\dots}{Further named arguments for the functions, as for \code{\link{keel_program}}.}
\item{problem}{A fit.}
\item{x}{The result or the solver of a fit that has converged. Above 500 variables it must be the solver.}
\item{variables}{The indices or names of the variables. \code{NULL} means all.}
}
\value{
\code{keel_least_squares} gives a \code{keel_problem}, for \code{\link{keel_solve}} or
  \code{\link{keel_solver}}. Its \code{\link{keel_result}} has the class \code{keel_least_squares_result} too,
  and these further elements:
\item{residuals}{The values of \code{fn} at \code{par}, without their weights. \code{NULL} until a solve has
  got past its start and ended, and after an error in a callback.}
\item{standard_errors}{0 for a variable that bounds or rows hold, and \code{Inf} for one that the data cannot
  determine. This and the following are \code{NULL} unless the fit ended solved or acceptable.}
\item{covariance}{The whole matrix, for at most 500 variables.}
\item{residual_deviation}{The estimated standard deviation of a residual of weight 1.}
\item{degrees_of_freedom}{The residuals that count, less the variables that the data determine.}
\item{free_parameters, caveats}{As for \code{\link{keel_mle}}.}
\item{weights, loss, fixed}{The weights or \code{NULL}, the name of the loss, and whether each variable is fixed.}

\code{keel_covariance} gives the covariance matrix of the chosen variables. Reading a fit's solver may call its
  functions, whose errors reach the caller as they do from a solve.
}
\seealso{
\code{\link{keel_nls}} states a fit by a formula. \code{\link{vcov.keel_result}} lists R's usual methods.
}
\examples{
fit <- keel_solve(keel_least_squares(c(a = 1, b = 1), function(x) {
  x[1] * cars$speed^x[2] - cars$dist
}))
summary(fit)
keel_covariance(fit, "b")
}
