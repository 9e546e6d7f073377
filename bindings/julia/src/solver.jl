# Solvers: their options, start and running.

"""
    Solver(problem, x=nothing; y, z, log, monitor, options...)

A solver that starts at `x`: a vector, one number for all, or a `Result` for a warm start. `monitor(solver)` returns
`true` to stop. `log` is `true` to print the log, `false` for none, an `IO`, or a function of a line; without it,
setting the option `verbosity` prints the log.

Run it with `solve!` or `step!`, or loop over it to get a `Result` after each iteration, the last one included.
"""
mutable struct Solver
    handle::Ptr{Cvoid}
    problem::Problem
    log::Any
    monitor::Any
    status::Union{Nothing,Cint}
    failure::Union{Nothing,Some}
    busy::Bool
    raised::Bool # Whether an exception in a callback ended the latest solve.
    undefined::Union{Nothing,Undefined} # The first in the latest C call that called back.
    undefined_in_solve::Union{Nothing,Undefined}

    function Solver(problem::Problem, x=nothing; y=nothing, z=nothing, log=nothing, monitor=nothing, options...)
        handle = Ref(C_NULL)
        call(keel_solver_create, problem, C_NULL, handle)
        solver = new(handle[], problem, nothing, something(monitor, _ -> false), nothing, nothing, false, false,
                     nothing, nothing)
        finalizer(solver) do dead
            dead.busy && return # A callback has called exit.
            keel_solver_free(dead)
            dead.handle = C_NULL
        end
        log === nothing || set_log!(solver, log)
        call(keel_solver_set_monitor, solver, monitor_pointer(), C_NULL)
        return set_start!(set_options!(solver; options...), x; y=y, z=z)
    end
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, solver::Solver) = solver.handle

Base.show(io::IO, solver::Solver) = print(io, "Solver for a ", solver.problem, ": ", status(solver))

message(solver::Solver) = GC.@preserve solver unsafe_string(keel_solver_message(solver))

function status(solver::Solver)
    solver.status === nothing && return :not_started
    return Symbol(replace(unsafe_string(keel_status_name(solver.status)), ' ' => '_'))
end

function read_text(f, solver, arguments...)
    text = Ref(Cstring(C_NULL))
    return GC.@preserve solver begin
        call(f, solver, arguments..., text)
        unsafe_string(text[])
    end
end

function set_log!(solver::Solver, log)::Nothing
    log isa Union{Bool,IO} || !isempty(methods(log)) ||
        throw(ArgumentError("log must be true, false, an IO or a function, not $(describe(log))"))
    solver.log = log === true ? println : log isa IO ? (line -> println(log, line)) : log
    log === false || call(keel_solver_set_log, solver, log_pointer(), C_NULL)
    return nothing
end

"Sets where every later solve starts. Giving `y` or `z`, or a `Result` for `x`, makes the start warm."
function set_start!(solver::Solver, x; y=nothing, z=nothing)
    n, m = solver.problem.n, solver.problem.m
    x === nothing && (x = solver.problem.start)
    call(keel_solver_set_start, solver, doubles(x, n, "x"), doubles(y, m, "y"), doubles(z, n, "z"))
    solver.status = nothing
    return solver
end

set_option!(solver, name, value::Bool) = set_option!(solver, name, value ? "yes" : "no")
set_option!(solver, name, value::Integer) = call(keel_solver_set_option_integer, solver, name, value)
set_option!(solver, name, value::Real) = call(keel_solver_set_option_real, solver, name, value)
set_option!(solver, name, value) = call(keel_solver_set_option, solver, name, string(value))

"The library does not tell which options were set, so the file is tried on a solver whose verbosity is 0."
function asks_for_log(problem::Problem, path::AbstractString)::Bool
    return option(Solver(problem; log=false, verbosity=0, options_file=path), :verbosity) != "0"
end

"Sets options from keywords, in order. `options_file=path` reads a file of them."
function set_options!(solver::Solver; options...)
    for (name, value) in options
        if name === :options_file
            call(keel_solver_read_options, solver, value)
            solver.log === nothing && asks_for_log(solver.problem, value) && set_log!(solver, true)
        else
            set_option!(solver, string(name), value)
            solver.log === nothing && lowercase(string(name)) == "verbosity" && set_log!(solver, true)
        end
    end
    return solver
end

"An option's value, as text."
option(solver::Solver, name) = read_text(keel_solver_get_option, solver, string(name))

"The `name`, `type`, `range`, `default` and `help` of each option."
function options()
    fields = (:name, :type, :range, :default, :help)
    row(index) = NamedTuple{fields}(map(field -> unsafe_string(keel_option_info(index, string(field))), fields))
    return map(row, 0:keel_option_count()-1)
end

"Runs a C call that calls back. Ctrl-C waits for the next callback, so that it never unwinds through C."
function calling_back(action, solver)
    solver.busy && throw(KeelError(KEEL_ERROR_WRONG_STATE, "a solver cannot be run from its own callback"))
    return disable_sigint() do
        solver.busy, solver.undefined = true, nothing
        try
            task_local_storage(action, :keel_running_solver, solver)
        catch refusal
            refusal isa KeelError && solver.undefined !== nothing || rethrow()
            throw(KeelError(refusal.code, explained(refusal.message, solver.undefined)))
        finally # A callback's exception takes the place of the KeelError that it causes.
            failure, solver.failure, solver.busy = solver.failure, nothing, false
            failure === nothing || throw(something(failure))
        end
    end
end

"Runs a C call that calls back only for a fit. From the solver's own callback, the library answers or refuses at once."
reading(action, solver) = solver.busy || !is_fit(solver.problem) ? action() : calling_back(action, solver)

function run!(f, solver)
    calling_back(solver) do
        solver.status == KEEL_RUNNING || (solver.undefined_in_solve = nothing)
        solver.status = KEEL_RUNNING
        solver.status = f(solver)
        solver.undefined_in_solve === nothing && (solver.undefined_in_solve = solver.undefined)
        # With no point to step back to, a DomainError is an exception like any other.
        if solver.status == KEEL_UNDEFINED_START && solver.undefined !== nothing && solver.failure === nothing
            solver.failure = Some(solver.undefined.error)
        end
        solver.raised = solver.failure !== nothing
    end
    solver.status == KEEL_INVALID_PROBLEM || return solver
    throw(KeelError(KEEL_ERROR_INVALID_VALUE, explained(message(solver), solver.undefined)))
end

"Takes one iteration, and returns whether the solve goes on."
step!(solver::Solver) = run!(keel_solver_iterate, solver).status == KEEL_RUNNING

"Iterates to the end of the solve that is under way, or of a new one, and returns its `Result`."
solve!(solver::Solver) = Result(run!(keel_solver_solve, solver))

"Solves a problem from `x`, with the keywords of `Solver`."
solve(problem::Problem, x=nothing; keywords...) = solve!(Solver(problem, x; keywords...))

"Ends the solve that is under way, or else the next one. It is safe from another thread."
interrupt!(solver::Solver) = keel_solver_interrupt(solver)

function Base.iterate(solver::Solver, goes_on=true)
    goes_on || return nothing
    goes_on = step!(solver)
    return Result(solver), goes_on
end

Base.IteratorSize(::Type{Solver}) = Base.SizeUnknown()
Base.eltype(::Type{Solver}) = Result
