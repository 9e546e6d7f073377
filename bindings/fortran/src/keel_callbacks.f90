!> The interfaces of a problem's callbacks, and the C functions that call them.
!! Each returns KEEL_EVAL_OK, KEEL_EVAL_UNDEFINED or KEEL_EVAL_ABORT. Output arrays arrive zeroed.
module keel_callbacks
  use, intrinsic :: iso_c_binding
  implicit none

  abstract interface
    integer function keel_scalar_callback(x, value, context)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: value
      class(*), intent(inout) :: context
    end function

    integer function keel_vector_callback(x, values, context)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(inout) :: values(:)
      class(*), intent(inout) :: context
    end function

    integer function keel_matrix_callback(x, values, context)
      import
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(inout) :: values(:, :)
      class(*), intent(inout) :: context
    end function

    integer function keel_hessian_callback(x, objective_weight, y, values, context)
      import
      real(c_double), intent(in) :: x(:), objective_weight, y(:)
      real(c_double), intent(inout) :: values(:, :)
      class(*), intent(inout) :: context
    end function

    integer function keel_sparse_hessian_callback(x, objective_weight, y, values, context)
      import
      real(c_double), intent(in) :: x(:), objective_weight, y(:)
      real(c_double), intent(inout) :: values(:)
      class(*), intent(inout) :: context
    end function

    integer function keel_hessian_product_callback(x, objective_weight, y, v, product, context)
      import
      real(c_double), intent(in) :: x(:), objective_weight, y(:), v(:)
      real(c_double), intent(inout) :: product(:)
      class(*), intent(inout) :: context
    end function
  end interface

  !> The data pointer of one C call that sets callbacks. It never changes, since a solve under way may still use it.
  type :: registration
    integer :: n = 0
    integer :: rows = 0 !< The size of the values, or of a Hessian's y.
    integer :: entries = 0 !< The size of a gradient or a pattern.
    procedure(keel_scalar_callback), pointer, nopass :: scalar => null()
    procedure(keel_vector_callback), pointer, nopass :: vector => null(), derivative => null()
    procedure(keel_matrix_callback), pointer, nopass :: matrix => null()
    procedure(keel_hessian_callback), pointer, nopass :: hessian => null()
    procedure(keel_sparse_hessian_callback), pointer, nopass :: sparse_hessian => null()
    procedure(keel_hessian_product_callback), pointer, nopass :: hessian_product => null()
    class(*), pointer :: context => null()
    integer :: no_context = 0 !< Stands in for a context that was not given.
    type(registration), pointer :: previous => null()
  end type

contains

  ! These are recursive because a callback may run another solver.

  recursive integer(c_int) function call_scalar(x, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(out) :: out
    type(c_ptr), value :: data
    type(registration), pointer :: user
    call c_f_pointer(data, user)
    call_scalar = user%scalar(x(:user%n), out, user%context)
  end function

  recursive integer(c_int) function call_vector(x, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(inout) :: out(*)
    type(c_ptr), value :: data
    type(registration), pointer :: user
    call c_f_pointer(data, user)
    call_vector = user%vector(x(:user%n), out(:user%rows), user%context)
  end function

  recursive integer(c_int) function call_derivative(x, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*)
    real(c_double), intent(inout), target :: out(*)
    type(c_ptr), value :: data
    type(registration), pointer :: user
    real(c_double), pointer :: matrix(:, :)
    call c_f_pointer(data, user)
    if (associated(user%matrix)) then
      matrix(1:user%rows, 1:user%n) => out(:int(user%rows, c_int64_t)*user%n)
      call_derivative = user%matrix(x(:user%n), matrix, user%context)
    else
      call_derivative = user%derivative(x(:user%n), out(:user%entries), user%context)
    end if
  end function

  recursive integer(c_int) function call_hessian(x, weight, y, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*), y(*)
    real(c_double), value :: weight
    real(c_double), intent(inout), target :: out(*)
    type(c_ptr), value :: data
    type(registration), pointer :: user
    real(c_double), pointer :: matrix(:, :)
    call c_f_pointer(data, user)
    if (associated(user%hessian)) then
      matrix(1:user%n, 1:user%n) => out(:int(user%n, c_int64_t)**2)
      call_hessian = user%hessian(x(:user%n), weight, y(:user%rows), matrix, user%context)
    else
      call_hessian = user%sparse_hessian(x(:user%n), weight, y(:user%rows), out(:user%entries), user%context)
    end if
  end function

  recursive integer(c_int) function call_hessian_product(x, weight, y, v, out, data) bind(c, name='')
    real(c_double), intent(in) :: x(*), y(*), v(*)
    real(c_double), value :: weight
    real(c_double), intent(inout) :: out(*)
    type(c_ptr), value :: data
    type(registration), pointer :: user
    call c_f_pointer(data, user)
    call_hessian_product = user%hessian_product(x(:user%n), weight, y(:user%rows), v(:user%n), out(:user%n), &
                                                user%context)
  end function
end module
