!> The procedures of keel_solver that read what it has found.
submodule (keel_solvers) keel_solver_results
  implicit none

contains

  module subroutine get_x(self, x, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: x(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('x', size(x), self%state%problem%n)
    if (self%last%ok()) call check(self, keel_solver_get_x(self%state%handle, x))
    call self%last%report(stat)
  end subroutine

  module subroutine get_y(self, y, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: y(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('y', size(y), self%state%problem%m)
    if (self%last%ok()) call check(self, keel_solver_get_y(self%state%handle, y))
    call self%last%report(stat)
  end subroutine

  module subroutine get_z(self, z, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: z(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('z', size(z), self%state%problem%n)
    if (self%last%ok()) call check(self, keel_solver_get_z(self%state%handle, z))
    call self%last%report(stat)
  end subroutine

  module subroutine get_real(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    real(c_double) :: found(1)
    if (.not. ready(self, stat)) return
    found = 0
    call check(self, keel_solver_get_real(self%state%handle, to_c(name), found))
    value = found(1)
    call self%last%report(stat)
  end subroutine

  module subroutine get_long(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(out) :: value
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    value = 0
    call check(self, keel_solver_get_integer(self%state%handle, to_c(name), value))
    call self%last%report(stat)
  end subroutine

  module subroutine get_integer(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int32_t), intent(out) :: value
    integer, intent(out), optional :: stat
    integer(c_int64_t) :: found
    if (.not. ready(self, stat)) return
    found = 0
    call check(self, keel_solver_get_integer(self%state%handle, to_c(name), found))
    call self%last%require(found <= huge(value), KEEL_ERROR_INVALID_SIZE, trim(name)//' needs a 64-bit integer')
    if (self%last%ok()) value = int(found, c_int32_t)
    call self%last%report(stat)
  end subroutine

  module subroutine get_string(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: text
    if (.not. ready(self, stat)) return
    text = c_null_ptr
    call check(self, keel_solver_get_string(self%state%handle, to_c(name), text))
    call from_c(text, value)
    call self%last%report(stat)
  end subroutine

  module subroutine diagnose(self, report, stat)
    class(keel_solver), intent(inout) :: self
    character(:), allocatable, intent(out) :: report
    integer, intent(out), optional :: stat
    type(c_ptr) :: text
    if (.not. ready(self, stat)) return
    text = c_null_ptr
    call check(self, keel_solver_diagnose(self%state%handle, text))
    call from_c(text, report)
    call self%last%report(stat)
  end subroutine

  module subroutine get_violations(self, violations, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: violations(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('violations', size(violations), self%state%problem%m)
    if (self%last%ok()) call check(self, keel_solver_get_violations(self%state%handle, violations))
    call self%last%report(stat)
  end subroutine

  module subroutine get_dependencies(self, groups, stat)
    class(keel_solver), intent(inout) :: self
    integer, intent(out) :: groups(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('groups', size(groups), self%state%problem%m)
    if (self%last%ok()) call check(self, keel_solver_get_dependencies(self%state%handle, groups))
    call self%last%report(stat)
  end subroutine

  recursive module subroutine check_derivatives(self, errors, report, stat)
    class(keel_solver), intent(inout) :: self
    integer, intent(out) :: errors
    character(:), allocatable, intent(out) :: report
    integer, intent(out), optional :: stat
    integer(c_int64_t) :: found
    type(c_ptr) :: text
    if (.not. ready(self, stat)) return
    found = 0
    text = c_null_ptr
    self%state%runs = self%state%runs + 1
    call check(self, keel_solver_check_derivatives(self%state%handle, found, text))
    self%state%runs = self%state%runs - 1
    errors = int(min(found, int(huge(errors), c_int64_t)))
    call from_c(text, report)
    call self%last%report(stat)
  end subroutine
end submodule
