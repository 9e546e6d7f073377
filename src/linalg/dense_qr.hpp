#pragma once

#include "linalg/pattern.hpp"

namespace keel {

/// The QR factorization of a nearly full A with a multiple of the identity below it.
class DenseQr {
 public:
  /// Whether that is cheaper than a sparse factorization.
  static bool suits(const Pattern& pattern, Index rows, Index columns);

  /// `pattern` must outlive it.
  DenseQr(const Pattern& pattern, Index rows, Index columns);

  void factor(In values, double shift);
  /// An entry of R, on or above the diagonal.
  [[nodiscard]] double triangle(Index row, Index column) const { return factors_(row, column); }
  /// The d that minimizes |A d + r|^2 + |shift d|^2. It is not finite if that is not unique.
  void solve(In r, Vector& d);

 private:
  const Pattern& pattern_;
  Index rows_;
  Matrix factors_;
  Vector reflectors_;  ///< Their factors, which LAPACK calls tau.
  Vector work_;
};

}  // namespace keel
