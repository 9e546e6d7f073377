# Problem 71 of Hock and Schittkowski, with derivatives left to Keel.
using Keel

problem = Keel.program(x -> x[1] * x[4] * sum(x[1:3]) + x[3], [1, 5, 5, 1]; lower=1, upper=5,
                       constraints=x -> [prod(x), sum(abs2, x)], constraint_lower=[25, 40], constraint_upper=[Inf, 40])
result = Keel.solve(problem; tolerance=1e-7)
display(result)
@assert result.status == :solved && abs(result.objective - 17.0140173) < 1e-6 # The published optimum.
