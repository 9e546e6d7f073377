# Likelihoods, against glm and closed forms.
library(keel)
options(warn = 2)
set.seed(1)
near <- function(found, expected, by = 1e-5) length(found) == length(expected) && all(abs(found / expected - 1) < by)
fails_with <- function(text, code) grepl(text, tryCatch(code, keel_error = conditionMessage), fixed = TRUE)[1]
warns_with <- function(text, code) grepl(text, tryCatch(code, keel_warning = conditionMessage), fixed = TRUE)[1]
quiet_vcov <- function(fit) suppressWarnings(vcov(fit))

# Regressions on covariates in their own units: 1e5, 1e-9, and years, which are nearly the intercept.
people <- data.frame(income = rlnorm(200, 11, 0.5), dose = runif(200, 1, 9) * 1e-9, year = sample(1990:2020, 200, TRUE))
signal <- with(people, -1 + 1e-5 * income + 1e8 * dose + 0.03 * (year - 2005))
people$ill <- rbinom(200, 1, plogis(signal))
people$visits <- rpois(200, exp(signal))
logistic <- function(p, design) -sum(dbinom(people$ill, 1, plogis(design %*% p), log = TRUE))
counts <- function(p, design) -sum(dpois(people$visits, exp(design %*% p), log = TRUE))
slopes <- function(p, design) crossprod(design, exp(design %*% p) - people$visits)
regress <- function(design, ...) {
  keel_mle(structure(numeric(ncol(design)), names = colnames(design)), ..., design = design, nobs = 200)
}
peer <- function(formula, family = binomial) glm(formula, family, people, control = list(epsilon = 1e-13))
agrees <- function(fit, reference) {
  all(
    near(coef(fit), coef(reference)), near(vcov(fit), vcov(reference), 1e-4), near(AIC(fit), AIC(reference)),
    near(BIC(fit), BIC(reference)), df.residual(fit) == df.residual(reference),
    near(coef(summary(fit)), coef(summary(reference)), 1e-3),
    identical(dimnames(coef(summary(fit))), dimnames(coef(summary(reference)))),
    near(confint(fit, method = "wald"), confint.default(reference), 1e-4)
  )
}
design <- model.matrix(~ income + dose + year, people)
fit <- regress(design, logistic)
stopifnot(
  agrees(fit, peer(ill ~ income + dose + year)),
  agrees(regress(design, counts), peer(visits ~ income + dose + year, poisson)),
  agrees(regress(model.matrix(~ year + I(year^2), people), counts, slopes), peer(visits ~ year + I(year^2), poisson)),
  agrees(regress(design, function(...) -logistic(...), control = list(fnscale = -1)), peer(ill ~ income + dose + year))
)

# At each end of a profile interval, the deviance has risen by the quantile of chi squared.
for (end in confint(unserialize(serialize(fit, NULL)), "dose", 0.9)) {
  rise <- deviance(peer(ill ~ income + year + offset(end * dose))) + 2 * c(logLik(fit))
  stopifnot(near(rise, qchisq(0.9, 1), 1e-4))
}

# A normal sample has the variances s^2 / n and s^2 / (2 n), in any units and however near 0 its mean is.
normal <- function(p, sample) -sum(dnorm(sample, p["mu"], p["sd"], log = TRUE))
for (unit in c(1e-9, 1, 1e9)) {
  fit <- keel_mle(c(mu = unit, sd = unit), normal, sample = unit * (-2:2), lower = c(sd = unit / 100))
  stopifnot(near(diag(vcov(fit)), unit^2 * c(2 / 5, 2 / 10)), near(logLik(fit), -2.5 * (log(4 * pi * unit^2) + 1)))
}

# The deviation needs no bound: the warnings of trial points below 0 are not passed on.
stopifnot(near(coef(keel_mle(c(mu = 0, sd = 50), normal, sample = 1:5)), c(3, sqrt(2))))

# On a bound there is no error, and the mean's is that for a known deviation. A fixed variable is simply known.
least_tried <- Inf
within <- function(p) {
  least_tried <<- min(least_tried, p["sd"])
  normal(p, 1:5)
}
bounded <- keel_mle(c(mu = 0, sd = 5), within, lower = c(sd = 3))
fixed <- keel_mle(c(mu = 0, sd = 3), within, lower = c(sd = 3), upper = c(sd = 3))
limits <- suppressWarnings(confint(bounded, "sd"))
stopifnot(
  warns_with("holds: sd", vcov(bounded)), is.na(quiet_vcov(bounded)[-1]), near(quiet_vcov(bounded)[1], 9 / 5),
  any(grepl("Note: .*sd", capture.output(summary(bounded)))), near(limits[1], 3), least_tried == 3,
  near(2 * (within(c(mu = 3, sd = limits[2])) - bounded$value), qchisq(0.95, 1), 1e-4),
  near(vcov(fixed)[1], 9 / 5), vcov(fixed)[-1] == 0, attr(logLik(fixed), "df") == 1, attr(logLik(bounded), "df") == 2,
  near(diag(vcov(keel_mle(c(mu = 0, sd = 5), normal, sample = 1:5, lower = c(sd = 1.39)))), c(0.4, 0.2))
)

