#include "linalg/damped_least_squares.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr double kSmallestShift = 1e-14;  // Relative to A.
constexpr int kMaxAttempts = 12;

std::vector<Index> occupied_columns(const Pattern& pattern) {
  Index end = 0;
  for (const Entry& entry : pattern) end = std::max(end, entry.column + 1);
  std::vector<bool> is_occupied(end);
  for (const Entry& entry : pattern) is_occupied[entry.column] = true;
  std::vector<Index> columns;
  for (Index j = 0; j < end; ++j) {
    if (is_occupied[j]) columns.push_back(j);
  }
  return columns;
}

SharedPattern renumbered(const SharedPattern& pattern, const std::vector<Index>& columns) {
  if (columns.empty() || columns.back() < index_count(columns)) return pattern;
  Pattern compact = pattern;
  for (Entry& entry : compact)
    entry.column = static_cast<Index>(std::ranges::lower_bound(columns, entry.column) - columns.begin());
  return compact;
}

}  // namespace

DampedLeastSquares::DampedLeastSquares(const SharedPattern& pattern, Index rows, AnalysisCache& cache)
    : columns_(occupied_columns(pattern)),
      structure_{.n = index_count(columns_), .m = rows, .jacobian = renumbered(pattern, columns_)} {
  if (cache.backend() == Backend::automatic && DenseQr::suits(structure_.jacobian, rows, structure_.n)) {
    qr_.emplace(structure_.jacobian, rows, structure_.n);
  } else {
    kkt_.emplace(structure_, cache);
    solution_.resize(structure_.n + rows);
  }
}

bool DampedLeastSquares::solve(In values, In r, double damping, Vector& compact_step) {
  const Index n = structure_.n;
  double shift = std::max({std::sqrt(damping), kSmallestShift * max_norm(values), 1e-150});
  if (qr_) {
    qr_->factor(values, shift);
    return solve_again(r, compact_step);
  }
  for (int attempt = 0; attempt < kMaxAttempts && std::isfinite(shift); ++attempt) {
    const Inertia inertia = kkt_->factor({}, Vector::Constant(n, shift), values, shift);
    if (inertia == Inertia{n, structure_.m, 0} && solve_again(r, compact_step)) return true;
    if (!kkt_->tighten_pivoting()) shift *= 100;
  }
  return false;
}

bool DampedLeastSquares::solve_again(In r, Vector& compact_step) {
  if (qr_) {
    qr_->solve(r, compact_step);
  } else {
    solution_ << Vector::Zero(structure_.n), -r;
    if (!kkt_->solve(solution_)) return false;
    compact_step = solution_.head(structure_.n);
  }
  return compact_step.allFinite();
}

bool DampedLeastSquares::solve_full(In values, In r, double damping, Out step) {
  if (!solve(values, r, damping, compact_)) return false;
  step.setZero();
  for (Index k = 0; k < compact_.size(); ++k) step[columns_[k]] = compact_[k];
  return true;
}

}  // namespace keel
