#include "instance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "deep_stack.h"

/* Numbered as in MUMPS's manual. */
#define ICNTL(index) icntl[(index)-1]
#define CNTL(index) cntl[(index)-1]
#define INFOG(index) infog[(index)-1]
#define RINFOG(index) rinfog[(index)-1]

enum { INITIALIZE = -1, TERMINATE = -2, ANALYSE = 1, FACTOR = 2, SOLVE = 3 };
enum { SINGULAR = -10, NO_MEMORY = -13 };

/* ICNTL(14): the workspace beyond the analysis's estimate, in percent. */
enum { LEAST_RAISED_MARGIN = 20, MOST_MARGIN = 1 << 20 };

/* ICNTL(7). QAMD is quick, even with dense rows. */
enum { AMF = 2, QAMD = 6, AUTOMATIC = 7 };

static const double zero_pivot = 1e-24;
/* A factorization is worth a search for a better ordering if it takes this many operations for each row. */
static const double costly = 3e4;

static outcome latest_outcome(const instance* self) { return (outcome){self->mumps.INFOG(1), self->mumps.INFOG(2)}; }

static outcome run(instance* self, int job) {
  self->mumps.job = job;
  dmumps_c(&self->mumps);
  return latest_outcome(self);
}

/* The errors that a larger ICNTL(14) cures. Pivots that are delayed make fronts larger than the analysis foresaw. */
static bool lacks_workspace(int code) {
  return code == -8 || code == -9 || code == -11 || code == -14 || code == -17 || code == -20;
}

/* The margin stays raised, since the next matrix will be much the same. */
static bool raise_workspace(instance* self, outcome latest) {
  MUMPS_INT* margin = &self->mumps.ICNTL(14);
  if (!lacks_workspace(latest.code) || *margin >= MOST_MARGIN) return false;
  *margin = *margin < LEAST_RAISED_MARGIN ? LEAST_RAISED_MARGIN : 2 * *margin;
  return true;
}

static void set_controls(DMUMPS_STRUC_C* mumps, const controls* given) {
  mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = mumps->ICNTL(4) = 0; /* No output. */
  mumps->ICNTL(6) = 0;  /* The analysis has no values to permute by, */
  mumps->ICNTL(12) = 1; /* or to pair pivots by. */
  mumps->ICNTL(8) = 0;  /* Keel has equilibrated the matrix, and refines the solutions. */
  mumps->ICNTL(13) = 1; /* ScaLAPACK would leave the last front out of the count of negative pivots. */
  mumps->ICNTL(24) = 1; /* Count null pivots, by an absolute threshold. */
  mumps->CNTL(3) = -zero_pivot;
  for (int k = 0; k < CONTROL_COUNT; ++k) {
    if (given->is_set[k]) mumps->icntl[k] = given->value[k];
  }
}

static bool copy_pattern(DMUMPS_STRUC_C* mumps, const pattern* entries) {
  mumps->n = entries->order;
  mumps->nnz = entries->count;
  mumps->irn = calloc(entries->count, sizeof *mumps->irn);
  mumps->jcn = calloc(entries->count, sizeof *mumps->jcn);
  mumps->a = calloc(entries->count, sizeof *mumps->a);
  if (mumps->irn == NULL || mumps->jcn == NULL || mumps->a == NULL) return false;
  for (int64_t k = 0; k < entries->count; ++k) {
    mumps->irn[k] = entries->rows[k] + 1;
    mumps->jcn[k] = entries->columns[k] + 1;
  }
  return true;
}

outcome agree_on_memory(bool has_memory, MPI_Comm communicator) {
  int all_have = has_memory;
  const bool agreed = MPI_Allreduce(MPI_IN_PLACE, &all_have, 1, MPI_INT, MPI_MIN, communicator) == MPI_SUCCESS;
  return (outcome){agreed && all_have ? 0 : NO_MEMORY, 0};
}

static void run_analysis(void* self) { run(self, ANALYSE); }

/* To share the elimination tree among ranks, rank 0 recurses through it, at 112 bytes a level in Debian's build. The
 * tree of a control problem is nearly as deep as its matrix is large, and would overflow the usual stack. Only the part
 * of this one that is used takes memory. */
static outcome analyse(instance* self) {
  enum { USUAL_STACK = 8 << 20, BYTES_PER_ROW = 512 };
  const size_t bytes = USUAL_STACK + (self->leads ? (size_t)BYTES_PER_ROW * self->mumps.n : 0);
  void* stack = malloc(bytes);
  outcome result = agree_on_memory(stack != NULL, self->communicator);
  if (result.code == 0) {
    call_on_stack(run_analysis, self, stack, bytes);
    result = latest_outcome(self);
  }
  free(stack);
  return result;
}

