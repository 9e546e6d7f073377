\name{vcov.keel_result}
\alias{coef.keel_result}
\alias{vcov.keel_result}
\alias{confint.keel_result}
\alias{logLik.keel_result}
\alias{nobs.keel_result}
\alias{deviance.keel_result}
\alias{sigma.keel_result}
\alias{df.residual.keel_result}
\alias{residuals.keel_result}
\alias{fitted.keel_result}
\alias{predict.keel_result}
\title{Estimates and Their Errors}
\description{
R's usual methods, for the results of \code{\link{keel_nls}}, \code{\link{keel_mle}} and
  \code{\link{keel_least_squares}}. \code{coef} takes any result. \code{deviance}, \code{sigma} and \code{residuals}
  need a least-squares fit, and \code{fitted} and \code{predict} one from a formula.
}
\usage{
\method{coef}{keel_result}(object, ...)
\method{vcov}{keel_result}(object, ...)
\method{confint}{keel_result}(object, parm = NULL, level = 0.95, method = NULL, ...)
\method{logLik}{keel_result}(object, ...)
\method{nobs}{keel_result}(object, ...)
\method{deviance}{keel_result}(object, ...)
\method{sigma}{keel_result}(object, ...)
\method{df.residual}{keel_result}(object, ...)
\method{residuals}{keel_result}(object, ...)
\method{fitted}{keel_result}(object, ...)
\method{predict}{keel_result}(object, ...)
}
\arguments{
\item{object}{A result.}
\item{parm}{The indices or names of the parameters. \code{NULL} means all.}
\item{level}{The confidence level.}
\item{method}{\code{"profile"} fits again with each parameter held, until the likelihood has fallen by what the level
  allows or a bound is reached. It is the default for \code{keel_mle}, and for \code{keel_nls} without a robust loss.
  \code{"wald"} takes a multiple of the standard error, which is quicker and ignores the bounds.}
\item{\dots}{Not used.}
}
\details{
\code{vcov} and \code{confint} warn, and \code{summary} adds a note, where the errors cannot be taken at face value:
\itemize{
\item A parameter that the data do not determine, or that a bound or a constraint holds, has the error \code{NA}. One
  that is fixed by equal bounds has the error 0, and no warning.
\item If a bound or an inequality is active, the other errors are those of a model in which it is an equation.
\item Where a likelihood has a kink or much noise, all errors are \code{NA}.
}
A limit that the profile does not reach is \code{NA}, with a warning. Intervals use Student's t for a fit, and the
  normal distribution for a likelihood. The \code{logLik} of a fit is that of normal errors; a robust fit has none.
}
\value{
As for \code{\link{nls}} and \code{\link{glm}}.
}
\examples{
fit <- keel_nls(demand ~ top * (1 - exp(-rate * Time)), BOD, c(top = 20, rate = 0.5))
vcov(fit)
confint(fit)
AIC(fit)
}
