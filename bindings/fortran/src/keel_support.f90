!> Conversions between Fortran's values and C's, and the rule for reporting a failure.
module keel_support
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use keel_constants
  implicit none
  private
  public :: outcome, string_list, to_c, from_c, copy_in, room_for, copy_names_in

  !> The result of a handle's latest call. The first failure of a call is the one that is kept.
  type :: outcome
    integer :: code = KEEL_OK
    character(:), allocatable :: text
  contains
    procedure :: clear, ok, require, require_size, report
  end type

  !> The storage behind an array of C strings.
  type :: string_list
    character(kind=c_char), allocatable :: letters(:, :)
    type(c_ptr), allocatable :: starts(:)
  end type

contains

  subroutine clear(self)
    class(outcome), intent(inout) :: self
    self%code = KEEL_OK
  end subroutine

  pure logical function ok(self)
    class(outcome), intent(in) :: self
    ok = self%code == KEEL_OK
  end function

  subroutine require(self, holds, code, text)
    class(outcome), intent(inout) :: self
    logical, intent(in) :: holds
    integer, intent(in) :: code
    character(*), intent(in) :: text
    if (holds .or. .not. self%ok()) return
    self%code = code
    self%text = text
  end subroutine

  subroutine require_size(self, name, found, expected)
    class(outcome), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: found, expected
    character(100) :: text
    if (found == expected) return
    write (text, '(a, " has ", i0, 1x, a, ", but must have ", i0)') &
      name, found, trim(merge('element ', 'elements', found == 1)), expected
    call self%require(.false., KEEL_ERROR_INVALID_SIZE, trim(text))
  end subroutine

  !> As in Fortran's own statements, a failure stops the program unless the caller has asked for stat.
  subroutine report(self, stat)
    class(outcome), intent(in) :: self
    integer, intent(out), optional :: stat
    if (present(stat)) then
      stat = self%code
    else if (.not. self%ok()) then
      write (error_unit, '("keel: ", a)') self%text
      flush (error_unit)
      error stop 1
    end if
  end subroutine

  pure function to_c(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, kind=c_char) :: to_c
    to_c = trim(text)//c_null_char
  end function

  !> NULL gives "". This is a subroutine because gfortran keeps the length of a function's result in a static variable,
  !! which threads would share.
  subroutine from_c(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    interface
      integer(c_size_t) function strlen(string) bind(c)
        import
        type(c_ptr), value :: string
      end function
    end interface
    if (.not. c_associated(address)) then
      text = ''
      return
    end if
    call c_f_pointer(address, letters, [strlen(address)])
    allocate (character(size(letters)) :: text)
    do i = 1, size(letters)
      text(i:i) = letters(i)
    end do
  end subroutine

  !> Checks the size of an optional array, and gives the address of a contiguous copy, or NULL.
  subroutine copy_in(last, name, given, expected, copy, address)
    type(outcome), intent(inout) :: last
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: given(:)
    integer, intent(in) :: expected
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(out) :: address
    address = c_null_ptr
    if (.not. present(given)) return
    call last%require_size(name, size(given), expected)
    copy = given
    if (size(copy) > 0) address = c_loc(copy)
  end subroutine

  !> Checks the size of an optional output, and gives the address of contiguous room for it, or NULL.
  subroutine room_for(last, name, wanted, expected, room, address)
    type(outcome), intent(inout) :: last
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: wanted(:)
    integer, intent(in) :: expected
    real(c_double), allocatable, target, intent(out) :: room(:)
    type(c_ptr), intent(out) :: address
    address = c_null_ptr
    if (.not. present(wanted)) return
    call last%require_size(name, size(wanted), expected)
    allocate (room(expected))
    if (expected > 0) address = c_loc(room)
  end subroutine

  !> As copy_in, for names, which lose their trailing blanks.
  subroutine copy_names_in(last, names, expected, copy, address)
    type(outcome), intent(inout) :: last
    character(*), intent(in), optional :: names(:)
    integer, intent(in) :: expected
    type(string_list), target, intent(out) :: copy
    type(c_ptr), intent(out) :: address
    integer :: i
    address = c_null_ptr
    if (.not. present(names)) return
    call last%require_size('names', size(names), expected)
    allocate (copy%letters(len(names) + 1, size(names)), copy%starts(size(names)))
    do i = 1, size(names)
      copy%letters(:len_trim(names(i)) + 1, i) = transfer(to_c(names(i)), [c_null_char])
      copy%starts(i) = c_loc(copy%letters(1, i))
    end do
    if (size(names) > 0) address = c_loc(copy%starts)
  end subroutine
end module
