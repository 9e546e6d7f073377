"""
Solves smooth nonlinear problems, degenerate ones included. State one with `Keel.program`, `Keel.system`,
`Keel.variational` or `Keel.least_squares`, and pass it to `Keel.solve` or `Keel.Solver`. Nothing is exported.
"""
module Keel

using LinearAlgebra: istriu
using SparseArrays: SparseMatrixCSC, findnz, sparse

include("LibKeel.jl")
using .LibKeel

"A call that Keel refused. `code` is one of the `LibKeel.KEEL_ERROR_` constants."
struct KeelError <: Exception
    code::Cint
    message::String
end

Base.showerror(io::IO, error::KeelError) = print(io, "KeelError: ", error.message)

"The version of the library."
version() = VersionNumber(unsafe_string(keel_version()))

include("callbacks.jl")
include("in_place.jl")
include("problem.jl")
include("sets.jl")
include("solver.jl")
include("result.jl")
include("fit.jl")
include("starts.jl")
include("sensitivity.jl")

end
