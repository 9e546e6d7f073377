! The problem of heating.c: a plate is heated towards a target temperature, with the factorizations spread over MPI
! ranks. It is solved as it stands, and with every row stated twice.
!
!     mpifort heating.f90 $(pkg-config --cflags --libs keel-mumps-fortran) && mpirun -n 4 ./a.out
module heated_plate
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use keel
  implicit none

  integer, parameter :: side = 30, points = side**2 ! The variables are s at the inner points, and then u.
  real(dp), parameter :: cost = 1e-3_dp, pi = acos(-1.0_dp)

  type :: plate
    real(dp) :: goal(2*points) = 0, weights(2*points) = cost
    integer, allocatable :: rows(:), columns(:) ! The rows are linear, so these entries are all there is to them.
    real(dp), allocatable :: values(:)
  end type

contains

  integer function objective(x, f, context) result(code)
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f
    class(*), intent(inout) :: context
    select type (context)
    type is (plate)
      f = sum(context%weights*(x - context%goal)**2)/2
    end select
    code = KEEL_EVAL_OK
  end function

  integer function gradient(x, g, context) result(code)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: g(:)
    class(*), intent(inout) :: context
    select type (context)
    type is (plate)
      g = context%weights*(x - context%goal)
    end select
    code = KEEL_EVAL_OK
  end function

  integer function residuals(x, c, context) result(code)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: c(:)
    class(*), intent(inout) :: context
    integer :: k
    select type (context)
    type is (plate)
      do k = 1, size(context%values)
        c(context%rows(k)) = c(context%rows(k)) + context%values(k)*x(context%columns(k))
      end do
    end select
    code = KEEL_EVAL_OK
  end function

  subroutine add(model, row, column, value)
    type(plate), intent(inout) :: model
    integer, intent(in) :: row, column
    real(dp), intent(in) :: value
    model%rows = [model%rows, row]
    model%columns = [model%columns, column]
    model%values = [model%values, value]
  end subroutine

  !> The rows' Jacobian and the Hessian are left to differences, which are cheap on their patterns.
  subroutine make_solver(model, copies, solver)
    type(plate), intent(out), target :: model
    integer, intent(in) :: copies
    type(keel_solver), intent(inout) :: solver
    type(keel_problem) :: problem
    integer :: row, i, across, down
    allocate (model%rows(0), model%columns(0), model%values(0))
    model%weights(:points) = 1
    do row = 1, copies*points
      i = mod(row - 1, points) + 1
      across = mod(i - 1, side) + 1
      down = (i - 1)/side + 1
      model%goal(i) = sin(pi*across/(side + 1))*sin(pi*down/(side + 1))
      call add(model, row, i, 4.0_dp)
      call add(model, row, points + i, -1.0_dp/(side + 1)**2)
      if (across > 1) call add(model, row, i - 1, -1.0_dp)
      if (across < side) call add(model, row, i + 1, -1.0_dp)
      if (down > 1) call add(model, row, i - side, -1.0_dp)
      if (down < side) call add(model, row, i + side, -1.0_dp)
    end do
    call problem%create_program(2*points, copies*points)
    call problem%set_objective(objective, gradient, model)
    call problem%set_sparse_constraints(residuals, model%rows, model%columns, context=model)
    call problem%set_linear_rows([(row, row=1, copies*points)])
    call problem%set_sparse_hessian([(i, i=1, 2*points)], [(i, i=1, 2*points)])
    call problem%set_variable_bounds(lower=[(merge(-KEEL_INFINITY, 0.0_dp, i <= points), i=1, 2*points)])
    call solver%create(problem)
    call solver%set_option('hessian', 'differences')
    call problem%free()
  end subroutine

  !> Compares the solver's answer with the exact one, and with that of Keel's own factorization.
  logical function is_right(solver, model)
    type(keel_solver), intent(inout) :: solver
    type(plate), intent(in) :: model
    real(dp), parameter :: lambda = 8*((side + 1)*sin(pi/2/(side + 1)))**2
    real(dp) :: x(2*points), serial(2*points), error, gap
    call solver%get_x(x)
    is_right = solver%solve() == KEEL_SOLVED
    call solver%get_x(serial)
    error = maxval(abs(x(:points) - model%goal(:points)/(1 + cost*lambda**2)))
    gap = maxval(abs(x(:points) - serial(:points)))
    print '(es9.1, " from the exact temperatures,", es8.1, " from the serial ones")', error, gap
    is_right = is_right .and. error < 1e-6_dp .and. gap < 1e-6_dp
  end function
end module

program heating
  use heated_plate
  use keel_mumps
  use mpi
  implicit none
  type(plate), target, save :: model
  type(keel_solver) :: solver
  character(:), allocatable :: message
  integer :: rank, copies, status, ierror
  logical :: right = .true.

  call MPI_Init(ierror)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, ierror)
  do copies = 1, 2
    if (rank == 0) call make_solver(model, copies, solver)
    status = keel_mumps_solve(solver, MPI_COMM_WORLD, message=message)
    if (status /= KEEL_SOLVED) right = .false.
    if (rank == 0) then
      print '(i0, " rows: ", a, ": ", a)', copies*points, keel_status_name(status), message
      if (.not. is_right(solver, model)) right = .false.
    end if
    call solver%free()
  end do
  call MPI_Finalize(ierror)
  if (.not. right) error stop 1
end program
