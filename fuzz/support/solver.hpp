#pragma once

#include <keel/keel.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "../../tests/support/lapack_host.hpp"
#include "support/callbacks.hpp"
#include "support/problem.hpp"

namespace fuzz {

struct Point {
  Values x;
  Values y;
  Values z;
};

/// The choices of an option, as keel_option_info lists them.
std::vector<std::string> choices_of(int32_t option);

bool same_bits(const Point& a, const Point& b);

/// A keel_solver. After each call it requires what keel.h promises.
class Solver {
 public:
  explicit Solver(const Problem& problem);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() { keel_solver_free(handle_); }

  [[nodiscard]] keel_solver* handle() const { return handle_; }
  [[nodiscard]] const char* message() const { return keel_solver_message(handle_); }
  [[nodiscard]] bool is_busy() const { return busy_; }
  [[nodiscard]] int64_t calls() const { return evaluations_ ? evaluations_->calls : 0; }
  /// As it was at the start of the latest solve.
  [[nodiscard]] const Statement& statement() const { return evaluations_ ? evaluations_->statement : *statement_; }
  [[nodiscard]] int index_base() const { return statement_->base; }
  [[nodiscard]] bool was_lied_to() const { return evaluations_ && evaluations_->lied; }
  [[nodiscard]] bool has_converged() const { return status_ == KEEL_SOLVED || status_ == KEEL_ACCEPTABLE; }
  [[nodiscard]] int64_t iterations() const;
  [[nodiscard]] Point point() const;
  [[nodiscard]] Values error_estimates() const;
  [[nodiscard]] std::string option(const char* name) const;

  /// Takes the outcome of a call that sets options. True if it succeeded.
  bool note_option(keel_error error);
  void set_option(const char* name, const char* value);
  /// Any option, to a value that may be invalid. No time limit but 0 is set, so that each run is the same.
  void set_option(Input& input);
  void set_start(Input& input);
  /// Any part may be empty.
  void set_start(const Point& start);
  void set_log(bool given);
  void set_monitor(bool given);
  void set_linear_solver(bool given);
  void interrupt();

  keel_status iterate() { return run(keel_solver_iterate); }
  keel_status solve() { return run(keel_solver_solve); }
  /// Reads every figure and diagnosis.
  void read_all();
  /// Makes a call that may evaluate the problem as it was last solved, and must leave the result. True if it succeeded.
  bool query(const std::function<keel_error()>& call);
  /// The number of wrong entries, or -1 if the check was refused.
  int64_t check_derivatives();

  /// Runs inside each evaluation, log line and call of the monitor.
  std::function<void()> during_callback;
  /// Runs inside the monitor, and true asks to stop.
  std::function<bool()> wants_to_stop;

 private:
  [[nodiscard]] double number(const char* option_name) const;
  keel_status run(keel_status (*how_far)(keel_solver*));
  void begin_solve();
  void check_ending(keel_status status) const;
  void check_error_estimates() const;
  void check_objective(const Point& at) const;

  keel_solver* handle_ = nullptr;
  LapackHost host_;
  std::shared_ptr<const Statement> statement_;
  std::optional<Evaluations> evaluations_;  ///< Of the latest solve.
  keel_status status_ = KEEL_RUNNING;
  double most_iterations_ = 0;  ///< The highest max_iterations during the present call.
  bool busy_ = false;
  bool under_way_ = false;
  bool settings_changed_ = true;  ///< Since the latest ending.
  bool asked_to_stop_ = false;
};

}  // namespace fuzz
