/* The ranks of one solve. Rank 0 announces each call of Keel's linear solver, and all ranks then make it together. */
#ifndef KEEL_MUMPS_TEAM_H
#define KEEL_MUMPS_TEAM_H

#include <keel/keel.h>

#include "instance.h"

enum { MESSAGE_SIZE = 1024 };

/* Every rank calls it, with MESSAGE_SIZE bytes in message. Only rank 0's solver and controls count. */
keel_status team_solve(MPI_Comm communicator, keel_solver* solver, const controls* given, char* message);

#endif
