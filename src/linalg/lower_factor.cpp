#include "linalg/lower_factor.hpp"

#include <algorithm>

#include "linalg/lanes.hpp"
#include "support/vectorized.hpp"

namespace keel {
namespace {

// The columns of a block are too short for calls to BLAS, and the time goes into waiting for memory. So each of these
// reads in the direction in which its sweep moves through the factor, and asks for what lies ahead.
constexpr Index kAhead = 256;

const Lanes* lanes(const double* first) { return reinterpret_cast<const Lanes*>(first); }

/// x -= L x for the packed columns of a block, in order. `end` is that of all blocks. Returns that of this one.
KEEL_VECTORIZED const double* forward_in_block(Index size, Index pivots, const double* l, const double* end,
                                               double* x) {
  for (Index j = 0; j < pivots; ++j) {
    const double known = x[j];
    const Count ahead = end - l >= size + kAhead ? kAhead : 0;
    Index i = j + 1;
    for (; i + kLanes <= size; i += kLanes, l += kLanes) {
      __builtin_prefetch(l + ahead);
      *reinterpret_cast<Lanes*>(x + i) -= known * *lanes(l);
    }
    for (; i < size; ++i) x[i] -= known * *l++;
  }
  return l;
}

/// x -= L'x from the last column on, which ends at `l`. `first` is the start of all blocks. Returns that of this one.
KEEL_VECTORIZED const double* backward_in_block(Index size, Index pivots, const double* l, const double* first,
                                                double* x) {
  for (Index j = pivots; j-- > 0;) {
    const Count ahead = l - first >= size + kAhead ? kAhead : 0;
    Lanes upper{};
    Lanes lower{};
    Index i = size;
    for (; i - 2 * kLanes > j; i -= 2 * kLanes, l -= 2 * kLanes) {
      __builtin_prefetch(l - ahead);
      upper += *lanes(l - 2 * kLanes) * *lanes(x + i - 2 * kLanes);
      lower += *lanes(l - kLanes) * *lanes(x + i - kLanes);
    }
    upper += lower;
    double rest = 0;
    while (--i > j) rest += *--l * x[i];
    x[j] -= (upper[0] + upper[1]) + (upper[2] + upper[3]) + rest;
  }
  return l;
}

}  // namespace

LowerFactor::LowerFactor(Count sparse_entries, Count dense_entries) {
  // Only the pages that get used are ever touched, and reserving spares the copies of growing.
  sparse_rows_.reserve(sparse_entries);
  sparse_values_.reserve(sparse_entries);
  dense_values_.reserve(dense_entries);
}

void LowerFactor::clear(Index most_pivots) {
  columns_.resize(most_pivots);
  inertia_ = {};
  eliminated_ = 0;
  sparse_end_ = 0;
  pairs_.clear();
  blocks_.clear();
  dense_rows_.clear();
  dense_values_.clear();
}

void LowerFactor::grow() {
  constexpr Count kStep = 1024;
  // Within the room that was reserved, if that is enough. The values go first, since it is the rows that are asked.
  const Count size = std::max(sparse_end_, std::min<Count>(sparse_end_ + kStep, sparse_rows_.capacity()));
  sparse_values_.resize(size);
  sparse_rows_.resize(size);
}

PivotPair LowerFactor::add_pivot(Index first, Index second, const PivotPair& pair) {
  inertia_.count(pair.a, pair.b, pair.c);
  columns_[eliminated_++] = {first, 0, 1};
  columns_[eliminated_++] = {second, 0, 1};
  return pairs_.emplace_back(Pair{first, second, pair.inverse()}).inverse;
}

void LowerFactor::add_dense_columns(std::span<const Index> rows, Index pivots, const double* values, Index stride) {
  const Index size = index_count(rows);
  blocks_.push_back({eliminated_ - pivots, pivots, size, static_cast<Count>(dense_rows_.size())});
  dense_rows_.insert(dense_rows_.end(), rows.begin(), rows.end());
  if (work_.size() < size) work_.resize(size);
  // Delays add a little to what was expected, so doubling the room would waste most of it.
  const Count needed = std::ssize(dense_values_) + triangle(size) - triangle(size - pivots) - pivots;
  if (needed > static_cast<Count>(dense_values_.capacity())) dense_values_.reserve(needed + needed / 4);
  for (Index j = 0; j < pivots; ++j, values += stride) {
    dense_values_.insert(dense_values_.end(), values + j + 1, values + size);
  }
}

void LowerFactor::solve_forward(double* b) {
  solve_lower_and_singles(b);
  solve_pairs(b);
}

void LowerFactor::solve_lower_and_singles(double* b) {
  const Index* row = sparse_rows_.data();
  const double* value = sparse_values_.data();
  const auto sparse_columns = [&](Index first, Index end) {
    for (const Column& column : std::span(columns_).subspan(first, end - first)) {
      const double x = b[column.row];
      b[column.row] = x * column.inverse;
      for (const Index* last = row + column.length; row != last;) b[*row++] -= x * *value++;
    }
  };
  Index next = 0;
  const double* l = dense_values_.data();
  for (const DenseBlock& block : blocks_) {
    sparse_columns(next, block.first_pivot);
    next = block.first_pivot + block.pivots;
    const Index* rows = &dense_rows_[block.first_row];
    for (Index i = 0; i < block.size; ++i) work_[i] = b[rows[i]];
    l = forward_in_block(block.size, block.pivots, l, dense_values_.data() + dense_values_.size(), work_.data());
    for (Index j = 0; j < block.pivots; ++j) work_[j] *= columns_[block.first_pivot + j].inverse;
    for (Index i = 0; i < block.size; ++i) b[rows[i]] = work_[i];
  }
  sparse_columns(next, eliminated_);
}

void LowerFactor::solve_pairs(double* b) const {
  for (const auto& [first, second, inverse] : pairs_) {
    const double given = b[first];
    b[first] = inverse.a * given + inverse.b * b[second];
    b[second] = inverse.b * given + inverse.c * b[second];
  }
}

// A column's first rows are the latest to be solved for, so it is summed from its end.
void LowerFactor::solve_backward(double* b) {
  const Index* row = sparse_rows_.data() + sparse_end_;
  const double* value = sparse_values_.data() + sparse_end_;
  const auto sparse_columns = [&](Index first, Index end) {
    for (Index k = end; k-- > first;) {
      double x = b[columns_[k].row];
      for (const Index* last = row - columns_[k].length; row != last;) x -= b[*--row] * *--value;
      b[columns_[k].row] = x;
    }
  };
  Index end = eliminated_;
  const double* l = dense_values_.data() + dense_values_.size();
  for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) {
    sparse_columns(block->first_pivot + block->pivots, end);
    end = block->first_pivot;
    const Index* rows = &dense_rows_[block->first_row];
    for (Index i = 0; i < block->size; ++i) work_[i] = b[rows[i]];
    l = backward_in_block(block->size, block->pivots, l, dense_values_.data(), work_.data());
    for (Index j = 0; j < block->pivots; ++j) b[rows[j]] = work_[j];
  }
  sparse_columns(0, end);
}

}  // namespace keel
