#pragma once

#include <keel/keel.h>

#include <vector>

#include "ipopt/statement.hpp"

namespace keel::ipopt {

/// The entries of a sparse matrix, counted from the statement's index base.
struct Triplets {
  std::vector<int> rows;
  std::vector<int> columns;
};

/// A statement's callbacks during one solve, as keel.h wants them. It keeps new_x and new_lambda true to their names.
/// Evaluations return a KEEL_EVAL_ code, and let no exception out.
class Callbacks {
 public:
  Callbacks(const Statement& statement, void* user_data) : statement_(statement), user_data_(user_data) {}

  /// These two throw Refusal.
  Triplets jacobian_pattern();
  /// The lower triangle.
  Triplets hessian_pattern();

  int objective(const double* x, double* out);
  int gradient(const double* x, double* out);
  int rows(const double* x, double* out);
  int jacobian(const double* x, double* out);
  int hessian(const double* x, double weight, const double* y, double* out);

  /// Runs a callback that returns a bool, and notes if it throws.
  template <typename Call>
  int outcome_of(Call call) {
    try {
      return call(user_data_) ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED;
    } catch (...) {
      has_thrown_ = true;
      return KEEL_EVAL_ABORT;
    }
  }

  [[nodiscard]] bool has_thrown() const { return has_thrown_; }
  /// Whether eval_h has returned false at several points and at none true, which ends the solve.
  [[nodiscard]] bool has_no_hessian() const;

 private:
  /// The latest values of an argument. A callback gets a copy, since Ipopt's interface lets it write there.
  class Argument {
   public:
    /// Whether they differ from the last ones, in any bit.
    bool renew(const double* values, int count);
    double* data() { return copy_.data(); }

   private:
    std::vector<double> last_;
    std::vector<double> copy_;
    bool is_set_ = false;
  };

  const Statement& statement_;
  void* user_data_;
  Argument x_;
  Argument y_;
  bool has_thrown_ = false;
  bool gave_hessian_ = false;
  int hessians_refused_ = 0;
};

}  // namespace keel::ipopt
