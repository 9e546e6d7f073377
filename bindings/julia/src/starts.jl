# Problems that take their sizes from a start, and solves that start from a result.

const Start = AbstractVector{<:Real}
const Count = Union{Nothing,Integer}

"`x0` moved onto the bounds among these keywords. The library checks both, as it would for a solve."
function within_bounds(x0::Start; lower=nothing, upper=nothing, rest...)::Point
    box = new_problem(keel_problem_create_program, "program", length(x0), 0; lower=lower, upper=upper)
    return read_into(zeros(length(x0)), keel_solver_get_x, Solver(box, x0))
end

"How many values `f` returns at `x`. If that cannot be seen, it gives a text that says why."
function count_at(f, name::String, x::Point)::Union{Int,String}
    is_in_place(f, Point, OF_POINT) && return "$name works in place"
    values = try
        f(x)
    catch exception
        exception isa DomainError || rethrow()
        return "at the start, $(describe(Undefined(name, exception)))"
    end
    values === nothing && return "$name is undefined at the start"
    values isa Union{Real,AbstractVector} && return length(values)
    throw(ArgumentError("$name must return real numbers, but returned $(describe(values))"))
end

known(count::Int, ::String)::Int = count
known(why::String, what::String) = throw(ArgumentError("give the number of $what after the start, because $why"))

function count_rows(x0::Start; constraints=nothing, constraint_lower=nothing, constraint_upper=nothing, rest...)::Int
    constraints === nothing && return 0
    for bounds in (constraint_lower, constraint_upper)
        bounds isa AbstractVector && return length(bounds)
    end
    return known(count_at(constraints, "constraints", within_bounds(x0; rest...)), "rows")
end

function starting_at(x0::Start, problem::Problem)::Problem
    problem.start = collect(Float64, x0)
    return problem
end

"""
    program(objective, x0, [m]; keywords...)

A program whose solves start at the vector `x0`, unless they are given another start. Without `m`, the rows are counted
from a vector of their bounds, or else by one call of `constraints`.
"""
function program(objective, x0::Start, m::Count=nothing; keywords...)::Problem
    rows = m === nothing ? count_rows(x0; keywords...) : m
    return starting_at(x0, program(objective, length(x0), rows; keywords...))
end

"""
    system(F, x0, [m]; keywords...)

A system that starts at `x0`. Without `m`, one call of `F` counts the equations. If `F` works in place or is undefined
there, the system is taken to be square.
"""
function system(F, x0::Start, m::Count=nothing; keywords...)::Problem
    equations = m === nothing ? count_at(F, "F", within_bounds(x0; keywords...)) : m
    return starting_at(x0, system(F, length(x0), equations isa String ? length(x0) : equations; keywords...))
end

"""
    variational(F, x0, [m]; keywords...)

A variational problem that starts at `x0`. Its rows are counted as a program's are.
"""
function variational(F, x0::Start, m::Count=nothing; keywords...)::Problem
    rows = m === nothing ? count_rows(x0; keywords...) : m
    return starting_at(x0, variational(F, length(x0), rows; keywords...))
end

"""
    least_squares(F, x0, [residuals, [m]]; keywords...)

A fit that starts at `x0`. Without `residuals`, one call of `F` counts them. Its rows are counted as a program's are.
"""
function least_squares(F, x0::Start, residuals::Count=nothing, m::Count=nothing; keywords...)::Problem
    count = residuals === nothing ? known(count_at(F, "F", within_bounds(x0; keywords...)), "residuals") : residuals
    rows = m === nothing ? count_rows(x0; keywords...) : m
    return starting_at(x0, least_squares(F, length(x0), count, rows; keywords...))
end

function set_start!(solver::Solver, result::Result; y=nothing, z=nothing)::Solver
    return set_start!(solver, result.x; y=something(y, result.y), z=something(z, result.z))
end
