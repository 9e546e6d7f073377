#pragma once

#include <vector>

#include "linalg/front.hpp"

namespace keel {

/// The factors L and D as the fronts produce them, and the solution of L D L' x = b.
class LowerFactor {
 public:
  LowerFactor(Index size, Count expected_entries);

  void clear();
  /// For Front::eliminate to append to.
  Pivots& pivots() { return pivots_; }
  /// Stores the front's first `eliminated` columns.
  void append(Front& front, Index eliminated);

  void solve(Vector& b);

 private:
  /// The columns of a large front, kept dense. Those of small fronts are mostly padding, and keep only their nonzeros.
  struct DenseBlock {
    Index first_pivot;
    Index pivots;
    Index size;
    Count first_row;
    Count first_value;
  };

  void solve_lower(double* b);
  void solve_diagonal(double* b) const;
  void solve_upper(double* b);

  Pivots pivots_;
  Index eliminated_ = 0;
  std::vector<Index> order_;         ///< The row of each pivot.
  std::vector<Count> column_start_;  ///< By pivot, into the next two. Empty ranges within dense blocks.
  std::vector<Index> sparse_rows_;
  std::vector<double> sparse_values_;
  std::vector<DenseBlock> blocks_;
  std::vector<Index> dense_rows_;
  std::vector<double> dense_values_;
  Vector work_;
};

}  // namespace keel
