\name{keel_result}
\alias{keel_result}
\alias{summary.keel_result}
\alias{plot.keel_result}
\title{The Result of a Solve}
\description{
A copy of a solver's point and figures. \code{plot} draws the errors against the iteration.
}
\usage{
keel_result(solver)
\method{summary}{keel_result}(object, ...)
\method{plot}{keel_result}(x, xlab = "iteration", ylab = "error", ...)
}
\arguments{
\item{solver}{A solver.}
\item{object, x}{A result.}
\item{xlab, ylab}{The labels of the axes.}
\item{\dots}{For \code{plot}, graphical parameters.}
}
\value{
A list of \code{par}, \code{value}, the multipliers \code{y} of the rows and \code{z} of the bounds (when
  minimizing, negative at a lower bound), \code{status}, its code \code{convergence} (0 if solved),
  \code{message}, \code{method}, \code{iterations}, the \code{counts} of evaluations, the final \code{errors},
  and a data frame \code{history}. That of a fit has more: see \code{\link{keel_least_squares}}.

It also has \code{error_estimates}, each variable's estimated distance from a true solution, and
  \code{error_estimate}, the largest of them relative to its variable's size. They are \code{Inf} unless the status
  is solved or acceptable. These are errors of computation, not standard errors.

The summary of a fit or a likelihood that has standard errors also has the table \code{coefficients}, as that of
  \code{\link{nls}} or \code{\link{glm}} does.
}
\examples{
result <- keel(c(1, 2), function(x) sum((x - 3)^4))
summary(result)
plot(result)
}
