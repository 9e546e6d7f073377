// Times a fit whose residuals come from a slow simulation and have no Jacobian, on one thread and on several. The
// simulation computes, which needs idle cores to show a gain; or it mostly waits, as for another program or machine.
#include <keel/keel.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace {

constexpr int kZones = 64;
constexpr int kRepeats = 3;

using Zones = std::array<double, kZones>;

struct Simulation {
  const char* name;
  int time_steps;
  std::chrono::milliseconds wait;
  Zones measured{};
};

/// The temperatures along a rod after a unit of time, by Euler's method. Each zone has a source and radiates.
Zones simulate(const Simulation& how, const double* sources) {
  std::this_thread::sleep_for(how.wait);
  std::array<double, kZones + 2> now{};
  Zones next{};
  for (int step = 0; step < how.time_steps; ++step) {
    for (int j = 0; j < kZones; ++j) {
      const double t = now[j + 1];
      next[j] = t + (now[j] - 2 * t + now[j + 2] + sources[j] - t * t * t * t) / how.time_steps;
    }
    std::ranges::copy(next, now.begin() + 1);
  }
  return next;
}

int misfits(const double* sources, double* out, void* data) {
  const auto& how = *static_cast<const Simulation*>(data);
  std::ranges::transform(simulate(how, sources), how.measured, out, std::minus());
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

/// Prints a row of the table. False if the fit is not solved, or if the threads change it.
bool compare(Simulation how, int threads) {
  Zones truth;
  for (int j = 0; j < kZones; ++j) truth[j] = 2 + std::sin(j);
  how.measured = simulate(how, truth.data());
  keel_problem* problem = nullptr;
  keel_problem_create_least_squares(kZones, kZones, 0, &problem);
  keel_problem_set_function(problem, misfits, nullptr, &how);
  keel_problem_set_thread_safe(problem, 1);
  Run one;
  Run several;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    solve(problem, 1, one);
    solve(problem, threads, several);
  }
  keel_problem_free(problem);
  std::printf("| %s | %lld | %.2f | %.2f | %.2f |\n", how.name, static_cast<long long>(one.evaluations), one.seconds,
              several.seconds, one.seconds / several.seconds);
  return one.status == KEEL_SOLVED && one.sources == several.sources && one.evaluations == several.evaluations;
}

}  // namespace

int main(int argc, char** argv) {
  const int threads = argc == 2 ? std::atoi(argv[1]) : 0;
  if (threads < 1 || threads > 1024) return std::fputs("usage: large_differences THREADS, from 1 to 1024\n", stderr), 2;
  std::printf("| the callback | evaluations | seconds on 1 thread | on %d | gain |\n|---|---|---|---|---|\n", threads);
  using std::chrono::milliseconds;
  if (compare({"computes", 20'000, milliseconds(0)}, threads) && compare({"waits", 100, milliseconds(2)}, threads))
    return 0;
  return std::fputs("The fit was not solved, or the threads changed its bits.\n", stderr), 1;
}
