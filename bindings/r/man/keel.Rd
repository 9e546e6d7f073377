\name{keel}
\alias{keel}
\title{Minimize a Function}
\description{
States a program with \code{\link{keel_program}} and solves it with \code{\link{keel_solve}}. An error or an
  interrupt in a callback ends the solve and reaches the caller unchanged.
}
\usage{
keel(par, fn = NULL, gr = NULL, ..., control = list(), log = FALSE,
  monitor = NULL)
}
\arguments{
\item{par}{The start.}
\item{fn, gr}{The objective and, optionally, its gradient.}
\item{\dots}{Bounds, constraints and the other arguments of \code{\link{keel_program}}.}
\item{control}{A named list of the options that \code{\link{keel_options}} lists. \code{options_file} names a
  file of them.}
\item{log}{\code{TRUE} to print the log, or a function that takes each line.}
\item{monitor}{A function of the solver, called at the start and after each iteration. Returning \code{TRUE}
  ends the solve.}
}
\value{
A \code{\link{keel_result}}.
}
\examples{
keel(c(0, 0), function(x) sum((x - 3)^2), constraints = sum, constraint_upper = 2)
}
