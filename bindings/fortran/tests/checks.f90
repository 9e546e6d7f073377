!> What the tests assert with. A failure is counted, so that one run shows them all.
module checks
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use keel, only: keel_solver
  implicit none
  private
  public :: solver, expect, expect_error, near, finish_checks

  type(keel_solver), target, save :: solver !< The one under test, whose message goes with each failure.
  integer :: failures = 0

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    failures = failures + 1
    write (error_unit, '(2a)') 'FAILED: ', what
    if (solver%message() /= '') write (error_unit, '(2a)') '  the solver says: ', solver%message()
  end subroutine

  subroutine expect_error(stat, code, message, part)
    integer, intent(in) :: stat, code
    character(*), intent(in) :: message, part
    call expect(stat == code .and. index(message, part) > 0, 'expected "'//part//'" in "'//trim(message)//'"')
  end subroutine

  pure logical function near(found, expected)
    real(real64), intent(in) :: found(:), expected(:)
    near = all(abs(found - expected) < 1e-6_real64)
  end function

  subroutine finish_checks()
    if (failures > 0) error stop 1
  end subroutine
end module
