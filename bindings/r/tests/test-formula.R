# Fits from a formula, against nls and lm.
library(keel)
options(warn = 2)
near <- function(found, expected, by = 1e-5) {
  isTRUE(all.equal(as.double(found), as.double(expected), tolerance = by, scale = max(abs(expected), na.rm = TRUE)))
}
each_near <- function(found, expected, by = 1e-5) near(found / expected, rep(1, length(expected)), by)
fails_with <- function(text, code) grepl(text, tryCatch(code, keel_error = conditionMessage), fixed = TRUE)[1]
warns_with <- function(text, code) grepl(text, tryCatch(code, keel_warning = conditionMessage), fixed = TRUE)[1]
agrees <- function(fit, reference) {
  all(
    each_near(coef(fit), coef(reference)), each_near(vcov(fit), vcov(reference), 1e-4),
    near(residuals(fit), residuals(reference)), near(fitted(fit), fitted(reference)),
    near(predict(fit), fitted(reference)),
    near(AIC(fit), AIC(reference)), near(BIC(fit), BIC(reference)), near(deviance(fit), deviance(reference)),
    near(sigma(fit), sigma(reference)), nobs(fit) == nobs(reference), df.residual(fit) == df.residual(reference),
    each_near(coef(summary(fit)), coef(summary(reference)), 1e-3),
    identical(colnames(coef(summary(fit))), colnames(coef(summary(reference))))
  )
}
tight <- nls.control(tol = 1e-7)
kinetics <- rate ~ top * conc / (half + conc)
start <- c(top = 200, half = 0.1)

# The same data in three systems of units. At each end of a profile interval, the F statistic of nls is at its quantile.
for (unit in c(1e-9, 1e9, 1)) {
  scaled <- transform(Puromycin, conc = conc * unit, rate = rate / unit)
  fit <- keel_nls(kinetics, scaled, start * c(1 / unit, unit))
  reference <- nls(kinetics, scaled, start * c(1 / unit, unit), tight)
  new <- data.frame(conc = unit * c(0.3, NA, 2))
  stopifnot(agrees(fit, reference), near(predict(fit, new), predict(reference, new)))
  for (end in confint(fit, "half")) {
    rise <- deviance(lm(rate ~ 0 + I(conc / (end + conc)), scaled)) - deviance(reference)
    stopifnot(near(rise / sigma(reference)^2, qf(0.95, 1, 21), 1e-4))
  }
}

# Weights, subsets, missing values, vectors of parameters and self-starting models.
gaps <- transform(Puromycin, rate = replace(rate, 3, NA), trust = 1 / sqrt(conc))
weighted <- keel_nls(kinetics, gaps, start, weights = trust, subset = conc < 1, na.action = na.exclude)
weighted_peer <- nls(kinetics, gaps, start, tight, weights = trust, subset = conc < 1, na.action = na.exclude)
deviations <- sigma(weighted_peer) / sqrt(gaps$trust[gaps$conc < 1])
without_data <- Puromycin$rate ~ top * Puromycin$conc / (half + Puromycin$conc)
by_state <- rate ~ top[state] * conc / (half + conc)
starts <- list(top = c(200, 160), half = 0.1)
grouped <- keel_nls(by_state, Puromycin, starts)
sigmoid <- density ~ SSlogis(log(conc), top, middle, width)
stopifnot(
  agrees(weighted, weighted_peer), agrees(keel_nls(kinetics, gaps, start), nls(kinetics, gaps, start, tight)),
  near(residuals(weighted, "pearson"), residuals(weighted_peer) / deviations),
  agrees(grouped, nls(by_state, Puromycin, starts, tight)), names(coef(grouped)) == c("top1", "top2", "half"),
  near(predict(grouped, data.frame(conc = 0.02, state = "untreated")), fitted(grouped)[13]),
  agrees(keel_nls(sigmoid, DNase[1:16, ]), nls(sigmoid, DNase[1:16, ], control = tight)),
  agrees(update(keel_nls(kinetics, gaps, start), data = Puromycin), reference),
  agrees(unserialize(serialize(fit, NULL)), reference),
  each_near(coef(keel_nls(~ rate - top * conc / (half + conc), Puromycin, start)), coef(reference)),
  each_near(coef(keel_nls(without_data, start = start)), coef(reference))
)

