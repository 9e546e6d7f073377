!> The type keel_problem. Its procedures do what keel.h says of keel_problem_NAME; an absent argument is C's NULL.
module keel_problems
  use keel_c
  use keel_callbacks
  use keel_support
  implicit none
  private
  public :: keel_problem, shared_problem, shared_of, release
  public :: ready, check ! For the submodule, from which gfortran cannot link to a private procedure.

  integer, parameter :: PROGRAM_KIND = 1, SYSTEM_KIND = 2, VARIATIONAL_KIND = 3, FIT_KIND = 4

  !> What a problem shares with its solvers, so that they may be freed in any order.
  type :: shared_problem
    type(c_ptr) :: handle = c_null_ptr
    integer :: kind = 0, n = 0, m = 0, residuals = 0
    integer :: owners = 1
    logical :: sparse_constraints = .false., sparse_function = .false., sparse_hessian = .false.
    type(registration), pointer :: latest => null()
  end type

  type :: keel_problem
    private
    type(shared_problem), pointer :: shared => null()
    type(outcome) :: last
  contains
    procedure :: create_program, create_system, create_variational, create_least_squares, free, message
    procedure :: set_variable_bounds, set_constraint_bounds, set_maximize, set_linear_rows, set_complementarity
    procedure :: set_objective, set_constraints, set_function, set_hessian, set_hessian_product, set_thread_safe
    procedure :: set_sparse_constraints, set_sparse_function, set_sparse_hessian
    procedure :: set_variable_scales, set_constraint_scales, set_objective_scale
    procedure :: set_variable_names, set_constraint_names
    procedure :: set_weights, set_loss
    procedure :: set_ball, set_simplex, set_spectrahedron, set_projection, set_linear_oracle
  end type

  ! These are in keel_problem_functions.f90.
  interface
    module subroutine set_objective(self, value, gradient, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_scalar_callback) :: value
      procedure(keel_vector_callback), optional :: gradient
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_constraints(self, values, jacobian, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback) :: values
      procedure(keel_matrix_callback), optional :: jacobian
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    !> Sets the pattern with the callbacks, so that the two always agree in size.
    module subroutine set_sparse_constraints(self, values, rows, columns, jacobian, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback) :: values
      integer, intent(in) :: rows(:), columns(:)
      procedure(keel_vector_callback), optional :: jacobian
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_function(self, values, jacobian, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback) :: values
      procedure(keel_matrix_callback), optional :: jacobian
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    !> Sets the pattern with the callbacks, so that the two always agree in size.
    module subroutine set_sparse_function(self, values, rows, columns, jacobian, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback) :: values
      integer, intent(in) :: rows(:), columns(:)
      procedure(keel_vector_callback), optional :: jacobian
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_hessian(self, values, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_hessian_callback), optional :: values
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_sparse_hessian(self, rows, columns, values, context, stat)
      class(keel_problem), intent(inout) :: self
      integer, intent(in) :: rows(:), columns(:)
      procedure(keel_sparse_hessian_callback), optional :: values
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_hessian_product(self, product, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_hessian_product_callback), optional :: product
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_projection(self, projection, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback), optional :: projection
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine

    module subroutine set_linear_oracle(self, minimizer, context, stat)
      class(keel_problem), intent(inout) :: self
      procedure(keel_vector_callback), optional :: minimizer
      class(*), target, optional :: context
      integer, intent(out), optional :: stat
    end subroutine
  end interface

