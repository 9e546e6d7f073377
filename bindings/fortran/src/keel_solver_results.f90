!> The procedures of keel_solver that read what it has found.
!! Those that may call back count as runs, so that a callback cannot free the solver under them.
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

  module subroutine get_error_estimates(self, errors, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: errors(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('errors', size(errors), self%state%problem%n)
    if (self%last%ok()) call check(self, keel_solver_get_error_estimates(self%state%handle, errors))
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_real(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    real(c_double) :: found(1)
    if (.not. ready(self, stat)) return
    found = 0
    self%state%runs = self%state%runs + 1
    call check(self, keel_solver_get_real(self%state%handle, to_c(name), found))
    self%state%runs = self%state%runs - 1
    value = found(1)
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_long(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int64_t), intent(out) :: value
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    value = 0
    self%state%runs = self%state%runs + 1
    call check(self, keel_solver_get_integer(self%state%handle, to_c(name), value))
    self%state%runs = self%state%runs - 1
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_integer(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    integer(c_int32_t), intent(out) :: value
    integer, intent(out), optional :: stat
    integer(c_int64_t) :: found
    if (.not. ready(self, stat)) return
    found = 0
    self%state%runs = self%state%runs + 1
    call check(self, keel_solver_get_integer(self%state%handle, to_c(name), found))
    self%state%runs = self%state%runs - 1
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

  recursive module subroutine diagnose(self, report, stat)
    class(keel_solver), intent(inout) :: self
    character(:), allocatable, intent(out) :: report
    integer, intent(out), optional :: stat
    type(c_ptr) :: text
    if (.not. ready(self, stat)) return
    text = c_null_ptr
    self%state%runs = self%state%runs + 1
    call check(self, keel_solver_diagnose(self%state%handle, text))
    self%state%runs = self%state%runs - 1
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

  recursive module subroutine get_residuals(self, residuals, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: residuals(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    ! Any other kind has no residuals to count, and C refuses it before it writes.
    if (self%state%problem%residuals > 0) then
      call self%last%require_size('residuals', size(residuals), self%state%problem%residuals)
    end if
    if (self%last%ok()) then
      self%state%runs = self%state%runs + 1
      call check(self, keel_solver_get_residuals(self%state%handle, residuals))
      self%state%runs = self%state%runs - 1
    end if
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_standard_errors(self, errors, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: errors(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('errors', size(errors), self%state%problem%n)
    if (self%last%ok()) then
      self%state%runs = self%state%runs + 1
      call check(self, keel_solver_get_standard_errors(self%state%handle, errors))
      self%state%runs = self%state%runs - 1
    end if
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_covariance(self, matrix, variables, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(out) :: matrix(:, :)
    integer, intent(in), optional :: variables(:)
    integer, intent(out), optional :: stat
    integer, allocatable :: chosen(:)
    integer :: j
    if (.not. ready(self, stat)) return
    if (present(variables)) then
      allocate (chosen, source=variables)
    else
      allocate (chosen, source=[(j, j=1, self%state%problem%n)])
    end if
    call self%last%require_size('a column of matrix', size(matrix, 1), size(chosen))
    call self%last%require_size('a row of matrix', size(matrix, 2), size(chosen))
    if (self%last%ok()) then
      self%state%runs = self%state%runs + 1
      call check(self, keel_solver_get_covariance(self%state%handle, size(chosen), chosen, matrix))
      self%state%runs = self%state%runs - 1
    end if
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_sensitivity(self, variable_shifts, row_shifts, dx, dy, dz, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(in), optional :: variable_shifts(:), row_shifts(:)
    real(c_double), intent(out), optional :: dx(:), dy(:), dz(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: variable_shifts_copy(:), row_shifts_copy(:)
    real(c_double), allocatable, target :: dx_room(:), dy_room(:), dz_room(:)
    type(c_ptr) :: at(5)
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'variable_shifts', variable_shifts, self%state%problem%n, variable_shifts_copy, at(1))
    call copy_in(self%last, 'row_shifts', row_shifts, self%state%problem%m, row_shifts_copy, at(2))
    call room_for(self%last, 'dx', dx, self%state%problem%n, dx_room, at(3))
    call room_for(self%last, 'dy', dy, self%state%problem%m, dy_room, at(4))
    call room_for(self%last, 'dz', dz, self%state%problem%n, dz_room, at(5))
    if (self%last%ok()) then
      self%state%runs = self%state%runs + 1
      call check(self, keel_solver_get_sensitivity(self%state%handle, at(1), at(2), at(3), at(4), at(5)))
      self%state%runs = self%state%runs - 1
    end if
    if (self%last%ok() .and. present(dx)) dx = dx_room
    if (self%last%ok() .and. present(dy)) dy = dy_room
    if (self%last%ok() .and. present(dz)) dz = dz_room
    call self%last%report(stat)
  end subroutine

  recursive module subroutine get_sensitivity_transpose(self, x_weights, y_weights, z_weights, &
        variable_gradient, row_gradient, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(in), optional :: x_weights(:), y_weights(:), z_weights(:)
    real(c_double), intent(out), optional :: variable_gradient(:), row_gradient(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: x_weights_copy(:), y_weights_copy(:), z_weights_copy(:)
    real(c_double), allocatable, target :: variable_gradient_room(:), row_gradient_room(:)
    type(c_ptr) :: at(5)
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'x_weights', x_weights, self%state%problem%n, x_weights_copy, at(1))
    call copy_in(self%last, 'y_weights', y_weights, self%state%problem%m, y_weights_copy, at(2))
    call copy_in(self%last, 'z_weights', z_weights, self%state%problem%n, z_weights_copy, at(3))
    call room_for(self%last, 'variable_gradient', variable_gradient, self%state%problem%n, variable_gradient_room, &
                  at(4))
    call room_for(self%last, 'row_gradient', row_gradient, self%state%problem%m, row_gradient_room, at(5))
    if (self%last%ok()) then
      self%state%runs = self%state%runs + 1
      call check(self, keel_solver_get_sensitivity_transpose(self%state%handle, at(1), at(2), at(3), at(4), at(5)))
      self%state%runs = self%state%runs - 1
    end if
    if (self%last%ok() .and. present(variable_gradient)) variable_gradient = variable_gradient_room
    if (self%last%ok() .and. present(row_gradient)) row_gradient = row_gradient_room
    call self%last%report(stat)
  end subroutine
end submodule
