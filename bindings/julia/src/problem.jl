# The kinds of problem. Closures and patterns never change, so a solve under way cannot outgrow its arrays.

"A problem, as made by `program`, `system`, `variational` or `least_squares`."
mutable struct Problem
    handle::Ptr{Cvoid}
    kind::String
    n::Int
    m::Int
    registrations::Vector{Registration} # C holds bare pointers to these.
    variable_names::Union{Nothing,Vector{String}}
    residuals::Int # 0 unless it is a fit.
    wants_errors::Bool
    start::Union{Nothing,Vector{Float64}} # For solvers that are given none.
end

# Passing the object itself to ccall keeps it alive during the call.
Base.unsafe_convert(::Type{Ptr{Cvoid}}, problem::Problem) = problem.handle

counted(count::Integer, noun::String)::String = count == 1 ? "1 $noun" : "$count $(noun)s"

function Base.show(io::IO, problem::Problem)
    print(io, "Keel ", problem.kind, " with ", counted(problem.n, "variable"))
    is_fit(problem) && print(io, ", ", counted(problem.residuals, "residual"))
    print(io, " and ", counted(problem.m, "row"))
end

message(problem::Problem) = GC.@preserve problem unsafe_string(keel_problem_message(problem))

function call(f, owner, arguments...)
    code = f(owner, arguments...)
    code == KEEL_OK || throw(KeelError(code, message(owner)))
    return nothing
end

function sized(values, size, name)
    length(values) == size ||
        throw(DimensionMismatch("$name has $(counted(length(values), "element")), but must have $size"))
    return values
end

doubles(::Nothing, size, name) = C_NULL
doubles(value::Real, size, name) = fill(Float64(value), size)
doubles(values, size, name) = sized(collect(Float64, values), size, name)

strings(::Nothing, size, name) = C_NULL
strings(values, size, name) = sized(String[string(value) for value in values], size, name)

"The library calls each of these arguments `sizes`, so its message gets the name that the user knows."
function set_scales!(set, problem, sizes, name)
    code = set(problem, sizes)
    code == KEEL_OK || throw(KeelError(code, "$name: $(message(problem))"))
    return nothing
end

function new_problem(create, kind, n, m; lower=nothing, upper=nothing, variable_names=nothing, constraint_names=nothing,
                     variable_scales=nothing, constraint_scales=nothing)
    handle = Ref(C_NULL)
    code = create(n, m, handle)
    code == KEEL_OK || throw(KeelError(code, unsafe_string(keel_error_message(code))))
    problem = finalizer(Problem(handle[], kind, n, m, [], nothing, 0, false, nothing)) do dead
        keel_problem_free(dead)
        dead.handle = C_NULL
    end
    call(keel_problem_set_index_base, problem, 1)
    variable_names === nothing || (problem.variable_names = strings(variable_names, n, "variable_names"))
    call(keel_problem_set_variable_names, problem, something(problem.variable_names, C_NULL))
    call(keel_problem_set_constraint_names, problem, strings(constraint_names, m, "constraint_names"))
    for (set, sizes, count, name) in ((keel_problem_set_variable_scales, variable_scales, n, "variable_scales"),
                                      (keel_problem_set_constraint_scales, constraint_scales, m, "constraint_scales"))
        set_scales!(set, problem, doubles(sizes, count, name), name)
    end
    return set_bounds!(problem; lower=lower, upper=upper)
end

"Replaces the bounds on x. Each is a vector, one number for all, or `nothing` for none."
function set_bounds!(problem::Problem; lower=nothing, upper=nothing)
    n = problem.n
    call(keel_problem_set_variable_bounds, problem, doubles(lower, n, "lower"), doubles(upper, n, "upper"))
    return problem
end

"Replaces the bounds on c(x), in the same way."
function set_constraint_bounds!(problem::Problem; lower=nothing, upper=nothing)
    bounds = doubles(lower, problem.m, "constraint_lower"), doubles(upper, problem.m, "constraint_upper")
    call(keel_problem_set_constraint_bounds, problem, bounds...)
    return problem
end

function register!(problem, value, derivative=nothing)
    push!(problem.registrations, Registration(value, derivative, problem.n, problem.m))
    return pointer_from_objref(problem.registrations[end])
end

function set_callbacks!(set, problem, value, derivative)
    second = derivative.f === nothing ? C_NULL : derivative_pointer()
    call(set, problem, value_pointer(), second, register!(problem, value, derivative))
end

function entries(pattern::AbstractMatrix, shape, symmetric, name)
    size(pattern) == shape || throw(DimensionMismatch("$name has size $(size(pattern)), but must have $shape"))
    found = collect(zip(findnz(sparse(pattern))[1:2]...))
    return symmetric ? unique([(max(i, j), min(i, j)) for (i, j) in found]) : found
end

function entries(pattern::NTuple{2,AbstractVector}, shape, symmetric, name)
    return collect(zip(pattern[1], sized(pattern[2], length(pattern[1]), "the columns of $name")))
end

entries(pattern, shape, symmetric, name) = throw(ArgumentError("$name must be a matrix or (rows, columns)"))

"Gives the library the pattern, if there is one, and returns the callback that fills it."
function matrix_callback!(set_pattern, problem, f, pattern, rows, name; symmetric=false)
    shape = (Int(rows), problem.n)
    returning() = returning_matrix(f, name, pattern, shape, symmetric ? OF_HESSIAN : OF_POINT)
    pattern === nothing && return MatrixCallback(returning(), name, prod(shape), shape, symmetric, nothing)
    listed = entries(pattern, shape, symmetric, name * "_pattern")
    call(set_pattern, problem, length(listed), Int32[i for (i, _) in listed], Int32[j for (_, j) in listed])
    slots = Dict{Tuple{Int,Int},Int}()
    for (slot, (i, j)) in enumerate(listed)
        slots[symmetric ? (max(i, j), min(i, j)) : (i, j)] = slot
    end
    return MatrixCallback(returning(), name, length(listed), shape, symmetric, slots)
