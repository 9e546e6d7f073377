#pragma once

#include <span>
#include <vector>

#include "linalg/buffer.hpp"
#include "linalg/pivoting.hpp"

namespace keel {

/// Some columns of the factors L and D as the fronts produce them, and their share in solving L D L' x = b.
class LowerFactor {
 public:
  /// Room for the entries of one sparse column.
  struct SparseColumn {
    Index* rows;
    double* values;
  };

  /// The entries that are expected in sparse columns, at most, and in dense ones.
  LowerFactor(Count sparse_entries, Count dense_entries);

  void clear(Index most_pivots);
  [[nodiscard]] const Inertia& inertia() const { return inertia_; }

  /// Appends a 1x1 pivot, and returns its inverse.
  double add_pivot(Index row, double pivot) {
    inertia_.count(pivot);
    columns_[eliminated_++] = {row, 0, inverse_of(pivot)};
    return columns_[eliminated_ - 1].inverse;
  }
  /// Appends a 2x2 pivot, and returns its inverse.
  PivotPair add_pivot(Index first, Index second, const PivotPair& pair);

  /// For the caller to fill with L below the latest pivot or, if `back` is 2, the one before it.
  SparseColumn add_sparse_column(Index length, Index back = 1) {
    columns_[eliminated_ - back].length = length;
    const Count first = sparse_end_;
    sparse_end_ += length;
    if (sparse_end_ > static_cast<Count>(sparse_rows_.size())) grow();
    return {sparse_rows_.data() + first, sparse_values_.data() + first};
  }
  /// Stores L for the latest `pivots` pivots, which are the first of `rows`, from a column-major matrix on those rows.
  void add_dense_columns(std::span<const Index> rows, Index pivots, const double* values, Index stride);

  /// With L and D. The rows of the fronts index b.
  void solve_forward(double* b);
  /// With L'.
  void solve_backward(double* b);

 private:
  struct Column {
    Index row;
    Index length;    ///< Of its sparse part.
    double inverse;  ///< Of its pivot; 1 in a pair.
  };
  struct Pair {
    Index first;
    Index second;
    PivotPair inverse;
  };
  struct DenseBlock {
    Index first_pivot;
    Index pivots;
    Index size;
    Count first_row;
  };

  void grow();
  void solve_lower_and_singles(double* b);
  void solve_pairs(double* b) const;

  Inertia inertia_;
  Index eliminated_ = 0;
  Buffer<Column> columns_;  ///< In the order of elimination.
  std::vector<Pair> pairs_;
  Count sparse_end_ = 0;
  Buffer<Index> sparse_rows_;
  Buffer<double> sparse_values_;
  std::vector<DenseBlock> blocks_;
  std::vector<Index> dense_rows_;
  std::vector<double> dense_values_;
  Vector work_;
};

}  // namespace keel
