/* One instance of MUMPS. Every rank calls each function together, and gets the same result. */
#ifndef KEEL_MUMPS_INSTANCE_H
#define KEEL_MUMPS_INSTANCE_H

#include <dmumps_c.h>
#include <mpi.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CONTROL_COUNT = 60 };

/* The entries of ICNTL that the host has set, counted from 0. */
typedef struct controls {
  int32_t is_set[CONTROL_COUNT];
  int32_t value[CONTROL_COUNT];
} controls;

/* INFOG(1), which is negative for an error, and INFOG(2). */
typedef struct outcome {
  int code;
  int detail;
} outcome;

/* A lower triangle, counted from 0. Only rank 0 has more than the order. */
typedef struct pattern {
  int32_t order;
  int64_t count;
  const int32_t* rows;
  const int32_t* columns;
} pattern;

typedef struct instance {
  DMUMPS_STRUC_C mumps;
  MPI_Comm communicator;
  bool leads; /* Whether this is rank 0. */
  int32_t negative;
  int32_t zero;
} instance;

/* MUMPS's own error for memory that ran out, if it did on any rank. */
outcome agree_on_memory(bool has_memory, MPI_Comm communicator);

/* `self` arrives zeroed. After an error there is nothing to close. */
outcome instance_open(instance* self, MPI_Comm communicator, const controls* given, const pattern* entries);
/* Sets `negative` and `zero`. Only rank 0's arguments count, here and below. */
outcome instance_factor(instance* self, const double* values, double pivot_threshold);
outcome instance_solve(instance* self, int32_t count, double* b);
void instance_close(instance* self);

/* This alone is for one rank. */
void describe(outcome error, char* text, size_t size);

#endif
