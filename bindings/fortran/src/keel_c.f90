! Generated from keel.i by bindings/generate. Do not edit.
module keel_c
  use, intrinsic :: iso_c_binding
  use keel_constants
  implicit none

  abstract interface
    !> Evaluates a function or a first derivative at x into out, which arrives zeroed.
    function keel_eval_fn(x, out, data) bind(c)
      import
      type(c_ptr), value :: x
      real(c_double), intent(inout) :: out(*)
      type(c_ptr), value :: data
      integer(c_int) :: keel_eval_fn
    end function

    !> Evaluates the Hessian of objective_weight f(x) + y'c(x) into values, which arrives zeroed. The weight may be zero
    !! or negative.
    function keel_hessian_fn(x, objective_weight, y, values, data) bind(c)
      import
      type(c_ptr), value :: x
      real(c_double), value :: objective_weight
      type(c_ptr), value :: y
      real(c_double), intent(inout) :: values(*)
      type(c_ptr), value :: data
      integer(c_int) :: keel_hessian_fn
    end function

    !> Multiplies the Hessian of objective_weight f(x) + y'c(x) by the n values of v, into the n values of out, which
    !! arrives zeroed. The weight may be zero or negative.
    function keel_hessian_product_fn(x, objective_weight, y, v, out, data) bind(c)
      import
      type(c_ptr), value :: x
      real(c_double), value :: objective_weight
      type(c_ptr), value :: y
      type(c_ptr), value :: v
      real(c_double), intent(inout) :: out(*)
      type(c_ptr), value :: data
      integer(c_int) :: keel_hessian_product_fn
    end function

    !> Receives one line of the log, without a line end.
    subroutine keel_log_fn(line, data) bind(c)
      import
      character(kind=c_char), intent(in) :: line(*)
      type(c_ptr), value :: data
    end subroutine

    !> Is called at the start and after each iteration, and may read the solver's point and figures. Returning anything
    !! but 0 ends the solve with KEEL_INTERRUPTED, unless that point is solved.
    function keel_monitor_fn(solver, data) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: data
      integer(c_int) :: keel_monitor_fn
    end function

    !> Prepares for matrices of this order >= 1, and sets *system to a pointer that the other callbacks receive. The
    !! count entries are the lower triangle with the whole diagonal, without repeats, sorted by column and then by row.
    !! Indices count from 0, whatever the problem's base. Several systems may be alive at once, also of one pattern.
    function keel_analyse_fn(order, count, rows, columns, system, reason, data) bind(c)
      import
      integer(c_int32_t), value :: order
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t), intent(in) :: columns(*)
      type(c_ptr), intent(inout) :: system
      type(c_ptr), intent(inout) :: reason
      type(c_ptr), value :: data
      integer(c_int) :: keel_analyse_fn
    end function

    !> Factors the matrix that has these finite values, one for each entry, and counts its negative and its zero
    !! eigenvalues. A singular matrix is no failure: any *zero > 0 says so, and *negative may then be left unset. The
    !! matrix is equilibrated, and a pivot should count as zero only below about 1e-24. pivot_threshold is advice on how
    !! small a pivot may be against the rest of its column; it rises after solutions that were inaccurate.
    function keel_factor_fn(system, values, pivot_threshold, negative, zero, reason, data) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: values
      real(c_double), value :: pivot_threshold
      integer(c_int32_t), intent(inout) :: negative(*)
      integer(c_int32_t), intent(inout) :: zero(*)
      type(c_ptr), intent(inout) :: reason
      type(c_ptr), value :: data
      integer(c_int) :: keel_factor_fn
    end function

    !> Overwrites count >= 1 right-hand sides, which follow each other in b, with their solutions by the system's latest
    !! factors. Those were not singular. Keel refines the solutions.
    function keel_solve_fn(system, count, b, reason, data) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: count
      real(c_double), intent(inout) :: b(*)
      type(c_ptr), intent(inout) :: reason
      type(c_ptr), value :: data
      integer(c_int) :: keel_solve_fn
    end function

    !> Frees a system. It is called once for each analysis that returned 0, whatever failed after that.
    subroutine keel_release_fn(system, data) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: data
    end subroutine
  end interface

  interface
    !> The version, as "major.minor.patch".
    function keel_version() bind(c)
      import
      type(c_ptr) :: keel_version
    end function

    !> What an error code means, for the calls that have no handle to hold a message.
    function keel_error_message(error) bind(c)
      import
      integer(c_int), value :: error
      type(c_ptr) :: keel_error_message
    end function

    !> A status in a word or two, such as "solved".
    function keel_status_name(status) bind(c)
      import
      integer(c_int), value :: status
      type(c_ptr) :: keel_status_name
    end function

    !> How many options there are.
    function keel_option_count() bind(c)
      import
      integer(c_int32_t) :: keel_option_count
    end function

    !> One field of option number index, from 0: its "name", "type" (real, integer or choice), "range", "default" or
    !! "help". NULL if there is no such option or field.
    function keel_option_info(index, field) bind(c)
      import
      integer(c_int32_t), value :: index
      character(kind=c_char), intent(in) :: field(*)
      type(c_ptr) :: keel_option_info
    end function

    !> Creates a program with n variables and m rows, where 1 <= n <= 200,000,000 and 0 <= m <= 200,000,000. At first
    !! the variables are free and each row is c(x) = 0. On failure *out is NULL.
    function keel_problem_create_program(n, m, out) bind(c)
      import
      integer(c_int32_t), value :: n
      integer(c_int32_t), value :: m
      type(c_ptr), intent(out) :: out
      integer(c_int) :: keel_problem_create_program
    end function

    !> Creates a system of m >= 1 equations in n unknowns, with the same limits. At first its set is the whole space;
    !! variable bounds make it a box. Without a root, a solve ends KEEL_INFEASIBLE at a stationary point of |F|.
    function keel_problem_create_system(n, m, out) bind(c)
      import
      integer(c_int32_t), value :: n
      integer(c_int32_t), value :: m
      type(c_ptr), intent(out) :: out
      integer(c_int) :: keel_problem_create_system
    end function

    !> Creates a variational problem in n variables whose set K has m rows, with the same limits. With no rows it is a
    !! mixed complementarity problem.
    function keel_problem_create_variational(n, m, out) bind(c)
      import
      integer(c_int32_t), value :: n
      integer(c_int32_t), value :: m
      type(c_ptr), intent(out) :: out
      integer(c_int) :: keel_problem_create_variational
    end function

    !> Creates a fit of n variables with this many residuals, at least 1, and m rows, within the same limits.
    function keel_problem_create_least_squares(n, residuals, m, out) bind(c)
      import
      integer(c_int32_t), value :: n
      integer(c_int32_t), value :: residuals
      integer(c_int32_t), value :: m
      type(c_ptr), intent(out) :: out
      integer(c_int) :: keel_problem_create_least_squares
    end function

    !> Frees a problem, or nothing if it is NULL. Its solvers stay usable.
    subroutine keel_problem_free(problem) bind(c)
      import
      type(c_ptr), value :: problem
    end subroutine

    !> Why the latest call on the problem failed, or "". Valid until the next call on it.
    function keel_problem_message(problem) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr) :: keel_problem_message
    end function

    !> Whether indices count from 0, as at first, or from 1: in later calls on the problem, and in all messages.
    function keel_problem_set_index_base(problem, base) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: base
      integer(c_int) :: keel_problem_set_index_base
    end function

    !> Sets the n bounds on each side of x. NULL means none on that side. Equal bounds fix a variable.
    function keel_problem_set_variable_bounds(problem, lower, upper) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      integer(c_int) :: keel_problem_set_variable_bounds
    end function

    !> Sets the m bounds on each side of c(x). NULL means none on that side. Equal bounds make an equality.
    function keel_problem_set_constraint_bounds(problem, lower, upper) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      integer(c_int) :: keel_problem_set_constraint_bounds
    end function

    !> Sets f, which gives one value, and its gradient, which gives n. A NULL gradient is approximated by differences. A
    !! program without an objective asks for any feasible point.
    function keel_problem_set_objective(problem, value, gradient, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: value
      type(c_funptr), value :: gradient
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_objective
    end function

    !> Maximizes f if maximize is not 0. The objective and the multipliers are reported for f as given.
    function keel_problem_set_maximize(problem, maximize) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: maximize
      integer(c_int) :: keel_problem_set_maximize
    end function

    !> Sets c, which gives m values, and its Jacobian, which gives one value for each entry of its pattern or, without a
    !! pattern, m by n values by columns. A NULL Jacobian is approximated by differences.
    function keel_problem_set_constraints(problem, values, jacobian, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: values
      type(c_funptr), value :: jacobian
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_constraints
    end function

    !> Sets the F of a system, which gives m values, of a variational problem, which gives n, or of a fit, which gives
    !! its residuals; and its Jacobian, as for keel_problem_set_constraints. A NULL Jacobian is approximated by
    !! differences.
    function keel_problem_set_function(problem, values, jacobian, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: values
      type(c_funptr), value :: jacobian
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_function
    end function

    !> Sets the Hessian, which gives one value for each entry of its pattern or, without a pattern, n by n values by
    !! columns, of which the upper triangle is not read. A NULL Hessian is approximated: see the option hessian. A
    !! variational problem asks for that of y'c alone, and only if some row is not known to be linear. A fit takes none.
    function keel_problem_set_hessian(problem, values, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: values
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_hessian
    end function

    !> Sets the product of a program's Hessian with a vector, or removes it with NULL. A program that has it and no
    !! Hessian is solved with iterative Newton steps; with both, Keel picks.
    function keel_problem_set_hessian_product(problem, product, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: product
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_hessian_product
    end function

    !> Declares, if safe is not 0, that the callbacks for f, c, F and their first derivatives may be called from several
    !! threads at once. The points of a derivative by differences are then spread over as many threads as the option
    !! threads gives. Such a callback may call no function on its own solver or problem but keel_solver_interrupt. All
    !! other callbacks stay on the thread that called Keel.
    function keel_problem_set_thread_safe(problem, safe) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: safe
      integer(c_int) :: keel_problem_set_thread_safe
    end function

    !> Lists the entries of the Jacobian of c, in any order. Repeated entries add up. count is at most 1,000,000,000.
    function keel_problem_set_jacobian_pattern(problem, count, rows, columns) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t), intent(in) :: columns(*)
      integer(c_int) :: keel_problem_set_jacobian_pattern
    end function

    !> Lists the entries of the Jacobian of F, in the same way. For a system the two calls are the same.
    function keel_problem_set_function_pattern(problem, count, rows, columns) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t), intent(in) :: columns(*)
      integer(c_int) :: keel_problem_set_function_pattern
    end function

    !> Lists the entries of one triangle of the Hessian, either, in any order. Repeated entries add up. Entries on both
    !! sides of the diagonal are an error.
    function keel_problem_set_hessian_pattern(problem, count, rows, columns) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t), intent(in) :: columns(*)
      integer(c_int) :: keel_problem_set_hessian_pattern
    end function

    !> Lists the rows that are linear in x. At first none is known to be. The method lcl keeps such rows exactly.
    function keel_problem_set_linear_rows(problem, count, rows) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int) :: keel_problem_set_linear_rows
    end function

    !> Makes row rows[k] of a program complementary to variable variables[k], for each k below count: the row must be >=
    !! 0 where the variable is on its lower bound, <= 0 where it is on its upper bound, and 0 between. Such a row's own
    !! bounds are ignored. A row may be listed once, and a variable any number of times. This replaces any earlier
    !! pairs.
    function keel_problem_set_complementarity(problem, count, rows, variables) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(in) :: rows(*)
      integer(c_int32_t), intent(in) :: variables(*)
      integer(c_int) :: keel_problem_set_complementarity
    end function

    !> Gives each of the n variables a typical size, such as 1e5 for a pressure in pascals. Steps and differences are
    !! then made in those units, and a variable's error counts against its size where its value is smaller. A size of 0,
    !! or a NULL array as at first, means that Keel finds one, for the steps and differences alone.
    function keel_problem_set_variable_scales(problem, sizes) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: sizes
      integer(c_int) :: keel_problem_set_variable_scales
    end function

    !> Gives each of the m rows, or equations of a system, the typical size of its terms, in the same way.
    function keel_problem_set_constraint_scales(problem, sizes) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: sizes
      integer(c_int) :: keel_problem_set_constraint_scales
    end function

    !> Gives the size of a typical change of the objective. 0, as at first, means that Keel finds it.
    function keel_problem_set_objective_scale(problem, size) bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), value :: size
      integer(c_int) :: keel_problem_set_objective_scale
    end function

    !> Gives the n variables names, for messages. NULL removes them.
    function keel_problem_set_variable_names(problem, names) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: names
      integer(c_int) :: keel_problem_set_variable_names
    end function

    !> Gives the m rows names, for messages. NULL removes them.
    function keel_problem_set_constraint_names(problem, names) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: names
      integer(c_int) :: keel_problem_set_constraint_names
    end function

    !> Gives each residual a weight >= 0 that multiplies its square: 1 over its variance, up to a common factor. A
    !! residual of weight 0 does not count. NULL, as at first, makes them all 1.
    function keel_problem_set_weights(problem, weights) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: weights
      integer(c_int) :: keel_problem_set_weights
    end function

    !> Sets what a weighted residual costs: "squares", as at first, or "huber", "soft-l1" or "cauchy". These three cost
    !! half its square while it is well below scale > 0, and less beyond, so that outliers pull less. "squares" ignores
    !! scale.
    function keel_problem_set_loss(problem, name, scale) bind(c)
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: scale
      integer(c_int) :: keel_problem_set_loss
    end function

    !> The ball |x - center| <= radius, with n values in center. NULL is the origin.
    function keel_problem_set_ball(problem, center, radius) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_ptr), value :: center
      real(c_double), value :: radius
      integer(c_int) :: keel_problem_set_ball
    end function

    !> The simplex x >= 0 with sum(x) = total, where total > 0.
    function keel_problem_set_simplex(problem, total) bind(c)
      import
      type(c_ptr), value :: problem
      real(c_double), value :: total
      integer(c_int) :: keel_problem_set_simplex
    end function

    !> The positive semidefinite matrices of this order with trace 1, where n = order (order + 1) / 2. x holds the lower
    !! triangle by columns, with the entries off the diagonal times sqrt(2).
    function keel_problem_set_spectrahedron(problem, order) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), value :: order
      integer(c_int) :: keel_problem_set_spectrahedron
    end function

    !> A closed convex set, by a callback that gives the n values of the set's nearest point to any x. NULL goes back to
    !! having no set.
    function keel_problem_set_projection(problem, projection, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: projection
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_projection
    end function

    !> A compact convex set, by a callback that takes n values d and gives a point v of the set that minimizes d'v. NULL
    !! goes back to having no set.
    function keel_problem_set_linear_oracle(problem, minimizer, data) bind(c)
      import
      type(c_ptr), value :: problem
      type(c_funptr), value :: minimizer
      type(c_ptr), value :: data
      integer(c_int) :: keel_problem_set_linear_oracle
    end function

    !> Creates a solver for the problem. method sets the option of that name; NULL means "auto". The problem may still
    !! change: each solve takes it as it is when that solve starts. On failure *out is NULL and the problem's message
    !! says why.
    function keel_solver_create(problem, method, out) bind(c)
      import
      type(c_ptr), value :: problem
      character(kind=c_char), intent(in) :: method(*)
      type(c_ptr), intent(out) :: out
      integer(c_int) :: keel_solver_create
    end function

    !> Frees a solver, or nothing if it is NULL. It must not be running.
    subroutine keel_solver_free(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    !> Why the latest call on the solver failed or, if it did not, why the solve ended; or "". Valid until the next call
    !! on the solver.
    function keel_solver_message(solver) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr) :: keel_solver_message
    end function

    !> Sets an option from text. During a solve, max_iterations, max_evaluations, max_seconds and verbosity apply at
    !! once, and the other options to the next solve.
    function keel_solver_set_option(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int) :: keel_solver_set_option
    end function

    !> Sets an option that takes a number.
    function keel_solver_set_option_real(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      integer(c_int) :: keel_solver_set_option_real
    end function

    !> Sets an option that takes a number, from an integer.
    function keel_solver_set_option_integer(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
      integer(c_int) :: keel_solver_set_option_integer
    end function

    !> Gives an option's value as text, valid until an option is next set.
    function keel_solver_get_option(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(inout) :: value
      integer(c_int) :: keel_solver_get_option
    end function

    !> Sets the options in a file, all or none. Each line is "name value" or "name = value"; # or ! starts a comment.
    function keel_solver_read_options(solver, path) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int) :: keel_solver_read_options
    end function

    !> Sets where every later solve starts: n values of x, m of y and n of z. Drops a solve that is under way, and the
    !! result of the last one, so read that first. A NULL x is zero, and an x outside its bounds is moved onto them.
    !! Giving y or z makes the start warm: the method then stays as close to it as it can.
    function keel_solver_set_start(solver, x, y, z) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: x
      type(c_ptr), value :: y
      type(c_ptr), value :: z
      integer(c_int) :: keel_solver_set_start
    end function

    !> Sends the log to a callback, at the level of the option verbosity. With NULL, as at first, there is no log.
    function keel_solver_set_log(solver, log, data) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: log
      type(c_ptr), value :: data
      integer(c_int) :: keel_solver_set_log
    end function

    !> Sets the monitor, or removes it with NULL.
    function keel_solver_set_monitor(solver, monitor, data) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: monitor
      type(c_ptr), value :: data
      integer(c_int) :: keel_solver_set_monitor
    end function

    !> Takes one iteration, and returns KEEL_RUNNING until the solve ends. After that it repeats the final status, until
    !! a change to the start, an option or the problem makes it begin a new solve.
    function keel_solver_iterate(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int) :: keel_solver_iterate
    end function

    !> Iterates to the end of the solve that is under way, or of a new one. A new solve reuses the symbolic analysis,
    !! unless a pattern, the fixed variables or the free rows have changed.
    function keel_solver_solve(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int) :: keel_solver_solve
    end function

    !> Ends the solve that is under way, or else the next one, with KEEL_INTERRUPTED. This is the only call that is safe
    !! from another thread or a signal handler.
    subroutine keel_solver_interrupt(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    !> Copies the n variables: the start before a solve, the iterate during it, and the best point found after it.
    function keel_solver_get_x(solver, x) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: x(*)
      integer(c_int) :: keel_solver_get_x
    end function

    !> Copies the m multipliers of the rows at that point.
    function keel_solver_get_y(solver, y) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: y(*)
      integer(c_int) :: keel_solver_get_y
    end function

    !> Copies the n multipliers of the variables' bounds at that point. A system has no multipliers, and gets zeros.
    function keel_solver_get_z(solver, z) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: z(*)
      integer(c_int) :: keel_solver_get_z
    end function

    !> Copies, for each of the n variables, an estimate of its distance from a true solution, in its own units. All are
    !! infinite unless the latest solve ended KEEL_SOLVED or KEEL_ACCEPTABLE. These are errors of computation; a fit's
    !! statistical ones come from keel_solver_get_standard_errors.
    function keel_solver_get_error_estimates(solver, errors) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: errors(*)
      integer(c_int) :: keel_solver_get_error_estimates
    end function

    !> Reads a named value, or figure, at that point: "objective", "infeasibility", "stationarity", "complementarity",
    !! "error_estimate" (the largest of the error estimates, each relative to its variable's size), "residual" (the
    !! Euclidean norm of the rows' violations, of a system's F, or for a fit the root of twice its objective),
    !! "seconds", "residual_deviation" (of a fit that has converged: its estimate for a residual of weight 1), or one of
    !! the running method's own, such as "step_length".
    function keel_solver_get_real(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: value(*)
      integer(c_int) :: keel_solver_get_real
    end function

    !> Reads a count: "iterations", "variables", "rows", "objective_evaluations", "gradient_evaluations",
    !! "constraint_evaluations", "jacobian_evaluations", "hessian_evaluations", "hessian_product_evaluations",
    !! "function_evaluations", "function_jacobian_evaluations", "analyses", "residuals" (of a fit), "degrees_of_freedom"
    !! (of one that has converged), or one of the method's own.
    function keel_solver_get_integer(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: value
      integer(c_int) :: keel_solver_get_integer
    end function

    !> Reads "method", the one that took the latest step, "step_kind", or "stationarity_kind", which is "none" unless a
    !! program with complementarity has ended at a solution. The text is never freed.
    function keel_solver_get_string(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(inout) :: value
      integer(c_int) :: keel_solver_get_string
    end function

    !> Has later solves and sensitivities factor with these callbacks, whatever the option linear_solver is. Four NULLs,
    !! as at first, go back to Keel's own. It fails while a solve is under way. A solve's systems are released by the
    !! time that it ends or is dropped; that of a sensitivity by the next solve, start or linear solver, or by
    !! keel_solver_free.
    function keel_solver_set_linear_solver(solver, analyse, factor, solve, release, data) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: analyse
      type(c_funptr), value :: factor
      type(c_funptr), value :: solve
      type(c_funptr), value :: release
      type(c_ptr), value :: data
      integer(c_int) :: keel_solver_set_linear_solver
    end function

    !> Copies the values of F at the point returned, without their weights.
    function keel_solver_get_residuals(solver, residuals) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: residuals(*)
      integer(c_int) :: keel_solver_get_residuals
    end function

    !> Copies the n standard errors of a fit that ended solved or acceptable. The residuals' variance is estimated from
    !! the fit. A variable that is fixed by its bounds or by the active rows gets 0, and one that the data cannot
    !! determine gets infinity.
    function keel_solver_get_standard_errors(solver, errors) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: errors(*)
      integer(c_int) :: keel_solver_get_standard_errors
    end function

    !> Copies the count by count covariance matrix of the listed variables, or with NULL of the first count. The
    !! covariances of a variable whose error is infinite are NaN.
    function keel_solver_get_covariance(solver, count, variables, matrix) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(in) :: variables(*)
      real(c_double), intent(inout) :: matrix(*)
      integer(c_int) :: keel_solver_get_covariance
    end function

    !> Gives a report, in lines: which rows are violated, which active rows depend on which and so whether the
    !! multipliers are unique, which callback was last undefined, and for a fit its errors and the variables that the
    !! data cannot determine; for those it may call F. The text is valid until the next report on this solver.
    function keel_solver_diagnose(solver, report) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout) :: report
      integer(c_int) :: keel_solver_diagnose
    end function

    !> Copies, for each of the m rows, how far it is above its upper bound or, negated, below its lower one. A row
    !! within acceptable_tolerance gets 0.
    function keel_solver_get_violations(solver, violations) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: violations(*)
      integer(c_int) :: keel_solver_get_violations
    end function

    !> Gives each of the m rows 0, or a number from 1 that it shares with the active rows that it depends on or that
    !! depend on it, given the active bounds. If all are 0, the multipliers are unique.
    function keel_solver_get_dependencies(solver, groups) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout) :: groups(*)
      integer(c_int) :: keel_solver_get_dependencies
    end function

    !> Compares the problem's derivatives with differences near the start, and looks for entries that a pattern lacks.
    !! Gives the number of wrong entries, and a report that names the first of them with both values; that text is valid
    !! until the next report on this solver. It evaluates each function about 3 n times, and a few more for each
    !! variable that starts below 1 and has no typical size.
    function keel_solver_check_derivatives(solver, errors, report) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout) :: errors
      type(c_ptr), intent(inout) :: report
      integer(c_int) :: keel_solver_check_derivatives
    end function

    !> Gives the first-order change of the n variables, the m multipliers of the rows and the n multipliers of the
    !! bounds, for n shifts of the variables' bounds and m shifts of the rows'. NULL shifts are zero. A fixed variable's
    !! entry of dz is NaN if it needs derivatives that the callbacks do not give.
    function keel_solver_get_sensitivity(solver, variable_shifts, row_shifts, dx, dy, dz) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: variable_shifts
      type(c_ptr), value :: row_shifts
      type(c_ptr), value :: dx
      type(c_ptr), value :: dy
      type(c_ptr), value :: dz
      integer(c_int) :: keel_solver_get_sensitivity
    end function

    !> Gives the gradient of x_weights'x + y_weights'y + z_weights'z at the solution with respect to the n shifts of the
    !! variables' bounds and the m shifts of the rows', at the cost of one shift. NULL weights are zero.
    function keel_solver_get_sensitivity_transpose(solver, x_weights, y_weights, z_weights, variable_gradient, &
        row_gradient) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: x_weights
      type(c_ptr), value :: y_weights
      type(c_ptr), value :: z_weights
      type(c_ptr), value :: variable_gradient
      type(c_ptr), value :: row_gradient
      integer(c_int) :: keel_solver_get_sensitivity_transpose
    end function
  end interface
end module