static outcome analyse_with(instance* self, int ordering) {
  self->mumps.ICNTL(7) = ordering;
  return analyse(self);
}

/* Without METIS or Scotch, MUMPS's own choice for a large matrix is PORD. That is slow on a long chain, and can
 * leave three times the operations on a grid. So the orderings are compared, by the operations that each foresees. */
static outcome analyse_with_best_ordering(instance* self, int32_t order) {
  static const int others[] = {AUTOMATIC, AMF};
  outcome result = analyse_with(self, QAMD);
  int best = QAMD;
  double least = self->mumps.RINFOG(1);
  if (result.code < 0 || least < costly * order) return result;
  for (size_t k = 0; k < sizeof others / sizeof *others; ++k) {
    result = analyse_with(self, others[k]);
    if (result.code < 0 || self->mumps.RINFOG(1) > least) continue;
    best = others[k];
    least = self->mumps.RINFOG(1);
  }
  return best == self->mumps.ICNTL(7) ? result : analyse_with(self, best);
}

outcome instance_open(instance* self, MPI_Comm communicator, const controls* given, const pattern* entries) {
  self->communicator = communicator;
  self->leads = entries->rows != NULL;
  self->mumps.comm_fortran = MPI_Comm_c2f(communicator);
  self->mumps.sym = 2; /* Indefinite. */
  self->mumps.par = 1; /* Rank 0 takes a share too. */
  outcome result = run(self, INITIALIZE);
  if (result.code < 0) return result;
  set_controls(&self->mumps, given);
  result = agree_on_memory(!self->leads || copy_pattern(&self->mumps, entries), communicator);
  const bool host_chose = given->is_set[7 - 1] || given->is_set[28 - 1];
  if (result.code == 0) result = host_chose ? analyse(self) : analyse_with_best_ordering(self, entries->order);
  if (result.code < 0) instance_close(self);
  return result;
}

static outcome factor_with_room(instance* self) {
  outcome result = run(self, FACTOR);
  while (raise_workspace(self, result)) result = run(self, FACTOR);
  return result;
}

outcome instance_factor(instance* self, const double* values, double pivot_threshold) {
  if (self->leads) memcpy(self->mumps.a, values, self->mumps.nnz * sizeof *values);
  self->mumps.CNTL(1) = pivot_threshold;
  const outcome result = factor_with_room(self);
  const bool gave_up = result.code == SINGULAR;
  self->negative = gave_up ? 0 : self->mumps.INFOG(12);
  self->zero = gave_up ? 1 : self->mumps.INFOG(28);
  return gave_up ? (outcome){0, 0} : result;
}

static outcome solve_copy(instance* self, const double* b, size_t bytes) {
  if (self->mumps.rhs != NULL) memcpy(self->mumps.rhs, b, bytes);
  return run(self, SOLVE);
}

/* The workspace is sized by the factorization, so a solve that lacks some needs new factors, and b as it was. */
outcome instance_solve(instance* self, int32_t count, double* b) {
  const size_t bytes = (size_t)count * self->mumps.n * sizeof *b;
  double* solution = self->leads ? malloc(bytes) : NULL;
  self->mumps.rhs = solution;
  self->mumps.nrhs = count;
  self->mumps.lrhs = self->mumps.n;
  outcome result = agree_on_memory(!self->leads || solution != NULL, self->communicator);
  if (result.code == 0) result = solve_copy(self, b, bytes);
  while (raise_workspace(self, result)) {
    result = factor_with_room(self);
    if (result.code >= 0) result = solve_copy(self, b, bytes);
  }
  if (solution != NULL && result.code >= 0) memcpy(b, solution, bytes);
  free(solution);
  self->mumps.rhs = NULL;
  return result;
}

void instance_close(instance* self) {
  void* const arrays[] = {self->mumps.irn, self->mumps.jcn, self->mumps.a};
  run(self, TERMINATE);
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; ++k) free(arrays[k]);
}

static const char* meaning_of(int code) {
  if (lacks_workspace(code)) return "its workspace stayed too small, however far ICNTL(14) was raised";
  switch (code) {
    case -5:
    case -7:
    case NO_MEMORY:
      return "memory ran out on some rank";
    case -19:
      return "it needs more memory than ICNTL(23) allows";
    case -38:
      return "this MUMPS has no parallel ordering, which ICNTL(28) asks for";
    case -50:
    case -51:
      return "the ordering failed; ICNTL(7) chooses another";
    case -90:
      return "it could not keep its factors on disk";
    default:
      return "see MUMPS's manual";
  }
}

void describe(outcome error, char* text, size_t size) {
  snprintf(text, size, "MUMPS gave INFOG(1) = %d and INFOG(2) = %d: %s", error.code, error.detail,
           meaning_of(error.code));
}
