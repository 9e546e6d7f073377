\name{keel_solver}
\alias{keel_solver}
\alias{keel_solve}
\alias{keel_step}
\alias{keel_interrupt}
\alias{keel_set_start}
\alias{keel_set_options}
\title{Run a Solver}
\description{
A solver holds options, a start and the state of a solve, and changes in place. \code{keel_solve} runs to the
  end, \code{keel_step} takes one iteration, and \code{keel_interrupt} ends the solve that is under way, or
  else the next.
}
\usage{
keel_solver(problem, control = list(), log = NULL, monitor = NULL)
keel_solve(x, ...)
keel_step(solver)
keel_interrupt(solver)
keel_set_start(solver, par, y = NULL, z = NULL)
keel_set_options(solver, control)
}
\arguments{
\item{problem}{A problem, such as a \code{\link{keel_program}}.}
\item{control}{A named list of the options that \code{\link{keel_options}} lists. \code{options_file} names a
  file of them. See below for the names of other solvers.}
\item{log}{\code{TRUE} to print the log, \code{FALSE} for none, or a function that takes each line. With
  \code{NULL}, the option \code{verbosity} starts at 0, and setting it prints the log.}
\item{monitor}{A function of the solver, called at the start and after each iteration. Returning \code{TRUE}
  ends the solve.}
\item{x}{A problem or a solver.}
\item{\dots}{For a problem, the arguments of \code{keel_solver}.}
\item{solver}{A solver.}
\item{par, y, z}{The start, and optionally the multipliers of the rows and bounds, which make it warm.
  Named values are matched by name.}
}
\section{Names from other solvers}{
\tabular{ll}{
\code{maxit}, \code{maxiter}, \code{iter.max} \tab \code{max_iterations} \cr
\code{maxeval}, \code{eval.max} \tab \code{max_evaluations} \cr
\code{maxtime} \tab \code{max_seconds} \cr
\code{lmm} \tab \code{quasi_newton_memory} \cr
\code{trace}, \code{print_level} \tab \code{verbosity}: 2 if positive, and else 0
}
Names whose values would mean something else here, such as \code{reltol} and \code{ndeps}, raise an error that
  names the option to use.
}
\value{
\code{keel_solve} gives a \code{\link{keel_result}}, \code{keel_step} whether the solve goes on, and the
  others the solver.
}
\examples{
solver <- keel_solver(keel_program(c(1, 2), function(x) sum((x - 3)^2)))
while (keel_step(solver)) print(keel_figure(solver, "objective"))
}
