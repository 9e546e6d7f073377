!> Sets a solver's options from one string, such as 'tolerance=1d-10, max_iterations=50'.
module keel_option_text
  use keel_c
  use keel_support, only: outcome, from_c, to_c
  implicit none
  private
  public :: set_options

  character(*), parameter :: BLANKS = ' '//achar(9), SEPARATORS = BLANKS//','

contains

  !> Stops at the first fault. The name options_file reads a file.
  subroutine set_options(solver, text, last)
    type(c_ptr), intent(in) :: solver
    character(*), intent(in) :: text
    type(outcome), intent(inout) :: last
    character(:), allocatable :: rest, name, value
    allocate (rest, source=text)
    do while (last%ok() .and. verify(rest, SEPARATORS) > 0)
      call take_word(rest, SEPARATORS, SEPARATORS//'=', name)
      value = ''
      if (index(adjustl(rest), '=') == 1) then
        rest = rest(index(rest, '=') + 1:)
        call take_word(rest, BLANKS, SEPARATORS, value)
      end if
      call last%require(name /= '' .and. value /= '', KEEL_ERROR_INVALID_VALUE, &
                        'options must have the form name=value, but "'//name//'" does not')
      if (.not. last%ok()) return
      if (lowercase(name) == 'options_file') then
        last%code = keel_solver_read_options(solver, to_c(value))
      else
        last%code = keel_solver_set_option(solver, to_c(name), to_c(value))
      end if
      if (.not. last%ok()) call from_c(keel_solver_message(solver), last%text)
    end do
  end subroutine

  !> Takes from the front of rest any of the characters skipped, and then a word that ends before any of the endings.
  subroutine take_word(rest, skipped, endings, word)
    character(:), allocatable, intent(inout) :: rest
    character(*), intent(in) :: skipped, endings
    character(:), allocatable, intent(out) :: word
    rest = rest(verify(rest//'.', skipped):)
    word = rest(:scan(rest//' ', endings) - 1)
    rest = rest(len(word) + 1:)
  end subroutine

  pure function lowercase(text)
    character(*), intent(in) :: text
    character(len(text)) :: lowercase
    integer :: i
    lowercase = text
    do i = 1, len(text)
      if (lge(text(i:i), 'A') .and. lle(text(i:i), 'Z')) lowercase(i:i) = achar(iachar(text(i:i)) + 32)
    end do
  end function
end module