# Multinomial shares have the covariance (diag(p) - p p') / n, also if their sum is stated twice.
seen <- c(20, 30, 50)
shares <- function(...) keel_mle(rep(0.3, 3), function(p) -sum(seen * log(p)), lower = 0, ...)
multinomial <- (diag(seen / 100) - tcrossprod(seen / 100)) / 100
slack <- shares(constraints = function(p) c(sum(p), p[1]), constraint_lower = 1:0, constraint_upper = 1)
capped <- shares(constraints = sum, constraint_upper = 1)
stopifnot(
  near(vcov(shares(constraints = function(p) sum(p) - 1)), multinomial),
  near(vcov(shares(constraints = function(p) c(1, 2) * (sum(p) - 1))), multinomial),
  near(vcov(slack), multinomial),
  warns_with("inequality is active", vcov(capped)), near(quiet_vcov(capped), multinomial)
)

# A mean on the unit circle, seen at (2, 0) turned by 45 degrees, has the information 2 along it: half is the circle's.
# The product of two means, which only a row uses, has the variance of the delta method.
circle <- keel_mle(c(1, 0), function(p) sum((p - sqrt(2))^2) / 2, constraints = function(p) sum(p^2) - 1)
product <- keel_mle(c(1, 1, 1), function(p) sum((p[1:2] - c(30, 40))^2) / 2,
  constraints = function(p) p[3] - p[1] * p[2], lower = 0, upper = 1e9
)
stopifnot(near(vcov(circle), c(1, -1, -1, 1) / 4), near(vcov(product)[3, ], c(40, 30, 2500)))

# What the data do not determine has no error, and the rest keep theirs: for an alias, a product, an unused variable,
# and a group whose members are all ill.
simple <- vcov(peer(ill ~ income))
tangled <- function(slope) {
  keel_mle(c(a = 0, b = 1e-3, c = 1e-3), function(p) logistic(c(p[1], slope(p)), design[, 1:2]))
}
for (fit in list(tangled(function(p) (p[2] + 2 * p[3]) / 1e3), tangled(function(p) p[2] * p[3]))) {
  stopifnot(
    warns_with("do not determine b, c", vcov(fit)), is.na(quiet_vcov(fit)[-1]),
    near(quiet_vcov(fit)[1], simple[1], 1e-4),
    attr(logLik(fit), "df") == 2, is.na(suppressWarnings(confint(fit, "b")))
  )
}
unused <- tangled(function(p) p[2] / 1e3)
group <- seq_len(200) %in% which(people$ill == 1)[1:5]
separated <- regress(cbind(a = 1, group), logistic)
share <- mean(people$ill[!group])
stopifnot(
  warns_with("do not determine c", vcov(unused)), near(quiet_vcov(unused)[1], simple[1]),
  warns_with("do not determine group", vcov(separated)), near(quiet_vcov(separated)[1], 1 / (195 * share * (1 - share)))
)

# A function that raises an error a twentieth of a standard error away still gives its curvature.
stopifnot(near(vcov(keel_mle(0, function(p) if (abs(p) > 0.05) stop("too far") else p^2 / 2, identity)), 1))

# No errors are made up at a kink, short of the maximum, or for a function that may be no likelihood.
kinked <- keel_mle(0, function(p) sum(abs(p - c(1, 2, 4))))
rough <- keel_mle(1, function(p) (p - 1.1)^2 / 2, function(p) p - 1) # A wrong gradient stops it short.
sample <- 1:5
stale <- keel_mle(c(mu = 0, sd = 5), function(p) normal(p, sample), lower = c(sd = 0.1))
sample <- 2:9
stopifnot(
  warns_with("no smooth maximum", vcov(kinked)), is.na(quiet_vcov(kinked)),
  warns_with("0.1 standard errors from the maximum", vcov(rough)),
  near(diag(vcov(stale)), c(0.4, 0.2)), fails_with("data changed", confint(stale)),
  warns_with("not converged", shares(control = list(maxit = 0))),
  fails_with("not converged", vcov(suppressWarnings(shares(control = list(maxit = 0))))),
  fails_with("call keel_mle", vcov(keel(1, function(x) x^2))), fails_with("nobs", shares(nobs = -1))
)
