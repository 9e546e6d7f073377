#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "nl_reader.hpp"

namespace keel::cli {

class DefinedVariableGuard;

/// The entries of a sparse matrix, counted from 0, in the order of its values.
struct Entries {
  std::vector<int32_t> rows;
  std::vector<int32_t> columns;
};

/// The functions of an AMPL model and their derivatives. Of several objectives it takes the first.
/// Each evaluation returns false where it is undefined, and no earlier call has any bearing on that.
/// The constructor and the evaluations may throw Failure.
class NlEvaluator {
 public:
  explicit NlEvaluator(const std::string& stub);
  ~NlEvaluator();

  /// For the model's sizes, bounds and start, and for writing its solution.
  [[nodiscard]] ASL* library() const { return second_order_.get(); }
  /// False also for the zero objective that modelling systems write for rows without one.
  [[nodiscard]] bool has_objective() const;
  [[nodiscard]] Entries jacobian_entries() const;
  /// The upper triangle. This is costly, and must come before the first call of `hessian`.
  Entries find_hessian_entries();

  bool objective(const double* x, double* out);
  bool gradient(const double* x, double* out);
  /// Writes all of its output, with NaN for the rows that are undefined.
  bool rows(const double* x, double* out);
  /// Writes all of its output, with NaN for the entries of each row whose gradient is undefined.
  bool jacobian(const double* x, double* out);
  /// Of weight f + y'c.
  bool hessian(const double* x, double weight, const double* y, double* out);

 private:
  enum class Need { values, gradients };

  ASL* first_order_at(const double* x, Need need);

  std::string stub_;
  AslHandle second_order_;  ///< Is asked first. It fails even where only a second derivative is undefined.
  AslHandle first_order_;   ///< A second reading of the file, made at the first failure, that tells what is defined.
  std::unique_ptr<DefinedVariableGuard> guard_;
  std::vector<double> objective_weights_;
};

}  // namespace keel::cli
