#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {

/// The clock, the count of work, the threads and the interruption flag of one solve.
class Budget {
 public:
  static constexpr double kNoTimeLimit = 1e20;
  static constexpr std::int64_t kNoEvaluationLimit = INT64_MAX;

  /// The references are watched, not copied.
  explicit Budget(std::atomic<bool>& interrupted, const double& max_seconds = kNoTimeLimit,
                  const std::int64_t& max_evaluations = kNoEvaluationLimit, int threads = 1)
      : max_seconds_(max_seconds), max_evaluations_(max_evaluations), interrupted_(interrupted), threads_(threads) {}

  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// From now on check() may throw. Until then the start is being evaluated, so that every ending has a point to
  /// report.
  void enforce() { enforced_ = true; }
  /// Once the ending is decided.
  void release() { enforced_ = false; }

  /// For what the user asks once the solve has ended.
  void lift_evaluation_limit() { limits_evaluations_ = false; }

  /// Throws Stop when the time is up or an interruption was requested, which it then clears.
  void check() {
    if (!enforced_) return;
    if (interrupted_.load(std::memory_order_relaxed) && interrupted_.exchange(false)) {
      throw Stop(Stop::Cause::interrupted, "an interruption was requested");
    }
    if (max_seconds_ < kNoTimeLimit && seconds() >= max_seconds_) {
      throw Stop(Stop::Cause::time_limit, concat("the time limit was reached (max_seconds = ", max_seconds_, ")"));
    }
  }

  /// Throws Stop if a function that has been called so often may not be called again. This limit always holds.
  void check_evaluations(std::int64_t calls) const {
    if (allows_evaluation(calls)) return;
    throw Stop(Stop::Cause::evaluation_limit,
               concat("the evaluation limit was reached (max_evaluations = ", max_evaluations_, ")"));
  }
  [[nodiscard]] bool allows_evaluation(std::int64_t calls) const { return evaluations_left(calls) > 0; }
  [[nodiscard]] std::int64_t evaluations_left(std::int64_t calls) const {
    return limits_evaluations_ ? std::max<std::int64_t>(max_evaluations_ - calls, 0) : kNoEvaluationLimit;
  }

  /// check(), and counts one Newton step, be it an iteration or a step within a subproblem.
  void begin_step() {
    check();
    ++steps_;
  }
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  using Clock = std::chrono::steady_clock;

  const double& max_seconds_;
  const std::int64_t& max_evaluations_;
  std::atomic<bool>& interrupted_;
  int threads_;
  Clock::time_point start_ = Clock::now();
  std::int64_t steps_ = 0;
  bool enforced_ = false;
  bool limits_evaluations_ = true;
};

}  // namespace keel
