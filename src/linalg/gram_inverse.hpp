#pragma once

#include <vector>

#include "linalg/row_rank.hpp"

namespace keel {

/// Parts of the inverse of A A', for the independent rows of A, from the triangle of a RowRank. Vectors have an entry
/// for each row of A, which is 0 for a dependent one.
class GramInverse {
 public:
  /// `rank` must outlive it.
  explicit GramInverse(const RowRank& rank);

  /// By the recurrence of Takahashi, Fagan and Chin (1973), which needs the inverse only where the triangle has
  /// entries.
  [[nodiscard]] Vector diagonal() const;
  [[nodiscard]] Vector column(Index row) const;

 private:
  struct Member {
    Index column;
    double value;  ///< Over the diagonal entry of its row.
  };

  void close_pattern();

  const RowRank& rank_;
  Vector pivots_;
  std::vector<std::vector<Member>> rows_;  ///< Of the triangle, right of the diagonal and in rising order.
};

}  // namespace keel
