!> Callbacks in MINPACK's form, and the C function that calls them.
module keel_minpack_callbacks
  use, intrinsic :: iso_c_binding
  use keel_constants
  implicit none
  private
  public :: equations_form, rows_form, objective_form, minpack_routine, call_minpack, UNSET

  !> A NaN that arithmetic does not produce. Outputs start as this, since a zero left in place would pass for a root.
  integer(c_int64_t), parameter :: UNSET_BITS = int(z'7FF84B4500000000', c_int64_t)
  real(c_double), parameter :: UNSET = transfer(UNSET_BITS, 1.0_c_double)

  abstract interface
    subroutine equations_form(n, x, fvec, iflag)
      import
      integer, intent(in) :: n
      real(c_double), intent(in) :: x(n)
      real(c_double), intent(out) :: fvec(n)
      integer, intent(inout) :: iflag
    end subroutine

    subroutine rows_form(m, n, x, fvec, iflag)
      import
      integer, intent(in) :: m, n
      real(c_double), intent(in) :: x(n)
      real(c_double), intent(out) :: fvec(m)
      integer, intent(inout) :: iflag
    end subroutine

    subroutine objective_form(n, x, f, iflag)
      import
      integer, intent(in) :: n
      real(c_double), intent(in) :: x(n)
      real(c_double), intent(out) :: f
      integer, intent(inout) :: iflag
    end subroutine
  end interface

  !> A user's routine that gives m values. The pointers have no interface, so that no intent(out) lets the compiler drop
  !! the UNSET before a call.
  type :: minpack_routine
    character(3) :: name = ''
    integer :: m = 0, n = 0
    procedure(), pointer, nopass :: with_m => null(), without_m => null()
    integer :: iflag = 1 !< As the latest call left it.
    integer :: first_unset = 0 !< The first value that the latest call did not set, or 0.
  contains
    procedure :: evaluate, has_stopped
  end type

contains

  pure logical function has_stopped(self)
    class(minpack_routine), intent(in) :: self
    has_stopped = self%iflag < 0
  end function

  !> The routine gets copies, since nothing keeps Fortran 77 from writing to its arguments. Values that it does not
  !! set are NaN, as are all once it has asked to stop.
  recursive subroutine evaluate(self, x, values)
    class(minpack_routine), intent(inout) :: self
    real(c_double), intent(in) :: x(self%n)
    real(c_double), intent(out) :: values(self%m)
    real(c_double), allocatable :: point(:)
    integer :: m, n, i
    values = UNSET
    if (self%has_stopped() .or. self%m == 0) return
    allocate (point, source=x)
    m = self%m
    n = self%n
    self%iflag = 1
    if (associated(self%with_m)) then
      call self%with_m(m, n, point, values, self%iflag)
    else
      call self%without_m(n, point, values(1), self%iflag) ! The first element serves for an array and for a scalar.
    end if
    if (self%has_stopped()) values = UNSET
    self%first_unset = 0
    do i = self%m, 1, -1
      ! A routine in single precision may have written to the lower half.
      if (shiftr(transfer(values(i), UNSET_BITS), 32) == shiftr(UNSET_BITS, 32)) self%first_unset = i
    end do
  end subroutine

  recursive integer(c_int) function call_minpack(x, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(inout) :: out(*)
    type(c_ptr), value :: data
    type(minpack_routine), pointer :: routine
    call c_f_pointer(data, routine)
    call routine%evaluate(x(:routine%n), out(:routine%m))
    call_minpack = merge(KEEL_EVAL_ABORT, KEEL_EVAL_OK, routine%has_stopped())
  end function
end module
