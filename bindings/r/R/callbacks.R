# Turns a user's functions into ones that return exactly the doubles that the library expects.

# A lone NA or NaN means that the function is undefined, whatever its size.
as_values <- function(value, size, name) {
  if (is.numeric(value) && length(value) == size) return(as.double(value))
  if (inherits(value, "Matrix") && length(value) == size) return(as.double(as.matrix(value)))
  if ((is.numeric(value) || is.logical(value)) && length(value) == 1 && is.na(value)) return(rep(NaN, size))
  fail(name, " must return ", counted(size, "number"), ", but returned ", describe(value))
}

checked <- function(f, size, name) {
  if (is.null(f)) return(NULL)
  require_class(f, "function", name)
  force(size)
  function(...) as_values(f(...), size, name)
}

is_matrix <- function(value) is.matrix(value) || inherits(value, "Matrix")

# The entries of a matrix: for a sparse one those that are stored, and otherwise those that are not zero.
entries_of <- function(value) {
  if (is.matrix(value)) {
    at <- which(value != 0 | is.na(value), arr.ind = TRUE)
    return(list(i = at[, 1], j = at[, 2], x = as.double(value[at])))
  }
  general <- as(as(as(value, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  list(i = general@i + 1L, j = rep(seq_len(ncol(general)), diff(general@p)), x = general@x)
}

# A symmetric matrix may come as either triangle or as both.
lower_triangle <- function(entries) {
  if (!any(entries$i > entries$j & entries$x != 0, na.rm = TRUE)) entries[c("i", "j")] <- entries[c("j", "i")]
  lapply(entries, `[`, entries$i >= entries$j)
}

pattern_of <- function(given, shape, symmetric, name) {
  if (is.null(given)) return(NULL)
  if (is_matrix(given) && all(dim(given) == shape)) {
    entries <- entries_of(given)
    entries$x[] <- 1
    return(if (symmetric) lower_triangle(entries) else entries)
  }
  if (!is.list(given) || length(given) != 2 || length(given[[1]]) != length(given[[2]])) {
    fail(name, " must be a ", shape[1], " by ", shape[2], " matrix or list(rows, columns) of equal lengths")
  }
  list(i = indices(given[[1]], name), j = indices(given[[2]], name))
}

checked_matrix <- function(f, shape, pattern, symmetric, name) {
  if (is.null(f)) return(NULL)
  require_class(f, "function", name)
  place <- function(i, j) if (symmetric) pmax(i, j) + (pmin(i, j) - 1) * shape[1] else i + (j - 1) * shape[1]
  places <- place(pattern$i, pattern$j)
  size <- if (is.null(pattern)) prod(shape) else length(places)
  function(...) {
    value <- f(...)
    if (!is_matrix(value)) return(as_values(value, size, name))
    if (any(dim(value) != shape) || (is.matrix(value) && !is.numeric(value))) {
      fail(name, " must return a numeric ", shape[1], " by ", shape[2], " matrix, but returned ", describe(value))
    }
    if (is.null(pattern) && !symmetric) return(as_values(value, size, name))
    entries <- entries_of(value)
    if (symmetric) entries <- lower_triangle(entries)
    slots <- place(entries$i, entries$j)
    if (!is.null(pattern)) slots <- match(slots, places)
    stray <- which(is.na(slots) & entries$x != 0)[1]
    if (!is.na(stray)) {
      fail(name, " returned entry [", entries$i[stray], ", ", entries$j[stray], "] outside its pattern")
    }
    replace(numeric(size), slots[!is.na(slots)], entries$x[!is.na(slots)])
  }
}
