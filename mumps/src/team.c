#define _POSIX_C_SOURCE 200809L
#include "team.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef enum task { OPEN, FACTOR, SOLVE, CLOSE, LEAVE } task;

/* What rank 0 announces. */
typedef struct command {
  int64_t task;
  int64_t system; /* Its number. */
  int64_t order;
} command;

typedef struct numbered {
  struct numbered* next;
  int64_t number;
  instance instance;
} numbered;

typedef struct team {
  MPI_Comm communicator;
  controls controls;
  numbered* systems;
  int64_t opened;
  char reason[MESSAGE_SIZE];
} team;

/* MPI spins while it waits. A rank that is not needed soon sleeps instead, and leaves its core to rank 0's callbacks.
 */
static bool share(team* self, command* next) {
  enum { EAGER_TESTS = 1000, NAP_NANOSECONDS = 100000 };
  MPI_Request request;
  int done = 0;
  int code = MPI_Ibcast(next, sizeof *next / sizeof(int64_t), MPI_INT64_T, 0, self->communicator, &request);
  for (int64_t tests = 0; code == MPI_SUCCESS && !done; ++tests) {
    if (tests > EAGER_TESTS) nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    code = MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  }
  return code == MPI_SUCCESS; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test has completed the request. */
}

static numbered** link_to(team* self, int64_t number) {
  numbered** link = &self->systems;
  while ((*link)->number != number) link = &(*link)->next;
  return link;
}

/* The new system is the first in the list. */
static outcome open_system(team* self, int64_t number, const pattern* entries) {
  numbered* system = calloc(1, sizeof *system);
  outcome result = agree_on_memory(system != NULL, self->communicator);
  if (system == NULL) return result;
  if (result.code == 0) result = instance_open(&system->instance, self->communicator, &self->controls, entries);
  if (result.code < 0) {
    free(system);
    return result;
  }
  system->number = number;
  system->next = self->systems;
  self->systems = system;
  return result;
}

static void close_system(team* self, int64_t number) {
  numbered** link = link_to(self, number);
  numbered* system = *link;
  *link = system->next;
  instance_close(&system->instance);
  free(system);
}

/* ---- Rank 0: the linear solver that Keel sees ---- */

static int report(team* self, outcome result, const char** reason) {
  if (result.code >= 0) return 0;
  describe(result, self->reason, sizeof self->reason);
  *reason = self->reason;
  return result.code;
}

static int report_silence(const char** reason) {
  *reason = "MPI could not reach the other ranks";
  return 1;
}

static int analyse(int32_t order, int64_t count, const int32_t* rows, const int32_t* columns, void** system,
                   const char** reason, void* data) {
  team* self = data;
  if (!share(self, &(command){OPEN, ++self->opened, order})) return report_silence(reason);
  const outcome result = open_system(self, self->opened, &(pattern){order, count, rows, columns});
  *system = self->systems;
  return report(self, result, reason);
}

static int factor(void* system, const double* values, double pivot_threshold, int32_t* negative, int32_t* zero,
                  const char** reason, void* data) {
  numbered* known = system;
  if (!share(data, &(command){.task = FACTOR, .system = known->number})) return report_silence(reason);
  const outcome result = instance_factor(&known->instance, values, pivot_threshold);
  *negative = known->instance.negative;
  *zero = known->instance.zero;
  return report(data, result, reason);
}

static int solve(void* system, int32_t count, double* b, const char** reason, void* data) {
  numbered* known = system;
  if (!share(data, &(command){.task = SOLVE, .system = known->number})) return report_silence(reason);
  return report(data, instance_solve(&known->instance, count, b), reason);
}

static void release(void* system, void* data) {
  const numbered* known = system;
  if (share(data, &(command){.task = CLOSE, .system = known->number})) close_system(data, known->number);
}

/* Keel has released every system by the time that a solve ends. */
static keel_status lead(team* self, keel_solver* solver, char* message) {
  keel_status status = KEEL_INVALID_PROBLEM;
  const bool is_ready = keel_solver_set_linear_solver(solver, analyse, factor, solve, release, self) == KEEL_OK;
  if (is_ready) status = keel_solver_solve(solver);
  snprintf(message, MESSAGE_SIZE, "%s", solver == NULL ? "solver is NULL on rank 0" : keel_solver_message(solver));
  if (is_ready) keel_solver_set_linear_solver(solver, NULL, NULL, NULL, NULL, NULL);
  share(self, &(command){.task = LEAVE});
  return status;
}

/* ---- The other ranks. Rank 0 hears of their errors through MUMPS. ---- */

static void follow(team* self) {
  for (command next = {.task = LEAVE}; share(self, &next) && next.task != LEAVE;) {
    if (next.task == OPEN) open_system(self, next.system, &(pattern){.order = (int32_t)next.order});
    if (next.task == FACTOR) instance_factor(&(*link_to(self, next.system))->instance, NULL, 0);
    if (next.task == SOLVE) instance_solve(&(*link_to(self, next.system))->instance, 0, NULL);
    if (next.task == CLOSE) close_system(self, next.system);
  }
}

static bool broadcast(team* self, void* bytes, int size) {
  return MPI_Bcast(bytes, size, MPI_BYTE, 0, self->communicator) == MPI_SUCCESS;
}

keel_status team_solve(MPI_Comm communicator, keel_solver* solver, const controls* given, char* message) {
  team self = {.communicator = MPI_COMM_NULL, .controls = *given};
  keel_status status = KEEL_LINEAR_SOLVER_FAILED;
  int rank = 0;
  bool is_connected = MPI_Comm_dup(communicator, &self.communicator) == MPI_SUCCESS &&
                      MPI_Comm_rank(self.communicator, &rank) == MPI_SUCCESS &&
                      broadcast(&self, &self.controls, sizeof self.controls);
  if (is_connected && rank == 0) status = lead(&self, solver, message);
  if (is_connected && rank != 0) follow(&self);
  is_connected = is_connected && broadcast(&self, &status, sizeof status) && broadcast(&self, message, MESSAGE_SIZE);
  if (self.communicator != MPI_COMM_NULL) MPI_Comm_free(&self.communicator);
  if (is_connected) return status;
  snprintf(message, MESSAGE_SIZE, "MPI could not reach the other ranks");
  return KEEL_LINEAR_SOLVER_FAILED;
}
