!> The type that a host extends with its own linear solver, and the C functions that call it.
module keel_linear_solvers
  use, intrinsic :: iso_c_binding
  use keel_support, only: to_c
  implicit none
  private
  public :: keel_linear_solver, linear_host, call_analyse, call_factor, call_solve, call_release

  !> Each system gets a copy of the object that was given to set_linear_solver. The functions do what keel.h says of
  !! keel_NAME_fn, with indices from 1. Each returns 0, or anything else for a failure, for which it may set reason.
  type, abstract :: keel_linear_solver
    character(:), allocatable :: reason
  contains
    procedure(analyse_pattern), deferred :: analyse
    procedure(factor_values), deferred :: factor
    procedure(solve_columns), deferred :: solve
    procedure(release_system), deferred :: release
  end type

  abstract interface
    integer function analyse_pattern(self, order, rows, columns)
      import
      class(keel_linear_solver), intent(inout) :: self
      integer, intent(in) :: order, rows(:), columns(:)
    end function

    integer function factor_values(self, values, pivot_threshold, negative, zero)
      import
      class(keel_linear_solver), intent(inout) :: self
      real(c_double), intent(in) :: values(:), pivot_threshold
      integer, intent(out) :: negative, zero
    end function

    integer function solve_columns(self, b)
      import
      class(keel_linear_solver), intent(inout) :: self
      real(c_double), intent(inout) :: b(:, :)
    end function

    subroutine release_system(self)
      import
      class(keel_linear_solver), intent(inout) :: self
    end subroutine
  end interface

  !> The data pointer of the C callbacks.
  type :: linear_host
    class(keel_linear_solver), allocatable :: original
    character(kind=c_char), allocatable :: reason(:) !< Of the latest failure, which may outlive its system.
  end type

  !> What C knows a system by.
  type :: linear_system
    class(keel_linear_solver), allocatable :: solver
    integer :: order = 0
    integer(c_int64_t) :: count = 0
  end type

contains

  subroutine pass_reason(code, solver, data, reason)
    integer(c_int), intent(in) :: code
    class(keel_linear_solver), intent(in) :: solver
    type(c_ptr), intent(in) :: data
    type(c_ptr), intent(inout) :: reason
    type(linear_host), pointer :: host
    if (code == 0 .or. .not. allocated(solver%reason)) return
    call c_f_pointer(data, host)
    host%reason = transfer(to_c(solver%reason), [c_null_char])
    reason = c_loc(host%reason)
  end subroutine

  recursive integer(c_int) function call_analyse(order, count, rows, columns, handle, reason, data) result(code) &
    bind(c, name='')
    integer(c_int32_t), value :: order
    integer(c_int64_t), value :: count
    integer(c_int32_t), intent(in) :: rows(count), columns(count)
    type(c_ptr), intent(inout) :: handle, reason
    type(c_ptr), value :: data
    type(linear_host), pointer :: host
    type(linear_system), pointer :: system
    call c_f_pointer(data, host)
    allocate (system)
    allocate (system%solver, source=host%original)
    system%order = order
    system%count = count
    code = system%solver%analyse(order, rows + 1, columns + 1)
    call pass_reason(code, system%solver, data, reason)
    if (code == 0) then
      handle = c_loc(system)
    else
      deallocate (system)
    end if
  end function

  recursive integer(c_int) function call_factor(handle, values, pivot_threshold, negative, zero, reason, data) &
    result(code) bind(c, name='')
    type(c_ptr), value :: handle, data
    real(c_double), intent(in) :: values(*)
    real(c_double), value :: pivot_threshold
    integer(c_int32_t), intent(inout) :: negative, zero
    type(c_ptr), intent(inout) :: reason
    type(linear_system), pointer :: system
    call c_f_pointer(handle, system)
    code = system%solver%factor(values(:system%count), pivot_threshold, negative, zero)
    call pass_reason(code, system%solver, data, reason)
  end function

  recursive integer(c_int) function call_solve(handle, count, b, reason, data) result(code) bind(c, name='')
    type(c_ptr), value :: handle, data
    integer(c_int32_t), value :: count
    real(c_double), intent(inout), target :: b(*)
    type(c_ptr), intent(inout) :: reason
    type(linear_system), pointer :: system
    real(c_double), pointer :: columns(:, :)
    call c_f_pointer(handle, system)
    columns(1:system%order, 1:count) => b(:int(system%order, c_int64_t)*count)
    code = system%solver%solve(columns)
    call pass_reason(code, system%solver, data, reason)
  end function

  recursive subroutine call_release(handle, data) bind(c, name='')
    type(c_ptr), value :: handle, data
    type(linear_system), pointer :: system
    if (.not. c_associated(data)) return
    call c_f_pointer(handle, system)
    call system%solver%release()
    deallocate (system)
  end subroutine
end module
