/* The handle, and the checks of arguments. */
#include <keel/mumps.h>
#include <stdio.h>
#include <stdlib.h>

#include "team.h"

struct keel_mumps {
  controls controls;
  char message[MESSAGE_SIZE];
};

keel_error keel_mumps_create(keel_mumps** out) {
  if (out == NULL) return KEEL_ERROR_NULL_ARGUMENT;
  *out = calloc(1, sizeof **out);
  return *out == NULL ? KEEL_ERROR_OUT_OF_MEMORY : KEEL_OK;
}

void keel_mumps_free(keel_mumps* mumps) { free(mumps); }

const char* keel_mumps_message(const keel_mumps* mumps) { return mumps == NULL ? "mumps is NULL" : mumps->message; }

static bool is_free_control(int32_t index) {
  static const int32_t allowed[] = {1, 2, 3, 4, 7, 14, 16, 22, 23, 28, 29};
  for (size_t k = 0; k < sizeof allowed / sizeof *allowed; ++k) {
    if (allowed[k] == index) return true;
  }
  return false;
}

keel_error keel_mumps_set_control(keel_mumps* mumps, int32_t index, int32_t value) {
  if (mumps == NULL) return KEEL_ERROR_NULL_ARGUMENT;
  if (!is_free_control(index)) {
    snprintf(mumps->message, MESSAGE_SIZE, "ICNTL(%d) cannot be set; 1 to 4, 7, 14, 16, 22, 23, 28 and 29 can", index);
    return KEEL_ERROR_INVALID_INDEX;
  }
  if (index == 7 && value == 1) {
    snprintf(mumps->message, MESSAGE_SIZE, "ICNTL(7) = 1 asks for the host's own ordering, which cannot be given");
    return KEEL_ERROR_INVALID_VALUE;
  }
  if (index > 4 && value < 0) {
    snprintf(mumps->message, MESSAGE_SIZE, "ICNTL(%d) is %d, but must not be negative", index, value);
    return KEEL_ERROR_INVALID_VALUE;
  }
  mumps->controls.is_set[index - 1] = 1;
  mumps->controls.value[index - 1] = value;
  mumps->message[0] = '\0';
  return KEEL_OK;
}

/* Any other call of MPI would abort the process unless this holds. */
static bool mpi_is_running(void) {
  int initialized = 0;
  int finalized = 0;
  MPI_Initialized(&initialized);
  MPI_Finalized(&finalized);
  return initialized && !finalized;
}

static const char* fault_of(MPI_Comm communicator) {
  int joins_two_groups = 0;
  if (!mpi_is_running()) return "MPI is not running: call this between MPI_Init and MPI_Finalize";
  if (communicator == MPI_COMM_NULL || MPI_Comm_test_inter(communicator, &joins_two_groups) != MPI_SUCCESS)
    return "the communicator is MPI_COMM_NULL or invalid";
  return joins_two_groups ? "the communicator is an intercommunicator" : NULL;
}

keel_status keel_mumps_solve(keel_mumps* mumps, keel_solver* solver, MPI_Comm communicator) {
  keel_mumps defaults = {0};
  if (mumps == NULL) mumps = &defaults;
  const char* fault = fault_of(communicator);
  if (fault == NULL) return team_solve(communicator, solver, &mumps->controls, mumps->message);
  snprintf(mumps->message, MESSAGE_SIZE, "%s", fault);
  return KEEL_INVALID_PROBLEM;
}

keel_status keel_mumps_solve_f(keel_mumps* mumps, keel_solver* solver, MPI_Fint communicator) {
  return keel_mumps_solve(mumps, solver, mpi_is_running() ? MPI_Comm_f2c(communicator) : MPI_COMM_NULL);
}
