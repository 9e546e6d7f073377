!> Problem 71 of Hock and Schittkowski, with derivatives left to Keel.
module hs71_model
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use keel
  implicit none

  type :: counter
    integer :: calls = 0
  end type

contains

  subroutine count_call(context)
    class(*), intent(inout) :: context
    select type (context)
    type is (counter)
      context%calls = context%calls + 1
    end select
  end subroutine

  integer function objective(x, value, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value
    class(*), intent(inout) :: context
    call count_call(context)
    value = x(1)*x(4)*sum(x(1:3)) + x(3)
    status = KEEL_EVAL_OK
  end function

  integer function constraints(x, values, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    call count_call(context)
    values = [product(x), sum(x**2)]
    status = KEEL_EVAL_OK
  end function
end module

program hs71
  use hs71_model
  implicit none
  type(keel_problem) :: problem
  type(keel_solver) :: solver
  type(counter), target :: work
  real(dp) :: x(4), value
  integer :: status

  call problem%create_program(n=4, m=2)
  call problem%set_objective(objective, context=work)
  call problem%set_constraints(constraints, context=work)
  call problem%set_variable_bounds(spread(1.0_dp, 1, 4), spread(5.0_dp, 1, 4))
  call problem%set_constraint_bounds([25.0_dp, 40.0_dp], [KEEL_INFINITY, 40.0_dp])

  call solver%create(problem)
  call solver%set_option('tolerance', 1e-7_dp)
  call solver%set_start([1.0_dp, 5.0_dp, 5.0_dp, 1.0_dp])
  status = solver%solve()
  call solver%get_x(x)
  call solver%get('objective', value)
  print '(a, " after ", i0, " calls: f = ", f0.7, " at", 4f10.6)', keel_status_name(status), work%calls, value, x
  call solver%free()
  call problem%free()

  if (status /= KEEL_SOLVED .or. abs(value - 17.0140173_dp) > 1e-6_dp) error stop 'this is not the published optimum'
end program
