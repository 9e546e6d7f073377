!> The callbacks of the tests. Each counts its calls in a tally.
module fixtures
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use keel
  implicit none

  type :: tally
    integer :: calls = 0
    integer :: abort_after = huge(0)
  end type

contains

  integer function counted(context) result(status)
    class(*), intent(inout) :: context
    status = KEEL_EVAL_OK
    select type (context)
    type is (tally)
      context%calls = context%calls + 1
      if (context%calls > context%abort_after) status = KEEL_EVAL_ABORT
    end select
  end function

  integer function half_square(x, value, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value
    class(*), intent(inout) :: context
    value = sum(x**2)/2
    status = counted(context)
  end function

  integer function identity(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = x
    status = counted(context)
  end function

  !> One row, three times over.
  integer function repeated(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [1, 2, 3]*(x(1)*x(2)**2 - 2)
    status = counted(context)
  end function

  integer function repeated_jacobian(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: context
    values(:, 1) = [1, 2, 3]*x(2)**2
    values(:, 2) = [1, 2, 3]*2*x(1)*x(2)
    status = counted(context)
  end function

  integer function repeated_hessian(x, weight, y, values, context) result(status)
    real(dp), intent(in) :: x(:), weight, y(:)
    real(dp), intent(inout) :: values(:, :)
    class(*), intent(inout) :: context
    values(1, 1) = weight
    values(2, 1) = 2*x(2)*sum([1, 2, 3]*y)
    values(2, 2) = weight + 2*x(1)*sum([1, 2, 3]*y)
    status = counted(context)
  end function

  !> That row once for each pair of variables.
  integer function pairs(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = x(1::2)*x(2::2)**2 - 2
    status = counted(context)
  end function

  integer function pairs_jacobian(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [x(2::2)**2, 2*x(1::2)*x(2::2)]
    status = counted(context)
  end function

  integer function pairs_hessian(x, weight, y, values, context) result(status)
    real(dp), intent(in) :: x(:), weight, y(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [spread(weight, 1, size(y)), 2*y*x(2::2), weight + 2*y*x(1::2)]
    status = counted(context)
  end function

  integer function ratios(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [x(1) - 2*x(2), x(2) - 3*x(3)]
    status = counted(context)
  end function

  integer function unit_square(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = x**2 - 1
    status = counted(context)
  end function

  !> x**2 - 1 again, in MINPACK's form.
  subroutine unit_square_equations(n, x, fvec, iflag)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: fvec(n)
    integer, intent(inout) :: iflag
    fvec = x**2 - 1
    if (iflag /= 1) iflag = -1
  end subroutine

  integer function clip(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = min(x, -0.5_dp)
    status = counted(context)
  end function

  integer function interval_end(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = merge(-3.0_dp, -0.5_dp, x > 0)
    status = counted(context)
  end function

  integer function affine(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = [2*x(1) + x(2) - 2, 2*x(2) + 1]
    status = counted(context)
  end function

  integer function total(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    values = sum(x)
    status = counted(context)
  end function

  !> (x - r)^2, where an inner solve finds the root r = -1.
  integer function nested(x, value, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value
    class(*), intent(inout) :: context
    type(keel_problem) :: problem
    type(keel_solver) :: solver
    real(dp) :: root(1)
    call problem%create_system(1, 1)
    call problem%set_function(unit_square, context=context)
    call solver%create(problem)
    call solver%set_start([-2.0_dp])
    status = merge(KEEL_EVAL_OK, KEEL_EVAL_ABORT, solver%solve() == KEEL_SOLVED)
    call solver%get_x(root)
    value = sum((x - root)**2)
    call solver%free()
    call problem%free()
  end function

  subroutine count_summaries(line, context)
    character(*), intent(in) :: line
    class(*), intent(inout) :: context
    select type (context)
    type is (tally)
      if (index(line, 'the monitor callback asked to stop') > 0) context%calls = context%calls + 1
    end select
  end subroutine

  logical function stop_at_two(solver, context)
    type(keel_solver), intent(inout) :: solver
    class(*), intent(inout) :: context
    integer :: iterations, stat
    call solver%free(stat)
    if (stat /= KEEL_ERROR_WRONG_STATE) error stop 'a running solver was freed'
    call solver%get('iterations', iterations)
    stop_at_two = counted(context) /= KEEL_EVAL_OK
    if (iterations == 2) stop_at_two = .true.
  end function
end module
