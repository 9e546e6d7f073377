#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include "linalg/host_ldl.hpp"
#include "solver/derivative_check.hpp"
#include "solver/solve.hpp"

namespace keel {

/// A problem that its handle and its solvers share. Each change gives it a new revision.
struct SharedProblem {
  Problem problem;
  Count revision = 0;
};

/// All that lasts from one solve to the next: options, start, callbacks, symbolic analyses and the latest result.
class Solver {
 public:
  explicit Solver(std::shared_ptr<const SharedProblem> problem);

  [[nodiscard]] const Problem& problem() const { return problem_->problem; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// `change` gets the options, and must leave them as they are if it throws.
  template <typename Change>
  void edit_options(Change change) {
    change(options_);
    wants_new_solve_ = true;
  }
  /// Drops a solve that is under way.
  void set_start(GivenStart start);
  void set_log(Log::Sink sink) { sink_ = std::move(sink); }
  void set_monitor(std::function<bool()> monitor) { monitor_ = std::move(monitor); }
  /// Throws InputError while a solve is under way.
  void set_linear_solver(const HostCallbacks& callbacks);
  /// Safe from any thread and from a signal handler.
  void interrupt() noexcept { interrupted_ = true; }

  /// After an ending it repeats that status, until the start, an option or the problem changes.
  Status iterate() noexcept;
  /// After an ending it always starts again.
  Status solve() noexcept;

  // These throw InputError.
  [[nodiscard]] std::vector<std::string> report() const;
  Vector residuals() const;
  const Covariance& covariance() const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] Count integer(std::string_view name) const;
  [[nodiscard]] Diagnosis& diagnosis() const;
  DerivativeReport check_derivatives();
  Sensitivity& sensitivity();

  [[nodiscard]] const Result& result() const { return result_; }
  /// Whether the caller is one of this solver's own callbacks.
  [[nodiscard]] bool is_busy() const { return busy_; }

 private:
  /// Runs `read` on the solve of a fit that has ended.
  template <typename Read>
  decltype(auto) read_fit(Read read) const;
  LinearSetup linear_setup();
  void begin();
  void log_derivative_check(const Problem& problem);
  void fail(Status status, const char* message) noexcept;
  void finish() noexcept;

  std::shared_ptr<const SharedProblem> problem_;
  Options options_;
  GivenStart start_;
  Log::Sink sink_;
  std::function<bool()> monitor_;
  std::atomic<bool> interrupted_ = false;
  HostSolver host_;  ///< Before all that holds a back end.
  AnalysisCache analyses_;
  CurvatureHistory history_;
  Result result_;

  std::optional<Log> log_;
  std::optional<Budget> budget_;
  std::unique_ptr<Solve> solve_;
  Count begun_revision_ = 0;     ///< Of the problem, when the latest solve began.
  bool wants_new_solve_ = true;  ///< Whether iterate() is to begin again, even if the problem is the same.
  bool running_ = false;         ///< Between a solve's first iteration and its ending.
  mutable bool busy_ = false;
};

}  // namespace keel
