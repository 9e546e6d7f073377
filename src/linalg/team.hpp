// The threads of one factorization or solution. This is the only part of src/linalg that sees OpenMP.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <utility>

#include "linalg/ldl_backend.hpp"

namespace keel {

/// Runs tasks that do not depend on each other. Callers cut their work into tasks by the matrix alone, and no two tasks
/// add to the same number, so neither the count of threads nor the schedule can change a bit.
class Team {
 public:
  explicit Team(Execution execution = {}) : execution_(std::move(execution)) {}

  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] int size() const { return execution_.threads; }
  /// The number of the thread that asks, below size(). The thread that called the library has 0.
  [[nodiscard]] int member() const;

  /// Calls task(0) to task(count - 1). A task may do so in turn, and then idle threads help it.
  /// If one throws, the others end at their next poll, and its exception is thrown from here.
  template <typename Task>
  void for_each(Index count, const Task& task) {
    if (count > 1 && size() > 1) return share(count, std::cref(task));
    for (Index k = 0; k < count; ++k) task(k);
  }

  /// For a long task to call now and then, on any thread. Throws if the work is to end.
  void poll();

 private:
  using AnyTask = std::function<void(Index)>;

  void share(Index count, const AnyTask& task);
  void share_with_idle_threads(Index count, const AnyTask& task);
  void attempt(const AnyTask& task, Index k) noexcept;
  void ask_caller_to_poll();

  Execution execution_;
  bool running_ = false;  ///< Whether the threads have been started.
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;  ///< The first.
};

}  // namespace keel
