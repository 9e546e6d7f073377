#pragma once

#include <keel/keel.h>

#include <string>
#include <vector>

#include "ipopt/handles.hpp"
#include "ipopt/request.hpp"
#include "nl_evaluator.hpp"

namespace keel::cli {

/// An AMPL model as a Keel problem: a variational problem if it is a mixed complementarity problem, or else a program.
/// Of several objectives it takes the first. Any member may throw Failure.
class NlModel {
 public:
  /// Of the request it takes what changes the model or its start. The request must outlive it.
  NlModel(const std::string& stub, const ipopt::Request& request);
  NlModel(const NlModel&) = delete;
  NlModel& operator=(const NlModel&) = delete;

  /// The version of the AMPL solver library, as YYYYMMDD.
  static long library_date();

  /// Names the first variable or row whose bounds cross, or is empty. With one, there is no problem to solve.
  [[nodiscard]] const std::string& crossing() const { return crossing_; }
  [[nodiscard]] keel_problem* problem() const { return problem_.get(); }
  /// Checks the AMPL library's derivatives near x. If they are wrong it turns to another source, makes a new problem,
  /// for which no solver of the old one may be left, and returns true.
  bool replace_wrong_derivatives(const std::vector<double>& x);
  [[nodiscard]] Source source() const { return evaluator_.source(); }
  /// Says where derivatives come from, unless all are the exact ones.
  [[nodiscard]] std::vector<std::string> remarks() const;
  /// Apart from the rest, since finding the Hessian's pattern is costly and quasi-Newton solves do not need it.
  /// A huge Hessian is given by its products alone, if those will do.
  void provide_hessian(bool products_will_do);
  [[nodiscard]] std::vector<double> initial_point() const;
  /// The model's initial point and, if it has them, its initial duals and reduced costs.
  void set_start(keel_solver* solver) const;

  [[nodiscard]] const std::vector<std::string>& variable_names() const { return variable_names_; }
  [[nodiscard]] const std::vector<std::string>& row_names() const { return row_names_; }
  [[nodiscard]] const ipopt::RowBounds& row_bounds() const { return row_bounds_; }
  /// NaN for the rows that are undefined.
  std::vector<double> row_values(const std::vector<double>& x);

  /// Writes stub.sol. `duals` and `reduced_costs` are in AMPL's sign. `error_estimates` may be empty.
  void write_solution(const std::string& message, int result_number, std::vector<double> x, std::vector<double> duals,
                      const std::vector<double>& reduced_costs, const std::vector<double>& error_estimates);

 private:
  static int objective(const double* x, double* out, void* data);
  static int gradient(const double* x, double* out, void* data);
  static int constraints(const double* x, double* out, void* data);
  static int jacobian(const double* x, double* out, void* data);
  static int complementary_function(const double* x, double* out, void* data);
  static int hessian(const double* x, double weight, const double* y, double* values, void* data);
  static int hessian_product(const double* x, double weight, const double* y, const double* v, double* out, void* data);

  [[nodiscard]] keel_eval_fn if_trusted(keel_eval_fn derivative) const;
  [[nodiscard]] bool is_variational() const { return !partner_.empty(); }
  [[nodiscard]] bool maximizes() const;
  void read_bounds();
  void describe();
  void describe_variables();
  void describe_sizes();
  void describe_functions();
  void describe_pairs();
  void describe_field();
  void describe_pattern(keel_error (*set)(keel_problem*, int64_t, const int32_t*, const int32_t*), Entries entries);
  void check(keel_error error) const;

  const ipopt::Request& request_;
  NlEvaluator evaluator_;
  ASL* asl_ = evaluator_.library();
  ipopt::ProblemHandle problem_;
  std::vector<std::string> variable_names_;
  std::vector<std::string> row_names_;
  ipopt::RowBounds row_bounds_;  ///< Infinite for complementarity rows.
  std::string crossing_;
  std::vector<int> partner_;  ///< In a variational problem, the variable of each row.
};

}  // namespace keel::cli
