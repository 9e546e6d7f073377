# Generated from keel.i by bindings/generate. Do not edit.
module LibKeel

const libkeel = Sys.isapple() ? "libkeel.0.dylib" : "libkeel.so.0"

"""
A bound of this size or more is no bound.
"""
const KEEL_INFINITY = Cdouble(1e20)

const KEEL_OK = Cint(0)

"""
A handle or a required pointer is NULL.
"""
const KEEL_ERROR_NULL_ARGUMENT = Cint(1)

"""
A size or a count is negative or past its limit.
"""
const KEEL_ERROR_INVALID_SIZE = Cint(2)

"""
An index is out of range.
"""
const KEEL_ERROR_INVALID_INDEX = Cint(3)

"""
A value is NaN, out of range or in conflict with another.
"""
const KEEL_ERROR_INVALID_VALUE = Cint(4)

"""
No option or figure has this name.
"""
const KEEL_ERROR_UNKNOWN_NAME = Cint(5)

"""
The call does not apply to this handle, or not now.
"""
const KEEL_ERROR_WRONG_STATE = Cint(6)

"""
A file cannot be read.
"""
const KEEL_ERROR_FILE = Cint(7)

"""
Memory ran out.
"""
const KEEL_ERROR_OUT_OF_MEMORY = Cint(8)

"""
A fault in Keel.
"""
const KEEL_ERROR_INTERNAL = Cint(9)

"""
It has not ended.
"""
const KEEL_RUNNING = Cint(-1)

"""
The variables' estimated errors and the rows' violations meet the tolerance.
"""
const KEEL_SOLVED = Cint(0)

"""
The point is nearly a solution, and Keel can do no better.
"""
const KEEL_ACCEPTABLE = Cint(1)

"""
The point is a local minimizer of the violation, which is clearly not zero.
"""
const KEEL_INFEASIBLE = Cint(2)

"""
The objective improves without bound along a ray of feasible points.
"""
const KEEL_UNBOUNDED = Cint(3)

"""
No further progress is possible, and the point is no solution.
"""
const KEEL_STALLED = Cint(4)

"""
The option max_iterations or max_evaluations ended it.
"""
const KEEL_ITERATION_LIMIT = Cint(5)

"""
The option max_seconds ended it.
"""
const KEEL_TIME_LIMIT = Cint(6)

"""
A callback or keel_solver_interrupt ended it.
"""
const KEEL_INTERRUPTED = Cint(7)

"""
A function or first derivative is undefined at the start.
"""
const KEEL_UNDEFINED_START = Cint(8)

"""
The problem is incomplete or does not suit the method, or the call is invalid.
"""
const KEEL_INVALID_PROBLEM = Cint(9)

"""
Memory ran out.
"""
const KEEL_OUT_OF_MEMORY = Cint(10)

"""
A fault in Keel, or an exception from a callback.
"""
const KEEL_INTERNAL_ERROR = Cint(11)

"""
The solver that was given to keel_solver_set_linear_solver failed.
"""
const KEEL_LINEAR_SOLVER_FAILED = Cint(12)

const KEEL_EVAL_OK = Cint(0)

"""
The solver steps back, as it does for a NaN or an infinity in the output.
"""
const KEEL_EVAL_UNDEFINED = Cint(1)

"""
The solve ends with KEEL_INTERRUPTED.
"""
const KEEL_EVAL_ABORT = Cint(-1)

"""
The version, as \"major.minor.patch\".
"""
function keel_version()
    return ccall((:keel_version, libkeel), Cstring, ())
end

"""
What an error code means, for the calls that have no handle to hold a message.
"""
function keel_error_message(error)
    return ccall((:keel_error_message, libkeel), Cstring, (Cint,), error)
end

"""
A status in a word or two, such as \"solved\".
"""
function keel_status_name(status)
    return ccall((:keel_status_name, libkeel), Cstring, (Cint,), status)
end

"""
How many options there are.
"""
function keel_option_count()
    return ccall((:keel_option_count, libkeel), Int32, ())
end

"""
One field of option number index, from 0: its \"name\", \"type\" (real, integer or choice), \"range\", \"default\" or
\"help\". NULL if there is no such option or field.
"""
function keel_option_info(index, field)
    return ccall((:keel_option_info, libkeel), Cstring, (Int32, Cstring), index, field)
