# Gives a user's functions the names of the variables and the further arguments of `...`.

# Which of the further arguments f takes, after the `leading` ones that Keel passes. A primitive takes none, or
# constraints = sum would add the data to the variables.
takes <- function(f, further, leading = 1) {
  own <- if (is.function(f)) names(formals(f))
  passed <- own[seq_along(own) <= leading]
  (further %in% own | "..." %in% own) & !further %in% passed
}

# An argument that none of the functions takes is most likely a misspelt one of Keel's.
further_arguments <- function(further, ...) {
  if (length(further) && (is.null(names(further)) || !all(nzchar(names(further))))) {
    fail("further arguments for the functions must be named")
  }
  taken <- Reduce(`|`, lapply(list(...), takes, names(further)))
  unused <- names(further)[!taken][1]
  if (length(further) == 0 || is.na(unused)) return(further)
  hint <- switch(unused,
    method = , algorithm = ". Keel picks a method, unless control = list(method = ) names one of its own",
    trace = ". For a trace, give log = TRUE",
    opts = ". Options go in control"
  )
  fail("unused argument ", unused, ": neither Keel nor any of the functions takes it", hint)
}

# Anything but a function is left for checked() to refuse.
supplied <- function(f, labels, further, leading = 1) {
  if (!is.function(f)) return(f)
  wanted <- names(further)[takes(f, names(further), leading)]
  if (is.null(labels) && length(wanted) == 0) return(f)
  # The call refers to the arguments and does not hold them, so an error's message does not print the data.
  arguments <- c(quote(x), quote(...), sapply(wanted, function(name) call("[[", quote(further), name)))
  # Or t = times would be taken for theta in function(theta, ...).
  if (length(wanted) && names(formals(f))[1] != "...") names(arguments)[1] <- names(formals(f))[1]
  invocation <- as.call(c(quote(f), arguments))
  function(x, ...) {
    names(x) <- labels
    eval(invocation)
  }
}

supplied_for <- function(problem, f, leading = 1) supplied(f, names(problem$par), problem$further, leading)
