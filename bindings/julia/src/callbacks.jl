# Calls closures from C, checks what they return, and keeps their exceptions out of C.

"A closure that gives `size` numbers."
struct VectorCallback{F}
    f::F
    name::String
    size::Int
end

"A closure that gives a matrix. `slots` maps each entry of the pattern, if there is one, to its place in the output."
struct MatrixCallback{F}
    f::F
    name::String
    size::Int
    shape::Tuple{Int,Int}
    symmetric::Bool
    slots::Union{Nothing,Dict{Tuple{Int,Int},Int}}
end

"The data pointer of one C call that sets callbacks. It is mutable only to have an address."
mutable struct Registration
    value::Any
    derivative::Any
    n::Int
    m::Int
end

"A `DomainError` from the closure with this name. It means what `nothing` does, and is kept to explain a bad ending."
struct Undefined
    name::String
    error::DomainError
end

describe(cause::Undefined)::String = "$(cause.name) threw $(replace(sprint(showerror, cause.error), '\n' => ' '))"
explained(text::String, ::Nothing)::String = text
explained(text::String, cause::Undefined)::String = "$text; $(describe(cause))"

describe(value) = value isa AbstractArray ? summary(value) : "a value of type $(typeof(value))"

function store!(out, callback, value)
    if value isa Real && callback.size == 1
        unsafe_store!(out, value)
    elseif !(value isa AbstractVector && all(entry -> entry isa Real, value))
        throw(ArgumentError("$(callback.name) must return real numbers, but returned $(describe(value))"))
    elseif length(value) != callback.size
        throw(DimensionMismatch(
            "$(callback.name) must return $(counted(callback.size, "number")), but returned $(length(value))"))
    else
        for (i, entry) in enumerate(value)
            unsafe_store!(out, entry, i)
        end
    end
end

function store!(out, callback::MatrixCallback, value::AbstractMatrix{<:Real})
    size(value) == callback.shape ||
        throw(DimensionMismatch("$(callback.name) must return size $(callback.shape), but returned $(size(value))"))
    matrix = callback.symmetric && istriu(value) ? copy(transpose(value)) : value
    if callback.slots === nothing
        copyto!(unsafe_wrap(Array, out, callback.shape), matrix)
        return
    end
    for (i, j, entry) in zip(findnz(sparse(matrix))...)
        (iszero(entry) || callback.symmetric && i < j) && continue
        slot = get(callback.slots, (i, j), 0)
        slot > 0 || throw(ArgumentError("$(callback.name) returned entry ($i, $j) outside its pattern"))
        unsafe_store!(out, entry, slot)
    end
end

function respond(callback, out, arguments...)
    value = try
        callback.f(arguments...)
    catch exception
        exception isa DomainError || rethrow()
        solver = running_solver()
        solver.undefined === nothing && (solver.undefined = Undefined(callback.name, exception))
        nothing
    end
    value === nothing && return KEEL_EVAL_UNDEFINED
    store!(out, callback, value)
    return KEEL_EVAL_OK
end

# The closure gets a copy, which it may keep or change.
function copy_of(values, size)
    target = Vector{Float64}(undef, size)
    GC.@preserve target unsafe_copyto!(pointer(target), values, length(target))
    return target
end

running_solver() = task_local_storage(:keel_running_solver)

"Runs `action` with Ctrl-C enabled. An exception is left with the running solver, which throws it once C has returned."
function guarded(action)::Cint
    try
        return reenable_sigint(action)
    catch exception
        solver = running_solver()
        solver.failure === nothing && (solver.failure = Some(exception))
        return KEEL_EVAL_ABORT
    end
end

registration_at(data) = unsafe_pointer_to_objref(data)::Registration

function on_value(x, out, data)
    user = registration_at(data)
    return guarded(() -> respond(user.value, out, copy_of(x, user.n)))
end

function on_derivative(x, out, data)
    user = registration_at(data)
    return guarded(() -> respond(user.derivative, out, copy_of(x, user.n)))
end

function on_hessian(x, weight, y, out, data)
    user = registration_at(data)
    return guarded(() -> respond(user.value, out, copy_of(x, user.n), weight, copy_of(y, user.m)))
end

function on_hessian_product(x, weight, y, v, out, data)
    user = registration_at(data)
    return guarded(() -> respond(user.value, out, copy_of(x, user.n), weight, copy_of(y, user.m), copy_of(v, user.n)))
end

function on_log(line, data)
    solver = running_solver()
    solver.failure === nothing && guarded(() -> (solver.log(unsafe_string(line)); KEEL_EVAL_OK))
    return nothing
end

# Every solver has this monitor, since it also ends the solve after an exception in the log.
function on_monitor(handle, data)::Cint
    solver = running_solver()
    solver.failure === nothing || return KEEL_EVAL_ABORT
    return guarded(() -> solver.monitor(solver) === true)
end

const Doubles = Ptr{Cdouble}
value_pointer() = @cfunction(on_value, Cint, (Doubles, Doubles, Ptr{Cvoid}))
derivative_pointer() = @cfunction(on_derivative, Cint, (Doubles, Doubles, Ptr{Cvoid}))
hessian_pointer() = @cfunction(on_hessian, Cint, (Doubles, Cdouble, Doubles, Doubles, Ptr{Cvoid}))
product_pointer() = @cfunction(on_hessian_product, Cint, (Doubles, Cdouble, Doubles, Doubles, Doubles, Ptr{Cvoid}))
log_pointer() = @cfunction(on_log, Cvoid, (Cstring, Ptr{Cvoid}))
monitor_pointer() = @cfunction(on_monitor, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))
