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

/// Where derivatives come from, the best first. Only the first has a Hessian, and the last leaves all to the solver.
enum class Source { second_order_reader, first_order_reader, differences };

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

  [[nodiscard]] Source source() const { return source_; }
  void use(Source source) { source_ = source; }

  bool objective(const double* x, double* out);
  bool gradient(const double* x, double* out) { return gradient(x, out, source_); }
  bool gradient(const double* x, double* out, Source reader);
  /// Writes all of its output, with NaN for the rows that are undefined.
  bool rows(const double* x, double* out);
  /// Writes all of its output, with NaN for the entries of each row whose gradient is undefined.
  bool jacobian(const double* x, double* out) { return jacobian(x, out, source_); }
  bool jacobian(const double* x, double* out, Source reader);
  /// Of weight f + y'c.
  bool hessian(const double* x, double weight, const double* y, double* out);
  /// The same times v. This needs no entries.
  bool hessian_product(const double* x, double weight, const double* y, const double* v, double* out);
  /// Whether the Hessian at x seems to have over this many entries in its triangle, to judge by a few columns.
  bool hessian_seems_larger_than(double entries, const double* x);

 private:
  enum class Need { values, gradients };

  ASL* first_order_at(const double* x, Need need);

  std::string stub_;
  Source source_ = Source::second_order_reader;
  AslHandle second_order_;  ///< Is asked first. It fails even where only a second derivative is undefined.
  AslHandle first_order_;   ///< A second reading of the file, made at the first failure or doubt.
  std::unique_ptr<DefinedVariableGuard> guard_;
  std::vector<double> objective_weights_;
};

}  // namespace keel::cli
