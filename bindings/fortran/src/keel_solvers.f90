!> The type keel_solver. Its procedures do what keel.h says of keel_solver_NAME; an absent argument is C's NULL.
module keel_solvers
  use keel_c
  use keel_linear_solvers
  use keel_problems, only: keel_problem, shared_problem, shared_of, release
  use keel_support
  implicit none
  private
  public :: keel_solver, keel_log_callback, keel_monitor_callback
  public :: begin_run, end_run ! For other libraries that run a solver.
  public :: ready, check ! For the submodule, from which gfortran cannot link to a private procedure.

  type :: keel_solver
    private
    type(solver_state), pointer :: state => null()
    type(outcome) :: last
  contains
    procedure :: create, free, message
    procedure :: get_option, read_options, set_start, set_log, set_monitor, set_linear_solver
    procedure :: iterate, solve, interrupt
    procedure :: get_x, get_y, get_z, diagnose, get_violations, get_dependencies, check_derivatives
    procedure :: get_residuals, get_standard_errors, get_covariance, get_sensitivity, get_sensitivity_transpose
    procedure, private :: set_option_text, set_option_real, set_option_integer
    generic :: set_option => set_option_text, set_option_real, set_option_integer
    procedure, private :: get_real, get_integer, get_long, get_string
    generic :: get => get_real, get_integer, get_long, get_string
    procedure, non_overridable :: get_error_estimates ! So it takes no place in the table that linked programs index.
  end type

  abstract interface
    subroutine keel_log_callback(line, context)
      character(*), intent(in) :: line
      class(*), intent(inout) :: context
    end subroutine

    !> Returns .true. to end the solve.
    logical function keel_monitor_callback(solver, context)
      import
      type(keel_solver), intent(inout) :: solver
      class(*), intent(inout) :: context
    end function
  end interface

  !> The part of a solver whose address C keeps.
  type :: solver_state
    type(c_ptr) :: handle = c_null_ptr
    type(shared_problem), pointer :: problem => null()
    integer :: runs = 0 !< How many calls that call back are under way.
    procedure(keel_log_callback), pointer, nopass :: log => null()
    procedure(keel_monitor_callback), pointer, nopass :: monitor => null()
    class(*), pointer :: log_context => null(), monitor_context => null()
    integer :: no_context = 0
    type(linear_host), pointer :: host => null()
  end type

  ! These are in keel_solver_results.f90.
  interface
    module subroutine get_x(self, x, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: x(:)
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_y(self, y, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: y(:)
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_z(self, z, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: z(:)
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_error_estimates(self, errors, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: errors(:)
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_real(self, name, value, stat)
      class(keel_solver), intent(inout) :: self
      character(*), intent(in) :: name
      real(c_double), intent(out) :: value
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_long(self, name, value, stat)
      class(keel_solver), intent(inout) :: self
      character(*), intent(in) :: name
      integer(c_int64_t), intent(out) :: value
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_integer(self, name, value, stat)
      class(keel_solver), intent(inout) :: self
      character(*), intent(in) :: name
      integer(c_int32_t), intent(out) :: value
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_string(self, name, value, stat)
      class(keel_solver), intent(inout) :: self
      character(*), intent(in) :: name
      character(:), allocatable, intent(out) :: value
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine diagnose(self, report, stat)
      class(keel_solver), intent(inout) :: self
      character(:), allocatable, intent(out) :: report
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_violations(self, violations, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: violations(:)
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine get_dependencies(self, groups, stat)
      class(keel_solver), intent(inout) :: self
      integer, intent(out) :: groups(:)
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine check_derivatives(self, errors, report, stat)
      class(keel_solver), intent(inout) :: self
      integer, intent(out) :: errors
      character(:), allocatable, intent(out) :: report
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_residuals(self, residuals, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: residuals(:)
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_standard_errors(self, errors, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: errors(:)
      integer, intent(out), optional :: stat
    end subroutine

    !> Without variables, the matrix is that of all n.
    recursive module subroutine get_covariance(self, matrix, variables, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(out) :: matrix(:, :)
      integer, intent(in), optional :: variables(:)
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_sensitivity(self, variable_shifts, row_shifts, dx, dy, dz, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(in), optional :: variable_shifts(:), row_shifts(:)
      real(c_double), intent(out), optional :: dx(:), dy(:), dz(:)
      integer, intent(out), optional :: stat
    end subroutine

    recursive module subroutine get_sensitivity_transpose(self, x_weights, y_weights, z_weights, &
          variable_gradient, row_gradient, stat)
      class(keel_solver), intent(inout) :: self
      real(c_double), intent(in), optional :: x_weights(:), y_weights(:), z_weights(:)
      real(c_double), intent(out), optional :: variable_gradient(:), row_gradient(:)
      integer, intent(out), optional :: stat
    end subroutine
  end interface

contains

  recursive subroutine call_log(line, data) bind(c, name='')
    type(c_ptr), value :: line, data
    type(solver_state), pointer :: state
    character(:), allocatable :: text
    call c_f_pointer(data, state)
    call from_c(line, text)
    if (associated(state%log)) call state%log(text, state%log_context)
  end subroutine

  recursive integer(c_int) function call_monitor(handle, data) bind(c, name='')
    type(c_ptr), value :: handle, data
    type(keel_solver) :: solver
    call c_f_pointer(data, solver%state)
    call_monitor = 0
    if (.not. (c_associated(handle) .and. associated(solver%state%monitor))) return
    if (solver%state%monitor(solver, solver%state%monitor_context)) call_monitor = 1
  end function

  !> Begins a call, and tells whether it can go on.
  logical function ready(self, stat)
    class(keel_solver), intent(inout) :: self
    integer, intent(out), optional :: stat
    call self%last%clear()
    call self%last%require(associated(self%state), KEEL_ERROR_WRONG_STATE, 'the solver has not been created')
    call self%last%report(stat)
    ready = self%last%ok()
  end function

  subroutine check(self, code)
    class(keel_solver), intent(inout) :: self
    integer(c_int), intent(in) :: code
    self%last%code = code
    if (code /= KEEL_OK) call from_c(keel_solver_message(self%state%handle), self%last%text)
  end subroutine

  subroutine require_idle(self)
    class(keel_solver), intent(inout) :: self
    call self%last%clear()
    if (associated(self%state)) call self%last%require(self%state%runs == 0, KEEL_ERROR_WRONG_STATE, &
                                                       'a solver cannot be freed or created from its own callback')
  end subroutine

  subroutine create(self, problem, method, stat)
    class(keel_solver), intent(inout) :: self
    type(keel_problem), intent(in) :: problem
    character(*), intent(in), optional :: method
    integer, intent(out), optional :: stat
    type(shared_problem), pointer :: shared
    type(c_ptr) :: handle
    character(:), allocatable :: name
    name = 'auto'
    if (present(method)) name = method
    shared => shared_of(problem)
    call require_idle(self)
    call self%last%require(associated(shared), KEEL_ERROR_WRONG_STATE, 'the problem has not been created')
    if (self%last%ok()) then
      self%last%code = keel_solver_create(shared%handle, to_c(name), handle)
      if (.not. self%last%ok()) call from_c(keel_problem_message(shared%handle), self%last%text)
    end if
    if (self%last%ok()) then
      call self%free()
      allocate (self%state)
      self%state%handle = handle
      self%state%problem => shared
      shared%owners = shared%owners + 1
    end if
    call self%last%report(stat)
  end subroutine

  !> Freeing it again does nothing.
  subroutine free(self, stat)
    class(keel_solver), intent(inout) :: self
    integer, intent(out), optional :: stat
    call require_idle(self)
    if (self%last%ok() .and. associated(self%state)) then
      call keel_solver_free(self%state%handle)
      if (associated(self%state%host)) deallocate (self%state%host)
      call release(self%state%problem)
      deallocate (self%state)
    end if
    call self%last%report(stat)
  end subroutine

  !> Why the latest call failed or, if it did not, why the solve ended; or "".
  function message(self)
    class(keel_solver), intent(in) :: self
    character(:), allocatable :: message
    if (.not. self%last%ok()) then
      message = self%last%text
    else if (associated(self%state)) then
      call from_c(keel_solver_message(self%state%handle), message)
    else
      message = ''
    end if
  end function

  subroutine set_option_text(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name, value
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_solver_set_option(self%state%handle, to_c(name), to_c(value)))
    call self%last%report(stat)
  end subroutine

  subroutine set_option_real(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_solver_set_option_real(self%state%handle, to_c(name), value))
    call self%last%report(stat)
  end subroutine

  subroutine set_option_integer(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: value
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_solver_set_option_integer(self%state%handle, to_c(name), int(value, c_int64_t)))
    call self%last%report(stat)
  end subroutine

  subroutine get_option(self, name, value, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: text
    if (.not. ready(self, stat)) return
    text = c_null_ptr
    call check(self, keel_solver_get_option(self%state%handle, to_c(name), text))
    call from_c(text, value)
    call self%last%report(stat)
  end subroutine

  subroutine read_options(self, path, stat)
    class(keel_solver), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_solver_read_options(self%state%handle, to_c(path)))
    call self%last%report(stat)
  end subroutine

  subroutine set_start(self, x, y, z, stat)
    class(keel_solver), intent(inout) :: self
    real(c_double), intent(in), optional :: x(:), y(:), z(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: x_copy(:), y_copy(:), z_copy(:)
    type(c_ptr) :: x_at, y_at, z_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'x', x, self%state%problem%n, x_copy, x_at)
    call copy_in(self%last, 'y', y, self%state%problem%m, y_copy, y_at)
    call copy_in(self%last, 'z', z, self%state%problem%n, z_copy, z_at)
    if (self%last%ok()) call check(self, keel_solver_set_start(self%state%handle, x_at, y_at, z_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_log(self, log, context, stat)
    class(keel_solver), intent(inout) :: self
    procedure(keel_log_callback), optional :: log
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    self%state%log_context => self%state%no_context
    if (present(context)) self%state%log_context => context
    if (present(log)) then
      self%state%log => log
      call check(self, keel_solver_set_log(self%state%handle, c_funloc(call_log), c_loc(self%state)))
    else
      self%state%log => null()
      call check(self, keel_solver_set_log(self%state%handle, c_null_funptr, c_null_ptr))
    end if
    call self%last%report(stat)
  end subroutine

  subroutine set_monitor(self, monitor, context, stat)
    class(keel_solver), intent(inout) :: self
    procedure(keel_monitor_callback), optional :: monitor
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    self%state%monitor_context => self%state%no_context
    if (present(context)) self%state%monitor_context => context
    if (present(monitor)) then
      self%state%monitor => monitor
      call check(self, keel_solver_set_monitor(self%state%handle, c_funloc(call_monitor), c_loc(self%state)))
    else
      self%state%monitor => null()
      call check(self, keel_solver_set_monitor(self%state%handle, c_null_funptr, c_null_ptr))
    end if
    call self%last%report(stat)
  end subroutine

  !> linear_solver is copied. Without it Keel goes back to its own.
  subroutine set_linear_solver(self, linear_solver, stat)
    class(keel_solver), intent(inout) :: self
    class(keel_linear_solver), intent(in), optional :: linear_solver
    integer, intent(out), optional :: stat
    type(linear_host), pointer :: host, unused
    if (.not. ready(self, stat)) return
    host => null()
    if (present(linear_solver)) then
      allocate (host)
      allocate (host%original, source=linear_solver)
      call check(self, keel_solver_set_linear_solver(self%state%handle, c_funloc(call_analyse), c_funloc(call_factor), &
                                                     c_funloc(call_solve), c_funloc(call_release), c_loc(host)))
    else
      call check(self, keel_solver_set_linear_solver(self%state%handle, c_null_funptr, c_null_funptr, c_null_funptr, &
                                                     c_null_funptr, c_null_ptr))
    end if
    unused => host
    if (self%last%ok()) then
      unused => self%state%host
      self%state%host => host
    end if
    if (associated(unused)) deallocate (unused)
    call self%last%report(stat)
  end subroutine

  !> The C handle, which cannot be freed until end_run; or NULL if the solver has not been created.
  type(c_ptr) function begin_run(self) result(handle)
    class(keel_solver), intent(inout) :: self
    integer :: stat
    handle = c_null_ptr
    if (.not. ready(self, stat)) return
    self%state%runs = self%state%runs + 1
    handle = self%state%handle
  end function

  subroutine end_run(self)
    class(keel_solver), intent(inout) :: self
    if (.not. associated(self%state)) return
    self%state%runs = self%state%runs - 1
    call self%last%clear()
  end subroutine

  recursive integer function iterate(self) result(status)
    class(keel_solver), intent(inout) :: self
    type(c_ptr) :: handle
    handle = begin_run(self)
    status = keel_solver_iterate(handle)
    call end_run(self)
  end function

  recursive integer function solve(self) result(status)
    class(keel_solver), intent(inout) :: self
    type(c_ptr) :: handle
    handle = begin_run(self)
    status = keel_solver_solve(handle)
    call end_run(self)
  end function

  !> The only call that is safe from another thread.
  subroutine interrupt(self)
    class(keel_solver), intent(in) :: self
    if (associated(self%state)) call keel_solver_interrupt(self%state%handle)
  end subroutine
end module
