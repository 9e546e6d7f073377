#include "linalg/team.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

#include <cfenv>

namespace keel {

#ifdef _OPENMP

namespace {

/// Unwinds a task after another has failed.
struct Abandoned : std::exception {};

}  // namespace

int Team::member() const { return running_ ? omp_get_thread_num() : 0; }

void Team::share(Index count, const AnyTask& task) {
  if (running_) return share_with_idle_threads(count, task);
  std::fenv_t callers_rounding;
  std::fegetenv(&callers_rounding);
  std::atomic<Index> next = 0;
  running_ = true;
#pragma omp parallel num_threads(size())
  {
    std::fenv_t own_rounding;
    std::fegetenv(&own_rounding);
    std::fesetenv(&callers_rounding);
    for (Index k = next++; k < count; k = next++) attempt(task, k);
      // Here an idle thread helps the others, so it keeps the caller's rounding until all are done.
#pragma omp barrier
    std::fesetenv(&own_rounding);
  }
  running_ = false;
  if (failed_.exchange(false)) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Team::share_with_idle_threads(Index count, const AnyTask& task) {
#pragma omp taskgroup
  for (Index k = 0; k < count; ++k) {
#pragma omp task shared(task) firstprivate(k)
    attempt(task, k);
  }
  if (failed_) throw Abandoned();
}

void Team::attempt(const AnyTask& task, Index k) noexcept {
  try {
    if (!failed_) task(k);
  } catch (...) {
    if (!failed_.exchange(true)) failure_ = std::current_exception();
  }
}

void Team::poll() {
  if (failed_) throw Abandoned();
  if (member() == 0) return execution_.poll();
  ask_caller_to_poll();
}

// The calling thread may have run out of tasks. It then takes such requests, and would not poll otherwise.
void Team::ask_caller_to_poll() {
#pragma omp task
  if (member() == 0) attempt([this](Index /*k*/) { execution_.poll(); }, 0);
}

#else

int Team::member() const { return 0; }

void Team::share(Index count, const AnyTask& task) {
  for (Index k = 0; k < count; ++k) task(k);
}

void Team::poll() { execution_.poll(); }

#endif

}  // namespace keel