end

"""
Creates a program with n variables and m rows, where 1 <= n <= 200,000,000 and 0 <= m <= 200,000,000. At first the
variables are free and each row is c(x) = 0. On failure *out is NULL.
"""
function keel_problem_create_program(n, m, out)
    return ccall((:keel_problem_create_program, libkeel), Cint, (Int32, Int32, Ptr{Ptr{Cvoid}}), n, m, out)
end

"""
Creates a system of m >= 1 equations in n unknowns, with the same limits. At first its set is the whole space; variable
bounds make it a box. Without a root, a solve ends KEEL_INFEASIBLE at a stationary point of |F|.
"""
function keel_problem_create_system(n, m, out)
    return ccall((:keel_problem_create_system, libkeel), Cint, (Int32, Int32, Ptr{Ptr{Cvoid}}), n, m, out)
end

"""
Creates a variational problem in n variables whose set K has m rows, with the same limits. With no rows it is a mixed
complementarity problem.
"""
function keel_problem_create_variational(n, m, out)
    return ccall((:keel_problem_create_variational, libkeel), Cint, (Int32, Int32, Ptr{Ptr{Cvoid}}), n, m, out)
end

"""
Creates a fit of n variables with this many residuals, at least 1, and m rows, within the same limits.
"""
function keel_problem_create_least_squares(n, residuals, m, out)
    return ccall((:keel_problem_create_least_squares, libkeel), Cint, (Int32, Int32, Int32, Ptr{Ptr{Cvoid}}), n, residuals, m, out)
end

"""
Frees a problem, or nothing if it is NULL. Its solvers stay usable.
"""
function keel_problem_free(problem)
    return ccall((:keel_problem_free, libkeel), Cvoid, (Ptr{Cvoid},), problem)
end

"""
Why the latest call on the problem failed, or \"\". Valid until the next call on it.
"""
function keel_problem_message(problem)
    return ccall((:keel_problem_message, libkeel), Cstring, (Ptr{Cvoid},), problem)
end

"""
Whether indices count from 0, as at first, or from 1: in later calls on the problem, and in all messages.
"""
function keel_problem_set_index_base(problem, base)
    return ccall((:keel_problem_set_index_base, libkeel), Cint, (Ptr{Cvoid}, Int32), problem, base)
end

"""
Sets the n bounds on each side of x. NULL means none on that side. Equal bounds fix a variable.
"""
function keel_problem_set_variable_bounds(problem, lower, upper)
    return ccall((:keel_problem_set_variable_bounds, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Ptr{Cdouble}), problem, lower, upper)
end

"""
Sets the m bounds on each side of c(x). NULL means none on that side. Equal bounds make an equality.
"""
function keel_problem_set_constraint_bounds(problem, lower, upper)
    return ccall((:keel_problem_set_constraint_bounds, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Ptr{Cdouble}), problem, lower, upper)
end

