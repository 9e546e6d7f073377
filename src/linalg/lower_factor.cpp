#include "linalg/lower_factor.hpp"

#include <cblas.h>

#include <algorithm>

namespace keel {

LowerFactor::LowerFactor(Index size, Count expected_entries) : order_(size), column_start_(size + 1) {
  pivots_.diagonal.reserve(size);
  pivots_.subdiagonal.reserve(size);
  // Only the pages that get used are ever touched, and reserving spares the copies of growing.
  sparse_rows_.reserve(expected_entries);
  sparse_values_.reserve(expected_entries);
  dense_values_.reserve(expected_entries);
}

void LowerFactor::clear() {
  pivots_.diagonal.clear();
  pivots_.subdiagonal.clear();
  pivots_.inertia = {};
  eliminated_ = 0;
  blocks_.clear();
  dense_rows_.clear();
  dense_values_.clear();
}

void LowerFactor::append(Front& front, Index eliminated) {
  if (eliminated == 0) return;
  const Index size = front.size();
  const Index* rows = front.rows().data();
  Count end = column_start_[eliminated_];
  if (front.is_small()) {
    const std::size_t needed = end + Count{size} * eliminated;
    if (sparse_rows_.size() < needed) {
      sparse_rows_.resize(needed + 1024);
      sparse_values_.resize(needed + 1024);
    }
  } else {
    blocks_.push_back({eliminated_, eliminated, size, static_cast<Count>(dense_rows_.size()),
                       static_cast<Count>(dense_values_.size())});
    dense_rows_.insert(dense_rows_.end(), rows, rows + size);
    if (work_.size() < size) work_.resize(size);
  }
  for (Index j = 0; j < eliminated; ++j) {
    const double* column = front.column(j);
    if (front.is_small()) {
      for (Index i = j + 1; i < size; ++i) {
        sparse_rows_[end] = rows[i];
        sparse_values_[end] = column[i];
        end += column[i] != 0 ? 1 : 0;
      }
    } else {
      dense_values_.insert(dense_values_.end(), column + j + 1, column + size);
    }
    order_[eliminated_] = rows[j];
    column_start_[++eliminated_] = end;
  }
}

void LowerFactor::solve(Vector& b) {
  solve_lower(b.data());
  solve_diagonal(b.data());
  solve_upper(b.data());
}

void LowerFactor::solve_lower(double* b) {
  const auto sparse_columns = [&](Index first, Index end) {
    for (Index k = first; k < end; ++k) {
      const double x = b[order_[k]];
      for (Count p = column_start_[k]; p < column_start_[k + 1]; ++p) b[sparse_rows_[p]] -= x * sparse_values_[p];
    }
  };
  Index next = 0;
  for (const DenseBlock& block : blocks_) {
    sparse_columns(next, block.first_pivot);
    next = block.first_pivot + block.pivots;
    const Index* rows = &dense_rows_[block.first_row];
    const double* l = dense_values_.data() + block.first_value;
    for (Index i = 0; i < block.size; ++i) work_[i] = b[rows[i]];
    for (Index j = 0; j < block.pivots; l += block.size - ++j) {
      cblas_daxpy(block.size - j - 1, -work_[j], l, 1, work_.data() + j + 1, 1);
    }
    for (Index i = 0; i < block.size; ++i) b[rows[i]] = work_[i];
  }
  sparse_columns(next, eliminated_);
}

void LowerFactor::solve_diagonal(double* b) const {
  for (Index k = 0; k < eliminated_; ++k) {
    double& first = b[order_[k]];
    const double given = first;
    first *= pivots_.diagonal[k];
    if (const double coupling = pivots_.subdiagonal[k]; coupling != 0) {
      double& second = b[order_[++k]];
      first += coupling * second;
      second = coupling * given + pivots_.diagonal[k] * second;
    }
  }
}

void LowerFactor::solve_upper(double* b) {
  const auto sparse_columns = [&](Index first, Index end) {
    for (Index k = end; k-- > first;) {
      double sum = 0;
      for (Count p = column_start_[k]; p < column_start_[k + 1]; ++p) sum += b[sparse_rows_[p]] * sparse_values_[p];
      b[order_[k]] -= sum;
    }
  };
  Index end = eliminated_;
  const double* l = dense_values_.data() + dense_values_.size();
  for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block) {
    sparse_columns(block->first_pivot + block->pivots, end);
    end = block->first_pivot;
    const Index* rows = &dense_rows_[block->first_row];
    for (Index i = 0; i < block->size; ++i) work_[i] = b[rows[i]];
    for (Index j = block->pivots; j-- > 0;) {
      const Index below = block->size - j - 1;
      l -= below;
      b[rows[j]] = work_[j] -= cblas_ddot(below, l, 1, work_.data() + j + 1, 1);
    }
  }
  sparse_columns(0, end);
}

}  // namespace keel
