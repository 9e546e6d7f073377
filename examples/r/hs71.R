# Problem 71 of Hock and Schittkowski, with derivatives left to Keel.
library(keel)

result <- keel(
  par = c(1, 5, 5, 1),
  fn = function(x) x[1] * x[4] * sum(x[1:3]) + x[3],
  lower = 1, upper = 5,
  constraints = function(x) c(product = prod(x), sphere = sum(x^2)),
  constraint_lower = c(25, 40), constraint_upper = c(Inf, 40),
  control = list(tolerance = 1e-7)
)
summary(result)
stopifnot(result$status == "solved", abs(result$value - 17.0140173) < 1e-6) # The published optimum.
