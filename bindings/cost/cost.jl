# The measurement of cost.c, in Julia.
using Keel
const calls = Ref(0)
const solver = Keel.Solver(Keel.program(x -> (calls[] += 1; x[1]), 100; gradient=x -> [1; zeros(99)]))
cpu_microseconds() = ccall(:clock, Clong, ())
Keel.check_derivatives(solver) # Compiles.
calls[] = 0
start = cpu_microseconds()
for _ in 1:1000
    Keel.check_derivatives(solver)
end
println("Julia ", round(Int, 1e3 * (cpu_microseconds() - start) / calls[]))
