# Closures that throw a DomainError or work in place. x - log(x) has the slope 1 - 1/x, so it is least at 1.
@testset "a DomainError means undefined" begin
    outside = Ref(0)
    ln(t::Float64)::Float64 = (outside[] += t < 0; log(t))
    barrier(x::Vector{Float64})::Float64 = x[1] - ln(x[1])

    @testset "the solver steps back" begin
        newton = (gradient=x -> 1 .- 1 ./ x, hessian=(x, weight, y) -> weight ./ x .^ 2)
        for problem in (Keel.program(barrier, 1), Keel.program(barrier, 1; newton...),
                        Keel.program(nothing, 1, 1; constraints=x -> ln(x[1])), Keel.system(x -> ln(x[1]), 1),
                        Keel.system((out, x) -> out .= ln.(x), 1), Keel.least_squares(x -> ln(x[1]) .+ [1, -1], 1, 2))
            outside[] = 0
            result = Keel.solve(problem, [50])
            @test solved_at(result, [1]) && outside[] > 0 && !occursin("DomainError", result.message)
        end
    end

    @testset "the cause is named where it cannot" begin
        solver = Keel.Solver(Keel.program(barrier, 1), [-2])
        for run in (Keel.solve!, Keel.check_derivatives)
            @test fails_with(() -> run(solver), "DomainError with -2.0")
        end
        @test_throws DomainError Keel.solve!(solver)
        result = Keel.Result(solver)
        @test result.status == :undefined_start
        @test occursin(r"at the start.*objective threw DomainError with -2.0", result.message)
        @test solved_at(Keel.solve!(Keel.set_start!(solver, [2])), [1])
        @test_throws DomainError Keel.solve(Keel.least_squares(x -> ln.(x), 1, 1), [-2])
        @test fails_with(() -> root_in(Keel.Projection(x -> ln(-4.0))), "the projection threw DomainError with -4.0")

        # x + 1 has no root where it is defined.
        result = Keel.solve(Keel.system(x -> sqrt(x[1])^2 + 1, 1), [3])
        @test result.status != :solved && occursin("F threw DomainError", result.message)

        broken = Ref(false)
        solver = Keel.Solver(line(; F=x -> broken[] ? sqrt(-3.0) : misfit(x), standard_errors=false))
        Keel.solve!(solver)
        broken[] = true
        @test fails_with(() -> Keel.sensitivity(solver), "F threw DomainError with -3.0")
    end

    @testset "other exceptions still end the solve" begin
        outside[] = 0
        @test_throws BoundsError Keel.solve(Keel.program(x -> outside[] > 0 ? x[2] : barrier(x), 1), [50])
        for hook in (:log, :monitor)
            @test_throws DomainError Keel.solve(Keel.program(barrier, 1), [2]; hook => _ -> sqrt(-1.0))
        end
    end
end

@testset "closures in place" begin
    row!(out, x) = (out[1] = x[1] * x[2]^2 - 2; nothing)
    curvature(x, weight, y) = weight * I + 2y[1] * [0 x[2]; x[2] x[1]]
    stated(; given...) = Keel.program(half_square, 2, 1; gradient=(out, x) -> out .= x, constraints=row!, given...)

    dense = (constraint_jacobian=(J::Matrix, x) -> J .= [x[2]^2 2x[1]*x[2]],
             hessian=(H::Matrix, x, weight, y) -> H .= curvature(x, weight, y))
    stored = (constraint_jacobian=(J::SparseMatrixCSC, x) -> nonzeros(J) .= [x[2]^2, 2x[1] * x[2]],
              constraint_jacobian_pattern=sparse([1 1]), hessian_pattern=sparse([true true; false true]),
              hessian=(H::SparseMatrixCSC, x, weight, y) -> nonzeros(H) .+= curvature(x, weight, y)[[1, 3, 4]])
    listed = (constraint_jacobian=(values::Vector, x) -> values .= [2x[1] * x[2], x[2]^2],
              constraint_jacobian_pattern=([1, 1], [2, 1]), hessian_pattern=([2, 2, 1], [2, 1, 1]),
              hessian=(values::Vector, x, weight, y) -> values .= curvature(x, weight, y)[[4, 2, 1]])
    product = (constraint_jacobian=dense.constraint_jacobian,
               hessian_product=(out, x, weight, y, v) -> mul!(out, curvature(x, weight, y), v))
    for derivatives in (dense, stored, listed, product)
        solver = Keel.Solver(stated(; derivatives...), [1.2, 1.6])
        @test solved_at(Keel.solve!(solver), BEST) && Keel.check_derivatives(solver).errors == 0
    end
    @test is_regression(Keel.solve(line(; F=(out, x) -> out .= misfit(x), jacobian=(J, x) -> J .= DESIGN)))
    @test solved_at(Keel.solve(Keel.variational((out, x) -> out .= x - [1, -1], 2; lower=0)), [1, 0])
    @test solved_at(root_in(Keel.Projection((out, x) -> out .= min.(x, -0.5))), [-1])
    shifted(x, by=3) = x .- by
    @test solved_at(Keel.solve(Keel.system(shifted, 1)), [3])

    # Each of these would be solved at the start, if what it leaves were taken for zero.
    @test fails_with(() -> Keel.solve(Keel.system((out, x) -> out[1] = x[1], 2)), "F must fill its first argument")
    @test fails_with(() -> Keel.solve(Keel.program(half_square, 2; gradient=(out, x) -> out = x), 1), "not set entry 1")
    @test fails_with(() -> Keel.solve(line(; jacobian=(J, x) -> J = DESIGN)), "left it zero and returned another")
    @test Keel.solve(Keel.system((out, x) -> out .= NaN, 2)).status == :undefined_start
end
