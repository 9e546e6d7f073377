# The least |x|^2 / 2 with x1 x2^2 = 2 has, by Lagrange's conditions, x = (1, sqrt 2) and the multiplier -1/2.
using Keel, LinearAlgebra, SparseArrays, Test

const BEST = [1, sqrt(2)]
near(found, expected) = norm(found - expected, Inf) < 1e-6
solved_at(result, expected) = result.status == :solved && near(result.x, expected)
half_square(x) = dot(x, x) / 2
ratios(x) = [x[1] - 2x[2], x[2] - 3x[3]]
root_in(set) = Keel.solve(Keel.system(x -> x .^ 2 .- 1, 1; set=set), [1.0])

function degenerate(objective=half_square)
    return Keel.program(objective, 2, 3; gradient=identity, constraint_names=["once", "twice", "thrice"],
                        constraints=x -> [1, 2, 3] * (x[1] * x[2]^2 - 2),
                        constraint_jacobian=x -> [1, 2, 3] * [x[2]^2 2x[1]*x[2]],
                        hessian=(x, weight, y) -> weight * I + 2dot(1:3, y) * [0 x[2]; 0 x[1]])
end

function thrown(action)
    try
        action()
    catch exception
        return exception
    end
end
fails_with(action, text) = occursin(text, sprint(showerror, thrown(action)))

