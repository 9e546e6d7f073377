!> A host's linear solver, and the callbacks of the least |x|^2 / 2 with x1 x2^2 = 2.
module large_fixtures
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use fixtures, only: counted
  use keel
  implicit none

  integer :: analysed = 0, released = 0
  real(dp) :: latest(3) = 0 !< The x and the rows' joint multiplier of the latest product.

  !> LDL' without pivoting, which the regularized matrices of a convex problem allow.
  type, extends(keel_linear_solver) :: plain_ldl
    integer :: factorizations_left = huge(0)
    integer, allocatable :: rows(:), columns(:)
    real(dp), allocatable :: a(:, :)
  contains
    procedure :: analyse, factor, solve, release
  end type

contains

  integer function analyse(self, order, rows, columns) result(code)
    class(plain_ldl), intent(inout) :: self
    integer, intent(in) :: order, rows(:), columns(:)
    self%rows = rows
    self%columns = columns
    allocate (self%a(order, order))
    code = merge(0, 1, minval(columns) == 1 .and. maxval(rows) == order)
    analysed = analysed + 1
  end function

  integer function factor(self, values, pivot_threshold, negative, zero) result(code)
    class(plain_ldl), intent(inout) :: self
    real(dp), intent(in) :: values(:), pivot_threshold
    integer, intent(out) :: negative, zero
    integer :: j, k
    self%a = 0
    do k = 1, size(values)
      self%a(self%rows(k), self%columns(k)) = values(k)
    end do
    negative = 0
    zero = 0
    do k = 1, size(self%a, 1)
      if (abs(self%a(k, k)) < 1e-24_dp) zero = 1
      if (zero > 0) exit
      if (self%a(k, k) < 0) negative = negative + 1
      do j = k + 1, size(self%a, 1)
        self%a(j:, j) = self%a(j:, j) - self%a(j:, k)*self%a(j, k)/self%a(k, k)
      end do
      self%a(k + 1:, k) = self%a(k + 1:, k)/self%a(k, k)
    end do
    self%factorizations_left = self%factorizations_left - 1
    code = merge(0, 1, self%factorizations_left >= 0 .and. pivot_threshold > 0)
    if (code /= 0) self%reason = 'it is worn out'
  end function

  integer function solve(self, b) result(code)
    class(plain_ldl), intent(inout) :: self
    real(dp), intent(inout) :: b(:, :)
    integer :: k
    do k = 1, size(b, 1)
      b(k, :) = b(k, :) - matmul(self%a(k, :k - 1), b(:k - 1, :))
    end do
    do k = size(b, 1), 1, -1
      b(k, :) = b(k, :)/self%a(k, k) - matmul(self%a(k + 1:, k), b(k + 1:, :))
    end do
    code = 0
  end function

  subroutine release(self)
    class(plain_ldl), intent(inout) :: self
    if (allocated(self%a)) released = released + 1
  end subroutine

  !> Of the rows `repeated`.
  integer function repeated_product(x, weight, y, v, product, context) result(status)
    real(dp), intent(in) :: x(:), weight, y(:), v(:)
    real(dp), intent(inout) :: product(:)
    class(*), intent(inout) :: context
    product = weight*v + 2*sum([1, 2, 3]*y)*[x(2)*v(2), x(2)*v(1) + x(1)*v(2)]
    latest = [x, sum([1, 2, 3]*y)/weight]
    status = counted(context)
  end function
end module

!> By Lagrange's conditions, the solution is x = (1, sqrt 2).
program test_large
  use checks
  use fixtures
  use large_fixtures
  implicit none
  type(keel_problem) :: problem

  call problem%create_program(2, 3)
  call problem%set_objective(half_square, identity)
  call problem%set_constraints(repeated, repeated_jacobian)
  call solver%create(problem)
  call solver%set_start([1.2_dp, 1.6_dp])
  call own_linear_solver()
  call hessian_as_product()
  call differences_on_threads()
  call solver%free()
  call problem%free()
  call finish_checks()

contains

  function solution(what) result(x)
    character(*), intent(in) :: what
    real(dp) :: x(2)
    call expect(solver%solve() == KEEL_SOLVED, 'it is solved '//what)
    call solver%get_x(x)
    call expect(all(abs(x - [1.0_dp, sqrt(2.0_dp)]) < 1e-6_dp), 'the solution is right '//what)
  end function

  subroutine own_linear_solver()
    real(dp) :: x(2)
    integer :: stat
    type(plain_ldl) :: ldl ! Flang 19 crashes on this type's constructor.
    call solver%set_linear_solver(ldl)
    x = solution('with a linear solver of the host')
    call expect(analysed > 0 .and. released == analysed, 'each system is released')

    call solver%set_start([1.2_dp, 1.6_dp])
    call expect(solver%iterate() == KEEL_RUNNING, 'a solve is under way')
    ldl%factorizations_left = 0
    call solver%set_linear_solver(ldl, stat)
    call expect(stat == KEEL_ERROR_WRONG_STATE, 'the linear solver stays during a solve')
    x = solution('after that refusal')

    ldl%factorizations_left = 1
    call solver%set_linear_solver(ldl)
    call expect(solver%solve() == KEEL_LINEAR_SOLVER_FAILED, 'a failure ends the solve')
    call expect(index(solver%message(), 'it is worn out') > 0, 'the message has the reason')
    call expect(released == analysed, 'each system is released after a failure')
    call solver%set_linear_solver()
    x = solution("with Keel's own linear solver again")
  end subroutine

  subroutine hessian_as_product()
    type(tally), target :: products
    real(dp) :: x(2)
    call problem%set_hessian_product(repeated_product, products)
    x = solution("with the Hessian's product")
    call expect(products%calls > 0 .and. all(abs(latest - [x, -0.5_dp]) < 1e-2_dp), 'the product gets its arguments')
    products%calls = 0
    call problem%set_hessian_product()
    x = solution('without it again')
    call expect(products%calls == 0, 'the product is removed')
  end subroutine

  subroutine differences_on_threads()
    real(dp) :: serial(2), parallel(2)
    call problem%set_objective(half_square)
    call problem%set_constraints(repeated)
    serial = solution('by differences')
    call problem%set_thread_safe(.true.)
    call solver%set_option('threads', 2)
    parallel = solution('by differences on threads')
    call expect(all(abs(parallel - serial) <= 0), 'threads leave the bits')
  end subroutine
end program
