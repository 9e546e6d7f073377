!> A root, a fit or a program in one call. The routines are external, so that Fortran 77 can call them; this module only
!! lets the compiler check the calls of those who use keel.
!! x is the start, and then the best point found. status is a keel_status, and message names its cause. An output that
!! cannot be had is NaN. Unless a routine has asked to stop, its last call is at the x that is returned.
module keel_one_call
  use, intrinsic :: iso_c_binding, only: c_double
  use keel_minpack_callbacks, only: equations_form, rows_form, objective_form
  implicit none
  private
  public :: keel_root, keel_fit, keel_minimize

  interface
    recursive subroutine keel_root(fcn, n, x, lower, upper, fvec, options, status, message)
      import
      procedure(equations_form) :: fcn
      integer, intent(in) :: n
      real(c_double), intent(inout) :: x(n)
      real(c_double), intent(in) :: lower(n), upper(n)
      real(c_double), intent(out) :: fvec(n)
      character(*), intent(in) :: options
      integer, intent(out) :: status
      character(*), intent(out) :: message
    end subroutine

    recursive subroutine keel_fit(fcn, m, n, x, lower, upper, fvec, errors, options, status, message)
      import
      procedure(rows_form) :: fcn
      integer, intent(in) :: m, n
      real(c_double), intent(inout) :: x(n)
      real(c_double), intent(in) :: lower(n), upper(n)
      real(c_double), intent(out) :: fvec(m), errors(n)
      character(*), intent(in) :: options
      integer, intent(out) :: status
      character(*), intent(out) :: message
    end subroutine

    recursive subroutine keel_minimize(obj, con, m, n, x, lower, upper, f, c, clower, cupper, y, &
                                       options, status, message)
      import
      procedure(objective_form) :: obj
      procedure(rows_form) :: con
      integer, intent(in) :: m, n
      real(c_double), intent(inout) :: x(n)
      real(c_double), intent(in) :: lower(n), upper(n), clower(m), cupper(m)
      real(c_double), intent(out) :: f, c(m), y(m)
      character(*), intent(in) :: options
      integer, intent(out) :: status
      character(*), intent(out) :: message
    end subroutine
  end interface
end module

!> Solves the n equations that fcn gives.
recursive subroutine keel_root(fcn, n, x, lower, upper, fvec, options, status, message)
  use keel_c
  use keel_minpack_callbacks
  use keel_one_call_solves
  implicit none
  procedure(equations_form) :: fcn
  integer, intent(in) :: n
  real(c_double), intent(inout) :: x(n)
  real(c_double), intent(in) :: lower(n), upper(n)
  real(c_double), intent(out) :: fvec(n)
  character(*), intent(in) :: options
  integer, intent(out) :: status
  character(*), intent(out) :: message
  type(one_call), target :: run
  call run%check_created(keel_problem_create_system(n, n, run%problem), n)
  if (run%last%ok()) fvec = UNSET
  run%main = minpack_routine('fcn', n, n)
  run%main%without_m => fcn
  call run%set_routine(keel_problem_set_function, run%main)
  call run%set_bounds(keel_problem_set_variable_bounds, n, lower, upper, 'lower and upper')
  call run%solve(x, options)
  if (run%goes_on()) call run%main%evaluate(x, fvec)
  call run%finish(status, message)
end subroutine

!> Minimizes the sum of the squares of the m residuals that fcn gives, and gives the standard errors of x.
recursive subroutine keel_fit(fcn, m, n, x, lower, upper, fvec, errors, options, status, message)
  use keel_c
  use keel_minpack_callbacks
  use keel_one_call_solves
  implicit none
  procedure(rows_form) :: fcn
  integer, intent(in) :: m, n
  real(c_double), intent(inout) :: x(n)
  real(c_double), intent(in) :: lower(n), upper(n)
  real(c_double), intent(out) :: fvec(m), errors(n)
  character(*), intent(in) :: options
  integer, intent(out) :: status
  character(*), intent(out) :: message
  type(one_call), target :: run
  call run%check_created(keel_problem_create_least_squares(n, m, 0, run%problem), n, m)
  if (run%last%ok()) then
    fvec = UNSET
    errors = UNSET
  end if
  run%main = minpack_routine('fcn', m, n)
  run%main%with_m => fcn
  call run%set_routine(keel_problem_set_function, run%main)
  call run%set_bounds(keel_problem_set_variable_bounds, n, lower, upper, 'lower and upper')
  call run%solve(x, options)
  if (run%goes_on()) then
    if (keel_solver_get_standard_errors(run%solver, errors) /= KEEL_OK) errors = UNSET
    call run%main%evaluate(x, fvec)
  end if
  call run%finish(status, message)
end subroutine

!> Minimizes the f that obj gives, with the m rows c that con gives between clower and cupper. y is their multipliers.
recursive subroutine keel_minimize(obj, con, m, n, x, lower, upper, f, c, clower, cupper, y, &
                                   options, status, message)
  use keel_c
  use keel_minpack_callbacks
  use keel_one_call_solves
  implicit none
  procedure(objective_form) :: obj
  procedure(rows_form) :: con
  integer, intent(in) :: m, n
  real(c_double), intent(inout) :: x(n)
  real(c_double), intent(in) :: lower(n), upper(n), clower(m), cupper(m)
  real(c_double), intent(out) :: f, c(m), y(m)
  character(*), intent(in) :: options
  integer, intent(out) :: status
  character(*), intent(out) :: message
  type(one_call), target :: run
  real(c_double) :: objective(1)
  call run%check_created(keel_problem_create_program(n, m, run%problem), n, m)
  objective = UNSET
  if (run%last%ok()) then
    c = UNSET
    y = UNSET
  end if
  run%main = minpack_routine('obj', 1, n)
  run%main%without_m => obj
  run%rows = minpack_routine('con', m, n)
  run%rows%with_m => con
  call run%set_routine(keel_problem_set_objective, run%main)
  if (m > 0) call run%set_routine(keel_problem_set_constraints, run%rows)
  call run%set_bounds(keel_problem_set_variable_bounds, n, lower, upper, 'lower and upper')
  call run%set_bounds(keel_problem_set_constraint_bounds, m, clower, cupper, 'clower and cupper')
  call run%solve(x, options)
  if (run%goes_on()) then
    if (keel_solver_get_y(run%solver, y) /= KEEL_OK) y = UNSET
    call run%rows%evaluate(x, c)
  end if
  if (run%goes_on()) call run%main%evaluate(x, objective)
  f = objective(1)
  call run%finish(status, message)
end subroutine
