!> The procedures of keel_problem that take callbacks.
submodule (keel_problems) keel_problem_functions
  implicit none

contains

  function register(self, rows, entries, context) result(user)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: rows, entries
    class(*), target, optional :: context
    type(registration), pointer :: user
    allocate (user)
    user%n = self%shared%n
    user%rows = rows
    user%entries = entries
    user%context => user%no_context
    if (present(context)) user%context => context
    user%previous => self%shared%latest
    self%shared%latest => user
  end function

  type(c_funptr) function derivative_if(given)
    logical, intent(in) :: given
    derivative_if = c_null_funptr
    if (given) derivative_if = c_funloc(call_derivative)
  end function

  subroutine require_dense(self, sparse)
    class(keel_problem), intent(inout) :: self
    logical, intent(in) :: sparse
    call self%last%require(.not. sparse, KEEL_ERROR_WRONG_STATE, 'this matrix has a pattern, so it cannot become dense')
  end subroutine

  module subroutine set_objective(self, value, gradient, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_scalar_callback) :: value
    procedure(keel_vector_callback), optional :: gradient
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    type(registration), pointer :: user
    if (.not. ready(self, stat)) return
    user => register(self, 1, self%shared%n, context)
    user%scalar => value
    if (present(gradient)) user%derivative => gradient
    call check(self, keel_problem_set_objective(self%shared%handle, c_funloc(call_scalar), &
                                                derivative_if(present(gradient)), c_loc(user)))
    call self%last%report(stat)
  end subroutine

  module subroutine set_constraints(self, values, jacobian, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback) :: values
    procedure(keel_matrix_callback), optional :: jacobian
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call set_dense_values(self, keel_problem_set_constraints, self%shared%m, self%shared%sparse_constraints, &
                          values, jacobian, context)
    call self%last%report(stat)
  end subroutine

  module subroutine set_sparse_constraints(self, values, rows, columns, jacobian, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback) :: values
    integer, intent(in) :: rows(:), columns(:)
    procedure(keel_vector_callback), optional :: jacobian
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    ! C would accept the pattern for a system's F before it refused the callbacks.
    call self%last%require(self%shared%kind /= SYSTEM_KIND, KEEL_ERROR_WRONG_STATE, &
                           'this call does not apply to a system')
    call set_pattern(self, keel_problem_set_jacobian_pattern, rows, columns)
    if (self%last%ok()) self%shared%sparse_constraints = .true.
    call set_sparse_values(self, keel_problem_set_constraints, self%shared%m, size(rows), values, jacobian, context)
    call self%last%report(stat)
  end subroutine

  module subroutine set_function(self, values, jacobian, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback) :: values
    procedure(keel_matrix_callback), optional :: jacobian
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call set_dense_values(self, keel_problem_set_function, function_size(self%shared), self%shared%sparse_function, &
                          values, jacobian, context)
    call self%last%report(stat)
  end subroutine

  module subroutine set_sparse_function(self, values, rows, columns, jacobian, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback) :: values
    integer, intent(in) :: rows(:), columns(:)
    procedure(keel_vector_callback), optional :: jacobian
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    if (.not. ready(self, stat)) return
    call set_pattern(self, keel_problem_set_function_pattern, rows, columns)
    if (self%last%ok()) self%shared%sparse_function = .true.
    call set_sparse_values(self, keel_problem_set_function, function_size(self%shared), size(rows), &
                           values, jacobian, context)
    call self%last%report(stat)
  end subroutine

  subroutine set_dense_values(self, setter, count, has_pattern, values, jacobian, context)
    class(keel_problem), intent(inout) :: self
    procedure(keel_problem_set_function) :: setter
    integer, value :: count
    logical, value :: has_pattern
    procedure(keel_vector_callback) :: values
    procedure(keel_matrix_callback), optional :: jacobian
    class(*), target, optional :: context
    type(registration), pointer :: user
    if (present(jacobian)) call require_dense(self, has_pattern)
    if (.not. self%last%ok()) return
    user => register(self, count, 0, context)
    user%vector => values
    if (present(jacobian)) user%matrix => jacobian
    call check(self, setter(self%shared%handle, c_funloc(call_vector), derivative_if(present(jacobian)), c_loc(user)))
  end subroutine

  !> This and set_sparse_values do nothing once the call has failed.
  subroutine set_pattern(self, setter, rows, columns)
    class(keel_problem), intent(inout) :: self
    procedure(keel_problem_set_function_pattern) :: setter
    integer, intent(in) :: rows(:), columns(:)
    call self%last%require_size('columns', size(columns), size(rows))
    if (self%last%ok()) call check(self, setter(self%shared%handle, size(rows, kind=c_int64_t), rows, columns))
  end subroutine

  subroutine set_sparse_values(self, setter, count, entries, values, jacobian, context)
    class(keel_problem), intent(inout) :: self
    procedure(keel_problem_set_function) :: setter
    integer, value :: count, entries
    procedure(keel_vector_callback) :: values
    procedure(keel_vector_callback), optional :: jacobian
    class(*), target, optional :: context
    type(registration), pointer :: user
    if (.not. self%last%ok()) return
    user => register(self, count, entries, context)
    user%vector => values
    if (present(jacobian)) user%derivative => jacobian
    call check(self, setter(self%shared%handle, c_funloc(call_vector), derivative_if(present(jacobian)), c_loc(user)))
  end subroutine

  pure integer function function_size(shared)
    type(shared_problem), intent(in) :: shared
    select case (shared%kind)
    case (SYSTEM_KIND)
      function_size = shared%m
    case (FIT_KIND)
      function_size = shared%residuals
    case default
      function_size = shared%n
    end select
  end function

  type(c_funptr) function hessian_if(given)
    logical, intent(in) :: given
    hessian_if = c_null_funptr
    if (given) hessian_if = c_funloc(call_hessian)
  end function

  module subroutine set_hessian(self, values, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_hessian_callback), optional :: values
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    type(registration), pointer :: user
    if (.not. ready(self, stat)) return
    if (present(values)) call require_dense(self, self%shared%sparse_hessian)
    if (self%last%ok()) then
      user => register(self, self%shared%m, 0, context)
      if (present(values)) user%hessian => values
      call check(self, keel_problem_set_hessian(self%shared%handle, hessian_if(present(values)), c_loc(user)))
    end if
    call self%last%report(stat)
  end subroutine

  module subroutine set_sparse_hessian(self, rows, columns, values, context, stat)
    class(keel_problem), intent(inout) :: self
    integer, intent(in) :: rows(:), columns(:)
    procedure(keel_sparse_hessian_callback), optional :: values
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    type(registration), pointer :: user
    if (.not. ready(self, stat)) return
    call set_pattern(self, keel_problem_set_hessian_pattern, rows, columns)
    if (self%last%ok()) then
      self%shared%sparse_hessian = .true.
      user => register(self, self%shared%m, size(rows), context)
      if (present(values)) user%sparse_hessian => values
      call check(self, keel_problem_set_hessian(self%shared%handle, hessian_if(present(values)), c_loc(user)))
    end if
    call self%last%report(stat)
  end subroutine

  module subroutine set_hessian_product(self, product, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_hessian_product_callback), optional :: product
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    type(registration), pointer :: user
    if (.not. ready(self, stat)) return
    if (present(product)) then
      user => register(self, self%shared%m, 0, context)
      user%hessian_product => product
      call check(self, keel_problem_set_hessian_product(self%shared%handle, c_funloc(call_hessian_product), &
                                                        c_loc(user)))
    else
      call check(self, keel_problem_set_hessian_product(self%shared%handle, c_null_funptr, c_null_ptr))
    end if
    call self%last%report(stat)
  end subroutine

  module subroutine set_projection(self, projection, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback), optional :: projection
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    call set_map(self, keel_problem_set_projection, projection, context, stat)
  end subroutine

  module subroutine set_linear_oracle(self, minimizer, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_vector_callback), optional :: minimizer
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    call set_map(self, keel_problem_set_linear_oracle, minimizer, context, stat)
  end subroutine

  subroutine set_map(self, setter, map, context, stat)
    class(keel_problem), intent(inout) :: self
    procedure(keel_problem_set_projection) :: setter
    procedure(keel_vector_callback), optional :: map
    class(*), target, optional :: context
    integer, intent(out), optional :: stat
    type(registration), pointer :: user
    if (.not. ready(self, stat)) return
    if (present(map)) then
      user => register(self, self%shared%n, 0, context)
      user%vector => map
      call check(self, setter(self%shared%handle, c_funloc(call_vector), c_loc(user)))
    else
      call check(self, setter(self%shared%handle, c_null_funptr, c_null_ptr))
    end if
    call self%last%report(stat)
  end subroutine
end submodule
