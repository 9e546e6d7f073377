#pragma once

#include <vector>

#include "linalg/kkt_structure.hpp"
#include "linalg/symmetric_solver.hpp"

namespace keel {

/// Factors and solves the regularized system [H + D, J'; J, -sI], D diagonal.
///
/// An auxiliary variable that occurs in a single row is folded into that row's diagonal. A problem and its elastic
/// forms therefore share one analysis. H's low-rank terms enter by the Woodbury identity and never touch the factor.
class KktSystem {
 public:
  /// `structure` must outlive the system.
  KktSystem(const KktStructure& structure, AnalysisCache& cache);

  /// The inertia is that of the whole matrix: (n, m, 0) when H + D + J'J / s is positive definite.
  /// D is `diagonal` plus `shift` times the identity.
  Inertia factor(const Hessian& hessian, In diagonal, In jacobian, double s, double shift = 0);
  /// The same with an s of its own for each row.
  Inertia factor(const Hessian& hessian, In diagonal, In jacobian, In s);

  /// Both have the size n + m, and they may be the same vector. False if the solution x is inaccurate.
  bool solve(In b, Out x, Refinement refinement);
  bool solve(Out b, Refinement refinement = Refinement::full) { return solve(b, b, refinement); }

  bool tighten_pivoting() { return solver_.tighten_pivoting(); }

 private:
  struct Folded {
    Index variable;
    Index row;
    Count entry;  ///< In the Jacobian.
    double coefficient = 0;
    double pivot = 0;
  };

  /// The matrix that is left after folding: its diagonal, then the rest of H, then the rest of J, then H's root.
  struct Reduced {
    std::vector<Folded> folded;
    std::vector<Index> place;  ///< Of each variable and row; -1 - k for folded[k].
    Index size = 0;
  };
  static bool is_folded(Index place) { return place < 0; }

  static Reduced fold(const KktStructure& structure);
  [[nodiscard]] Pattern reduced_pattern() const;
  template <typename Stabilization>
  Inertia factor_with(const Hessian& hessian, In diagonal, In jacobian, const Stabilization& s, double shift);
  bool solve_sparse_part(In b, Out x, Refinement refinement);
  void fold_rhs(In b, Out reduced) const;
  void unfold_solution(In reduced, In b, Out x) const;
  void factor_low_rank(const Hessian& hessian, Inertia& inertia);

  const KktStructure& structure_;
  Reduced reduced_;
  SymmetricSolver solver_;
  Vector rhs_;  ///< Folded. It stays empty if the reduced matrix is the whole.

  Matrix low_rank_;                          ///< U = [plus minus]
  Matrix solved_low_rank_;                   ///< inverse(K) U, K being the sparse part
  std::unique_ptr<LdlBackend> capacitance_;  ///< Of diag(1, -1) + U' inverse(K) U
};

}  // namespace keel
