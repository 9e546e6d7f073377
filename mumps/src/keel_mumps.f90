!> Solves with the factorizations spread over the ranks of an MPI communicator. See keel/mumps.h.
module keel_mumps
  use, intrinsic :: iso_c_binding
  use keel_constants, only: KEEL_OK, KEEL_INVALID_PROBLEM
  use keel_solvers, only: keel_solver, begin_run, end_run
  use keel_support, only: from_c
  implicit none
  private
  public :: keel_mumps_solve, keel_mumps_control

  !> ICNTL(index) = value.
  type :: keel_mumps_control
    integer :: index, value
  end type

  interface
    integer(c_int) function c_create(mumps) bind(c, name='keel_mumps_create')
      import
      type(c_ptr), intent(out) :: mumps
    end function

    subroutine c_free(mumps) bind(c, name='keel_mumps_free')
      import
      type(c_ptr), value :: mumps
    end subroutine

    type(c_ptr) function c_message(mumps) bind(c, name='keel_mumps_message')
      import
      type(c_ptr), value :: mumps
    end function

    integer(c_int) function c_set_control(mumps, index, value) bind(c, name='keel_mumps_set_control')
      import
      type(c_ptr), value :: mumps
      integer(c_int32_t), value :: index, value
    end function

    integer(c_int) function c_solve(mumps, solver, communicator) bind(c, name='keel_mumps_solve_f')
      import
      type(c_ptr), value :: mumps, solver
      integer(c_int), value :: communicator
    end function
  end interface

contains

  !> Every rank calls it, and gets the status. Only rank 0 need have created its solver. With mpi_f08, pass the
  !! communicator's MPI_VAL. A control that is refused on rank 0 makes the status KEEL_INVALID_PROBLEM.
  integer function keel_mumps_solve(solver, communicator, controls, message) result(status)
    type(keel_solver), intent(inout) :: solver
    integer, intent(in) :: communicator
    type(keel_mumps_control), intent(in), optional :: controls(:)
    character(:), allocatable, intent(out), optional :: message
    character(:), allocatable :: refusal, text
    type(c_ptr) :: mumps, handle
    if (c_create(mumps) /= KEEL_OK) mumps = c_null_ptr
    if (present(controls)) call set_controls(mumps, controls, refusal)
    handle = begin_run(solver)
    ! Even then the call is made, since the other ranks wait for it.
    if (allocated(refusal)) handle = c_null_ptr
    status = c_solve(mumps, handle, communicator)
    call end_run(solver)
    call from_c(c_message(mumps), text)
    if (allocated(refusal) .and. status == KEEL_INVALID_PROBLEM) text = refusal
    if (present(message)) message = text
    call c_free(mumps)
  end function

  subroutine set_controls(mumps, controls, refusal)
    type(c_ptr), intent(in) :: mumps
    type(keel_mumps_control), intent(in) :: controls(:)
    character(:), allocatable, intent(out) :: refusal
    integer :: k
    do k = 1, size(controls)
      if (c_set_control(mumps, controls(k)%index, controls(k)%value) == KEEL_OK) cycle
      call from_c(c_message(mumps), refusal)
      return
    end do
  end subroutine
end module
