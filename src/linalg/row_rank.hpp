#pragma once

#include <vector>

#include "linalg/pattern.hpp"

namespace keel {

/// Which rows of a sparse matrix depend on the others, from SuiteSparseQR's rank-revealing factorization of its
/// transpose.
class RowRank {
 public:
  /// A row is dependent if it is within `threshold` of the span of those before it in the factorization's order.
  RowRank(const Pattern& pattern, In values, Index rows, Index columns, double threshold);

  [[nodiscard]] Index rank() const { return rank_; }
  [[nodiscard]] Index independent_row(Index k) const { return order_[k]; }
  /// Visits the entries of column k of the triangular factor, from the top, with their row and value.
  template <typename Visit>
  void for_each_in_column(Index k, Visit visit) const {
    for (Count p = start_[k]; p < start_[k + 1]; ++p) visit(static_cast<Index>(row_[p]), value_[p]);
  }

  [[nodiscard]] Index dependent_count() const { return index_count(order_) - rank_; }
  [[nodiscard]] Index dependent_row(Index k) const { return order_[rank_ + k]; }
  /// The independent rows that combine to dependent_row(k), in rising order.
  [[nodiscard]] std::vector<Index> sources(Index k) const;

 private:
  Index rank_ = 0;
  std::vector<Index> order_;  ///< The independent rows, then the dependent ones.
  // The triangular factor by columns, each ending in its diagonal entry if it has one.
  std::vector<Count> start_;
  std::vector<Count> row_;
  std::vector<double> value_;
};

}  // namespace keel
