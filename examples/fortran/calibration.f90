!> A simulation that calibrates itself. In a stirred tank, fed with A, the reactions A -> B -> C have two unknown rates.
!> At each time step a noisy measurement of A and B arrives, and the rates are fitted again to the latest few, starting
!> from the last fit. They are printed with their standard errors. Halfway through, the catalyst is poisoned and the
!> first rate drops.
!>
!> Build it with: gfortran calibration.f90 $(pkg-config --cflags --libs keel-fortran)
module reactor
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use keel
  implicit none

  real(dp), parameter :: flow = 0.3_dp, time_step = 0.25_dp, sensor_deviation = 2e-4_dp
  integer, parameter :: window = 6

  !> The concentrations of A and B over the latest time steps, oldest first.
  type :: history
    real(dp) :: measured(2, 0:window) = 0
  end type

contains

  pure function slope(state, rates)
    real(dp), intent(in) :: state(2), rates(2)
    real(dp) :: slope(2)
    slope = flow*([1, 0] - state) + [-rates(1)*state(1), rates(1)*state(1) - rates(2)*state(2)]
  end function

  !> The simulation: one time step by the classical Runge-Kutta method.
  pure function simulated(from, rates) result(state)
    real(dp), intent(in) :: from(2), rates(2)
    integer, parameter :: substeps = 10
    real(dp), parameter :: h = time_step/substeps
    real(dp) :: state(2), k1(2), k2(2), k3(2), k4(2)
    integer :: i
    state = from
    do i = 1, substeps
      k1 = slope(state, rates)
      k2 = slope(state + h/2*k1, rates)
      k3 = slope(state + h/2*k2, rates)
      k4 = slope(state + h*k3, rates)
      state = state + h/6*(k1 + 2*k2 + 2*k3 + k4)
    end do
  end function

  !> Stands in for the real tank: one time step of the equations' exact solution.
  pure function observed(from, rates) result(state)
    real(dp), intent(in) :: from(2), rates(2)
    real(dp) :: state(2), decay(2), steady(2), fading(2), carried
    decay = flow + rates
    steady = flow/decay(1)*[1.0_dp, rates(1)/decay(2)]
    fading = exp(-decay*time_step)
    carried = rates(1)*(from(1) - steady(1))/(decay(2) - decay(1))
    state = steady + (from - steady)*fading + [0.0_dp, carried*(fading(1) - fading(2))]
  end function

  !> Stands in for the sensors, whose errors are uniform. Park and Miller's generator makes every run the same.
  function sensed(state, seed)
    real(dp), intent(in) :: state(2)
    integer(int64), intent(inout) :: seed
    real(dp) :: sensed(2)
    integer(int64), parameter :: modulus = 2147483647
    integer :: i
    do i = 1, 2
      seed = mod(16807*seed, modulus)
      sensed(i) = state(i) + sensor_deviation*sqrt(12.0_dp)*(real(seed, dp)/modulus - 0.5_dp)
    end do
  end function

  !> The residuals: the errors of the simulation over the window. x holds the two rates and the state that the window
  !> starts from, which is fitted too because its measurement is no better than the others.
  integer function misfit(x, residuals, context) result(status)
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: residuals(:)
    class(*), intent(inout) :: context
    real(dp) :: state(2)
    integer :: i
    status = KEEL_EVAL_ABORT
    select type (context)
    type is (history)
      state = x(3:4)
      do i = 0, window
        if (i > 0) state = simulated(state, rates=x(1:2))
        residuals(2*i + 1:2*i + 2) = state - context%measured(:, i)
      end do
      status = KEEL_EVAL_OK
    end select
  end function
end module

program calibration
  use reactor
  implicit none
  integer, parameter :: steps = 24, poisoned_after = 12
  type(history), target :: recent
  type(keel_problem) :: problem
  type(keel_solver) :: solver
  real(dp) :: tank(2) = 0, true_rates(2), x(4), errors(4), deviation
  integer(int64) :: seed = 12345
  integer :: step, iterations
  logical :: window_spans_the_change

  call problem%create_least_squares(n=4, residuals=2*(window + 1), m=0)
  call problem%set_function(misfit, context=recent)
  call problem%set_variable_bounds(lower=[0.0_dp, 0.0_dp, -KEEL_INFINITY, -KEEL_INFINITY])
  call solver%create(problem)
  call solver%set_start([3.0_dp, 3.0_dp, 0.0_dp, 0.0_dp])

  print '(a)', ' time             rate 1             rate 2  deviation  iterations'
  recent%measured(:, window) = sensed(tank, seed)
  do step = 1, steps
    true_rates = [merge(1.2_dp, 0.8_dp, step <= poisoned_after), 0.5_dp]
    tank = observed(tank, true_rates)
    recent%measured = eoshift(recent%measured, 1, sensed(tank, seed), dim=2)
    if (step < window) cycle

    if (solver%solve() /= KEEL_SOLVED) error stop 'the fit failed'
    call solver%get('iterations', iterations)
    call solver%get('residual_deviation', deviation)
    call solver%get_x(x)
    call solver%get_standard_errors(errors)
    call solver%set_start([x(1:2), simulated(x(3:4), x(1:2))])

    print '(f5.2, 2(f8.4, " +/-", f7.4), es11.1, i12)', step*time_step, x(1), errors(1), x(2), errors(2), &
      deviation, iterations
    ! While the window spans the change no one rate explains it, and the deviation is far above the sensors'.
    window_spans_the_change = step > poisoned_after .and. step < poisoned_after + window
    if (window_spans_the_change .neqv. deviation > 2*sensor_deviation) error stop 'wrong deviation'
    if (window_spans_the_change) cycle
    if (any(abs(x(1:2) - true_rates) > 4*errors(1:2)) .or. any(errors(1:2) > 0.02_dp)) error stop 'wrong rates'
  end do
  call solver%free()
  call problem%free()
end program
