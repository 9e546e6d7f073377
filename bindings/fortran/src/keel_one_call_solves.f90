!> The steps that keel_root, keel_fit and keel_minimize share. After a failure the later steps do nothing.
!! They go straight to C, because gfortran keeps the length of what message() returns where threads would share it.
module keel_one_call_solves
  use, intrinsic :: iso_fortran_env, only: output_unit
  use keel_c
  use keel_minpack_callbacks
  use keel_option_text, only: set_options
  use keel_support, only: outcome, from_c, to_c
  implicit none
  private
  public :: one_call

  !> It must be a target, since C keeps the addresses of its components.
  type :: one_call
    type(c_ptr) :: problem = c_null_ptr, solver = c_null_ptr
    type(minpack_routine) :: main !< F, or the objective.
    type(minpack_routine) :: rows
    type(outcome) :: last
    integer :: status = KEEL_INVALID_PROBLEM
    character(:), allocatable :: ending
    integer :: log_unit = output_unit
  contains
    procedure :: check_created, set_routine, set_bounds, solve, goes_on, finish
  end type

contains

  !> code is what came of creating the problem with these sizes.
  subroutine check_created(self, code, n, m)
    class(one_call), intent(inout) :: self
    integer, intent(in) :: code, n
    integer, intent(in), optional :: m
    character(:), allocatable :: cause
    character(40) :: sizes
    if (code == KEEL_OK) return
    call from_c(keel_error_message(code), cause)
    write (sizes, '("n = ", i0)') n
    if (present(m)) write (sizes, '("m = ", i0, " and n = ", i0)') m, n
    call self%last%require(.false., code, trim(sizes)//': '//cause)
  end subroutine

  !> code is what came of giving these arguments to the problem.
  subroutine check(self, code, arguments)
    class(one_call), intent(inout) :: self
    integer, intent(in) :: code
    character(*), intent(in) :: arguments
    character(:), allocatable :: cause
    if (code == KEEL_OK .or. .not. self%last%ok()) return
    call from_c(keel_problem_message(self%problem), cause)
    call self%last%require(.false., code, arguments//': '//cause)
  end subroutine

  subroutine set_routine(self, setter, routine)
    class(one_call), intent(inout), target :: self
    procedure(keel_problem_set_function) :: setter
    type(minpack_routine), target :: routine
    if (.not. self%last%ok()) return
    call check(self, setter(self%problem, c_funloc(call_minpack), c_null_funptr, c_loc(routine)), routine%name)
  end subroutine

  subroutine set_bounds(self, setter, count, lower, upper, arguments)
    class(one_call), intent(inout) :: self
    procedure(keel_problem_set_variable_bounds) :: setter
    integer, intent(in) :: count
    real(c_double), intent(in), target :: lower(count), upper(count)
    character(*), intent(in) :: arguments
    if (self%last%ok() .and. count > 0) call check(self, setter(self%problem, c_loc(lower), c_loc(upper)), arguments)
  end subroutine

  recursive subroutine print_line(line, data) bind(c, name='')
    type(c_ptr), value :: line, data
    character(:), allocatable :: text
    integer, pointer :: unit
    call c_f_pointer(data, unit)
    call from_c(line, text)
    write (unit, '(a)') text
  end subroutine

  !> Moves x from the start to the best point found.
  recursive subroutine solve(self, x, options)
    class(one_call), intent(inout), target :: self
    real(c_double), intent(inout), target :: x(self%main%n)
    character(*), intent(in) :: options
    if (.not. self%last%ok()) return
    call check(self, keel_problem_set_index_base(self%problem, 1), 'the problem')
    call check(self, keel_solver_create(self%problem, to_c('auto'), self%solver), 'the solver')
    if (.not. self%last%ok()) return
    call set_options(self%solver, 'verbosity=0 '//options, self%last)
    call check_solver(self, keel_solver_set_log(self%solver, c_funloc(print_line), c_loc(self%log_unit)))
    call check_solver(self, keel_solver_set_start(self%solver, c_loc(x), c_null_ptr, c_null_ptr))
    if (.not. self%last%ok()) return
    self%status = keel_solver_solve(self%solver)
    call from_c(keel_solver_message(self%solver), self%ending)
    if (self%status == KEEL_INVALID_PROBLEM) return
    call check_solver(self, keel_solver_get_x(self%solver, x))
  end subroutine

  subroutine check_solver(self, code)
    class(one_call), intent(inout) :: self
    integer, intent(in) :: code
    character(:), allocatable :: cause
    if (code == KEEL_OK .or. .not. self%last%ok()) return
    call from_c(keel_solver_message(self%solver), cause)
    call self%last%require(.false., code, cause)
  end subroutine

  !> Whether a solve has left a point, and the routines may still be called there.
  logical function goes_on(self)
    class(one_call), intent(in) :: self
    goes_on = self%last%ok() .and. self%status /= KEEL_INVALID_PROBLEM .and. &
              .not. (self%main%has_stopped() .or. self%rows%has_stopped())
  end function

  !> Replaces the library's account of the ending where the routine's own is more to the point.
  subroutine blame(self, routine)
    class(one_call), intent(inout) :: self
    type(minpack_routine), intent(in) :: routine
    character(120) :: text
    if (routine%has_stopped()) then
      self%status = KEEL_INTERRUPTED
      write (text, '(a, " asked to stop with iflag = ", i0)') routine%name, routine%iflag
      self%ending = trim(text)
    else if (self%status == KEEL_UNDEFINED_START .and. routine%first_unset > 0) then
      write (text, '(a, " did not set value ", i0, " of ", i0, " in double precision at the start")') &
        routine%name, routine%first_unset, routine%m
      self%ending = trim(text)
    end if
  end subroutine

  subroutine finish(self, status, message)
    class(one_call), intent(inout) :: self
    integer, intent(out) :: status
    character(*), intent(out) :: message
    if (self%last%ok()) then
      call blame(self, self%rows)
      call blame(self, self%main)
      status = self%status
      message = self%ending
    else
      status = merge(KEEL_OUT_OF_MEMORY, KEEL_INVALID_PROBLEM, self%last%code == KEEL_ERROR_OUT_OF_MEMORY)
      message = self%last%text
    end if
    call keel_solver_free(self%solver)
    call keel_problem_free(self%problem)
  end subroutine
end module
