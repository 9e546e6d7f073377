#include "linalg/damped_least_squares.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr double kSmallestShift = 1e-14;  // Relative to A.
constexpr int kMaxAttempts = 12;

std::vector<Index> occupied_columns(const Pattern& pattern) {
  std::vector<Index> columns;
  for (const Entry& entry : pattern) {
    if (columns.empty() || columns.back() != entry.column) columns.push_back(entry.column);
  }
  std::sort(columns.begin(), columns.end());
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  return columns;
}

KktStructure compact_structure(Pattern pattern, Index rows, const std::vector<Index>& columns) {
  if (!columns.empty() && columns.back() >= index_count(columns)) {
    for (Entry& entry : pattern) {
      entry.column =
          static_cast<Index>(std::lower_bound(columns.begin(), columns.end(), entry.column) - columns.begin());
    }
  }
  return {.n = index_count(columns), .m = rows, .jacobian = std::move(pattern)};
}

}  // namespace

DampedLeastSquares::DampedLeastSquares(const Pattern& pattern, Index rows, AnalysisCache& cache)
    : columns_(occupied_columns(pattern)), structure_(compact_structure(pattern, rows, columns_)) {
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
