#include "linalg/symmetric_solver.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense_ldl.hpp"
#include "linalg/sparse_ldl.hpp"

namespace keel {
namespace {

constexpr int kEquilibrationPasses = 2;
constexpr double kSmallestRow = 1e-4;
constexpr int kMaxRefinements = 8;
constexpr double kAccurate = 1e-12;
constexpr double kUsable = 1e-7;

}  // namespace

SymmetricSolver::SymmetricSolver(const Pattern& lower, Index size, AnalysisCache& cache)
    : analysis_(cache.analyse(lower, size)),
      factorization_(analysis_->tree ? make_sparse_ldl(*analysis_->tree, size)
                                     : make_dense_ldl(analysis_->merged.pattern, size)),
      values_(entry_count(analysis_->merged.pattern)),
      scale_(size),
      row_size_(size) {}

Inertia SymmetricSolver::factor(In values) {
  values_.setZero();
  const double* value = values.data();
  for (const Count slot : analysis_->merged.slot) values_[slot] += *value++;
  if (!std::isfinite(values_.sum())) return {.zero = analysis_->size};
  equilibrate();
  return factorization_->factor(values_);
}

// Ruiz's iteration, which brings each row's largest entry toward 1 so that pivot tests mean the same in every row.
void SymmetricSolver::equilibrate() {
  scale_.setOnes();
  for (int pass = 0; pass < kEquilibrationPasses; ++pass) {
    row_size_.setZero();
    double* value = values_.data();
    for (const auto [i, j] : analysis_->merged.pattern) {
      const double size = std::abs(*value++);
      row_size_[i] = std::max(row_size_[i], size);
      row_size_[j] = std::max(row_size_[j], size);
    }
    for (double& size : row_size_) size = size > 1e-200 ? 1 / std::sqrt(size) : 1;
    value = values_.data();
    for (const auto [i, j] : analysis_->merged.pattern) *value++ *= row_size_[i] * row_size_[j];
    scale_.array() *= row_size_.array();
  }
}

bool SymmetricSolver::solve(Out b) {
  solution_ = rhs_ = b.cwiseProduct(scale_);
  factorization_->solve(solution_);
  double error = backward_error(solution_);
  for (int refinement = 0; refinement < kMaxRefinements && error > kAccurate; ++refinement) {
    factorization_->solve(residual_);
    refined_ = solution_ + residual_;
    const double previous = error;
    const double reached = backward_error(refined_);
    if (reached < previous) {
      solution_.swap(refined_);
      error = reached;
    }
    if (!(reached < previous / 2)) break;
  }
  b = solution_.cwiseProduct(scale_);
  return error <= kUsable;
}

// Each row's residual relative to the size of that row's own terms, so that small rows are solved as well as large
// ones. Leaves the residual in residual_.
double SymmetricSolver::backward_error(const Vector& x) {
  residual_ = rhs_;
  row_size_ = rhs_.cwiseAbs();
  const double* next = values_.data();
  for (const auto [i, j] : analysis_->merged.pattern) {
    const double value = *next++;
    residual_[i] -= value * x[j];
    row_size_[i] += std::abs(value * x[j]);
    if (i == j) continue;
    residual_[j] -= value * x[i];
    row_size_[j] += std::abs(value * x[i]);
  }
  if (!std::isfinite(row_size_.sum())) return kInfinity;
  // A row whose terms all vanish has no relative accuracy to reach.
  const double floor = kSmallestRow * max_norm(row_size_) + std::numeric_limits<double>::min();
  return max_norm((residual_.array() / (row_size_.array() + floor)).matrix());
}

}  // namespace keel
