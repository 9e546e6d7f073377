# Fits and sensitivities. By the normal equations, the line through these points is 1.4 + 0.8 t. Its squares add up to
# 3.6, so the variance is 3.6 / 3, and the inverse of J'J is [0.6 -0.2; -0.2 0.1].
const DESIGN = [ones(5) 0:4]
const MEASURED = [1, 3, 2, 5, 4]
misfit(x) = DESIGN * x - MEASURED
line(m=0; F=misfit, keywords...) = Keel.least_squares(F, 2, 5, m; keywords...)
shown(value) = sprint(show, MIME("text/plain"), value)

function is_fit(result, estimates, squares, freedom, inverse)
    variance = squares / freedom
    return solved_at(result, estimates) && result.degrees_of_freedom == freedom &&
           near(result.residual_deviation^2, variance) && near(Keel.covariance(result), variance * inverse) &&
           near(result.standard_errors, sqrt.(variance * diag(inverse)))
end

is_regression(result) = is_fit(result, [1.4, 0.8], 3.6, 3, [0.6 -0.2; -0.2 0.1])

@testset "fits" begin
    @testset "a regression" begin
        solver = Keel.Solver(line(; variable_names=["level", "slope"]))
        result = Keel.solve!(solver)
        @test is_regression(result)
        @test is_regression(Keel.solve(line(; jacobian=x -> DESIGN)))
        @test is_regression(Keel.solve(line(; jacobian=x -> sparse(DESIGN), jacobian_pattern=DESIGN)))
        @test near(result.residuals, [0.4, -0.8, 1, -1.2, 0.6]) && Keel.figure(solver, :residuals) == 5
        for source in (result, solver)
            @test near(Keel.covariance(source, [2, 1]), [0.12 -0.24; -0.24 0.72])
            @test near(Keel.covariance(source, 2), fill(0.12, 1, 1))
            @test_throws Keel.KeelError Keel.covariance(source, [0])
            @test_throws Keel.KeelError Keel.covariance(source, 3)
        end
        @test occursin(r"slope +0.8 ± 0.34641", shown(result)) && !occursin(r"objective|infeasibility", shown(result))
        @test occursin("1.09545 on 3 degrees of freedom", shown(result))
        @test occursin("fit with 2 variables, 5 residuals", shown(solver))
    end

    @testset "weights and losses" begin
        weights = [1, 4, 0, 2, 0.5]
        inverse = inv(DESIGN' * (weights .* DESIGN))
        best = inverse * DESIGN' * (weights .* MEASURED)
        problem = line(; weights=weights)
        @test is_fit(Keel.solve(problem), best, dot(weights, misfit(best) .^ 2), 2, inverse)
        @test is_regression(Keel.solve(Keel.set_weights!(problem, nothing)))

        # A robust location is where the losses' slopes add up to zero. Under Huber's loss that is 4 x = 2 + scale.
        sample = [0.25, 0.5, 0.5, 0.75, 100]
        location = Keel.least_squares(x -> x[1] .- sample, 1, 5; loss=:huber, loss_scale=3)
        @test solved_at(Keel.solve(location), [1.25])
        @test solved_at(Keel.solve(Keel.set_loss!(location, "huber")), [0.75])
        for (loss, slope) in (:soft_l1 => r -> r / sqrt(1 + r^2), :cauchy => r -> r / (1 + r^2))
            @test near(sum(slope, Keel.solve(Keel.set_loss!(location, loss, 2)).residuals / 2), 0)
        end
    end

    # With the slope held at 0.5 the intercept is a mean. Through (1, 2), it is a regression of y - 2 on t - 1.
    @testset "bounds and rows" begin
        @test is_fit(Keel.solve(line(; upper=[Inf, 0.5])), [2, 0.5], 4.5, 4, [0.2 0; 0 0])
        through = Keel.solve(line(1; constraints=sum, constraint_upper=2))
        @test is_fit(through, [17, 13] / 15, 56 / 15, 4, [1 -1; -1 1] / 15)
    end

    # Each variable is measured as 1 above and 1 below itself, so the variance is 2, and that of a mean is 1.
    @testset "many variables" begin
        solver = Keel.Solver(Keel.least_squares(x -> [x .- 1; x .+ 1], 501, 1002; jacobian=x -> ones(1002),
                                                jacobian_pattern=(1:1002, [1:501; 1:501])), ones(501))
        result = Keel.solve!(solver)
        @test near(result.standard_errors, ones(501)) && occursin("481 more variables", shown(result))
        @test_throws Keel.KeelError Keel.covariance(result, 1)
        @test near(Keel.covariance(solver, [501, 1]), [1 0; 0 1])
    end

    @testset "results without errors" begin
        solver = Keel.Solver(line(); max_iterations=0)
        @test Keel.Result(solver).residuals === nothing
        result = Keel.solve!(solver)
        @test result.status == :iteration_limit && near(result.residuals, -MEASURED)
        @test result.standard_errors === result.residual_deviation === result.degrees_of_freedom === nothing
        @test occursin("not converged", shown(result)) && occursin("max_iterations", result.message)
        @test_throws Keel.KeelError Keel.covariance(result)
        @test occursin("converged", thrown(() -> Keel.figure(solver, :degrees_of_freedom)).message)
        @test Keel.solve(line(); monitor=solver -> Keel.Result(solver).residuals === nothing).status == :interrupted
        @test Keel.solve(line(; F=x -> nothing)).status == :undefined_start
        @test is_regression(last(collect(Keel.Solver(line()))))
        @test occursin("not estimated", shown(Keel.solve(line(; standard_errors=false))))
    end

    @testset "callbacks after the solve" begin
        broken = Ref(false)
        fragile(x) = broken[] ? error("no data") : misfit(x)
        figures = [solver -> Keel.figure(solver, name) for name in (:residual_deviation, :degrees_of_freedom)]
        for read in [Keel.Result, Keel.covariance, Keel.diagnose, figures...]
            solver = Keel.Solver(line(; F=fragile, standard_errors=false))
            Keel.solve!(solver)
            Keel.sensitivity(solver) # Its differences displace the values that the library remembers.
            GC.gc()
            broken[] = true
            @test_throws ErrorException("no data") read(solver)
            broken[] = false
            @test near(Keel.figure(solver, :residual_deviation)^2, 1.2)
        end
        solver = Keel.Solver(line(; F=fragile); monitor=_ -> !(broken[] = true))
        @test_throws ErrorException("no data") Keel.solve!(solver)
        @test Keel.Result(solver).status == :interrupted
    end

    @testset "bad input" begin
        @test_throws DimensionMismatch("weights has 4 elements, but must have 5") line(; weights=ones(4))
        @test_throws DimensionMismatch Keel.solve(Keel.least_squares(misfit, 2, 4))
        @test_throws Keel.KeelError line(; loss=:absolute)
        @test_throws Keel.KeelError line(; loss=:huber, loss_scale=0)
        @test_throws Keel.KeelError line(; hessian=(x, weight, y) -> zeros(2, 2))
        @test_throws Keel.KeelError Keel.least_squares(misfit, 2, 0)
        @test_throws Keel.KeelError Keel.set_weights!(Keel.program(half_square, 2), [1, 1])
        @test_throws Keel.KeelError Keel.covariance(Keel.solve(Keel.program(half_square, 2)))
    end
end

# The least ((x1 - p)^2 + x2^2) / 2 with x1 + x2 = b has x1 = (b + p) / 2 and x2 = -y = z3 = (b - p) / 2.
@testset "sensitivities" begin
    curvature, broken = [1 0 -1; 0 1 0; -1 0 1], Ref(false)
    function quadratic(; keywords...)
        return Keel.Solver(Keel.program(x -> x' * curvature * x / 2, 3, 1; lower=[-Inf, -Inf, 1], upper=[Inf, Inf, 1],
                                        constraints=x -> x[1] + x[2], constraint_jacobian=x -> [1 1 0],
                                        constraint_lower=3, constraint_upper=3, keywords...))
    end
    solver = quadratic(; gradient=x -> curvature * x,
                       hessian=(x, weight, y) -> broken[] ? error("no data") : weight * curvature)
    @test_throws Keel.KeelError Keel.sensitivity(solver; row_shifts=1)
    for read in (Keel.sensitivity, Keel.sensitivity_transpose)
        Keel.solve!(solver)
        broken[] = true
        @test_throws ErrorException("no data") read(solver)
        broken[] = false
    end
    change = Keel.sensitivity(solver; variable_shifts=[0, 0, 2])
    @test near([change.dx; change.dy; change.dz], [1, -1, 2, 1, 0, 0, -1])
    @test near(vcat(Keel.sensitivity(solver; row_shifts=2)...), [1, 1, 0, -1, 0, 0, 1])
    @test near(vcat(Keel.sensitivity_transpose(solver; x_weights=[0, 1, 0], y_weights=3)...), [0, 0, 1, -1])
    @test near(Keel.sensitivity_transpose(solver; z_weights=[0, 0, 2]).variable_gradient, [0, 0, -1])
    @test_throws DimensionMismatch Keel.sensitivity(solver; variable_shifts=[0, 1])
    @test_throws DimensionMismatch Keel.sensitivity_transpose(solver; y_weights=[0, 1])

    differenced = quadratic()
    Keel.solve!(differenced)
    @test_throws Keel.KeelError Keel.sensitivity_transpose(differenced; x_weights=[0, 1, 0])
    of_rows = Keel.sensitivity_transpose(differenced; x_weights=[0, 1, 0], variable_gradient=false)
    @test of_rows.variable_gradient === nothing && near(of_rows.row_gradient, [0.5])
end
