# The names of variables and rows: matching arguments to them, and telling those that a function chose.

quoted <- function(labels) paste0("\"", labels, "\"", collapse = ", ")

# The places of the given names among the labels. `name` is that of the argument.
places_of <- function(given, labels, name) {
  if (!all(nzchar(given))) fail(name, " must name all of its values or none")
  unknown <- setdiff(given, labels)
  if (length(unknown)) {
    known <- labels[nzchar(labels)]
    if (length(known) == 0) fail(name, " names ", quoted(unknown[1]), ", but there are no names to match")
    fail(name, " names ", quoted(unknown[1]), ", which is not among ", toString(known, width = 80))
  }
  shared <- intersect(given, labels[duplicated(labels)])
  if (length(shared)) fail(name, " names ", quoted(shared[1]), ", which more than one entry is called")
  match(given, labels)
}

# Whether a value's names decide where its entries go. Names often come along by accident, as from quantile(), so
# those that are not labels only earn a warning, unless another name is out of its place.
goes_by_name <- function(value, size, labels, name) {
  given <- names(value)
  if (!is.numeric(value) || is.null(labels) || !any(nzchar(given))) return(FALSE)
  known <- nzchar(given) & given %in% labels
  in_place <- if (length(value) == size) identical(given[known], labels[known]) else length(value) == 1 && !known
  if (!in_place) return(TRUE)
  stray <- given[nzchar(given) & !known]
  if (length(stray) && size > 1) {
    caution(
      name, " names ", quoted(stray[1]), ", which is not among ", toString(labels, width = 80),
      ", so it is applied ", if (length(value) == 1) "to all of them" else "by position"
    )
  }
  FALSE
}

# As numbers(), but named values go to their labels. The rest get `others`, and without that all must be named.
labelled_numbers <- function(value, size, labels, name, others = NULL) {
  if (!goes_by_name(value, size, labels, name)) return(numbers(value, size, name))
  places <- places_of(names(value), labels, name)
  if (anyDuplicated(places)) fail(name, " names ", quoted(names(value)[anyDuplicated(places)]), " twice")
  if (is.null(others) && length(places) < size) fail(name, " has no value for ", quoted(labels[-places][1]))
  replace(rep(as.double(c(others, NA)[1]), size), places, value)
}

for_variables <- function(problem, value, name, others = NULL) {
  labelled_numbers(value, problem$n, names(problem$par), name, others)
}

for_rows <- function(problem, value, name, others = NULL) {
  labelled_numbers(value, problem$m, problem$row_names, name, others)
}

labelled_indices <- function(value, labels, name) {
  if (is.character(value)) places_of(value, labels, name) else indices(value, name)
}

# The names that some call in this code gives to an argument, as c(total = 1) does.
tags_in <- function(code) if (is.call(code)) c(names(code), unlist(lapply(as.list(code), tags_in)))

# The names that f chose for its values. R's arithmetic leaks those of the variables: c(total = x[1] + x[2], x[1] * 2)
# has the names "total.a" and "a", which become "total" and "".
chosen_names <- function(labels, f, variables) {
  if (is.null(labels) || is.null(variables) || identical(labels, variables)) return(labels)
  open <- nzchar(labels) & !labels %in% tags_in(body(f))
  stems <- labels
  stems[open & labels %in% variables] <- ""
  dotted <- which(open & grepl(".", stems, fixed = TRUE))
  stems[dotted] <- vapply(labels[dotted], function(label) {
    dots <- gregexpr(".", label, fixed = TRUE)[[1]]
    leak <- dots[substring(label, dots + 1) %in% variables]
    if (length(leak)) substr(label, 1, leak[1] - 1) else label
  }, "")
  # c(limit = x) numbers the entries of an x without names.
  several <- nzchar(stems) & stems != labels & stems %in% stems[duplicated(stems)]
  stems[several] <- paste0(stems[several], stats::ave(which(several), stems[several], FUN = seq_along))
  if (any(nzchar(stems))) stems
}
