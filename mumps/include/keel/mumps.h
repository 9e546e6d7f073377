/** @file mumps.h
 * libkeel-mumps: runs a Keel solver with its factorizations spread over the ranks of an MPI communicator, by MUMPS.
 *
 * The problem, its callbacks and the iterates stay on rank 0. The other ranks hold their shares of the factors. The
 * library never initializes, finalizes or aborts MPI, and communicates only on a duplicate of the host's communicator,
 * which keeps the host's error handler. MUMPS is not safe for threads, so a process may run one such solve at a time.
 */
#ifndef KEEL_MUMPS_H
#define KEEL_MUMPS_H

#include <keel/keel.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The controls for MUMPS, and the message of the latest call. */
typedef struct keel_mumps keel_mumps;

/** Creates one, on this rank alone. On failure *out is NULL. */
KEEL_API keel_error keel_mumps_create(keel_mumps** out);

/** Frees one, or nothing if it is NULL. */
KEEL_API void keel_mumps_free(keel_mumps* mumps);

/** Why the latest call on it failed or why its solve ended, the same on every rank; or "". Valid until the next call.
 */
KEEL_API const char* keel_mumps_message(const keel_mumps* mumps);

/** Sets ICNTL(index) of MUMPS's manual for later solves. Rank 0's values hold for all ranks. The index may be 1 to 4
 * (output), 7, 28 or 29 (ordering), 14 or 23 (memory), 16 (OpenMP threads) or 22 (factors on disk). Keel's results
 * rest on the others. */
KEEL_API keel_error keel_mumps_set_control(keel_mumps* mumps, int32_t index, int32_t value);

/** Every rank of the communicator calls this. Rank 0 runs keel_solver_solve on a solver that has no solve under way,
 * and the others ignore theirs, which may be NULL. However the solve ends, every rank frees its factors and returns the
 * same status. The solver is left with Keel's own linear solver. mumps may be NULL, for the default controls. */
KEEL_API keel_status keel_mumps_solve(keel_mumps* mumps, keel_solver* solver, MPI_Comm communicator);

/** The same for Fortran's handle of a communicator. */
KEEL_API keel_status keel_mumps_solve_f(keel_mumps* mumps, keel_solver* solver, MPI_Fint communicator);

#ifdef __cplusplus
}
#endif

#endif