end

function set_function!(problem, F, size, jacobian, pattern)
    derivative = matrix_callback!(keel_problem_set_function_pattern, problem, jacobian, pattern, size, "jacobian")
    set_callbacks!(keel_problem_set_function, problem, vector_callback(F, "F", size), derivative)
end

function problem_with_rows(create, kind, n, m; constraints=nothing, constraint_lower=nothing, constraint_upper=nothing,
                           constraint_jacobian=nothing, constraint_jacobian_pattern=nothing, linear_rows=Int[],
                           hessian=nothing, hessian_pattern=nothing, common...)
    (constraints === nothing) == (m <= 0) || throw(ArgumentError("constraints and a number of rows m > 0 go together"))
    problem = new_problem(create, kind, n, m; common...)
    if constraints !== nothing
        derivative = matrix_callback!(keel_problem_set_jacobian_pattern, problem, constraint_jacobian,
                                      constraint_jacobian_pattern, m, "constraint_jacobian")
        values = vector_callback(constraints, "constraints", problem.m)
        set_callbacks!(keel_problem_set_constraints, problem, values, derivative)
    end
    if constraint_lower !== nothing || constraint_upper !== nothing
        set_constraint_bounds!(problem; lower=constraint_lower, upper=constraint_upper)
    end
    call(keel_problem_set_linear_rows, problem, length(linear_rows), collect(Int32, linear_rows))
    second = matrix_callback!(keel_problem_set_hessian_pattern, problem, hessian, hessian_pattern, n, "hessian";
                              symmetric=true)
    hessian === nothing || call(keel_problem_set_hessian, problem, hessian_pointer(), register!(problem, second))
    return problem
end

function set_complementarity!(problem, (rows, variables)::NTuple{2,AbstractVector})
    sized(variables, length(rows), "the variables of complementarity")
    call(keel_problem_set_complementarity, problem, length(rows), collect(Int32, rows), collect(Int32, variables))
end

set_complementarity!(problem, pairs) = throw(ArgumentError("complementarity must be (rows, variables)"))

"""
    program(objective, n, m=0; gradient, maximize, lower, upper, constraints, constraint_lower, constraint_upper,
            constraint_jacobian, constraint_jacobian_pattern, linear_rows, hessian, hessian_pattern, hessian_product,
            variable_names, constraint_names, variable_scales, constraint_scales, objective_scale, complementarity)

Minimize `objective(x)` over `n` variables with `m` rows `constraints(x)`, which are equalities with zero unless they
have bounds. An objective of `nothing` asks for any feasible point. Each closure but the objective may instead work in
place, as `gradient(out, x)`.

`hessian_product(x, weight, y, v)` gives the Hessian of `weight * objective(x) + y' * constraints(x)` times `v`.

The scales are typical sizes of the variables, of the rows' terms and of a change of the objective: a vector, or one
number for all. Keel finds those that are 0 or `nothing`.

`complementarity=(rows, variables)` pairs each of those rows with a variable: the row must be `>= 0` where the variable is
on its lower bound, `<= 0` on its upper bound, and 0 between. Its own bounds are ignored.
"""
function program(objective, n::Integer, m::Integer=0; gradient=nothing, maximize::Bool=false,
                 objective_scale::Union{Nothing,Real}=nothing, complementarity=nothing, hessian_product=nothing,
                 rest...)
    problem = problem_with_rows(keel_problem_create_program, "program", n, m; rest...)
    call(keel_problem_set_maximize, problem, maximize)
    if hessian_product !== nothing
        product = vector_callback(hessian_product, "hessian_product", problem.n, OF_PRODUCT)
        call(keel_problem_set_hessian_product, problem, product_pointer(), register!(problem, product))
    end
    complementarity === nothing || set_complementarity!(problem, complementarity)
    set_scales!(keel_problem_set_objective_scale, problem, Float64(something(objective_scale, 0)), "objective_scale")
    objective === nothing && return problem
    set_callbacks!(keel_problem_set_objective, problem, VectorCallback(objective, "objective", 1),
                   vector_callback(gradient, "gradient", problem.n))
    return problem
end

"""
    system(F, n, m=n; jacobian, jacobian_pattern, set, lower, upper, variable_names, constraint_names,
           variable_scales, constraint_scales)

Solve the `m` equations `F(x) = 0` for `n` unknowns in a box or another convex `set`. The scales are as for
`program`, with the equations as rows.
"""
function system(F, n::Integer, m::Integer=n; jacobian=nothing, jacobian_pattern=nothing, set=nothing, rest...)
    problem = new_problem(keel_problem_create_system, "system", n, m; rest...)
    set_function!(problem, F, m, jacobian, jacobian_pattern)
    set === nothing || restrict!(problem, set)
    return problem
end

"""
    variational(F, n, m=0; jacobian, jacobian_pattern, ...)

Find x in K with `F(x)'(v - x) >= 0` for all v in K, where the other keywords give K and the scales as for `program`.
"""
function variational(F, n::Integer, m::Integer=0; jacobian=nothing, jacobian_pattern=nothing, rest...)
    problem = problem_with_rows(keel_problem_create_variational, "variational problem", n, m; rest...)
    set_function!(problem, F, n, jacobian, jacobian_pattern)
    return problem
end
