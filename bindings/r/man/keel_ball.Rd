\name{keel_ball}
\alias{keel_ball}
\alias{keel_simplex}
\alias{keel_spectrahedron}
\alias{keel_projection}
\alias{keel_linear_oracle}
\title{Convex Sets}
\description{
The sets over which \code{\link{keel_system}} solves equations.
}
\usage{
keel_ball(radius, center = 0)
keel_simplex(total = 1)
keel_spectrahedron(order)
keel_projection(projection)
keel_linear_oracle(minimizer)
}
\arguments{
\item{radius, center}{Those of a Euclidean ball.}
\item{total}{The sum of the nonnegative variables.}
\item{order}{The order of a positive semidefinite matrix with trace 1. The variables are its lower triangle by
  columns, with the entries off the diagonal times \code{sqrt(2)}.}
\item{projection}{A function that gives the nearest point of a closed convex set.}
\item{minimizer}{A function of d that gives a point v of a compact convex set with the least \code{sum(d *
  v)}.}
}
\value{
A \code{keel_set}.
}
\examples{
keel_solve(keel_system(c(1, 0), function(x) x[1] - 3 * x[2], set = keel_simplex()))
}
