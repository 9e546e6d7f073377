! Generated from keel.i by bindings/generate. Do not edit.
module keel_constants
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  implicit none
  private :: c_double, c_int

  !> A bound of this size or more is no bound.
  real(c_double), parameter :: KEEL_INFINITY = 1e20_c_double
  integer(c_int), parameter :: KEEL_OK = 0
  !> A handle or a required pointer is NULL.
  integer(c_int), parameter :: KEEL_ERROR_NULL_ARGUMENT = 1
  !> A size or a count is negative or past its limit.
  integer(c_int), parameter :: KEEL_ERROR_INVALID_SIZE = 2
  !> An index is out of range.
  integer(c_int), parameter :: KEEL_ERROR_INVALID_INDEX = 3
  !> A value is NaN, out of range or in conflict with another.
  integer(c_int), parameter :: KEEL_ERROR_INVALID_VALUE = 4
  !> No option or figure has this name.
  integer(c_int), parameter :: KEEL_ERROR_UNKNOWN_NAME = 5
  !> The call does not apply to this handle, or not now.
  integer(c_int), parameter :: KEEL_ERROR_WRONG_STATE = 6
  !> A file cannot be read.
  integer(c_int), parameter :: KEEL_ERROR_FILE = 7
  !> Memory ran out.
  integer(c_int), parameter :: KEEL_ERROR_OUT_OF_MEMORY = 8
  !> A fault in Keel.
  integer(c_int), parameter :: KEEL_ERROR_INTERNAL = 9
  !> It has not ended.
  integer(c_int), parameter :: KEEL_RUNNING = -1
  !> The variables' estimated errors and the rows' violations meet the tolerance.
  integer(c_int), parameter :: KEEL_SOLVED = 0
  !> The point is nearly a solution, and Keel can do no better.
  integer(c_int), parameter :: KEEL_ACCEPTABLE = 1
  !> The point is a local minimizer of the violation, which is clearly not zero.
  integer(c_int), parameter :: KEEL_INFEASIBLE = 2
  !> The objective improves without bound along a ray of feasible points.
  integer(c_int), parameter :: KEEL_UNBOUNDED = 3
  !> No further progress is possible, and the point is no solution.
  integer(c_int), parameter :: KEEL_STALLED = 4
  !> The option max_iterations or max_evaluations ended it.
  integer(c_int), parameter :: KEEL_ITERATION_LIMIT = 5
  !> The option max_seconds ended it.
  integer(c_int), parameter :: KEEL_TIME_LIMIT = 6
  !> A callback or keel_solver_interrupt ended it.
  integer(c_int), parameter :: KEEL_INTERRUPTED = 7
  !> A function or first derivative is undefined at the start.
  integer(c_int), parameter :: KEEL_UNDEFINED_START = 8
  !> The problem is incomplete or does not suit the method, or the call is invalid.
  integer(c_int), parameter :: KEEL_INVALID_PROBLEM = 9
  !> Memory ran out.
  integer(c_int), parameter :: KEEL_OUT_OF_MEMORY = 10
  !> A fault in Keel, or an exception from a callback.
  integer(c_int), parameter :: KEEL_INTERNAL_ERROR = 11
  !> The solver that was given to keel_solver_set_linear_solver failed.
  integer(c_int), parameter :: KEEL_LINEAR_SOLVER_FAILED = 12
  integer(c_int), parameter :: KEEL_EVAL_OK = 0
  !> The solver steps back, as it does for a NaN or an infinity in the output.
  integer(c_int), parameter :: KEEL_EVAL_UNDEFINED = 1
  !> The solve ends with KEEL_INTERRUPTED.
  integer(c_int), parameter :: KEEL_EVAL_ABORT = -1
end module
