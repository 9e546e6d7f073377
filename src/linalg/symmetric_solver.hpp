#pragma once

#include <memory>
#include <vector>

#include "linalg/analysis.hpp"
#include "linalg/team.hpp"

namespace keel {

enum class Refinement {
  full,
  rough,  ///< For a solution that only steers.
};

/// Solves symmetric indefinite systems of one pattern: equilibration and refinement above any back end.
///
/// Large factors take most of a solve's memory. So at its first factorization a solver has the one that last factored
/// the same large pattern give its factors up. That one finds them again, should it need them.
class SymmetricSolver {
 public:
  SymmetricSolver(const Pattern& lower, Index size, AnalysisCache& cache);
  SymmetricSolver(const SymmetricSolver&) = delete;
  SymmetricSolver& operator=(const SymmetricSolver&) = delete;
  ~SymmetricSolver();

  /// `values` follow the pattern given to the constructor. A matrix that is not finite, or on which the back end
  /// fails, counts as all zero.
  Inertia factor(In values);

  /// The same in steps, for a caller that would have to gather the values first. add() takes a position in the pattern.
  void clear();
  void add(Count entry, double value) { values_[analysis_->matrix.slot[entry]] += value; }
  Inertia factor();

  /// Sets x, which may be b, to the refined solution. False if its backward error stayed large, and at once, with x =
  /// b, if the latest factorization counted a zero eigenvalue.
  bool solve(In b, Out x, Refinement refinement);
  bool solve(Out b, Refinement refinement = Refinement::full) { return solve(b, b, refinement); }
  /// The same for each column of b, which the back end gets all at once.
  bool solve_columns(Columns b, Refinement refinement = Refinement::full);

  /// See LdlBackend::tighten_pivoting.
  bool tighten_pivoting();

 private:
  /// Calls action(block) for each block of columns, and returns the largest result.
  template <typename Action>
  double largest_over_blocks(const Action& action);

  LdlBackend& backend();
  Factored factor_equilibrated();
  void give_up_factors();
  bool has_regular_factors();

  bool equilibrate();
  template <typename Scale>
  double improve_scale(const ColumnBlocks::Block& block, const Scale& scale, Vector& improved);
  void load_rhs(In b);
  bool finish_solution(Out b, Refinement refinement);
  double refine(double goal, Out spare);
  double backward_error();
  double find_residual(const ColumnBlocks::Block& block);

  std::shared_ptr<const Analysis> analysis_;
  const CompressedPattern& pattern_;
  std::unique_ptr<LdlBackend> backend_;  ///< Null until it is needed, and after the factors were given up.
  int times_tightened_ = 0;
  bool has_factored_ = false;
  bool gave_up_factors_ = false;
  Team team_;
  std::vector<double> block_results_;
  FactorStatus status_ = FactorStatus::failed;
  Vector values_;  ///< Equilibrated. This and all that follows is in the order of elimination.
  Vector scale_;
  Vector rhs_;
  Vector solution_;
  Vector residual_;
  Vector row_size_;
  double unrefined_error_ = kInfinity;  ///< Of the latest solution with this factorization that was checked.
};

}  // namespace keel
