# Lets a closure fill its first argument, as `F!(out, x)` does, wherever one that returns its values is taken.

"A NaN that arithmetic does not produce. Zero would pass for a root or a stationary point if it were left in place."
const UNSET = reinterpret(Float64, 0x7ff84b45454c0000)

"Calls `f!` on a copy of `blank` and returns that. The copy lets solvers on several threads share a problem."
struct InPlace{F,B<:AbstractArray{Float64}}
    f!::F
    blank::B
    name::String
    zeroed::Bool # Otherwise the blank is all UNSET.
end

# Both checks catch `out = ...` written for `out .= ...`.
function (callback::InPlace)(arguments...)::AbstractArray{Float64}
    out = copy(callback.blank)
    returned = callback.f!(out, arguments...)
    refuse(fault::String) = throw(ArgumentError("$(callback.name) must fill its first argument, but $fault"))
    if !callback.zeroed
        unset = findfirst(entry -> entry === UNSET, out)
        unset === nothing || refuse("did not set entry $unset")
    elseif returned isa AbstractArray{<:Real} && size(returned) == size(out) && iszero(out) && !iszero(returned)
        refuse("left it zero and returned another array")
    end
    return out
end

const Point = Vector{Float64}
const OF_POINT = (Point,)
const OF_HESSIAN = (Point, Float64, Point)
const OF_PRODUCT = (Point, Float64, Point, Point)

"Whether `f` takes an output of type `Out` before arguments of these types, and cannot do without it."
function is_in_place(f, Out::Type, arguments::Tuple)::Bool
    return !hasmethod(f, Tuple{arguments...}) && hasmethod(f, Tuple{Out,arguments...})
end

"The callback for `size` numbers from a closure of either form."
function vector_callback(f, name::String, size::Integer, arguments::Tuple=OF_POINT)::VectorCallback
    returning = is_in_place(f, Point, arguments) ? InPlace(f, fill(UNSET, size), name, false) : f
    return VectorCallback(returning, name, Int(size))
end

"A closure of either form as one that returns its matrix. The output has the form of the pattern, and starts as zeros."
function returning_matrix(f, name::String, pattern, shape::NTuple{2,Int}, arguments::Tuple)
    Out = pattern === nothing ? Matrix{Float64} : pattern isa Tuple ? Point : SparseMatrixCSC{Float64,Int}
    return is_in_place(f, Out, arguments) ? InPlace(f, blank_matrix(pattern, shape), name, true) : f
end

blank_matrix(::Nothing, shape::NTuple{2,Int})::Matrix{Float64} = zeros(shape)
blank_matrix(pattern::Tuple, ::NTuple{2,Int})::Point = zeros(length(pattern[1]))

function blank_matrix(pattern::AbstractMatrix, shape::NTuple{2,Int})::SparseMatrixCSC{Float64,Int}
    rows, columns = findnz(sparse(pattern))
    return sparse(rows, columns, zeros(length(rows)), shape...)
end
