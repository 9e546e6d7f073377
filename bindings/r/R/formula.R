# A fit stated by a formula and a data frame, in the manner of nls.

keel_nls <- function(formula, data = NULL, start = NULL, ..., weights = NULL, subset = NULL,
                     na.action = getOption("na.action", stats::na.omit), # nolint: object_name_linter.
                     control = list(), log = NULL, monitor = NULL) {
  require_class(formula, "formula", "formula")
  if (!is.null(data) && !is.list(data)) fail("data must be a data frame or a list, not ", describe(data))
  in_data <- function(code) eval(code, data, environment(formula))
  parameters <- if (is.null(start)) self_starting_parameters(formula) else names(start)
  arguments <- list(...)
  check_parameters(parameters, formula, "constraints" %in% names(arguments))
  weights <- in_data(substitute(weights))
  model <- formula_model(formula, data, parameters, weights, in_data(substitute(subset)), na.action)
  if (is.null(start)) start <- stats::getInitial(formula, c(as.list(model$frame), model$constants))
  model$shapes <- lapply(as.list(start), unname)
  if (!all(vapply(model$shapes, is.numeric, NA))) fail("start must hold numbers")

  for (side in intersect(c("lower", "upper"), names(arguments))) {
    arguments[side] <- list(bounds_of_parameters(arguments[[side]], model$shapes))
  }
  arguments <- c(list(par = unlist(model$shapes), fn = misfit_of(model), weights = model$weights), arguments)
  given <- with_optim_scales(arguments, control)
  problem <- stated(keel_least_squares, given$arguments)
  result <- keel_solve(problem, control = given$control, log = log, monitor = monitor)
  warn_unless_converged(result)

  fitted <- model_values(model, result$par, model$frame)
  result$residuals <- model$response - fitted
  figures <- list(
    fitted.values = fitted, formula = formula, na.action = attr(model$frame, "na.action"), call = match.call(),
    formula_model = model, statement = c(list(constructor = keel_least_squares, sign = 1), given)
  )
  structure(c(result, figures), class = c("keel_nls", class(result)))
}

right_side <- function(formula) formula[[length(formula)]]

self_starting_parameters <- function(formula) {
  side <- right_side(formula)
  model <- if (is.call(side)) get0(deparse(side[[1]])[1], environment(formula), mode = "function")
  if (!inherits(model, "selfStart")) fail("start must give each parameter a value, as in start = c(a = 1, b = 0.1)")
  vapply(as.list(match.call(model, side))[attr(model, "pnames")], deparse, "", USE.NAMES = FALSE)
}

check_parameters <- function(parameters, formula, has_constraints) {
  if (is.null(parameters) || !all(nzchar(parameters)) || anyDuplicated(parameters)) {
    fail("start must name each parameter once")
  }
  refuse <- function(names, reason) if (length(names)) fail("the parameter ", names[1], reason)
  if (length(formula) == 3) {
    refuse(intersect(parameters, all.vars(formula[[2]])), " is in the response: write ~ left - right instead")
  }
  if (!has_constraints) refuse(setdiff(parameters, all.vars(formula)), " is not in the formula")
}

# The names that the formula reads as variables, unlike the column in table$column.
variables_in <- function(code) {
  if (is.name(code)) return(setdiff(as.character(code), ""))
  if (!is.call(code)) return(character())
  parts <- as.list(code)[-1]
  if (is.name(code[[1]]) && as.character(code[[1]]) %in% c("$", "@")) parts <- parts[1]
  if (identical(code[[1]], quote(`function`))) return(setdiff(variables_in(code[[3]]), names(code[[2]])))
  unique(unlist(lapply(parts, variables_in)))
}

# A copy of all that the formula reads: a `frame` of what has a value for each observation kept, and `constants`.
formula_model <- function(formula, data, parameters, weights, subset, na_action) {
  values <- sapply(setdiff(variables_in(formula), parameters), simplify = FALSE, function(name) {
    value <- if (name %in% names(data)) data[[name]] else get0(name, environment(formula))
    if (is.null(value)) fail("the formula uses ", name, ", which is neither in start nor in data")
    value
  })
  # c or gamma may be a forgotten parameter, which R finds as a function. Functions are only passed as arguments.
  model <- list(formula = formula, functions = names(Filter(is.function, values)))
  response <- if (length(formula) == 3) evaluated(model, formula[[2]], values)
  count <- if (is.null(response)) max(0, vapply(values, NROW, 0)) else NROW(response)
  observed <- vapply(values, function(value) (is.atomic(value) || is.data.frame(value)) && NROW(value) == count, NA)
  if (!is.null(weights) && (!is.numeric(weights) || length(weights) != count)) {
    fail("weights must be numeric of length ", count, ", not ", describe(weights))
  }
  frame <- data.frame(row.names = if (is.data.frame(data) && nrow(data) == count) row.names(data) else seq_len(count))
  for (name in names(values)[observed]) frame[[name]] <- values[[name]]
  frame[["(weights)"]] <- weights
  if (!is.null(subset)) frame <- frame[if (is.logical(subset)) subset & !is.na(subset) else subset, , drop = FALSE]
  if (!is.null(na_action)) frame <- match.fun(na_action)(frame)
  if (nrow(frame) == 0) fail("there are no observations to fit")
  model <- c(model, list(frame = frame, constants = values[!observed], weights = frame[["(weights)"]]))
  model$response <- response_of(model)
  model
}

