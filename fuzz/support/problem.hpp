#pragma once

#include <keel/keel.h>

#include <memory>

#include "support/statement.hpp"

namespace fuzz {

/// Formulas and faults of any size, and of any kind but a fit.
Statement read_statement(Input& input);
Statement read_fit(Input& input);

/// A keel_problem, with a statement that follows each call that Keel accepts. Any call may be made on any kind.
class Problem {
 public:
  explicit Problem(const Statement& formulas);

  [[nodiscard]] keel_problem* handle() const { return handle_.get(); }
  [[nodiscard]] std::shared_ptr<const Statement> statement() const { return statement_; }

  void set_index_base(int base);
  void set_objective(bool with_gradient);
  void set_maximize(bool maximize);
  void set_rows(bool with_jacobian);
  void set_function(bool with_jacobian);
  void set_hessian(bool given);
  void set_hessian_product(bool given);
  void set_thread_safe(bool safe);
  /// Sets the callbacks that its kind needs.
  void set_callbacks(bool with_gradient, bool with_jacobian, bool with_hessian);
  void set_jacobian_pattern();
  void set_function_pattern();
  void set_hessian_pattern(bool upper);
  void set_linear_rows();
  void set_names(bool given);
  void set_variable_bounds(Input& input);
  void set_row_bounds(Input& input);
  /// Gives Keel the bounds that the statement came with.
  void state_bounds();
  void set_sizes(Input& input);
  void set_pairs(Input& input);
  void set_weights(Input& input);
  void set_loss(Input& input);
  void set_convex_set(Input& input);
  /// Makes each call or leaves it out, in an order that a user might.
  void describe(Input& input);

 private:
  using PatternCall = keel_error (*)(keel_problem*, int64_t, const int32_t*, const int32_t*);
  using BoundsCall = keel_error (*)(keel_problem*, const double*, const double*);

  bool accepted(keel_error error);
  bool set_pattern(PatternCall call, const Entries& entries);
  void set_bounds(BoundsCall call, Input& input, Bounds& kept);

  std::unique_ptr<keel_problem, void (*)(keel_problem*)> handle_{nullptr, keel_problem_free};
  std::shared_ptr<Statement> statement_;
};

/// Requires a code that a mistake can earn, with a message that says why. True if there was no mistake.
bool is_ok(keel_error error, const char* message);

}  // namespace fuzz
