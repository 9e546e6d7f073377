// One solve of a sparse control problem with every tenth equality repeated, as a row of a Markdown table. It has a
// process to itself, so that the peak memory is its own.
#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>

#include "support/control.hpp"

int main(int argc, char** argv) {
  const int steps = argc == 3 ? std::atoi(argv[2]) / 2 : 0;
  if (steps < 1) {
    std::fputs("usage: lagrange_sparse METHOD VARIABLES\n", stderr);
    return 2;
  }
  const ControlSession session({.steps = steps, .repeat_every = 10, .start_as_row = true}, argv[1]);
  const keel_status status = session.solve();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("| %s | %d | %s | %d | %.0e | %.1f | %ld |\n", argv[1], 2 * steps + 1, keel_status_name(status),
              static_cast<int>(session.integer("iterations")),
              std::abs(session.real("objective") - ControlSession::optimal_value()),
              static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                  1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
              usage.ru_maxrss / 1024);
  return status == KEEL_SOLVED || status == KEEL_ACCEPTABLE ? 0 : 1;
}
