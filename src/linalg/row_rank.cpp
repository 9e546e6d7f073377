#include "linalg/row_rank.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <new>

#include "linalg/cholmod_workspace.hpp"

#if __has_include(<SuiteSparseQR_C.h>)
#include <SuiteSparseQR_C.h>
#else
#include <suitesparse/SuiteSparseQR_C.h>
#endif

namespace keel {
namespace {

constexpr double kNegligibleCoefficient = 1e-6;

/// Owns what SuiteSparseQR returns.
struct QrFactor {
  explicit QrFactor(Index column_count) : columns(column_count) {}
  QrFactor(const QrFactor&) = delete;
  QrFactor& operator=(const QrFactor&) = delete;
  ~QrFactor() {
    cholmod_l_free_sparse(&r, workspace.get());
    cholmod_l_free(columns, sizeof(Count), order, workspace.get());
  }

  CholmodWorkspace workspace;
  Index columns;
  cholmod_sparse* r = nullptr;
  Count* order = nullptr;
};

}  // namespace

RowRank::RowRank(const Pattern& pattern, In values, Index rows, Index columns, double threshold)
    : order_(rows), start_(rows + 1) {
  std::iota(order_.begin(), order_.end(), 0);
  if (pattern.empty()) return;
  Pattern transposed;
  transposed.reserve(pattern.size());
  for (const auto [i, j] : pattern) transposed.push_back({j, i});
  const MergedPattern merged = merge_repeats(transposed, columns, rows);
  Vector merged_values = Vector::Zero(entry_count(merged.pattern));
  for (Count k = 0; k < values.size(); ++k) merged_values[merged.slot[k]] += values[k];

  QrFactor qr(rows);
  CholmodPattern input(merged.pattern, columns, rows);
  input.matrix().x = merged_values.data();
  input.matrix().xtype = CHOLMOD_REAL;
  const Count rank =
      cholmod_l_sort(&input.matrix(), qr.workspace.get()) == 0
          ? -1
          : SuiteSparseQR_C(SPQR_ORDERING_COLAMD, threshold, 0, 0, &input.matrix(), nullptr, nullptr, nullptr, nullptr,
                            &qr.r, &qr.order, nullptr, nullptr, nullptr, qr.workspace.get());
  if (rank < 0 || qr.r == nullptr) throw std::bad_alloc();

  rank_ = static_cast<Index>(rank);
  if (qr.order != nullptr)
    std::transform(qr.order, qr.order + rows, order_.begin(), [](Count row) { return static_cast<Index>(row); });
  std::copy_n(static_cast<const Count*>(qr.r->p), rows + 1, start_.begin());
  row_.assign(static_cast<const Count*>(qr.r->i), static_cast<const Count*>(qr.r->i) + start_.back());
  value_.assign(static_cast<const double*>(qr.r->x), static_cast<const double*>(qr.r->x) + start_.back());
}

// Back substitution that visits only the entries that it reaches.
std::vector<Index> RowRank::sources(Index k) const {
  std::map<Count, double> remainder;
  for (Count p = start_[rank_ + k]; p < start_[rank_ + k + 1]; ++p) remainder[row_[p]] = value_[p];
  std::vector<Index> result;
  while (!remainder.empty()) {
    const auto [column, rest] = *remainder.rbegin();
    remainder.erase(column);
    const Count diagonal = start_[column + 1] - 1;
    const double coefficient = rest / value_[diagonal];
    if (std::abs(coefficient) <= kNegligibleCoefficient) continue;
    result.push_back(order_[column]);
    for (Count p = start_[column]; p < diagonal; ++p) remainder[row_[p]] -= coefficient * value_[p];
  }
  std::sort(result.begin(), result.end());
  return result;
}

}  // namespace keel
