# The inverse curvature of a negative log-likelihood, by differences that do not depend on the variables' units.
#
# A log-likelihood has a unit of its own: it changes by 1/2 over one standard error. So each step is sought that changes
# it by a set amount. Steps along the axes lose the digits that tell correlated variables apart, so the steps are
# turned to the eigenvectors and sought again, until the matrix in their terms is nearly diagonal.

# The change that a step aims at. The step is then about a tenth of a standard error.
aimed_change <- 1e-2

# Smaller changes count as none, or more if the value is so large that they would be rounding.
least_change <- function(value) max(1e-6, 1e4 * .Machine$double.eps * abs(value))

# A curvature is believed if halving the steps changes it by less than this share.
curvature_agreement <- 0.02

# A direction is flat if its step must be this many times as long as those of its variables alone.
longest_stretch <- 1e7

# A step t <= limit for which change(t) is within a factor 2 of the aim, or else the longest one found with less.
step_for <- function(change, aim, step, limit) {
  short <- 0
  long <- Inf
  step <- min(step, limit)
  farthest <- min(limit, step * 1e20)
  for (trial in 1:60) {
    ratio <- abs(change(step)) / aim
    if (is.na(ratio)) ratio <- Inf
    if (ratio >= 0.5 && ratio <= 2) return(step)
    if (ratio < 1) short <- step else long <- step
    if (short >= farthest || long < 1.1 * short) break
    step <- min(step * min(max(1 / sqrt(ratio), 0.01), 100), farthest)
    if (step <= short || step >= long) step <- sqrt(short) * sqrt(long)
  }
  short
}

# The matrix of second differences over the columns of `steps`. bend(d) is f(x + d) - 2 f(x) + f(x - d).
second_differences <- function(bend, steps) {
  own <- apply(steps, 2, bend)
  curvature <- diag(own, length(own))
  for (j in seq_along(own)) {
    for (i in seq_len(j - 1)) {
      curvature[i, j] <- curvature[j, i] <- (bend(steps[, i] + steps[, j]) - own[i] - own[j]) / 2
    }
  }
  curvature
}

# A step along a direction over which the function is quadratic, with the shape "quadratic". Else the shape is "flat"
# if it rises more slowly than that at first, as along a curved ridge, and "rough" for a kink, noise or a fall.
quadratic_step <- function(surface, direction) {
  stretch <- max(abs(direction / surface$units))
  limit <- min(min((surface$room / abs(direction))[direction != 0]) / 2, longest_stretch / stretch)
  step <- direction * step_for(function(t) surface$bend(t * direction), aimed_change, 1, limit)
  whole <- surface$bend(step)
  while (isTRUE(whole >= surface$least)) {
    half <- surface$bend(step / 2)
    ratio <- 4 * half / whole
    if (isTRUE(abs(ratio - 1) < curvature_agreement / 2)) return(list(shape = "quadratic", step = step))
    if (!isTRUE(ratio < 1)) return(list(shape = "rough"))
    step <- step / 2
    whole <- half
  }
  list(shape = if (isTRUE(whole > -surface$least)) "flat" else "rough")
}

# The variables that a direction moves by more than its own error.
moved_by <- function(direction, units) abs(direction / units) > 1e-4 * max(abs(direction / units))

# surface has bend, the `units` of the variables, the `room` to their nearer bounds, and the `least` change. Over the
# span of `directions`, this gives `steps` S with the covariance S S', and the variables that flat directions leave
# `undetermined`. It gives NULL if the function is no smooth minimum there.
inverse_curvature <- function(surface, directions) {
  undetermined <- logical(nrow(directions))
  for (pass in 1:8) {
    found <- lapply(seq_len(ncol(directions)), function(j) quadratic_step(surface, directions[, j]))
    shapes <- vapply(found, `[[`, "", "shape")
    if (any(shapes == "rough")) return(NULL)
    for (j in which(shapes == "flat")) undetermined <- undetermined | moved_by(directions[, j], surface$units)
    steps <- matrix(as.double(unlist(lapply(found, `[[`, "step"))), nrow(directions))
    if (ncol(steps) == 0) return(list(steps = steps, undetermined = undetermined))

    coarse <- second_differences(surface$bend, steps)
    fine <- 4 * second_differences(surface$bend, steps / 2)
    sizes <- sqrt(diag(fine))
    if (!isTRUE(all(abs(fine - coarse) < 10 * curvature_agreement * outer(sizes, sizes)))) return(NULL)
    extrapolated <- (4 * fine - coarse) / 3
    spectrum <- eigen(extrapolated / outer(sizes, sizes), symmetric = TRUE)
    turned <- steps %*% (spectrum$vectors / sizes)
    if (min(spectrum$values) > 0.5) {
      return(list(steps = sweep(turned, 2, sqrt(spectrum$values), "/"), undetermined = undetermined))
    }
    directions <- turned * sqrt(aimed_change)
  }
  NULL
}
