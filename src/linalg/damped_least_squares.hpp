#pragma once

#include <optional>
#include <vector>

#include "linalg/dense_qr.hpp"
#include "linalg/kkt_system.hpp"

namespace keel {

/// The Levenberg-Marquardt step: the d that minimizes |A d + r|^2 + damping |d|^2.
///
/// A nearly full A gets a QR factorization. For any other it solves [s I, A'; A, -s I] with s = sqrt(damping) and never
/// forms A'A, which would square the condition number and fill in under a dense row. Columns of A without entries cost
/// nothing.
class DampedLeastSquares {
 public:
  DampedLeastSquares(const SharedPattern& pattern, Index rows, AnalysisCache& cache);

  /// The columns that have entries, in rising order. d is zero elsewhere, and solve() gives only these.
  [[nodiscard]] const std::vector<Index>& columns() const { return columns_; }
  /// The pattern with its columns numbered as in columns().
  [[nodiscard]] const Pattern& compact_pattern() const { return structure_.jacobian; }

  /// Raises the damping where rounding would swallow it. False if the step is not finite.
  bool solve(In values, In r, double damping, Vector& compact_step);
  /// For another r, with the factors of the latest solve().
  bool solve_again(In r, Vector& compact_step);
  /// As solve(), with d at its full length.
  bool solve_full(In values, In r, double damping, Out step);

 private:
  std::vector<Index> columns_;
  KktStructure structure_;
  std::optional<DenseQr> qr_;
  std::optional<KktSystem> kkt_;
  Vector solution_;
  Vector compact_;
};

}  // namespace keel
