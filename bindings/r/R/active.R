# The directions in which a likelihood's estimates are free to move. Every point evaluated is within the bounds.

# A bound is active if it is nearer than this share of a unit, which makes about a hundredth of a standard error.
active_distance <- 0.05

# The move of variable j by t toward its farther bound, and how far that is.
axis_of <- function(problem, x, j) {
  room <- c(problem$bounds$upper[j] - x[j], x[j] - problem$bounds$lower[j])
  side <- if (room[1] >= room[2]) 1 else -1
  list(at = function(t) inside(problem, replace(x, j, x[j] + side * t)), side = side, room = max(room))
}

# Rounding may carry a step just past a bound.
inside <- function(problem, x) pmin(pmax(x, problem$bounds$lower), problem$bounds$upper)

# The step of variable j that makes change() about aimed_change, or NA if none has an effect.
unit_of <- function(problem, x, j, change, least) {
  axis <- axis_of(problem, x, j)
  along <- function(t) change(axis$at(t))
  unit <- step_for(along, aimed_change, 1e-4 * max(abs(x[j]), 1e-4), axis$room)
  if (isTRUE(abs(along(unit)) >= least)) unit else NA
}

# How much each row changes for one unit of variable j. The formula is one-sided, of second order.
row_slopes <- function(problem, x, j, unit, rows) {
  axis <- axis_of(problem, x, j)
  step <- min(max(unit / 100, 1e-6 * abs(x[j])), axis$room / 2)
  rise <- function(t) problem$constraints(axis$at(t)) - rows
  axis$side * (4 * rise(step) - rise(2 * step)) / (2 * step) * unit
}

# Each variable's unit, and the rows' Jacobian in those units. A variable that only the rows use gets its unit from
# them. Fixed variables get the unit 1 and no slopes.
units_and_slopes <- function(problem, x, value, rows) {
  units <- ifelse(is_fixed(problem), 1, NA)
  slopes <- matrix(0, problem$m, problem$n)
  settle <- function(j, unit) {
    units[j] <<- unit
    if (problem$m > 0 && !is.na(unit)) slopes[, j] <<- row_slopes(problem, x, j, unit, rows)
  }
  for (j in which(is.na(units))) {
    settle(j, unit_of(problem, x, j, function(at) problem$objective(at) - value, least_change(value)))
  }
  while (anyNA(units) && isTRUE(any(slopes != 0))) {
    spread <- rowSums(abs(slopes))
    change <- function(at) aimed_change * max((abs(problem$constraints(at) - rows) / spread)[which(spread > 0)])
    open <- which(is.na(units))
    for (j in open) settle(j, unit_of(problem, x, j, change, least_change(0)))
    if (all(is.na(units[open]))) break
  }
  for (j in which(is.na(units))) settle(j, 1e-3 * max(abs(x[j]), 1))
  list(units = units, slopes = slopes)
}

# An orthonormal basis of the vectors that these rows map to zero. Dependent rows count once.
null_space <- function(rows) {
  lengths <- sqrt(rowSums(rows^2))
  if (!any(lengths > 0)) return(diag(ncol(rows)))
  parts <- svd((rows / lengths)[lengths > 0, , drop = FALSE], nu = 0, nv = ncol(rows))
  basis <- parts$v[, -seq_len(sum(parts$d > 1e-6)), drop = FALSE]
  basis[rowSums(basis^2) < 1e-14, ] <- 0
  basis
}

# The `directions` that keep all that is active as it is, the variables' `units` and `room`, the `active_rows`,
# whether an `inequality` is active, and the `dimension` that the equations alone leave.
# NULL if the rows cannot be differenced.
free_directions <- function(problem, x, value) {
  bounds <- problem$bounds
  rows <- if (problem$m > 0) problem$constraints(x) else numeric()
  local <- units_and_slopes(problem, x, value, rows)
  if (!all(is.finite(local$slopes))) return(NULL)
  room <- pmin(x - bounds$lower, bounds$upper - x)
  held <- room <= active_distance * local$units
  row_room <- pmin(rows - bounds$row_lower, bounds$row_upper - rows)
  active_rows <- is_equation(problem) | row_room <= active_distance * rowSums(abs(local$slopes))
  basis <- null_space(local$slopes[active_rows, !held, drop = FALSE])
  directions <- matrix(0, problem$n, ncol(basis))
  directions[!held, ] <- local$units[!held] * basis
  list(
    directions = directions, units = local$units, room = room, active_rows = active_rows,
    inequality = any(held & !is_fixed(problem), active_rows & !is_equation(problem)),
    dimension = ncol(null_space(local$slopes[is_equation(problem), !is_fixed(problem), drop = FALSE]))
  )
}
