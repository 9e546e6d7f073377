\name{keel_mle}
\alias{keel_mle}
\title{Maximize a Likelihood}
\description{
Solves as \code{\link{keel}} does, for an objective that is a negative log-likelihood, and estimates the covariance of
  the answer. A fit that does not converge is returned with a warning. Warnings from trial points are not shown.
}
\usage{
keel_mle(par, fn, gr = NULL, ..., nobs = NA, control = list(), log = NULL,
  monitor = NULL)
}
\arguments{
\item{par}{The start. The functions get their point with its names.}
\item{fn, gr}{The negative log-likelihood and, optionally, its gradient. With \code{maximize = TRUE} they are those of
  the log-likelihood. It must be the sum over the observations, not their mean.}
\item{\dots}{As for \code{\link{keel}}, but for \code{complementarity}.}
\item{nobs}{The number of observations, which \code{\link{BIC}} needs.}
\item{control, log, monitor}{As for \code{\link{keel}}.}
}
\details{
The covariance is the inverse of the observed information, over the directions that the active bounds and
  constraints leave free, and with the constraints' own curvature. It comes from differences of \code{fn} over about a
  tenth of a standard error, so the parameters may have any units. For n parameters that takes \code{2 * n^2} calls
  of \code{fn}, and two or three times that if they are correlated. Noise of about \code{1e-4} in \code{fn} is too much.

A bound or an inequality counts as active within about a hundredth of a standard error.
}
\value{
A \code{\link{keel_result}} with the class \code{keel_mle} too, and these further elements:
\item{log_likelihood, nobs, call}{As named.}
\item{fixed}{Whether each parameter has equal bounds.}
\item{standard_errors, covariance}{0 for a parameter that bounds or rows hold, \code{Inf} for one that the data cannot
  determine, and \code{NA} if the likelihood is not smooth there. This and the following are \code{NULL} unless the
  solve ended solved or acceptable.}
\item{free_parameters}{The parameters, less those that are fixed, tied by equations or undetermined. One that ends
  on a bound counts.}
\item{caveats}{Sentences on why the errors cannot be taken at face value, or \code{NULL}.}
}
\seealso{
\code{\link{vcov.keel_result}} for \code{coef}, \code{vcov}, \code{confint}, \code{logLik} and the like.
}
\examples{
normal <- function(p, sample) -sum(dnorm(sample, p["mu"], p["sd"], log = TRUE))
fit <- keel_mle(c(mu = 30, sd = 10), normal, sample = precip, lower = c(sd = 0))
summary(fit)
confint(fit)
}