contains

  function shared_of(problem) result(shared)
    type(keel_problem), intent(in) :: problem
    type(shared_problem), pointer :: shared
    shared => problem%shared
  end function

  !> Gives up one owner's share.
  subroutine release(shared)
    type(shared_problem), pointer, intent(inout) :: shared
    type(registration), pointer :: user
    shared%owners = shared%owners - 1
    if (shared%owners == 0) then
      call keel_problem_free(shared%handle)
      do while (associated(shared%latest))
        user => shared%latest
        shared%latest => user%previous
        deallocate (user)
      end do
      deallocate (shared)
    end if
    shared => null()
  end subroutine

  !> Begins a call, and tells whether it can go on.
  logical function ready(self, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(out), optional :: stat
    call self%last%clear()
    call self%last%require(associated(self%shared), KEEL_ERROR_WRONG_STATE, 'the problem has not been created')
    call self%last%report(stat)
    ready = self%last%ok()
  end function

  subroutine check(self, code)
    class(keel_problem), intent(inout) :: self
    integer(c_int), intent(in) :: code
    if (code == KEEL_OK) return
    self%last%code = code
    call from_c(keel_problem_message(self%shared%handle), self%last%text)
  end subroutine

  subroutine create(self, kind, n, m, residuals, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: kind, n, m, residuals
    integer, intent(out), optional :: stat
    type(c_ptr) :: handle
    character(:), allocatable :: cause
    character(80) :: sizes
    select case (kind)
    case (PROGRAM_KIND)
      self%last%code = keel_problem_create_program(n, m, handle)
    case (SYSTEM_KIND)
      self%last%code = keel_problem_create_system(n, m, handle)
    case (FIT_KIND)
      self%last%code = keel_problem_create_least_squares(n, residuals, m, handle)
    case default
      self%last%code = keel_problem_create_variational(n, m, handle)
    end select
    if (self%last%ok()) then
      call self%free()
      allocate (self%shared, source=shared_problem(handle, kind, n, m, residuals))
      call check(self, keel_problem_set_index_base(handle, 1))
    else
      call from_c(keel_error_message(self%last%code), cause)
      write (sizes, '("n = ", i0, " and m = ", i0)') n, m
      if (kind == FIT_KIND) write (sizes, '("n = ", i0, ", residuals = ", i0, " and m = ", i0)') n, residuals, m
      self%last%text = trim(sizes)//': '//cause
    end if
    call self%last%report(stat)
  end subroutine

  subroutine create_program(self, n, m, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: n, m
    integer, intent(out), optional :: stat
    call create(self, PROGRAM_KIND, n, m, 0, stat)
  end subroutine

  subroutine create_system(self, n, m, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: n, m
    integer, intent(out), optional :: stat
    call create(self, SYSTEM_KIND, n, m, 0, stat)
  end subroutine

  subroutine create_variational(self, n, m, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: n, m
    integer, intent(out), optional :: stat
    call create(self, VARIATIONAL_KIND, n, m, 0, stat)
  end subroutine

  subroutine create_least_squares(self, n, residuals, m, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: n, residuals, m
    integer, intent(out), optional :: stat
    call create(self, FIT_KIND, n, m, residuals, stat)
  end subroutine

  !> Its solvers stay usable. Freeing it again does nothing.
  subroutine free(self)
    class(keel_problem), intent(inout) :: self
    if (associated(self%shared)) call release(self%shared)
  end subroutine

  !> Why the latest call failed, or "".
  function message(self)
    class(keel_problem), intent(in) :: self
    character(:), allocatable :: message
    message = ''
    if (.not. self%last%ok()) message = self%last%text
  end function

  subroutine set_variable_bounds(self, lower, upper, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in), optional :: lower(:), upper(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: lower_copy(:), upper_copy(:)
    type(c_ptr) :: lower_at, upper_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'lower', lower, self%shared%n, lower_copy, lower_at)
    call copy_in(self%last, 'upper', upper, self%shared%n, upper_copy, upper_at)
    if (self%last%ok()) call check(self, keel_problem_set_variable_bounds(self%shared%handle, lower_at, upper_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_constraint_bounds(self, lower, upper, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in), optional :: lower(:), upper(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: lower_copy(:), upper_copy(:)
    type(c_ptr) :: lower_at, upper_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'lower', lower, self%shared%m, lower_copy, lower_at)
    call copy_in(self%last, 'upper', upper, self%shared%m, upper_copy, upper_at)
    if (self%last%ok()) call check(self, keel_problem_set_constraint_bounds(self%shared%handle, lower_at, upper_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_maximize(self, maximize, stat)
    class(keel_problem), intent(inout) :: self
    logical, intent(in) :: maximize
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_maximize(self%shared%handle, merge(1, 0, maximize)))
    call self%last%report(stat)
  end subroutine

  subroutine set_thread_safe(self, safe, stat)
    class(keel_problem), intent(inout) :: self
    logical, intent(in) :: safe
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_thread_safe(self%shared%handle, merge(1, 0, safe)))
    call self%last%report(stat)
  end subroutine

  subroutine set_linear_rows(self, rows, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: rows(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_linear_rows(self%shared%handle, size(rows), rows))
    call self%last%report(stat)
  end subroutine

  subroutine set_complementarity(self, rows, variables, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: rows(:), variables(:)
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call self%last%require_size('variables', size(variables), size(rows))
    if (self%last%ok()) then
      call check(self, keel_problem_set_complementarity(self%shared%handle, size(rows), rows, variables))
    end if
    call self%last%report(stat)
  end subroutine

  subroutine set_variable_scales(self, sizes, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in), optional :: sizes(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: sizes_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'sizes', sizes, self%shared%n, copy, sizes_at)
    if (self%last%ok()) call check(self, keel_problem_set_variable_scales(self%shared%handle, sizes_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_constraint_scales(self, sizes, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in), optional :: sizes(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: sizes_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'sizes', sizes, self%shared%m, copy, sizes_at)
    if (self%last%ok()) call check(self, keel_problem_set_constraint_scales(self%shared%handle, sizes_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_objective_scale(self, size, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in) :: size
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_objective_scale(self%shared%handle, size))
    call self%last%report(stat)
  end subroutine

  subroutine set_variable_names(self, names, stat)
    class(keel_problem), intent(inout) :: self
    character(*), intent(in), optional :: names(:)
    integer, intent(out), optional :: stat
    type(string_list), target :: copy
    type(c_ptr) :: names_at
    if (.not. ready(self, stat)) return
    call copy_names_in(self%last, names, self%shared%n, copy, names_at)
    if (self%last%ok()) call check(self, keel_problem_set_variable_names(self%shared%handle, names_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_constraint_names(self, names, stat)
    class(keel_problem), intent(inout) :: self
    character(*), intent(in), optional :: names(:)
    integer, intent(out), optional :: stat
    type(string_list), target :: copy
    type(c_ptr) :: names_at
    if (.not. ready(self, stat)) return
    call copy_names_in(self%last, names, self%shared%m, copy, names_at)
    if (self%last%ok()) call check(self, keel_problem_set_constraint_names(self%shared%handle, names_at))
    call self%last%report(stat)
  end subroutine

  subroutine set_weights(self, weights, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in), optional :: weights(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: weights_at
    if (.not. ready(self, stat)) return
    weights_at = c_null_ptr
    ! Any other kind has no residuals to count, and C says that it takes no weights.
    if (self%shared%kind == FIT_KIND) then
      call copy_in(self%last, 'weights', weights, self%shared%residuals, copy, weights_at)
    end if
    if (self%last%ok()) call check(self, keel_problem_set_weights(self%shared%handle, weights_at))
    call self%last%report(stat)
  end subroutine

  !> The scale is 1 unless it is given.
  subroutine set_loss(self, name, scale, stat)
    class(keel_problem), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: scale
    integer, intent(out), optional :: stat
    real(c_double) :: chosen
    if (.not. ready(self, stat)) return
    chosen = 1
    if (present(scale)) chosen = scale
    call check(self, keel_problem_set_loss(self%shared%handle, to_c(name), chosen))
    call self%last%report(stat)
  end subroutine

  subroutine set_ball(self, radius, center, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in) :: radius
    real(c_double), intent(in), optional :: center(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: center_at
    if (.not. ready(self, stat)) return
    call copy_in(self%last, 'center', center, self%shared%n, copy, center_at)
    if (self%last%ok()) call check(self, keel_problem_set_ball(self%shared%handle, center_at, radius))
    call self%last%report(stat)
  end subroutine

  subroutine set_simplex(self, total, stat)
    class(keel_problem), intent(inout) :: self
    real(c_double), intent(in) :: total
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_simplex(self%shared%handle, total))
    call self%last%report(stat)
  end subroutine

  subroutine set_spectrahedron(self, order, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call check(self, keel_problem_set_spectrahedron(self%shared%handle, order))
    call self%last%report(stat)
  end subroutine
end module
