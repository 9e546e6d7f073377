#pragma once

#include <keel/keel.h>

#include <vector>

#include "ipopt/callbacks.hpp"
#include "ipopt/handles.hpp"
#include "ipopt/options.hpp"
#include "ipopt/statement.hpp"

namespace keel::ipopt {

/// A caller's arrays for a point. Any may be null.
struct PointArrays {
  double* x;
  double* g;
  double* y;
  double* z_lower;
  double* z_upper;
};

/// A caller's arrays for what GetIpoptCurrentViolations gives. Any may be null.
struct ViolationArrays {
  double* below_lower;
  double* above_upper;
  double* lower_products;
  double* upper_products;
  double* lagrangian_gradient;
  double* row_violations;
  double* row_products;
};

/// One call of IpoptSolve. The statement and the options must outlive it.
class Run {
 public:
  Run(const Statement& statement, const Options& options, void* user_data);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  /// Solves from the point, and overwrites it. If it cannot begin, it throws Refusal or, for an option,
  /// std::invalid_argument.
  ApplicationReturnStatus solve(const PointArrays& point, double* objective);

  /// Whether the intermediate callback is running. Only then is there an iterate to read.
  [[nodiscard]] bool is_paused() const { return is_paused_; }
  /// These are false if a function that they need is undefined, or is not given.
  bool read_point(const PointArrays& out);
  bool read_violations(const ViolationArrays& out);

 private:
  [[nodiscard]] bool uses_factors() const { return request_.user_scaling.value_or(false); }
  [[nodiscard]] bool maximizes() const;
  [[nodiscard]] std::string crossing() const;
  void describe();
  void describe_functions();
  void describe_sizes();
  void set_start(const PointArrays& point);
  int report_iteration();
  bool read_lagrangian_gradient(const PointArrays& at, double* out);
  [[nodiscard]] ApplicationReturnStatus translated(keel_status status, const std::vector<double>& g) const;
  void check(keel_error error) const;

  const Statement& statement_;
  const Options& options_;
  const Request& request_ = options_.request();
  Callbacks callbacks_;
  std::vector<double> x_lower_ = statement_.x_lower;
  std::vector<double> x_upper_ = statement_.x_upper;
  RowBounds rows_{statement_.g_lower, statement_.g_upper};
  Triplets jacobian_;
  ProblemHandle problem_;
  SolverHandle solver_;
  bool is_paused_ = false;
  bool was_stopped_ = false;
};

}  // namespace keel::ipopt
