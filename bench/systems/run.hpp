// One timed solve through the C API.
#pragma once

#include <keel/keel.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>
#include <vector>

/// Each as name=value.
using Options = std::vector<std::string>;

struct Run {
  keel_status status = KEEL_RUNNING;
  int iterations = 0;
  double residual = 0;
  double seconds = 0;  ///< Of processor time, which other load on the machine disturbs least.
};

inline double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

inline double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

inline void require(keel_error error) {
  if (error == KEEL_OK) return;
  std::fprintf(stderr, "%s\n", keel_error_message(error));
  std::exit(2);
}

/// The shortest wall time of a few runs, for work that is over in less than a tick of the processor's clock.
template <typename Work>
double least_seconds(Work work) {
  std::chrono::duration<double> least = std::chrono::hours(1);
  for (int run = 0; run < 5; ++run) {
    const auto begin = std::chrono::steady_clock::now();
    work();
    least = std::min<std::chrono::duration<double>>(least, std::chrono::steady_clock::now() - begin);
  }
  return least.count();
}

/// Frees the problem. The option verbosity turns the log on.
inline keel_solver* make_solver(keel_problem* problem, const Options& options) {
  keel_solver* solver = nullptr;
  require(keel_solver_create(problem, nullptr, &solver));
  keel_problem_free(problem);
  for (const std::string& option : options) {
    const std::string name = option.substr(0, option.find('='));
    require(keel_solver_set_option(solver, name.c_str(), option.substr(option.find('=') + 1).c_str()));
    const auto print = [](const char* line, void*) { std::fprintf(stderr, "%s\n", line); };
    if (name == "verbosity") require(keel_solver_set_log(solver, print, nullptr));
  }
  return solver;
}

/// Solves from x, into x, and frees the problem. It stops early at a residual below `enough`.
inline Run solve(keel_problem* problem, std::vector<double>& x, const Options& options, double enough = 0) {
  keel_solver* solver = make_solver(problem, options);
  const auto has_enough = [](const keel_solver* running, void* limit) {
    double residual = 0;
    require(keel_solver_get_real(running, "residual", &residual));
    return residual < *static_cast<double*>(limit) ? 1 : 0;
  };
  if (enough > 0) require(keel_solver_set_monitor(solver, has_enough, &enough));
  require(keel_solver_set_start(solver, x.data(), nullptr, nullptr));
  const double begin = cpu_seconds();
  Run run{keel_solver_solve(solver)};
  run.seconds = cpu_seconds() - begin;
  int64_t iterations = 0;
  require(keel_solver_get_integer(solver, "iterations", &iterations));
  run.iterations = static_cast<int>(iterations);
  require(keel_solver_get_real(solver, "residual", &run.residual));
  require(keel_solver_get_x(solver, x.data()));
  keel_solver_free(solver);
  return run;
}
