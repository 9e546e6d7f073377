!> The callbacks of test_fits. Each aborts if its context says so.
module fit_fixtures
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use keel
  implicit none

  real(dp), parameter :: times(5) = [0, 1, 2, 3, 4]

  type :: experiment
    real(dp) :: measured(5) = [1, 3, 2, 5, 4]
    logical :: aborts = .false.
    type(keel_solver), pointer :: to_free => null()
    integer :: freeing = KEEL_OK
  end type

contains

  integer function outcome_in(context) result(status)
    class(*), intent(inout) :: context
    status = KEEL_EVAL_OK
    select type (context)
    type is (experiment)
      if (context%aborts) status = KEEL_EVAL_ABORT
      if (associated(context%to_free)) call context%to_free%free(context%freeing)
    end select
  end function

  integer function line(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    select type (context)
    type is (experiment)
      values = x(1) + x(2)*times - context%measured
    end select
    status = outcome_in(context)
  end function

  integer function line_jacobian(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: context
    values(:, 1) = 1
    values(:, size(x)) = times
    status = outcome_in(context)
  end function

  !> The entries of that Jacobian that are not zero, by columns.
  integer function line_entries(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [spread(1.0_dp, 1, 5), times(size(x):)]
    status = outcome_in(context)
  end function

  integer function first_two(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = x(1) + x(2)
    status = outcome_in(context)
  end function

  integer function first_two_jacobian(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: context
    values(1, :min(2, size(x))) = 1
    status = outcome_in(context)
  end function

  integer function cost(x, value, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value
    class(*), intent(inout) :: context
    value = ((x(1) - x(3))**2 + x(2)**2)/2
    status = outcome_in(context)
  end function

  integer function cost_gradient(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [x(1) - x(3), x(2), x(3) - x(1)]
    status = outcome_in(context)
  end function
end module

!> Fits and sensitivities. By the normal equations, the line through the five points is 1.4 + 0.8 t. Its squares add up
!> to 3.6, so the variance is 3.6 / 3, and the inverse of J'J is [0.6, -0.2; -0.2, 0.1].
program test_fits
  use checks
  use fit_fixtures
  implicit none
  type(keel_problem) :: problem
  type(experiment), target :: given

  call regression()
  call weights_and_loss()
  call bounds_and_rows()
  call unconverged()
  call callbacks_after_the_solve()
  call bad_input()
  call sensitivities()
  call solver%free()
  call problem%free()
  call finish_checks()

contains

  subroutine state_line(m)
    integer, intent(in) :: m
    given = experiment()
    call problem%create_least_squares(n=2, residuals=5, m=m)
    call problem%set_function(line, context=given)
    call solver%create(problem)
  end subroutine

  !> inverse is the covariance for a variance of 1.
  subroutine expect_fit(estimates, squares, freedom, inverse, what)
    real(dp), intent(in) :: estimates(2), squares, inverse(4)
    integer, intent(in) :: freedom
    character(*), intent(in) :: what
    real(dp) :: x(2), errors(2), matrix(2, 2), deviation
    integer :: found
    call expect(solver%solve() == KEEL_SOLVED, what)
    call solver%get('residual_deviation', deviation)
    call solver%get('degrees_of_freedom', found)
    call solver%get_x(x)
    call solver%get_standard_errors(errors)
    call solver%get_covariance(matrix)
    call expect(near(x, estimates), what//': estimates')
    call expect(found == freedom .and. near([deviation**2], [squares/freedom]), what//': deviation')
    call expect(near(errors, sqrt(squares/freedom*inverse([1, 4]))), what//': errors')
    call expect(near([matrix], squares/freedom*inverse), what//': covariance')
  end subroutine

  subroutine regression()
    real(dp), parameter :: best(2) = [1.4_dp, 0.8_dp], inverse(4) = [0.6_dp, -0.2_dp, -0.2_dp, 0.1_dp]
    real(dp) :: residuals(5), matrix(3, 3)
    integer :: count
    call state_line(0)
    call expect_fit(best, 3.6_dp, 3, inverse, 'differences')
    call problem%set_function(line, line_jacobian, given)
    call expect_fit(best, 3.6_dp, 3, inverse, 'a dense Jacobian')
    call problem%set_sparse_function(line, [1, 2, 3, 4, 5, 2, 3, 4, 5], [1, 1, 1, 1, 1, 2, 2, 2, 2], &
                                     line_entries, given)
    call expect_fit(best, 3.6_dp, 3, inverse, 'a sparse Jacobian')
    call solver%get('residuals', count)
    call solver%get_residuals(residuals)
    call expect(count == 5 .and. near(residuals, [0.4_dp, -0.8_dp, 1.0_dp, -1.2_dp, 0.6_dp]), 'residuals')
    matrix = 0
    call solver%get_covariance(matrix(::2, ::2), variables=[2, 1])
    call solver%get_covariance(matrix(2:2, 2:2), variables=[2])
    call expect(near([matrix], [12, 0, -24, 0, 12, 0, -24, 0, 72]/100.0_dp), 'chosen variables, into sections')
  end subroutine

  subroutine weights_and_loss()
    real(dp) :: x(2)
    ! Without the last point the line is 1.1 + 1.1 t.
    call state_line(0)
    call problem%set_weights([1.0_dp, 1.0_dp, 1.0_dp, 1.0_dp, 0.0_dp])
    call expect_fit([1.1_dp, 1.1_dp], 2.7_dp, 2, [0.7_dp, -0.3_dp, -0.3_dp, 0.2_dp], 'weights')
    call problem%set_weights()
    call expect_fit([1.4_dp, 0.8_dp], 3.6_dp, 3, [0.6_dp, -0.2_dp, -0.2_dp, 0.1_dp], 'no weights')

    ! Under Huber's loss the outlier pulls with the scale, so a level line has 4 x = 2 + scale.
    given%measured = [0.25_dp, 0.5_dp, 0.5_dp, 0.75_dp, 100.0_dp]
    call problem%set_variable_bounds([-KEEL_INFINITY, 0.0_dp], [KEEL_INFINITY, 0.0_dp])
    call problem%set_loss('huber', 3.0_dp)
    call expect(solver%solve() == KEEL_SOLVED, 'a loss')
    call solver%get_x(x)
    call expect(near(x, [1.25_dp, 0.0_dp]), 'the scale of a loss')
    call problem%set_loss('huber')
    call expect(solver%solve() == KEEL_SOLVED, 'a loss without a scale')
    call solver%get_x(x)
    call expect(near(x, [0.75_dp, 0.0_dp]), 'a scale of 1')
  end subroutine

  subroutine bounds_and_rows()
    ! With the slope held at 0.5, the intercept is a mean.
    call state_line(0)
    call problem%set_variable_bounds(upper=[KEEL_INFINITY, 0.5_dp])
    call expect_fit([2.0_dp, 0.5_dp], 4.5_dp, 4, [0.2_dp, 0.0_dp, 0.0_dp, 0.0_dp], 'a bound')

    ! Through the point (1, 2), it is a regression of y - 2 on t - 1.
    call state_line(1)
    call problem%set_constraints(first_two, context=given)
    call problem%set_constraint_bounds([2.0_dp], [2.0_dp])
    call expect_fit([17, 13]/15.0_dp, 56/15.0_dp, 4, [1, -1, -1, 1]/15.0_dp, 'a row')
  end subroutine

  subroutine unconverged()
    real(dp) :: residuals(5), errors(2)
    integer :: stat
    call state_line(0)
    call solver%set_option('max_iterations', 0)
    call expect(solver%solve() == KEEL_ITERATION_LIMIT, 'a limit')
    call solver%get_residuals(residuals)
    call expect(near(residuals, -given%measured), 'the residuals at the start')
    call solver%get_standard_errors(errors, stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE .and. index(solver%message(), 'converged') > 0, 'no errors')
  end subroutine

  subroutine callbacks_after_the_solve()
    character(:), allocatable :: report
    real(dp) :: residuals(5), errors(2), matrix(2, 2), deviation
    integer :: reader, stat, freedom
    do reader = 1, 6
      call state_line(0)
      call problem%free()
      call expect(solver%solve() == KEEL_SOLVED, 'a freed problem')
      call solver%get_sensitivity() ! Its differences displace the values that the library remembers.
      given%aborts = .true.
      call solver%get_standard_errors(errors, stat)
      call expect(stat == KEEL_ERROR_WRONG_STATE, 'an abort')
      given%aborts = .false.
      given%to_free => solver
      select case (reader)
      case (1)
        call solver%get_residuals(residuals)
      case (2)
        call solver%get_standard_errors(errors)
      case (3)
        call solver%get_covariance(matrix)
      case (4)
        call solver%get('residual_deviation', deviation)
      case (5)
        call solver%get('degrees_of_freedom', freedom)
      case (6)
        call solver%diagnose(report)
      end select
      call expect(given%freeing == KEEL_ERROR_WRONG_STATE, 'a callback cannot free the solver that is being read')
      call solver%get_standard_errors(errors)
      call expect(near(errors**2, [0.72_dp, 0.12_dp]), 'the errors after an abort')
    end do
  end subroutine

  subroutine bad_input()
    real(dp) :: four(4), matrix(2, 2)
    integer :: stat
    four = 1
    call state_line(0)
    call problem%create_least_squares(2, 0, 0, stat)
    call expect(stat == KEEL_ERROR_INVALID_SIZE .and. index(problem%message(), 'residuals = 0') > 0, 'no residuals')
    call problem%set_weights(four, stat)
    call expect(problem%message() == 'weights has 4 elements, but must have 5', 'too few weights')
    call problem%set_loss('absolute', stat=stat)
    call expect(stat == KEEL_ERROR_UNKNOWN_NAME, 'an unknown loss')
    call expect(solver%solve() == KEEL_SOLVED, 'a fit after failed calls')
    call solver%get_residuals(four, stat)
    call expect(solver%message() == 'residuals has 4 elements, but must have 5', 'too few residuals')
    call solver%get_standard_errors(four, stat)
    call expect(solver%message() == 'errors has 4 elements, but must have 2', 'too many errors')
    call solver%get_covariance(matrix(:, :1), stat=stat)
    call expect(solver%message() == 'a row of matrix has 1 element, but must have 2', 'a narrow matrix')
    call solver%get_covariance(matrix, [0, 1], stat)
    call expect(stat == KEEL_ERROR_INVALID_INDEX, 'variables count from 1')

    call problem%create_program(2, 0)
    call problem%set_weights(four, stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE, 'a program takes no weights')
    call solver%create(problem)
    call solver%get_residuals(four, stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE, 'a program has no residuals')
  end subroutine

  !> The least ((x1 - p)^2 + x2^2) / 2 with x1 + x2 = b has x1 = (b + p) / 2 and x2 = -y = z3 = (b - p) / 2.
  subroutine sensitivities()
    real(dp), parameter :: second(3) = [0, 1, 0], third(3) = [0, 0, 1]
    real(dp) :: dx(3), dy(1), dz(3), by_variable(3), by_row(1)
    integer :: stat
    given = experiment()
    call problem%create_program(n=3, m=1)
    call problem%set_objective(cost, cost_gradient, given)
    call problem%set_constraints(first_two, first_two_jacobian, given)
    call problem%set_constraint_bounds([3.0_dp], [3.0_dp])
    call problem%set_variable_bounds([-9.0_dp, -9.0_dp, 1.0_dp], [9.0_dp, 9.0_dp, 1.0_dp])
    call solver%create(problem)
    call solver%get_sensitivity(third, dx=dx, stat=stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE, 'no sensitivity before a solve')
    call expect(solver%solve() == KEEL_SOLVED, 'the program')
    given%to_free => solver
    call solver%get_sensitivity(third, dx=dx, dy=dy)
    call expect(given%freeing == KEEL_ERROR_WRONG_STATE, 'a callback cannot free the solver under a sensitivity')
    given%to_free => null()
    call expect(near([dx, dy], [1, -1, 2, 1]/2.0_dp), 'a shift of p')
    call solver%get_sensitivity(row_shifts=[2.0_dp], dx=dx(3:1:-1), dy=dy, dz=dz)
    call expect(near([dx, dy, dz], [0, 1, 1, -1, 0, 0, 1]*1.0_dp), 'a shift of b')
    call solver%get_sensitivity_transpose(second, [3.0_dp], variable_gradient=by_variable, row_gradient=by_row)
    call expect(near([by_variable, by_row], [0, 0, 1, -1]*1.0_dp), 'the gradient of x2 + 3 y')
    call solver%get_sensitivity_transpose(z_weights=third, row_gradient=by_row)
    call expect(near(by_row, [0.5_dp]), 'the gradient of z3')
    call solver%get_sensitivity(third, dy=dx, stat=stat)
    call expect(solver%message() == 'dy has 3 elements, but must have 1', 'too much room')
    call solver%get_sensitivity_transpose(by_row, stat=stat)
    call expect(solver%message() == 'x_weights has 1 element, but must have 3', 'too few weights on x')

    call problem%set_objective(cost, context=given)
    call expect(solver%solve() == KEEL_SOLVED, 'the program without a gradient')
    call solver%get_sensitivity_transpose(second, variable_gradient=by_variable, stat=stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE, 'differences cannot move a fixed variable')
    call solver%get_sensitivity_transpose(second, row_gradient=by_row)
    call expect(near(by_row, [0.5_dp]), 'an absent output is not asked for')
  end subroutine
end program