response_of <- function(model) {
  if (length(model$formula) == 2) return(0)
  response <- evaluated(model, model$formula[[2]], c(as.list(model$frame), model$constants))
  if (!is.numeric(response) || length(response) != nrow(model$frame)) {
    fail("the response must be one number for each observation, not ", describe(response))
  }
  bad <- which(!is.finite(response))[1]
  if (!is.na(bad)) fail("the response is ", response[bad], " in row ", row.names(model$frame)[bad])
  as.double(response)
}

evaluated <- function(model, code, values) {
  if (length(model$functions) == 0) return(eval(code, values, environment(model$formula)))
  withCallingHandlers(eval(code, values, environment(model$formula)), error = function(cause) {
    fail(conditionMessage(cause), ". Is ", model$functions[1], " missing from start or data? It names a function")
  })
}

# The right side of the formula, with one value for each row of the frame.
model_values <- function(model, par, frame) {
  parameters <- model$shapes
  pieces <- split(unname(par), rep(seq_along(parameters), lengths(parameters)))
  for (k in seq_along(parameters)) parameters[[k]][] <- pieces[[k]]
  values <- evaluated(model, right_side(model$formula), c(parameters, as.list(frame), model$constants))
  if (!is.numeric(values) || !length(values) %in% c(1, nrow(frame))) {
    fail("the formula must give one number per row of the data (", nrow(frame), "), but gave ", describe(values))
  }
  rep_len(as.double(values), nrow(frame))
}

# Trial points may be where the model is undefined. R warns of that, and Keel steps back.
misfit_of <- function(model) {
  force(model)
  function(par) model$response - suppressWarnings(model_values(model, par, model$frame))
}

# A bound that names a vector of parameters is for each of its entries.
bounds_of_parameters <- function(bounds, shapes) {
  if (is.null(names(bounds))) return(unlist(bounds))
  bounds <- as.list(bounds)
  for (name in intersect(names(bounds), names(shapes))) {
    bounds[[name]] <- numbers(bounds[[name]], length(shapes[[name]]), paste("the bound on", name))
  }
  unlist(lapply(bounds, unname))
}

predictors_of <- function(model) intersect(variables_in(right_side(model$formula)), names(model$frame))

fitted.keel_nls <- function(object, ...) stats::napredict(object$na.action, object$fitted.values)

residuals.keel_nls <- function(object, type = c("response", "pearson"), ...) {
  values <- object$residuals
  if (match.arg(type) == "pearson") values <- values * sqrt(weights_of(object)) / sigma(object)
  stats::naresid(object$na.action, values)
}

predict.keel_nls <- function(object, newdata = NULL, ...) {
  chkDots(...)
  if (is.null(newdata)) return(fitted(object))
  if (!is.list(newdata)) fail("newdata must be a data frame or a list, not ", describe(newdata))
  model <- object$formula_model
  frame <- data.frame(row.names = seq_len(max(0, vapply(newdata, NROW, 0))))
  for (name in predictors_of(model)) {
    if (!name %in% names(newdata)) fail("newdata has no column ", name)
    frame[[name]] <- in_levels_of(model$frame[[name]], newdata[[name]], name)
  }
  replaced <- intersect(names(model$constants), names(newdata))
  model$constants[replaced] <- as.list(newdata)[replaced]
  model_values(model, object$par, frame)
}

# A factor indexes by its codes, so new values must have the levels of the old.
in_levels_of <- function(old, new, name) {
  if (!is.factor(old)) return(new)
  unknown <- setdiff(as.character(new), c(levels(old), NA))
  if (length(unknown)) fail("newdata has the new level ", quoted(unknown[1]), " of ", name)
  factor(as.character(new), levels(old), ordered = is.ordered(old))
}
