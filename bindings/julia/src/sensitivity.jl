# How a solution moves with its bounds and fixed variables.

"""
    sensitivity(solver; variable_shifts, row_shifts)

The first-order changes `dx`, `dy` and `dz` of the solution when both bounds of each variable and row move by its shift.
Each keyword is a vector, one number for all, or `nothing` for zero.
"""
function sensitivity(solver::Solver; variable_shifts=nothing, row_shifts=nothing)
    n, m = solver.problem.n, solver.problem.m
    shifts = doubles(variable_shifts, n, "variable_shifts"), doubles(row_shifts, m, "row_shifts")
    change = (dx=zeros(n), dy=zeros(m), dz=zeros(n))
    calling_back(() -> call(keel_solver_get_sensitivity, solver, shifts..., change...), solver)
    return change
end

"""
    sensitivity_transpose(solver; x_weights, y_weights, z_weights, variable_gradient=true)

The gradient of `x_weights'x + y_weights'y + z_weights'z` at the solution with respect to every shift, as a
`variable_gradient` and a `row_gradient`. With `variable_gradient=false` the first is `nothing`, and needs no
derivatives in fixed variables.
"""
function sensitivity_transpose(solver::Solver; x_weights=nothing, y_weights=nothing, z_weights=nothing,
                               variable_gradient::Bool=true)
    n, m = solver.problem.n, solver.problem.m
    weights = doubles(x_weights, n, "x_weights"), doubles(y_weights, m, "y_weights"), doubles(z_weights, n, "z_weights")
    by_variable, by_row = variable_gradient ? zeros(n) : nothing, zeros(m)
    calling_back(solver) do
        call(keel_solver_get_sensitivity_transpose, solver, weights..., something(by_variable, C_NULL), by_row)
    end
    return (variable_gradient=by_variable, row_gradient=by_row)
end
