# The convex sets of a system.

"`Ball(radius, center=0)` holds the x with |x - center| <= radius."
struct Ball
    radius::Float64
    center::Any
end
Ball(radius) = Ball(radius, 0)

"`Simplex(total)` holds the x >= 0 with this sum."
struct Simplex
    total::Float64
end

"""
`Spectrahedron(order)` holds the positive semidefinite matrices with trace 1. x is the lower triangle by columns, with
the entries off the diagonal times sqrt(2).
"""
struct Spectrahedron
    order::Int
end

"`Projection(f)` is the closed convex set whose nearest point to x is `f(x)`."
struct Projection
    f::Any
end

"`LinearOracle(f)` is the compact convex set over which `v = f(d)` minimizes d'v."
struct LinearOracle
    f::Any
end

function set_map!(set, problem, f, name)
    call(set, problem, value_pointer(), register!(problem, vector_callback(f, name, problem.n)))
end

function restrict!(problem, set::Ball)
    call(keel_problem_set_ball, problem, doubles(set.center, problem.n, "center"), set.radius)
end
restrict!(problem, set::Simplex) = call(keel_problem_set_simplex, problem, set.total)
restrict!(problem, set::Spectrahedron) = call(keel_problem_set_spectrahedron, problem, set.order)
restrict!(problem, set::Projection) = set_map!(keel_problem_set_projection, problem, set.f, "the projection")
restrict!(problem, set::LinearOracle) = set_map!(keel_problem_set_linear_oracle, problem, set.f, "the linear oracle")
restrict!(problem, set) = throw(ArgumentError("set must be one of Keel's sets, not $(describe(set))"))
