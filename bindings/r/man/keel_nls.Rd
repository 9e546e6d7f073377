\name{keel_nls}
\alias{keel_nls}
\alias{fitted.keel_nls}
\alias{residuals.keel_nls}
\alias{predict.keel_nls}
\alias{plot.keel_nls}
\title{Fit a Formula to Data}
\description{
Fits a nonlinear model by least squares, as \code{\link{nls}} does, and takes bounds, constraints and robust losses
  too. A fit that does not converge is returned with a warning.
}
\usage{
keel_nls(formula, data = NULL, start = NULL, ..., weights = NULL, subset = NULL,
  na.action = getOption("na.action", stats::na.omit), control = list(),
  log = NULL, monitor = NULL)
\method{fitted}{keel_nls}(object, ...)
\method{residuals}{keel_nls}(object, type = c("response", "pearson"), ...)
\method{predict}{keel_nls}(object, newdata = NULL, ...)
\method{plot}{keel_nls}(x, which = NULL, ...)
}
\arguments{
\item{formula}{\code{response ~ model}, where the model is an R expression in the parameters and the data. With no
  response, the model is fitted to zero.}
\item{data}{A data frame or a list. What it lacks is looked for where the formula was written.}
\item{start}{A named vector or list of the parameters' starting values. A \code{\link{selfStart}} model needs none. In
  a list, a parameter may be a vector: \code{top = c(1, 2)} gives the coefficients \code{top1} and \code{top2}.}
\item{\dots}{For \code{keel_nls}: \code{lower}, \code{upper}, \code{constraints}, \code{loss} and the other arguments of
  \code{\link{keel_least_squares}}. Bounds may be lists, and one that names a vector is for all its entries.
  \code{constraints} is a function of the named coefficients. A \code{jacobian} is that of the response less the
  model. For \code{plot}: graphical parameters.}
\item{weights, subset}{The weights of the observations, and those to use. Both may refer to the columns of \code{data}.}
\item{na.action}{What to do with observations that have missing values, such as \code{\link{na.exclude}}.}
\item{control, log, monitor}{As for \code{\link{keel_solver}}. \code{control} also takes \code{parscale}.}
\item{object, x}{A result of \code{keel_nls}.}
\item{type}{\code{"response"} is the response less the fitted value. \code{"pearson"} divides that by its estimated
  standard deviation.}
\item{newdata}{A data frame or a list with every predictor. \code{NULL} gives the fitted values.}
\item{which}{\code{"fit"} draws the data and the curve, and is the default for one numeric predictor.
  \code{"residuals"} draws the weighted residuals against the fitted values. \code{"convergence"} draws the solver's
  errors against the iteration.}
}
\value{
The result of a \code{\link{keel_least_squares}}, with the class \code{keel_nls} too, and with \code{fitted.values},
  \code{formula}, \code{na.action} and \code{call}. It keeps a copy of the data, and survives being saved.
}
\seealso{
\code{\link{vcov.keel_result}} for \code{coef}, \code{vcov}, \code{confint}, \code{logLik} and the like.
}
\examples{
fit <- keel_nls(rate ~ top * conc / (half + conc), Puromycin, c(top = 200, half = 0.1),
  lower = c(half = 0))
summary(fit)
predict(fit, data.frame(conc = 0.5))
plot(fit)
}
