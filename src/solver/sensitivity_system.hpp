#pragma once

#include <optional>

#include "linalg/kkt_system.hpp"
#include "solver/sensitivity_matrix.hpp"

namespace keel {

/// Solves with A, the part of K that its equations and unknowns leave, or with A'. A may have dependent rows.
///
/// It factors a regular neighbour of A once, and refines toward A itself. For a symmetric A that is [H + dI, J'; J,
/// -sI]. Otherwise it is [dI, A'; A, -dI], which gives damped least-squares solutions with both A and A'. Vectors have
/// K's size, and the entries outside A are ignored in a right-hand side and zero in a solution.
class SensitivitySystem {
 public:
  /// `matrix` must outlive it.
  SensitivitySystem(const SensitivityMatrix& matrix, const LinearSetup& setup);
  SensitivitySystem(const SensitivitySystem&) = delete;
  SensitivitySystem& operator=(const SensitivitySystem&) = delete;

  /// If A is singular in the variables, as far as its errors let one tell: the one that is least determined.
  [[nodiscard]] std::optional<Index> undetermined_variable() const { return undetermined_; }

  struct Solution {
    Vector values;
    Vector residual;  ///< It stays large where there is no solution.
  };
  Solution solve(const Vector& b, bool transposed);

 private:
  /// Where some of K's indices are in the factored matrix.
  using Places = std::vector<Index>;
  static constexpr Index kOutside = -1;

  void number();
  void factor(const LinearSetup& setup);
  /// Overwrites b by one solve with the factors. False if that is inaccurate.
  bool apply(Vector& b, const Places& from, const Places& to);
  [[nodiscard]] Vector scattered_variables() const;
  void find_undetermined();

  const SensitivityMatrix& matrix_;
  Places unknowns_;
  Places equations_;
  KktStructure structure_;
  AnalysisCache analyses_;  ///< Its own, so as not to displace those that the next solve will want.
  std::optional<KktSystem> kkt_;
  std::optional<Index> undetermined_;
};

}  // namespace keel
