# What a solver has found.

"""
`Result(solver)` is a copy of the solver's point and main figures. `y` and `z` are the rows' and bounds' multipliers.
`error_estimates` has each variable's estimated distance from a true solution, and `error_estimate` the largest relative
one. They are `Inf` unless the status is `:solved` or `:acceptable`.

A fit that has ended also has its `residuals`, without their weights. One that has converged has `standard_errors`, a
`residual_deviation`, `degrees_of_freedom` and, up to 500 variables, its `covariance`. Otherwise these are `nothing`.
"""
struct Result
    status::Symbol
    message::String
    x::Vector{Float64}
    y::Vector{Float64}
    z::Vector{Float64}
    iterations::Int
    objective::Float64
    infeasibility::Float64
    stationarity::Float64
    complementarity::Float64
    residual::Float64
    kind::String
    variable_names::Union{Nothing,Vector{String}}
    residuals::Union{Nothing,Vector{Float64}}
    standard_errors::Union{Nothing,Vector{Float64}}
    covariance::Union{Nothing,Matrix{Float64}}
    residual_deviation::Union{Nothing,Float64}
    degrees_of_freedom::Union{Nothing,Int}
    error_estimates::Vector{Float64}
    error_estimate::Float64
end

# A result of the fields that every kind of problem has.
Result(common::Vararg{Any,11}) = Result(common..., "program", nothing, NO_FIT_FIGURES...)

# A result without error estimates.
Result(status, message, x, rest::Vararg{Any,15}) = Result(status, message, x, rest..., fill(Inf, length(x)), Inf)

function read_into(out, f, solver, arguments...)
    call(f, solver, arguments..., out)
    return out
end

real_figure(solver, name) = reading(() -> read_into(Ref(0.0), keel_solver_get_real, solver, name)[], solver)

function Result(solver::Solver)
    n, m = solver.problem.n, solver.problem.m
    x = read_into(zeros(n), keel_solver_get_x, solver)
    y = read_into(zeros(m), keel_solver_get_y, solver)
    z = read_into(zeros(n), keel_solver_get_z, solver)
    names = ("objective", "infeasibility", "stationarity", "complementarity", "residual")
    figures = map(name -> real_figure(solver, name), names)
    failed = !(solver.status in (nothing, KEEL_RUNNING, KEEL_SOLVED, KEEL_ACCEPTABLE, KEEL_INTERRUPTED))
    ending = explained(message(solver), failed ? solver.undefined_in_solve : nothing)
    return Result(status(solver), ending, x, y, z, figure(solver, :iterations), figures...,
                  solver.problem.kind, solver.problem.variable_names, fit_figures(solver)...,
                  read_into(zeros(n), keel_solver_get_error_estimates, solver), real_figure(solver, "error_estimate"))
end

function Base.show(io::IO, result::Result)
    print(io, "Keel result: ", result.status, " after ", counted(result.iterations, "iteration"))
end

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    show(io, result)
    is_fit(result) && return show_fit(io, result)
    for name in (:message, :objective, :infeasibility, :stationarity, :complementarity, :x, :y)
        print(IOContext(io, :limit => true, :compact => true), "\n  ", rpad(name, 16), getfield(result, name))
    end
end

"Any count, text or real figure that keel.h names, such as `:iterations`, `:method` or `:seconds`."
function figure(solver::Solver, name)
    count, text = Ref{Int64}(0), Ref(Cstring(C_NULL))
    code = reading(() -> keel_solver_get_integer(solver, string(name), count), solver)
    code == KEEL_OK && return count[]
    code == KEEL_ERROR_UNKNOWN_NAME || throw(KeelError(code, message(solver)))
    keel_solver_get_string(solver, string(name), text) == KEEL_OK && return unsafe_string(text[])
    return real_figure(solver, string(name))
end

"A `report` on the point where the solve ended, with each row's `violations` and its group of `dependencies`."
function diagnose(solver::Solver)
    m = solver.problem.m
    return (report=reading(() -> read_text(keel_solver_diagnose, solver), solver),
            violations=read_into(zeros(m), keel_solver_get_violations, solver),
            dependencies=read_into(zeros(Int32, m), keel_solver_get_dependencies, solver))
end

"Compares the derivatives with differences near the start, and gives the number of `errors` and a `report`."
function check_derivatives(solver::Solver)
    errors, report = Ref{Int64}(0), Ref(Cstring(C_NULL))
    code = calling_back(() -> keel_solver_check_derivatives(solver, errors, report), solver)
    code == KEEL_OK || throw(solver.undefined === nothing ? KeelError(code, message(solver)) : solver.undefined.error)
    return (errors=errors[], report=GC.@preserve(solver, unsafe_string(report[])))
end
