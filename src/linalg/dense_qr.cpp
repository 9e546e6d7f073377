#include "linalg/dense_qr.hpp"

#include <algorithm>

#include "linalg/lapack.hpp"

namespace keel {
namespace {

constexpr Index kFewColumns = 12;  // Any pattern is then as good as full.
constexpr double kFullShare = 0.3;
constexpr Index kBlockSize = 32;

}  // namespace

bool DenseQr::suits(const Pattern& pattern, Index rows, Index columns) {
  const bool is_full = static_cast<double>(entry_count(pattern)) >= kFullShare * rows * columns;
  return columns > 0 && (columns <= kFewColumns || (is_full && columns <= 2 * rows));
}

DenseQr::DenseQr(const Pattern& pattern, Index rows, Index columns)
    : pattern_(pattern),
      rows_(rows),
      factors_(rows + columns, columns),
      reflectors_(columns),
      work_(std::max<Count>(rows + columns, Count{kBlockSize} * columns)) {}

// Reflector j reaches down only to row j of the identity, and LAPACK skips the zeros below that.
void DenseQr::factor(In values, double shift) {
  const Index columns = index_count(reflectors_);
  const Index height = rows_ + columns;
  factors_.setZero();
  const double* value = values.data();
  for (const auto [i, j] : pattern_) factors_(i, j) += *value++;
  factors_.bottomRows(columns).diagonal().setConstant(shift);
  if (columns <= kBlockSize) {
    lapack::dgeqr2(height, columns, factors_.data(), height, reflectors_.data(), work_.data());
  } else {
    lapack::dgeqrf(height, columns, factors_.data(), height, reflectors_.data(), work_.data(), index_count(work_));
  }
}

void DenseQr::solve(In r, Vector& d) {
  const Index columns = index_count(reflectors_);
  auto b = work_.head(rows_ + columns);
  b.head(rows_) = -r;
  b.tail(columns).setZero();
  for (Index j = 0; j < columns; ++j) {
    const auto below = factors_.col(j).segment(j + 1, rows_);
    const double part = reflectors_[j] * (b[j] + below.dot(b.segment(j + 1, rows_)));
    b[j] -= part;
    b.segment(j + 1, rows_) -= part * below;
  }
  d = b.head(columns);
  for (Index j = columns; j-- > 0;) {
    d[j] /= factors_(j, j);
    d.head(j) -= d[j] * factors_.col(j).head(j);
  }
}

}  // namespace keel
