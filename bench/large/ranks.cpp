// Runs bench/speed's driver for Keel over MPI, and prints each rank's peak memory. The linker sends the driver's main
// and its keel_solver_solve here. Only rank 0 makes the problem.
#include <keel/mumps.h>
#include <sys/resource.h>

#include <cstdio>
#include <vector>

namespace {

/// Gives every rank what rank 0 says.
bool is_solve_next(bool is_next) {
  MPI_Bcast(&is_next, 1, MPI_C_BOOL, 0, MPI_COMM_WORLD);
  return is_next;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int __real_main(int argc, char** argv);

extern "C" keel_status __wrap_keel_solver_solve(keel_solver* solver) {
  is_solve_next(true);
  return keel_mumps_solve(nullptr, solver, MPI_COMM_WORLD);
}

extern "C" int __wrap_main(int argc, char** argv) {
  int rank = 0;
  int ranks = 0;
  int code = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (rank == 0) code = __real_main(argc, argv);
  while (is_solve_next(false)) keel_mumps_solve(nullptr, nullptr, MPI_COMM_WORLD);

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const long peak = usage.ru_maxrss / 1024;
  std::vector<long> peaks(ranks);
  MPI_Gather(&peak, 1, MPI_LONG, peaks.data(), 1, MPI_LONG, 0, MPI_COMM_WORLD);
  for (int k = 0; rank == 0 && k < ranks; ++k) std::printf("rank_peak_mib\t%ld\n", peaks[k]);
  MPI_Finalize();
  return code;
}
// NOLINTEND(readability-identifier-naming)