# A linear model has the intervals of lm by either method. Years and populations are far from 1 and nearly collinear.
trust <- c(0, rep(1:3, 5))
linear <- keel_nls(Employed ~ a + b * Year + c * I(1e6 * Population), longley, c(a = 0, b = 0, c = 0), weights = trust)
linear_peer <- lm(Employed ~ Year + I(1e6 * Population), longley, weights = trust)
stopifnot(
  agrees(linear, linear_peer), each_near(confint(linear, level = 0.9), confint(linear_peer, level = 0.9), 1e-4),
  each_near(confint(linear, method = "wald"), confint(linear_peer)),
  identical(dimnames(confint(linear, 2)), list("b", c("2.5 %", "97.5 %")))
)

# Constraints. With equal tops it is the common curve, and with half on its bound a regression.
difference <- function(p) p["top1"] - p["top2"]
equal <- keel_nls(by_state, Puromycin, starts, constraints = difference, lower = c(top = 0))
ordered <- keel_nls(by_state, Puromycin, starts, constraints = difference, constraint_upper = 0)
slack <- keel_nls(by_state, Puromycin, starts, constraints = difference, constraint_lower = 0)
bounded <- keel_nls(kinetics, Puromycin, start, lower = list(half = 0.1))
held <- lm(rate ~ 0 + I(conc / (0.1 + conc)), Puromycin)
stopifnot(
  each_near(vcov(equal)[2:3, 2:3], vcov(reference), 1e-4), near(AIC(equal), AIC(reference)),
  each_near(confint(equal)[-1, ], confint(fit), 1e-4), each_near(vcov(slack), vcov(grouped), 1e-4),
  each_near(coef(ordered), coef(equal)), warns_with("inequality is active", vcov(ordered)),
  near(AIC(bounded), AIC(nls(kinetics, Puromycin, start, algorithm = "port", lower = c(0, 0.1)))),
  near(coef(bounded), c(coef(held), 0.1)), warns_with("holds: half", vcov(bounded)),
  near(suppressWarnings(vcov(bounded)), c(vcov(held), NA, NA, NA)), near(suppressWarnings(confint(bounded))[2, 1], 0.1)
)

# Fits whose errors mean nothing say so.
tangled <- keel_nls(dist ~ a + b * c * speed, cars, c(a = 0, b = 1, c = 2))
robust <- keel_nls(kinetics, Puromycin, start, loss = "huber", loss_scale = 20)
stopifnot(
  warns_with("do not determine b, c", vcov(tangled)),
  near(suppressWarnings(vcov(tangled)), c(vcov(lm(dist ~ speed, cars))[1], rep(NA, 8))),
  warns_with("no degrees of freedom", confint(keel_nls(kinetics, Puromycin[c(1, 9), ], start))),
  fails_with("no log-likelihood", logLik(robust)), fails_with("a profile needs", confint(robust, method = "profile")),
  warns_with("not converged", keel_nls(kinetics, Puromycin, start, control = list(maxiter = 1)))
)

# A plot's axes span what it draws, and 4 percent more on each side.
pdf(NULL)
spans <- function(across, up) near(par("usr"), c(extendrange(across, f = 0.04), extendrange(up, f = 0.04)))
plot(fit, xlab = "concentration")
stopifnot(spans(Puromycin$conc, Puromycin$rate))
plot(grouped)
stopifnot(spans(fitted(grouped), residuals(grouped)))
plot(fit, "convergence")
stopifnot(par("ylog"), fails_with("one numeric predictor", plot(grouped, "fit")))

stopifnot(
  fails_with("start must give", keel_nls(kinetics, Puromycin)),
  fails_with("name each", keel_nls(kinetics, Puromycin, 1:2)),
  fails_with("uses half, which is neither", keel_nls(kinetics, Puromycin, start[1])),
  fails_with("Is c missing", keel_nls(dist ~ a + c * speed, cars, c(a = 0))),
  fails_with("extra is not in the formula", keel_nls(kinetics, Puromycin, c(start, extra = 1))),
  fails_with("a is in the response", keel_nls(dist / a ~ speed, cars, c(a = 1))),
  fails_with("-Inf in row 1", keel_nls(log(dist - 2) ~ a, cars, c(a = 1))),
  fails_with("no observations", keel_nls(kinetics, Puromycin, start, subset = conc > 9)),
  fails_with("no column conc", predict(fit, data.frame(dose = 1))),
  fails_with("new level", predict(grouped, data.frame(conc = 1, state = "other"))),
  fails_with("parm[1] is 3", confint(fit, 3)), fails_with("level", confint(fit, level = 95)),
  fails_with("keel_nls", fitted(keel_solve(keel_least_squares(0, function(x) x - 1:2))))
)
