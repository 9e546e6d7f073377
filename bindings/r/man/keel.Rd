\name{keel}
\alias{keel}
\title{Minimize a Function}
\description{
States a program with \code{\link{keel_program}} and solves it with \code{\link{keel_solve}}. An error or an
  interrupt in a callback ends the solve and reaches the caller unchanged.
}
\usage{
keel(par, fn = NULL, gr = NULL, ..., control = list(), log = NULL,
  monitor = NULL)
}
\arguments{
\item{par}{The start. The functions get their point with its names.}
\item{fn, gr}{The objective and, optionally, its gradient.}
\item{\dots}{Bounds, constraints and the other arguments of \code{\link{keel_program}}, and further named
  arguments for the functions.}
\item{control}{As for \code{\link{keel_solver}}, and two more names of \code{\link{optim}}: \code{parscale} stands for
  \code{variable_scales}; a negative \code{fnscale} maximizes, and a size other than 1 is the \code{objective_scale}.}
\item{log, monitor}{As for \code{\link{keel_solver}}.}
}
\value{
A \code{\link{keel_result}}.
}
\seealso{
\code{\link{keel_mle}} for a likelihood, and \code{\link{keel_nls}} for a fit from a formula.
}
\examples{
keel(c(a = 0, b = 0), function(p, aim) sum((p - aim)^2), aim = c(3, 2), upper = c(b = 1))
keel(c(0, 0), function(x) sum((x - 3)^2), constraints = sum, constraint_upper = 2)
}
