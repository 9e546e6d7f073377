// Times a fit whose residuals come from a slow simulation and have no Jacobian, on one thread and on several.
#include <keel/keel.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr int kZones = 64;
constexpr int kTimeSteps = 20'000;
constexpr int kRepeats = 3;

using Zones = std::array<double, kZones>;

/// The temperatures along a rod after a unit of time, by Euler's method. Each zone has a source and radiates.
Zones simulate(const double* sources) {
  std::array<double, kZones + 2> now{};
  Zones next{};
  for (int step = 0; step < kTimeSteps; ++step) {
    for (int j = 0; j < kZones; ++j) {
      const double t = now[j + 1];
      next[j] = t + (now[j] - 2 * t + now[j + 2] + sources[j] - t * t * t * t) / kTimeSteps;
    }
    std::ranges::copy(next, now.begin() + 1);
  }
  return next;
}

int misfits(const double* sources, double* out, void* measured) {
  std::ranges::transform(simulate(sources), *static_cast<const Zones*>(measured), out, std::minus());
  return KEEL_EVAL_OK;
}

struct Run {
  keel_status status = KEEL_RUNNING;
  Zones sources{};
  int64_t evaluations = 0;
  double seconds = INFINITY;
};

/// Keeps the shortest time.
void solve(keel_problem* problem, int threads, Run& run) {
  keel_solver* solver = nullptr;
  Zones start;
  start.fill(1);
  keel_solver_create(problem, nullptr, &solver);
  keel_solver_set_option_integer(solver, "threads", threads);
  keel_solver_set_start(solver, start.data(), nullptr, nullptr);
  const auto began = std::chrono::steady_clock::now();
  run.status = keel_solver_solve(solver);
  run.seconds = std::min(run.seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  keel_solver_get_x(solver, run.sources.data());
  keel_solver_get_integer(solver, "function_evaluations", &run.evaluations);
  keel_solver_free(solver);
}

}  // namespace

int main(int argc, char** argv) {
  const int threads = argc == 2 ? std::atoi(argv[1]) : 0;
  if (threads < 1 || threads > 1024) return std::fputs("usage: large_differences THREADS, from 1 to 1024\n", stderr), 2;
  Zones truth;
  for (int j = 0; j < kZones; ++j) truth[j] = 2 + std::sin(j);
  Zones measured = simulate(truth.data());
  keel_problem* problem = nullptr;
  keel_problem_create_least_squares(kZones, kZones, 0, &problem);
  keel_problem_set_function(problem, misfits, nullptr, &measured);
  keel_problem_set_thread_safe(problem, 1);
  Run one;
  Run several;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    solve(problem, 1, one);
    solve(problem, threads, several);
  }
  keel_problem_free(problem);
  const bool same = one.sources == several.sources && one.evaluations == several.evaluations;
  std::printf("%s with %lld evaluations: %.2f s on 1 thread, %.2f s on %d, %.2f times as fast, with %s bits\n",
              keel_status_name(one.status), static_cast<long long>(one.evaluations), one.seconds, several.seconds,
              threads, one.seconds / several.seconds, same ? "the same" : "OTHER");
  return same && one.status == KEEL_SOLVED ? 0 : 1;
}
