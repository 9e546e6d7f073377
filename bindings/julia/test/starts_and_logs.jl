@testset "a start in place of the sizes" begin
    # (x^2 - 1)^2 is least at -1 and at 1, so the answer tells the start.
    x0 = [-2.0]
    wells = Keel.program(x -> (x[1]^2 - 1)^2, x0; gradient=x -> 4x .* (x .^ 2 .- 1),
                         hessian=(x, w, y) -> w * (12x .^ 2 .- 4))
    x0[1] = 2
    @test solved_at(Keel.solve(wells), [-1]) && solved_at(Keel.solve(wells, [2]), [1])
    @test repr(wells) == "Keel program with 1 variable and 0 rows"

    row(x) = x[1] * x[2]^2 - 2
    row!(out, x) = out .= row(x)
    for problem in (Keel.program(half_square, [2, 3]; constraints=x -> [1, 2] * row(x)),
                    Keel.program(half_square, [2, 3]; constraints=row!, constraint_lower=[0]),
                    Keel.program(half_square, 2:3, 1; constraints=row!))
        @test solved_at(Keel.solve(problem), BEST)
    end
    @test solved_at(Keel.solve(Keel.system(ratios, [1, 1, 8]; set=Keel.Simplex(10))), [6, 3, 1])
    @test solved_at(Keel.solve(Keel.system((out, x) -> out .= x .^ 2 .- 1, [-2, 2])), [-1, 1])
    @test solved_at(Keel.solve(Keel.variational(identity, [3, 0]; constraints=sum, constraint_lower=2)), [1, 1])
    @test is_regression(Keel.solve(Keel.least_squares(misfit, [0, 0])))
    @test solved_at(Keel.solve(Keel.least_squares(misfit, [0, 0]; constraints=sum, constraint_upper=2)), [17, 13] / 15)
    guarded(x) = x[1] < 1 ? error("outside the bounds") : x[1] .- [2, 4]
    @test solved_at(Keel.solve(Keel.least_squares(guarded, [-5]; lower=1)), [3])

    @test fails_with(() -> Keel.program(half_square, [2, 3]; constraints=row!), "give the number of rows")
    @test fails_with(() -> Keel.least_squares(x -> log.(x), [-2]), "at the start, F threw DomainError with -2.0")
    @test fails_with(() -> Keel.least_squares(x -> "a", [1]), "F must return real numbers")
    @test fails_with(() -> Keel.system(identity, [1, 2]; lower=[0]), "lower has 1 element, but must have 2")
    @test_throws Keel.KeelError Keel.program(half_square, Float64[])
end

# The point nearest to (3, -1) with x1 + x2 <= 2 and x2 >= 0 is (2, 0), where y = 2 and z2 = -4.
@testset "a warm start from a result" begin
    problem = Keel.program(x -> sum(abs2, x - [3, -1]), [9, 9]; lower=[-Inf, 0], constraints=sum, constraint_upper=2)
    cold = Keel.solve(problem)
    start = Keel.Result(Keel.Solver(problem, cold))
    @test near([start.x; start.y; start.z], [2, 0, 2, 0, -4])
    @test Keel.Result(Keel.set_start!(Keel.Solver(problem), cold; y=[7])).y == [7]
    warm = Keel.solve(Keel.set_constraint_bounds!(problem; upper=2.01), cold)
    @test solved_at(warm, [2.01, 0]) && warm.iterations < cold.iterations
    @test is_regression(Keel.solve(line(), Keel.solve(line(); max_iterations=1)))
    @test solved_at(Keel.solve(Keel.system(x -> x .^ 2 .- 1, 1), root_in(Keel.Ball(1.5, -2))), [-1])
    @test_throws DimensionMismatch Keel.solve(Keel.program(half_square, 3), cold)
end

function printed(action::Function)::String
    return mktemp() do path, file
        redirect_stdout(action, file)
        close(file)
        read(path, String)
    end
end

@testset "the log" begin
    lines(; keywords...) = count(==('\n'), printed(() -> Keel.solve(degenerate(), [2, 3]; keywords...)))
    buffer = IOBuffer()
    @test lines() == lines(log=false) == lines(verbosity=0) == lines(log=false, verbosity=2) == 0
    @test lines(log=buffer, verbosity=2) == 0
    whole = count(==('\n'), String(take!(buffer)))
    @test 0 < lines(verbosity=1) < whole == lines(log=true) == lines(verbosity=2) == lines(Verbosity=2)
    mktemp() do path, _
        for (text, expected) in ("verbosity 2" => whole, "verbosity 0" => 0, "max_iterations 99" => 0)
            write(path, text)
            @test lines(options_file=path) == expected
        end
    end
    @test fails_with(() -> lines(log="solve.log"), "log must be true, false, an IO or a function")
    @test 0 < lines(monitor=solver -> Keel.set_options!(solver; verbosity=2))
    @test repr(Keel.solve(degenerate(), [2, 3]; max_iterations=1)) == "Keel result: iteration_limit after 1 iteration"
end
