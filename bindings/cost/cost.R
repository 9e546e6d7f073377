# The measurement of cost.c, in R.
library(keel)
calls <- 0
objective <- function(x) {
  calls <<- calls + 1
  x[1]
}
solver <- keel_solver(keel_program(numeric(100), objective, function(x) c(1, numeric(99))))
time <- system.time(for (i in 1:1000) keel_check_derivatives(solver))
writeLines(paste("R", round(1e9 * sum(time[c("user.self", "sys.self")]) / calls)))
