\name{keel_diagnose}
\alias{keel_diagnose}
\alias{keel_check_derivatives}
\alias{keel_figure}
\alias{keel_options}
\alias{keel_version}
\title{Inspect a Solver}
\description{
These describe the point where a solve ended, compare derivatives with differences near the start, read one
  figure, list the options, and give the version of the library.
}
\usage{
keel_diagnose(solver)
keel_check_derivatives(x)
keel_figure(solver, name)
keel_options(solver = NULL)
keel_version()
}
\arguments{
\item{solver}{A solver.}
\item{x}{A problem or a solver.}
\item{name}{The name of a figure, such as \code{"iterations"}, \code{"seconds"} or \code{"method"}.}
}
\value{
\code{keel_diagnose} gives a \code{report}, each row's \code{violations}, and \code{dependencies}: 0, or a
  number that dependent rows share. \code{keel_check_derivatives} gives the number of \code{errors} and a
  \code{report}. \code{keel_options} gives a data frame, with the solver's values if one is given.
}
\examples{
solver <- keel_solver(keel_program(c(1, 2), function(x) sum((x - 3)^2)))
keel_solve(solver)
keel_diagnose(solver)
}
