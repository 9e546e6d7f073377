!> The least |x|^2 / 2 with x1 x2^2 = 2 has, by Lagrange's conditions, x = (1, sqrt 2) and the multiplier -1/2.
program test_keel
  use checks
  use fixtures
  implicit none
  real(dp), parameter :: BEST(2) = [1.0_dp, sqrt(2.0_dp)]
  type(keel_problem) :: problem

  call degenerate_program()
  call error_estimates()
  call sparse_program()
  call systems_over_sets()
  call complementarity()
  call program_with_pair()
  call stepping()
  call monitor_and_log()
  call nested_solve()
  call one_call_through_the_module()
  call options()
  call scales()
  call bad_input()
  call solver%free()
  call problem%free()
  call finish_checks()

contains

  subroutine expect_solution(start, expected, what)
    real(dp), intent(in) :: start(:), expected(:)
    character(*), intent(in) :: what
    real(dp) :: x(size(start))
    call solver%create(problem)
    call solver%set_start(start)
    call expect(solver%solve() == KEEL_SOLVED, what//' is solved')
    call solver%get_x(x)
    call expect(near(x, expected), what//' has its solution')
  end subroutine

  subroutine expect_right_derivatives()
    integer :: errors
    character(:), allocatable :: report
    call solver%check_derivatives(errors, report)
    call expect(errors == 0, report)
  end subroutine

  subroutine state_degenerate_program()
    call problem%create_program(2, 3)
    call problem%set_objective(half_square, identity)
    call problem%set_constraints(repeated, repeated_jacobian)
    call problem%set_hessian(repeated_hessian)
  end subroutine

  subroutine degenerate_program()
    real(dp) :: y(3), violations(3), objective
    integer :: groups(3)
    character(:), allocatable :: report
    call state_degenerate_program()
    call problem%set_constraint_names(['once  ', 'twice ', 'thrice'])
    call expect_solution([2.0_dp, 3.0_dp], BEST, 'the degenerate program')
    call solver%get_y(y)
    call solver%get('objective', objective)
    call expect(near([sum([1, 2, 3]*y), objective], [-0.5_dp, 1.5_dp]), 'multipliers and objective')
    call solver%get_dependencies(groups)
    call solver%get_violations(violations)
    call expect(all(groups == 1) .and. near(violations, 0*y), 'the rows hold and depend on each other')
    call solver%diagnose(report)
    call expect(index(report, 'twice') > 0, 'the diagnosis names the rows')
    call expect_right_derivatives()
  end subroutine

  subroutine error_estimates()
    real(dp) :: x(2), errors(2), too_many(3), largest
    integer :: stat
    call state_degenerate_program()
    call expect_solution([2.0_dp, 3.0_dp], BEST, 'the program with error estimates')
    call solver%get_x(x)
    call solver%get_error_estimates(errors)
    call solver%get('error_estimate', largest)
    call expect(all([errors, largest] >= 0 .and. [errors, largest] < 1e-7_dp), 'the error estimates are small')
    call expect(all(abs(x - BEST) <= 10*errors + 4*spacing(BEST)), 'the error estimates cover the errors')
    call solver%get_error_estimates(too_many, stat)
    call expect(stat == KEEL_ERROR_INVALID_SIZE, 'there is one error estimate for each variable')
    call solver%set_option('max_iterations', 0)
    call expect(solver%solve() == KEEL_ITERATION_LIMIT, 'the start is no solution')
    call solver%get_error_estimates(errors)
    call solver%get('error_estimate', largest)
    call expect(all([errors, largest] > huge(largest)), 'without a solution the error estimates are infinite')
  end subroutine

  subroutine sparse_program()
    integer, parameter :: M = 40
    integer :: i, rows(M)
    real(dp) :: y(M)
    rows = [(i, i=1, M)]
    call problem%create_program(2*M, M)
    call problem%set_objective(half_square, identity)
    call problem%set_sparse_constraints(pairs, [rows, rows], [2*rows - 1, 2*rows], pairs_jacobian)
    call problem%set_sparse_hessian([2*rows - 1, 2*rows, 2*rows], [2*rows - 1, 2*rows - 1, 2*rows], pairs_hessian)
    call expect_solution([(2 + i/100.0_dp, i=1, 2*M)], [(BEST, i=1, M)], 'the sparse program')
    call solver%get_y(y)
    call expect(near(y, spread(-0.5_dp, 1, M)), 'the sparse multipliers')
    call expect_right_derivatives()
  end subroutine

  subroutine systems_over_sets()
    call problem%create_system(3, 2)
    call problem%set_sparse_function(ratios, [1, 1, 2, 2], [1, 2, 2, 3])
    call problem%set_simplex(10.0_dp)
    call expect_solution([1.0_dp, 1.0_dp, 8.0_dp], [6.0_dp, 3.0_dp, 1.0_dp], 'the system over a simplex')
    call problem%set_spectrahedron(2)
    call expect_solution([0.5_dp, 0.0_dp, 0.5_dp], [6, 3, 1]/7.0_dp, 'the system over a spectrahedron')
    ! Each set holds only the root -1, and the start is the other root.
    call problem%create_system(1, 1)
    call problem%set_function(unit_square)
    call problem%set_ball(1.5_dp, [-2.0_dp])
    call expect_solution([1.0_dp], [-1.0_dp], 'the system over a ball')
    call problem%set_projection(clip)
    call expect_solution([1.0_dp], [-1.0_dp], 'the system with a projection')
    call problem%set_linear_oracle(interval_end)
    call expect_solution([1.0_dp], [-1.0_dp], 'the system with an oracle')
  end subroutine

  subroutine complementarity()
    real(dp) :: y(1), z(2)
    call problem%create_variational(2, 0)
    call problem%set_function(affine)
    call problem%set_variable_bounds(lower=[0.0_dp, 0.0_dp])
    call expect_solution([3.0_dp, 3.0_dp], [1.0_dp, 0.0_dp], 'the complementarity problem')
    call solver%get_z(z)
    call expect(near(z, [0.0_dp, -1.0_dp]), 'z = -F')
    ! F(x) = x gives the point of K that is nearest the origin.
    call problem%create_variational(2, 1)
    call problem%set_function(identity)
    call problem%set_constraints(total)
    call problem%set_constraint_bounds(lower=[2.0_dp])
    call problem%set_linear_rows([1])
    call expect_solution([3.0_dp, 0.0_dp], [1.0_dp, 1.0_dp], 'the variational problem with a row')
    call solver%get_y(y)
    call expect(near(y, [-1.0_dp]), 'the multiplier of its row')
  end subroutine

  !> With x(1) on its bound of 1 the row x(1) + x(2) may be positive, so x(2) may be 0.
  subroutine program_with_pair()
    integer :: stat
    call problem%create_program(2, 1)
    call problem%set_objective(half_square)
    call problem%set_constraints(total)
    call problem%set_variable_bounds(lower=[1.0_dp, -KEEL_INFINITY])
    call problem%set_complementarity([1], [1, 2], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'variables has 2')
    call problem%set_complementarity(rows=[1], variables=[1])
    call expect_solution([3.0_dp, 3.0_dp], [1.0_dp, 0.0_dp], 'the program with a pair')
  end subroutine

  subroutine stepping()
    integer :: steps, iterations
    real(dp) :: x(2)
    call state_degenerate_program()
    call solver%create(problem, 'interior')
    call problem%free()
    call solver%set_start([2.0_dp, 3.0_dp])
    steps = 0
    do while (solver%iterate() == KEEL_RUNNING)
      steps = steps + 1
      call solver%get('iterations', iterations)
      call expect(iterations == steps, 'a step is an iteration')
    end do
    call solver%get_x(x)
    call expect(steps > 1 .and. near(x, BEST), 'stepping solves a problem that was freed')
  end subroutine

  subroutine monitor_and_log()
    type(tally), target :: seen, lines, evaluations
    call state_degenerate_program()
    call solver%create(problem)
    call solver%set_start([20.0_dp, 30.0_dp])
    call solver%set_monitor(stop_at_two, seen)
    call solver%set_log(count_summaries, lines)
    call expect(solver%solve() == KEEL_INTERRUPTED, 'the monitor ends the solve')
    call expect(seen%calls == 3 .and. lines%calls == 1, 'the monitor and the log get their contexts')
    call solver%set_monitor()
    call solver%set_log()
    call solver%interrupt()
    call expect(solver%solve() == KEEL_INTERRUPTED, 'interrupt ends the next solve')
    evaluations%abort_after = 3
    call problem%set_objective(half_square, context=evaluations)
    call expect(solver%solve() == KEEL_INTERRUPTED, 'a callback ends the solve')
    call expect(evaluations%calls == 4, 'no call follows the one that aborts')
  end subroutine

  subroutine nested_solve()
    call problem%create_program(1, 0)
    call problem%set_objective(nested)
    call expect_solution([3.0_dp], [-1.0_dp], 'the nested problem')
    call problem%set_objective(half_square, identity)
    call problem%set_maximize(.true.)
    call problem%set_variable_bounds([1.0_dp], [2.0_dp])
    call expect_solution([1.5_dp], [2.0_dp], 'the maximization')
  end subroutine

  subroutine one_call_through_the_module()
    real(dp) :: x(1), fvec(1)
    integer :: status
    character(80) :: message
    x = -2
    call keel_root(unit_square_equations, 1, x, lower=[-KEEL_INFINITY], upper=[0.0_dp], fvec=fvec, options='', &
                   status=status, message=message)
    call expect(status == KEEL_SOLVED .and. near([x, fvec], [-1.0_dp, 0.0_dp]), 'keel_root: '//trim(message))
  end subroutine

  subroutine options()
    character(:), allocatable :: text
    character(20) :: padded
    integer :: stat
    padded = 'hessian'
    call solver%set_option(padded, 'differences  ')
    call solver%get_option('hessian', text)
    call expect(text == 'differences', 'strings may be padded')
    call solver%set_option('tolerance', 1e-10_dp)
    call solver%set_option('max_iterations', 0)
    call expect(solver%solve() == KEEL_ITERATION_LIMIT, 'an integer option applies')
    call solver%read_options('no such file', stat)
    call expect(stat == KEEL_ERROR_FILE, 'a missing file')
    call expect(keel_option_info(1, 'name') == 'method', 'options count from 1')
    call expect(keel_option_info(keel_option_count() + 1, 'name') == '', 'no option past the last')
    call expect(keel_status_name(KEEL_SOLVED) == 'solved', 'the name of a status')
  end subroutine

  subroutine scales()
    integer :: stat
    call state_degenerate_program()
    call problem%set_variable_scales([2.0_dp, 0.0_dp])
    call problem%set_constraint_scales([2.0_dp, 4.0_dp, 6.0_dp])
    call problem%set_objective_scale(0.5_dp)
    call expect_solution([2.0_dp, 3.0_dp], BEST, 'the program with sizes')
    call problem%set_variable_scales([1.0_dp, 1.0_dp, 1.0_dp], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'sizes has 3 elements, but must have 2')
    call problem%set_constraint_scales([1.0_dp, 1.0_dp], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'sizes has 2 elements, but must have 3')
    call problem%set_variable_scales([1.0_dp, -2.0_dp], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_VALUE, problem%message(), 'sizes[2] is -2')
    call problem%set_constraint_scales([1.0_dp, 1.0_dp, -3.0_dp], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_VALUE, problem%message(), 'sizes[3] is -3')
    call problem%set_objective_scale(-4.0_dp, stat)
    call expect_error(stat, KEEL_ERROR_INVALID_VALUE, problem%message(), 'size is -4')
    call problem%set_variable_scales()
    call problem%set_constraint_scales()
    call expect_solution([2.0_dp, 3.0_dp], BEST, 'the program with its sizes removed')
    call problem%create_system(3, 2)
    call problem%set_constraint_scales([1.0_dp, 2.0_dp])
    call problem%set_objective_scale(1.0_dp, stat)
    call expect_error(stat, KEEL_ERROR_WRONG_STATE, problem%message(), 'a system')
  end subroutine

  subroutine bad_input()
    integer :: stat
    real(dp) :: x(3)
    call problem%free()
    call problem%set_maximize(.true., stat)
    call expect_error(stat, KEEL_ERROR_WRONG_STATE, problem%message(), 'has not been created')
    call problem%create_program(0, 1, stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'n = 0')
    call problem%create_program(2, 1)
    call problem%set_variable_bounds(upper=[1.0_dp], stat=stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'upper has 1 element, but must have 2')
    call problem%set_variable_names(['a'], stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'names has 1')
    call problem%set_sparse_constraints(total, [1, 1], [1], stat=stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, problem%message(), 'columns has 1')
    call problem%set_sparse_constraints(total, [0], [1], stat=stat)
    call expect_error(stat, KEEL_ERROR_INVALID_INDEX, problem%message(), '0')
    call problem%set_sparse_constraints(total, [1, 1], [1, 2])
    call problem%set_constraints(total, repeated_jacobian, stat=stat)
    call expect_error(stat, KEEL_ERROR_WRONG_STATE, problem%message(), 'cannot become dense')
    call solver%create(problem, 'simplex', stat)
    call expect_error(stat, KEEL_ERROR_INVALID_VALUE, solver%message(), 'simplex')
    call solver%create(problem)
    call solver%set_option('tolerence', 1e-6_dp, stat)
    call expect_error(stat, KEEL_ERROR_UNKNOWN_NAME, solver%message(), 'tolerance')
    call solver%get_x(x, stat)
    call expect_error(stat, KEEL_ERROR_INVALID_SIZE, solver%message(), 'x has 3')
  end subroutine
end program
