#pragma once

#include <memory>

#include "linalg/analysis.hpp"

namespace keel {

enum class Refinement {
  full,
  rough,  ///< For a solution that only steers.
};

/// Solves symmetric indefinite systems of one pattern: equilibration and refinement above any back end.
class SymmetricSolver {
 public:
  SymmetricSolver(const Pattern& lower, Index size, AnalysisCache& cache);

  /// `values` follow the pattern given to the constructor. A matrix that is not finite, or on which the back end
  /// fails, counts as all zero.
  Inertia factor(In values);

  /// Overwrites b with the refined solution. False if its backward error stayed large, and at once if the latest
  /// factorization counted a zero eigenvalue.
  bool solve(Out b, Refinement refinement = Refinement::full);
  /// The same for each column of b, which the back end gets all at once.
  bool solve_columns(Columns b, Refinement refinement = Refinement::full);

  /// See LdlBackend::tighten_pivoting.
  bool tighten_pivoting() { return backend_->tighten_pivoting(); }

 private:
  void equilibrate();
  void load_rhs(In b);
  bool finish_solution(Out b, Refinement refinement);
  double refine(double goal);
  double backward_error(const Vector& x);

  std::shared_ptr<const Analysis> analysis_;
  const CompressedPattern& pattern_;
  std::unique_ptr<LdlBackend> backend_;
  FactorStatus status_ = FactorStatus::failed;
  Vector values_;  ///< Equilibrated. This and all that follows is in the order of elimination.
  Vector scale_;
  Vector rhs_;
  Vector solution_;
  Vector refined_;
  Vector residual_;
  Vector row_size_;
  double unrefined_error_ = kInfinity;  ///< Of the latest solution with this factorization that was checked.
};

}  // namespace keel