"""
Sets f, which gives one value, and its gradient, which gives n. A NULL gradient is approximated by differences. A
program without an objective asks for any feasible point.
"""
function keel_problem_set_objective(problem, value, gradient, data)
    return ccall((:keel_problem_set_objective, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, value, gradient, data)
end

"""
Maximizes f if maximize is not 0. The objective and the multipliers are reported for f as given.
"""
function keel_problem_set_maximize(problem, maximize)
    return ccall((:keel_problem_set_maximize, libkeel), Cint, (Ptr{Cvoid}, Cint), problem, maximize)
end

"""
Sets c, which gives m values, and its Jacobian, which gives one value for each entry of its pattern or, without a
pattern, m by n values by columns. A NULL Jacobian is approximated by differences.
"""
function keel_problem_set_constraints(problem, values, jacobian, data)
    return ccall((:keel_problem_set_constraints, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, values, jacobian, data)
end

"""
Sets the F of a system, which gives m values, of a variational problem, which gives n, or of a fit, which gives its
residuals; and its Jacobian, as for keel_problem_set_constraints. A NULL Jacobian is approximated by differences.
"""
function keel_problem_set_function(problem, values, jacobian, data)
    return ccall((:keel_problem_set_function, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, values, jacobian, data)
end

"""
Sets the Hessian, which gives one value for each entry of its pattern or, without a pattern, n by n values by columns,
of which the upper triangle is not read. A NULL Hessian is approximated: see the option hessian. A variational problem
asks for that of y'c alone, and only if some row is not known to be linear. A fit takes none.
"""
function keel_problem_set_hessian(problem, values, data)
    return ccall((:keel_problem_set_hessian, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, values, data)
end

"""
Sets the product of a program's Hessian with a vector, or removes it with NULL. A program that has it and no Hessian is
solved with iterative Newton steps; with both, Keel picks.
"""
function keel_problem_set_hessian_product(problem, product, data)
    return ccall((:keel_problem_set_hessian_product, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, product, data)
end

"""
Declares, if safe is not 0, that the callbacks for f, c, F and their first derivatives may be called from several
threads at once. The points of a derivative by differences are then spread over as many threads as the option threads
gives. Such a callback may call no function on its own solver or problem but keel_solver_interrupt. All other callbacks
stay on the thread that called Keel.
"""
function keel_problem_set_thread_safe(problem, safe)
    return ccall((:keel_problem_set_thread_safe, libkeel), Cint, (Ptr{Cvoid}, Cint), problem, safe)
end

"""
Lists the entries of the Jacobian of c, in any order. Repeated entries add up. count is at most 1,000,000,000.
"""
function keel_problem_set_jacobian_pattern(problem, count, rows, columns)
    return ccall((:keel_problem_set_jacobian_pattern, libkeel), Cint, (Ptr{Cvoid}, Int64, Ptr{Int32}, Ptr{Int32}), problem, count, rows, columns)
end

"""
Lists the entries of the Jacobian of F, in the same way. For a system the two calls are the same.
"""
function keel_problem_set_function_pattern(problem, count, rows, columns)
    return ccall((:keel_problem_set_function_pattern, libkeel), Cint, (Ptr{Cvoid}, Int64, Ptr{Int32}, Ptr{Int32}), problem, count, rows, columns)
end

"""
Lists the entries of one triangle of the Hessian, either, in any order. Repeated entries add up. Entries on both sides
of the diagonal are an error.
"""
function keel_problem_set_hessian_pattern(problem, count, rows, columns)
    return ccall((:keel_problem_set_hessian_pattern, libkeel), Cint, (Ptr{Cvoid}, Int64, Ptr{Int32}, Ptr{Int32}), problem, count, rows, columns)
end

"""
Lists the rows that are linear in x. At first none is known to be. The method lcl keeps such rows exactly.
"""
function keel_problem_set_linear_rows(problem, count, rows)
    return ccall((:keel_problem_set_linear_rows, libkeel), Cint, (Ptr{Cvoid}, Int32, Ptr{Int32}), problem, count, rows)
end

"""
Makes row rows[k] of a program complementary to variable variables[k], for each k below count: the row must be >= 0
where the variable is on its lower bound, <= 0 where it is on its upper bound, and 0 between. Such a row's own bounds
are ignored. A row may be listed once, and a variable any number of times. This replaces any earlier pairs.
"""
function keel_problem_set_complementarity(problem, count, rows, variables)
    return ccall((:keel_problem_set_complementarity, libkeel), Cint, (Ptr{Cvoid}, Int32, Ptr{Int32}, Ptr{Int32}), problem, count, rows, variables)
end

"""
Gives each of the n variables a typical size, such as 1e5 for a pressure in pascals. Steps and differences are then made
in those units, and a variable's error counts against its size where its value is smaller. A size of 0, or a NULL array
as at first, means that Keel finds one, for the steps and differences alone.
"""
function keel_problem_set_variable_scales(problem, sizes)
    return ccall((:keel_problem_set_variable_scales, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), problem, sizes)
end

"""
Gives each of the m rows, or equations of a system, the typical size of its terms, in the same way.
"""
function keel_problem_set_constraint_scales(problem, sizes)
    return ccall((:keel_problem_set_constraint_scales, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), problem, sizes)
end

"""
Gives the size of a typical change of the objective. 0, as at first, means that Keel finds it.
"""
function keel_problem_set_objective_scale(problem, size)
    return ccall((:keel_problem_set_objective_scale, libkeel), Cint, (Ptr{Cvoid}, Cdouble), problem, size)
end

"""
Gives the n variables names, for messages. NULL removes them.
"""
function keel_problem_set_variable_names(problem, names)
    return ccall((:keel_problem_set_variable_names, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cstring}), problem, names)
end

"""
Gives the m rows names, for messages. NULL removes them.
"""
function keel_problem_set_constraint_names(problem, names)
    return ccall((:keel_problem_set_constraint_names, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cstring}), problem, names)
end

"""
Gives each residual a weight >= 0 that multiplies its square: 1 over its variance, up to a common factor. A residual of
weight 0 does not count. NULL, as at first, makes them all 1.
"""
function keel_problem_set_weights(problem, weights)
    return ccall((:keel_problem_set_weights, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), problem, weights)
end

"""
Sets what a weighted residual costs: \"squares\", as at first, or \"huber\", \"soft-l1\" or \"cauchy\". These three cost
half its square while it is well below scale > 0, and less beyond, so that outliers pull less. \"squares\" ignores
scale.
"""
function keel_problem_set_loss(problem, name, scale)
    return ccall((:keel_problem_set_loss, libkeel), Cint, (Ptr{Cvoid}, Cstring, Cdouble), problem, name, scale)
end

"""
The ball |x - center| <= radius, with n values in center. NULL is the origin.
"""
function keel_problem_set_ball(problem, center, radius)
    return ccall((:keel_problem_set_ball, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Cdouble), problem, center, radius)
end

"""
The simplex x >= 0 with sum(x) = total, where total > 0.
"""
function keel_problem_set_simplex(problem, total)
    return ccall((:keel_problem_set_simplex, libkeel), Cint, (Ptr{Cvoid}, Cdouble), problem, total)
end

"""
The positive semidefinite matrices of this order with trace 1, where n = order (order + 1) / 2. x holds the lower
triangle by columns, with the entries off the diagonal times sqrt(2).
"""
function keel_problem_set_spectrahedron(problem, order)
    return ccall((:keel_problem_set_spectrahedron, libkeel), Cint, (Ptr{Cvoid}, Int32), problem, order)
end

"""
A closed convex set, by a callback that gives the n values of the set's nearest point to any x. NULL goes back to having
no set.
"""
function keel_problem_set_projection(problem, projection, data)
    return ccall((:keel_problem_set_projection, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, projection, data)
end

"""
A compact convex set, by a callback that takes n values d and gives a point v of the set that minimizes d'v. NULL goes
back to having no set.
"""
function keel_problem_set_linear_oracle(problem, minimizer, data)
    return ccall((:keel_problem_set_linear_oracle, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), problem, minimizer, data)
end

"""
Creates a solver for the problem. method sets the option of that name; NULL means \"auto\". The problem may still
change: each solve takes it as it is when that solve starts. On failure *out is NULL and the problem's message says why.
"""
function keel_solver_create(problem, method, out)
    return ccall((:keel_solver_create, libkeel), Cint, (Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), problem, method, out)
end

"""
Frees a solver, or nothing if it is NULL. It must not be running.
"""
function keel_solver_free(solver)
    return ccall((:keel_solver_free, libkeel), Cvoid, (Ptr{Cvoid},), solver)
end

"""
Why the latest call on the solver failed or, if it did not, why the solve ended; or \"\". Valid until the next call on
the solver.
"""
function keel_solver_message(solver)
    return ccall((:keel_solver_message, libkeel), Cstring, (Ptr{Cvoid},), solver)
end

"""
Sets an option from text. During a solve, max_iterations, max_evaluations, max_seconds and verbosity apply at once, and
the other options to the next solve.
"""
function keel_solver_set_option(solver, name, value)
    return ccall((:keel_solver_set_option, libkeel), Cint, (Ptr{Cvoid}, Cstring, Cstring), solver, name, value)
end

"""
Sets an option that takes a number.
"""
function keel_solver_set_option_real(solver, name, value)
    return ccall((:keel_solver_set_option_real, libkeel), Cint, (Ptr{Cvoid}, Cstring, Cdouble), solver, name, value)
end

"""
Sets an option that takes a number, from an integer.
"""
function keel_solver_set_option_integer(solver, name, value)
    return ccall((:keel_solver_set_option_integer, libkeel), Cint, (Ptr{Cvoid}, Cstring, Int64), solver, name, value)
end

"""
Gives an option's value as text, valid until an option is next set.
"""
function keel_solver_get_option(solver, name, value)
    return ccall((:keel_solver_get_option, libkeel), Cint, (Ptr{Cvoid}, Cstring, Ptr{Cstring}), solver, name, value)
end

"""
Sets the options in a file, all or none. Each line is \"name value\" or \"name = value\"; # or ! starts a comment.
"""
function keel_solver_read_options(solver, path)
    return ccall((:keel_solver_read_options, libkeel), Cint, (Ptr{Cvoid}, Cstring), solver, path)
end

"""
Sets where every later solve starts: n values of x, m of y and n of z. Drops a solve that is under way, and the result
of the last one, so read that first. A NULL x is zero, and an x outside its bounds is moved onto them. Giving y or z
makes the start warm: the method then stays as close to it as it can.
"""
function keel_solver_set_start(solver, x, y, z)
    return ccall((:keel_solver_set_start, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}), solver, x, y, z)
end

"""
Sends the log to a callback, at the level of the option verbosity. With NULL, as at first, there is no log.
"""
function keel_solver_set_log(solver, log, data)
    return ccall((:keel_solver_set_log, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), solver, log, data)
end

"""
Sets the monitor, or removes it with NULL.
"""
function keel_solver_set_monitor(solver, monitor, data)
    return ccall((:keel_solver_set_monitor, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), solver, monitor, data)
end

"""
Takes one iteration, and returns KEEL_RUNNING until the solve ends. After that it repeats the final status, until a
change to the start, an option or the problem makes it begin a new solve.
"""
function keel_solver_iterate(solver)
    return ccall((:keel_solver_iterate, libkeel), Cint, (Ptr{Cvoid},), solver)
end

"""
Iterates to the end of the solve that is under way, or of a new one. A new solve reuses the symbolic analysis, unless a
pattern, the fixed variables or the free rows have changed.
"""
function keel_solver_solve(solver)
    return ccall((:keel_solver_solve, libkeel), Cint, (Ptr{Cvoid},), solver)
end

"""
Ends the solve that is under way, or else the next one, with KEEL_INTERRUPTED. This is the only call that is safe from
another thread or a signal handler.
"""
function keel_solver_interrupt(solver)
    return ccall((:keel_solver_interrupt, libkeel), Cvoid, (Ptr{Cvoid},), solver)
end

"""
Copies the n variables: the start before a solve, the iterate during it, and the best point found after it.
"""
function keel_solver_get_x(solver, x)
    return ccall((:keel_solver_get_x, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, x)
end

"""
Copies the m multipliers of the rows at that point.
"""
function keel_solver_get_y(solver, y)
    return ccall((:keel_solver_get_y, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, y)
end

"""
Copies the n multipliers of the variables' bounds at that point. A system has no multipliers, and gets zeros.
"""
function keel_solver_get_z(solver, z)
    return ccall((:keel_solver_get_z, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, z)
end

"""
Copies, for each of the n variables, an estimate of its distance from a true solution, in its own units. All are
infinite unless the latest solve ended KEEL_SOLVED or KEEL_ACCEPTABLE. These are errors of computation; a fit's
statistical ones come from keel_solver_get_standard_errors.
"""
function keel_solver_get_error_estimates(solver, errors)
    return ccall((:keel_solver_get_error_estimates, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, errors)
end

"""
Reads a named value, or figure, at that point: \"objective\", \"infeasibility\", \"stationarity\", \"complementarity\",
\"error_estimate\" (the largest of the error estimates, each relative to its variable's size), \"residual\" (the
Euclidean norm of the rows' violations, of a system's F, or for a fit the root of twice its objective), \"seconds\",
\"residual_deviation\" (of a fit that has converged: its estimate for a residual of weight 1), or one of the running
method's own, such as \"step_length\".
"""
function keel_solver_get_real(solver, name, value)
    return ccall((:keel_solver_get_real, libkeel), Cint, (Ptr{Cvoid}, Cstring, Ptr{Cdouble}), solver, name, value)
end

"""
Reads a count: \"iterations\", \"variables\", \"rows\", \"objective_evaluations\", \"gradient_evaluations\",
\"constraint_evaluations\", \"jacobian_evaluations\", \"hessian_evaluations\", \"hessian_product_evaluations\",
\"function_evaluations\", \"function_jacobian_evaluations\", \"analyses\", \"residuals\" (of a fit),
\"degrees_of_freedom\" (of one that has converged), or one of the method's own.
"""
function keel_solver_get_integer(solver, name, value)
    return ccall((:keel_solver_get_integer, libkeel), Cint, (Ptr{Cvoid}, Cstring, Ptr{Int64}), solver, name, value)
end

"""
Reads \"method\", the one that took the latest step, \"step_kind\", or \"stationarity_kind\", which is \"none\" unless a
program with complementarity has ended at a solution. The text is never freed.
"""
function keel_solver_get_string(solver, name, value)
    return ccall((:keel_solver_get_string, libkeel), Cint, (Ptr{Cvoid}, Cstring, Ptr{Cstring}), solver, name, value)
end

"""
Has later solves and sensitivities factor with these callbacks, whatever the option linear_solver is. Four NULLs, as at
first, go back to Keel's own. It fails while a solve is under way. A solve's systems are released by the time that it
ends or is dropped; that of a sensitivity by the next solve, start or linear solver, or by keel_solver_free.
"""
function keel_solver_set_linear_solver(solver, analyse, factor, solve, release, data)
    return ccall((:keel_solver_set_linear_solver, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), solver, analyse, factor, solve, release, data)
end

"""
Copies the values of F at the point returned, without their weights.
"""
function keel_solver_get_residuals(solver, residuals)
    return ccall((:keel_solver_get_residuals, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, residuals)
end

"""
Copies the n standard errors of a fit that ended solved or acceptable. The residuals' variance is estimated from the
fit. A variable that is fixed by its bounds or by the active rows gets 0, and one that the data cannot determine gets
infinity.
"""
function keel_solver_get_standard_errors(solver, errors)
    return ccall((:keel_solver_get_standard_errors, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, errors)
end

"""
Copies the count by count covariance matrix of the listed variables, or with NULL of the first count. The covariances of
a variable whose error is infinite are NaN.
"""
function keel_solver_get_covariance(solver, count, variables, matrix)
    return ccall((:keel_solver_get_covariance, libkeel), Cint, (Ptr{Cvoid}, Int32, Ptr{Int32}, Ptr{Cdouble}), solver, count, variables, matrix)
end

"""
Gives a report, in lines: which rows are violated, which active rows depend on which and so whether the multipliers are
unique, which callback was last undefined, and for a fit its errors and the variables that the data cannot determine;
for those it may call F. The text is valid until the next report on this solver.
"""
function keel_solver_diagnose(solver, report)
    return ccall((:keel_solver_diagnose, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cstring}), solver, report)
end

"""
Copies, for each of the m rows, how far it is above its upper bound or, negated, below its lower one. A row within
acceptable_tolerance gets 0.
"""
function keel_solver_get_violations(solver, violations)
    return ccall((:keel_solver_get_violations, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}), solver, violations)
end

"""
Gives each of the m rows 0, or a number from 1 that it shares with the active rows that it depends on or that depend on
it, given the active bounds. If all are 0, the multipliers are unique.
"""
function keel_solver_get_dependencies(solver, groups)
    return ccall((:keel_solver_get_dependencies, libkeel), Cint, (Ptr{Cvoid}, Ptr{Int32}), solver, groups)
end

"""
Compares the problem's derivatives with differences near the start, and looks for entries that a pattern lacks. Gives
the number of wrong entries, and a report that names the first of them with both values; that text is valid until the
next report on this solver. It evaluates each function about 3 n times, and a few more for each variable that starts
below 1 and has no typical size.
"""
function keel_solver_check_derivatives(solver, errors, report)
    return ccall((:keel_solver_check_derivatives, libkeel), Cint, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Cstring}), solver, errors, report)
end

"""
Gives the first-order change of the n variables, the m multipliers of the rows and the n multipliers of the bounds, for
n shifts of the variables' bounds and m shifts of the rows'. NULL shifts are zero. A fixed variable's entry of dz is NaN
if it needs derivatives that the callbacks do not give.
"""
function keel_solver_get_sensitivity(solver, variable_shifts, row_shifts, dx, dy, dz)
    return ccall((:keel_solver_get_sensitivity, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}), solver, variable_shifts, row_shifts, dx, dy, dz)
end

"""
Gives the gradient of x_weights'x + y_weights'y + z_weights'z at the solution with respect to the n shifts of the
variables' bounds and the m shifts of the rows', at the cost of one shift. NULL weights are zero.
"""
function keel_solver_get_sensitivity_transpose(solver, x_weights, y_weights, z_weights, variable_gradient, row_gradient)
    return ccall((:keel_solver_get_sensitivity_transpose, libkeel), Cint, (Ptr{Cvoid}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}), solver, x_weights, y_weights, z_weights, variable_gradient, row_gradient)
end

export KEEL_INFINITY
export KEEL_OK
export KEEL_ERROR_NULL_ARGUMENT
export KEEL_ERROR_INVALID_SIZE
export KEEL_ERROR_INVALID_INDEX
export KEEL_ERROR_INVALID_VALUE
export KEEL_ERROR_UNKNOWN_NAME
export KEEL_ERROR_WRONG_STATE
export KEEL_ERROR_FILE
export KEEL_ERROR_OUT_OF_MEMORY
export KEEL_ERROR_INTERNAL
export KEEL_RUNNING
export KEEL_SOLVED
export KEEL_ACCEPTABLE
export KEEL_INFEASIBLE
export KEEL_UNBOUNDED
export KEEL_STALLED
export KEEL_ITERATION_LIMIT
export KEEL_TIME_LIMIT
export KEEL_INTERRUPTED
export KEEL_UNDEFINED_START
export KEEL_INVALID_PROBLEM
export KEEL_OUT_OF_MEMORY
export KEEL_INTERNAL_ERROR
export KEEL_LINEAR_SOLVER_FAILED
export KEEL_EVAL_OK
export KEEL_EVAL_UNDEFINED
export KEEL_EVAL_ABORT
export keel_version
export keel_error_message
export keel_status_name
export keel_option_count
export keel_option_info
export keel_problem_create_program
export keel_problem_create_system
export keel_problem_create_variational
export keel_problem_create_least_squares
export keel_problem_free
export keel_problem_message
export keel_problem_set_index_base
export keel_problem_set_variable_bounds
export keel_problem_set_constraint_bounds
export keel_problem_set_objective
export keel_problem_set_maximize
export keel_problem_set_constraints
export keel_problem_set_function
export keel_problem_set_hessian
export keel_problem_set_hessian_product
export keel_problem_set_thread_safe
export keel_problem_set_jacobian_pattern
export keel_problem_set_function_pattern
export keel_problem_set_hessian_pattern
export keel_problem_set_linear_rows
export keel_problem_set_complementarity
export keel_problem_set_variable_scales
export keel_problem_set_constraint_scales
export keel_problem_set_objective_scale
export keel_problem_set_variable_names
export keel_problem_set_constraint_names
export keel_problem_set_weights
export keel_problem_set_loss
export keel_problem_set_ball
export keel_problem_set_simplex
export keel_problem_set_spectrahedron
export keel_problem_set_projection
export keel_problem_set_linear_oracle
export keel_solver_create
export keel_solver_free
export keel_solver_message
export keel_solver_set_option
export keel_solver_set_option_real
export keel_solver_set_option_integer
export keel_solver_get_option
export keel_solver_read_options
export keel_solver_set_start
export keel_solver_set_log
export keel_solver_set_monitor
export keel_solver_iterate
export keel_solver_solve
export keel_solver_interrupt
export keel_solver_get_x
export keel_solver_get_y
export keel_solver_get_z
export keel_solver_get_error_estimates
export keel_solver_get_real
export keel_solver_get_integer
export keel_solver_get_string
export keel_solver_set_linear_solver
export keel_solver_get_residuals
export keel_solver_get_standard_errors
export keel_solver_get_covariance
export keel_solver_diagnose
export keel_solver_get_violations
export keel_solver_get_dependencies
export keel_solver_check_derivatives
export keel_solver_get_sensitivity
export keel_solver_get_sensitivity_transpose

end