@testset "Keel" begin
    @testset "a degenerate program" begin
        solver = Keel.Solver(degenerate(), [2, 3])
        result = Keel.solve!(solver)
        @test solved_at(result, BEST)
        @test near([dot(1:3, result.y), result.objective], [-0.5, 1.5])
        diagnosis = Keel.diagnose(solver)
        @test diagnosis.dependencies == [1, 1, 1] && iszero(diagnosis.violations)
        @test occursin("twice", diagnosis.report)
        @test Keel.check_derivatives(solver).errors == 0
        @test occursin("solved after", repr("text/plain", result))
        @test repr(solver) == "Solver for a Keel program with 2 variables and 3 rows: solved"
        @test solved_at(Keel.solve(Keel.program(half_square, 1; lower=1, upper=2, maximize=true), [1.5]), [2])
    end

    @testset "error estimates" begin
        result = Keel.solve(degenerate(), [2, 3])
        @test all(0 .<= result.error_estimates .< 1e-7) && 0 <= result.error_estimate < 1e-7
        @test all(abs.(result.x - BEST) .<= 10result.error_estimates + 4eps.(BEST))
        unfinished = Keel.solve(degenerate(), [2, 3]; max_iterations=0)
        @test unfinished.error_estimates == [Inf, Inf] && unfinished.error_estimate == Inf
        for count in (11, 18)
            @test Keel.Result((getfield(result, k) for k in 1:count)...).error_estimates == [Inf, Inf]
        end
    end

    @testset "a sparse program" begin
        odd, even = 1:2:39, 2:2:40
        jacobian(x) = sparse([1:20; 1:20], [odd; even], [x[even] .^ 2; 2x[odd] .* x[even]])
        hessian(x, w, y) = sparse([odd; even; even], [odd; odd; even], [fill(w, 20); 2y .* x[even]; w .+ 2y .* x[odd]])
        problem = Keel.program(half_square, 40, 20; gradient=identity, constraints=x -> x[odd] .* x[even] .^ 2 .- 2,
                               constraint_jacobian=jacobian, constraint_jacobian_pattern=jacobian(ones(40)),
                               hessian=hessian, hessian_pattern=([odd; odd; even], [odd; even; even]))
        solver = Keel.Solver(problem, 2 .+ (1:40) / 100)
        result = Keel.solve!(solver)
        @test solved_at(result, repeat(BEST, 20)) && near(result.y, fill(-0.5, 20))
        @test Keel.check_derivatives(solver).errors == 0
    end

    @testset "systems over sets" begin
        @test solved_at(Keel.solve(Keel.system(ratios, 3, 2; set=Keel.Simplex(10)), [1, 1, 8]), [6, 3, 1])
        @test solved_at(Keel.solve(Keel.system(ratios, 3, 2; set=Keel.Spectrahedron(2)), [0.5, 0, 0.5]), [6, 3, 1] / 7)
        @test solved_at(root_in(Keel.Ball(1.5, -2)), [-1])
        @test solved_at(root_in(Keel.Projection(x -> min(x[1], -0.5))), [-1])
        @test solved_at(root_in(Keel.LinearOracle(d -> d[1] > 0 ? -3.0 : -0.5)), [-1])
    end

    @testset "variational problems" begin
        result = Keel.solve(Keel.variational(x -> [2 1; 0 2] * x + [-2, 1], 2; lower=0), [3, 3])
        @test solved_at(result, [1, 0]) && near(result.z, [0, -1])
        result = Keel.solve(Keel.variational(identity, 2, 1; constraints=sum, constraint_lower=2, linear_rows=[1]))
        @test solved_at(result, [1, 1]) && near(result.y, [-1])
    end

    @testset "complementarity" begin
        paired(pairs) = Keel.program(x -> sum(abs2, x - [-1, 2]), 2, 1; constraints=x -> x[2], lower=[0, -Inf],
                                     complementarity=pairs)
        @test solved_at(Keel.solve(paired(([1], [1]))), [0, 2])
        @test_throws DimensionMismatch paired(([1], [1, 2]))
        @test_throws ArgumentError paired([1, 1])
        @test_throws Keel.KeelError paired(([1], [3]))
    end

    @testset "typical sizes" begin
        program(; sizes...) = Keel.program(half_square, 2, 1; constraints=sum, constraint_lower=2, sizes...)
        variational(; sizes...) = Keel.variational(identity, 2, 1; constraints=sum, constraint_lower=2, sizes...)
        system(; sizes...) = Keel.system(x -> sum(x) - 2, 2, 1; upper=1, lower=[1, 0], sizes...)
        for state in (program, variational, system)
            @test solved_at(Keel.solve(state(variable_scales=[2, 0], constraint_scales=2), [3, 0]), [1, 1])
            @test fails_with(() -> state(variable_scales=[1]), "variable_scales has 1 element, but must have 2")
            @test fails_with(() -> state(constraint_scales=[1, 1]), "constraint_scales has 2 elements, but must have 1")
            @test fails_with(() -> state(variable_scales=[1, NaN]), "variable_scales: sizes[2] is NaN")
            @test fails_with(() -> state(constraint_scales=-3), "constraint_scales: sizes[1] is -3")
        end
        @test solved_at(Keel.solve(program(variable_scales=2, objective_scale=1 // 2)), [1, 1])
        @test fails_with(() -> program(objective_scale=-1), "objective_scale: size is -1")
        @test fails_with(() -> system(objective_scale=1), "objective_scale")
    end

    @testset "stepping and options" begin
        solver = Keel.Solver(degenerate(), [2, 3]; method=:interior, scaling=false, tolerance=1e-9, max_iterations=99)
        states = collect(solver)
        @test [state.iterations for state in states] == 1:length(states)
        @test states[1].status == :running && solved_at(states[end], BEST)
        @test Keel.option(solver, :scaling) == "no" && Keel.options()[1].name == "method"
        Keel.interrupt!(solver)
        @test Keel.solve!(solver).status == :interrupted
        result = Keel.solve(degenerate(), [2, 3]; monitor=solver -> Keel.figure(solver, :iterations) == 1)
        @test (result.status, result.iterations) == (:interrupted, 1)
    end

    @testset "exceptions and Ctrl-C reach the caller" begin
        original, armed = ErrorException("no data"), Ref(true)
        raise(x) = armed[] ? throw(original) : half_square(x)
        solver = Keel.Solver(degenerate(raise), [2, 3])
        @test thrown(() -> Keel.solve!(solver)) === original
        @test thrown(() -> Keel.check_derivatives(solver)) === original
        @test thrown(() -> Keel.solve(degenerate(), [2, 3]; log=raise)) === original
        @test thrown(() -> Keel.solve(degenerate(), [2, 3]; monitor=raise)) === original
        @test thrown(() -> Keel.solve(degenerate(x -> Keel.solve!(solver).objective))) === original
        armed[] = false
        @test solved_at(Keel.solve!(solver), BEST)

        function press_ctrl_c(x)
            ccall(:kill, Cint, (Cint, Cint), getpid(), 2)
            while true
                Libc.systemsleep(0.01)
                GC.safepoint()
            end
        end
        Base.exit_on_sigint(false)
        solver = Keel.Solver(degenerate(press_ctrl_c))
        @test_throws InterruptException Keel.solve!(solver)
        @test Keel.Result(solver).status == :interrupted
    end

    @testset "bad input is named" begin
        @test fails_with(() -> Keel.solve(degenerate(x -> "a")), "objective must return real numbers")
        @test fails_with(() -> Keel.solve(Keel.system(ratios, 3)), "F must return 3 numbers, but returned 2")
        wrong = x -> ones(3, 3)
        @test fails_with(() -> Keel.solve(Keel.system(ratios, 3, 2; jacobian=wrong), 1), "jacobian must return size")
        stray = Keel.system(identity, 3; jacobian=wrong, jacobian_pattern=([1], [1]))
        @test fails_with(() -> Keel.solve(stray, 1), "(2, 1) outside its pattern")
        @test fails_with(() -> Keel.solve(degenerate(), [1]), "x has 1 element, but must have 2")
        @test fails_with(() -> Keel.solve(degenerate(); tolerence=1), "tolerance")
        @test fails_with(() -> Keel.solve(degenerate(), [2, 3]; monitor=Keel.solve!), "own callback")
        @test Keel.solve(degenerate(x -> nothing)).status == :undefined_start
    end

    @testset "the Hessian as a product" begin
        with_product(product) = Keel.program(half_square, 2, 1; gradient=identity, constraints=x -> x[1] * x[2]^2 - 2,
                                             constraint_jacobian=x -> [x[2]^2 2x[1]*x[2]], hessian_product=product)
        latest = zeros(3)
        problem = with_product() do x, weight, y, v
            latest .= [x; y / weight]
            return weight * v + 2y[1] * [0 x[2]; x[2] x[1]] * v
        end
        @test solved_at(Keel.solve(problem, [1.2, 1.6]), BEST)
        @test isapprox(latest, [BEST; -0.5]; atol=1e-2) # So the arguments come in order.
        @test fails_with(() -> Keel.solve(with_product((x, weight, y, v) -> [1]), [1.2, 1.6]), "must return 2 numbers")
    end
    @testset "nesting and collection" begin
        nested = Keel.program(x -> (x[1] - root_in(Keel.Ball(1.5, -2)).x[1])^2, 1)
        @test solved_at(Keel.solve(nested, [3]), [-1])
        solver = Keel.Solver(degenerate(x -> (GC.gc(false); half_square(x))), [2, 3])
        GC.gc()
        @test solved_at(Keel.solve!(solver), BEST)
        finalize(solver)
        @test_throws Keel.KeelError Keel.Result(solver)
    end
end

Base.include(@__MODULE__, joinpath(@__DIR__, "fits.jl"))
Base.include(@__MODULE__, joinpath(@__DIR__, "closures.jl"))
Base.include(@__MODULE__, joinpath(@__DIR__, "starts_and_logs.jl"))
