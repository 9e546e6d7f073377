# Least-squares fits: stating one, and what its result has beyond a program's.

# A result is a copy that outlives its solver, so it holds the whole covariance matrix, up to this order.
const LARGEST_KEPT_COVARIANCE = 500
const MOST_SHOWN_ESTIMATES = 20
const NO_FIT_FIGURES = (nothing, nothing, nothing, nothing, nothing)

is_fit(x::Union{Problem,Result}) = x.kind == "fit"

"""
    least_squares(F, n, residuals, m=0; jacobian, jacobian_pattern, weights, loss, loss_scale, standard_errors, ...)

Fit `n` variables so that half the sum of the squares of `F(x)`, which gives `residuals` values, is least. The other
keywords give the bounds, the `m` rows, their names and their scales as for `program`; a fit takes no Hessian. See
`set_weights!` and `set_loss!` for the weights and the loss. With `standard_errors=false`, a `Result` skips the errors.
"""
function least_squares(F, n::Integer, residuals::Integer, m::Integer=0; jacobian=nothing, jacobian_pattern=nothing,
                       weights=nothing, loss=:squares, loss_scale::Real=1, standard_errors::Bool=true, rest...)
    create(n, m, out) = keel_problem_create_least_squares(n, residuals, m, out)
    problem = problem_with_rows(create, "fit", n, m; rest...)
    problem.residuals, problem.wants_errors = residuals, standard_errors
    set_function!(problem, F, residuals, jacobian, jacobian_pattern)
    return set_loss!(set_weights!(problem, weights), loss, loss_scale)
end

"Replaces the weights that multiply a fit's squared residuals: a vector, one number for all, or `nothing` for 1."
function set_weights!(problem::Problem, weights)
    # Any other kind has no residuals to count, and the library says that it takes no weights.
    call(keel_problem_set_weights, problem, is_fit(problem) ? doubles(weights, problem.residuals, "weights") : C_NULL)
    return problem
end

"""
Replaces a fit's loss: `:squares`, or `:huber`, `:soft_l1` or `:cauchy`, under which a weighted residual beyond
`loss_scale` pulls less. A string, such as `"soft-l1"`, does as well.
"""
function set_loss!(problem::Problem, loss::Union{Symbol,AbstractString}, loss_scale::Real=1)
    call(keel_problem_set_loss, problem, loss === :soft_l1 ? "soft-l1" : string(loss), loss_scale)
    return problem
end

"`nothing` if the solve has not left these values to be read."
function read_if_there(f, solver, size)
    values = zeros(size)
    code = reading(() -> f(solver, values), solver)
    code == KEEL_ERROR_WRONG_STATE && return nothing
    code == KEEL_OK || throw(KeelError(code, message(solver)))
    return values
end

"The five fields of a `Result` that only a fit has."
function fit_figures(solver)
    problem = solver.problem
    # A closure that ended the solve with an exception would throw it again, and hide the best point.
    (is_fit(problem) && !solver.raised) || return NO_FIT_FIGURES
    residuals = read_if_there(keel_solver_get_residuals, solver, problem.residuals)
    errors = problem.wants_errors ? read_if_there(keel_solver_get_standard_errors, solver, problem.n) : nothing
    errors === nothing && return (residuals, nothing, nothing, nothing, nothing)
    matrix = problem.n <= LARGEST_KEPT_COVARIANCE ? covariance(solver) : nothing
    return (residuals, errors, matrix, figure(solver, :residual_deviation), figure(solver, :degrees_of_freedom))
end

function chosen_variables(variables, n)
    chosen = vec(collect(Int, variables))
    for (k, j) in enumerate(chosen)
        1 <= j <= n || throw(KeelError(KEEL_ERROR_INVALID_INDEX, "variables[$k] is $j, outside 1 to $n"))
    end
    return chosen
end

"""
    covariance(result_or_solver, variables=1:n)

The covariance matrix of the listed variables of a fit that has converged. Above 500 variables, pass the solver.
"""
function covariance(solver::Solver, variables=1:solver.problem.n)
    chosen = Int32.(chosen_variables(variables, solver.problem.n))
    count = length(chosen)
    return reading(() -> read_into(zeros(count, count), keel_solver_get_covariance, solver, count, chosen), solver)
end

function covariance(result::Result, variables=eachindex(result.x))
    refuse(cause) = throw(KeelError(KEEL_ERROR_WRONG_STATE, cause))
    is_fit(result) || refuse("this call does not apply to a $(result.kind)")
    result.standard_errors === nothing && refuse("this result has no covariance: $(why_no_errors(result))")
    result.covariance === nothing &&
        refuse("a result keeps no covariance of over $LARGEST_KEPT_COVARIANCE variables: pass the solver instead")
    chosen = chosen_variables(variables, length(result.x))
    return result.covariance[chosen, chosen]
end

function why_no_errors(result)
    return result.status in (:solved, :acceptable) ? "its errors were not estimated" : "the fit has not converged"
end

function show_fit(io, result)
    line(title, values...) = print(IOContext(io, :compact => true), "\n  ", rpad(title, 18), "  ", values...)
    errors, n = result.standard_errors, length(result.x)
    line("message", result.message)
    for j in 1:min(n, MOST_SHOWN_ESTIMATES)
        name = result.variable_names === nothing ? "x[$j]" : result.variable_names[j]
        errors === nothing ? line(name, result.x[j]) : line(name, result.x[j], " ± ", errors[j])
    end
    n > MOST_SHOWN_ESTIMATES && line("...", counted(n - MOST_SHOWN_ESTIMATES, "more variable"))
    isempty(result.y) || line("infeasibility", result.infeasibility)
    errors === nothing && return line("no standard errors", why_no_errors(result))
    degrees = counted(result.degrees_of_freedom, "degree")
    line("residual deviation", result.residual_deviation, " on ", degrees, " of freedom")
end
