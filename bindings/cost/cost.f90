!> The measurement of cost.c, in Fortran.
module cost_model
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use keel
  implicit none
contains
  integer function objective(x, value, calls)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: value
    class(*), intent(inout) :: calls
    select type (calls)
    type is (integer)
      calls = calls + 1
    end select
    value = x(1)
    objective = KEEL_EVAL_OK
  end function

  integer function gradient(x, values, calls)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: calls
    gradient = objective(x, values(1), calls)
    values(1) = 1
  end function
end module

program cost
  use cost_model
  implicit none
  type(keel_problem) :: problem
  type(keel_solver) :: solver
  integer, target :: calls = 0
  integer :: i, errors
  character(:), allocatable :: report
  real(dp) :: start, finish
  call problem%create_program(100, 0)
  call problem%set_objective(objective, gradient, calls)
  call solver%create(problem)
  call cpu_time(start)
  do i = 1, 1000
    call solver%check_derivatives(errors, report)
  end do
  call cpu_time(finish)
  print '("Fortran ", i0)', nint(1e9_dp*(finish - start)/calls)
  call solver%free()
  call problem%free()
end program
