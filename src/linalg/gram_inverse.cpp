#include "linalg/gram_inverse.hpp"

#include <algorithm>
#include <iterator>

namespace keel {

GramInverse::GramInverse(const RowRank& rank) : rank_(rank), pivots_(rank.rank()), rows_(rank.rank()) {
  for (Index j = 0; j < rank.rank(); ++j) {
    rank.for_each_in_column(j, [&](Index i, double value) {
      if (i == j) pivots_[j] = value;
      if (i < j) rows_[i].push_back({j, value / pivots_[i]});
    });
  }
  close_pattern();
}

// Entries that came out as zero are missing. The recurrence needs each row's pattern within that of its first column's
// row.
void GramInverse::close_pattern() {
  std::vector<Member> merged;
  for (const std::vector<Member>& row : rows_) {
    if (row.size() < 2) continue;
    std::vector<Member> zeros(row.begin() + 1, row.end());
    for (Member& member : zeros) member.value = 0;
    std::vector<Member>& parent = rows_[row.front().column];
    merged.clear();
    std::ranges::set_union(parent, zeros, std::back_inserter(merged), {}, &Member::column, &Member::column);
    if (merged.size() > parent.size()) parent = merged;
  }
}

Vector GramInverse::diagonal() const {
  const Index size = rank_.rank();
  Vector diagonal(size);
  std::vector<Vector> inverse(size);  // On the pattern of rows_.
  for (Index i = size; i-- > 0;) {
    const std::vector<Member>& row = rows_[i];
    Vector& entries = inverse[i] = Vector::Zero(index_count(row));
    for (Index p = 0; p < entries.size(); ++p) {
      const auto [k, factor] = row[p];
      entries[p] -= factor * diagonal[k];
      Index at = 0;
      for (Index q = p + 1; q < entries.size(); ++q) {
        while (rows_[k][at].column != row[q].column) ++at;
        entries[q] -= factor * inverse[k][at];
        entries[p] -= row[q].value * inverse[k][at];
      }
    }
    diagonal[i] = 1 / (pivots_[i] * pivots_[i]);
    for (Index p = 0; p < entries.size(); ++p) diagonal[i] -= row[p].value * entries[p];
  }
  Vector result = Vector::Zero(size + rank_.dependent_count());
  for (Index i = 0; i < size; ++i) result[rank_.independent_row(i)] = diagonal[i];
  return result;
}

Vector GramInverse::column(Index row) const {
  const Index size = rank_.rank();
  Vector x = Vector::Zero(size);
  for (Index i = 0; i < size; ++i) {
    x[i] += rank_.independent_row(i) == row ? 1 : 0;
    for (const auto [k, value] : rows_[i]) x[k] -= value * x[i];
  }
  Vector result = Vector::Zero(size + rank_.dependent_count());
  for (Index i = size; i-- > 0;) {
    x[i] /= pivots_[i] * pivots_[i];
    for (const auto [k, value] : rows_[i]) x[i] -= value * x[k];
    result[rank_.independent_row(i)] = x[i];
  }
  return result;
}

}  // namespace keel
