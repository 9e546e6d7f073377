#include "linalg/symmetric_solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr int kEquilibrationPasses = 2;
constexpr double kSmallestRow = 1e-4;
constexpr int kMaxRefinements = 8;
constexpr double kAccurate = 1e-12;
constexpr double kUsable = 1e-7;

/// A power of two near 1 / sqrt(size), by which scaling is exact; 1 for a size that is next to nothing.
double inverse_root(double size) {
  constexpr std::uint64_t kBias = 1023;
  const std::uint64_t exponent = std::bit_cast<std::uint64_t>(size > 1e-200 ? size : 1.0) >> 52U;
  return std::bit_cast<double>((3 * kBias - exponent) >> 1U << 52U);
}

}  // namespace

SymmetricSolver::SymmetricSolver(const Pattern& lower, Index size, AnalysisCache& cache)
    : analysis_(cache.analyse(lower, size)),
      pattern_(analysis_->matrix.pattern),
      backend_(analysis_->backend->clone()),
      values_(pattern_.value_count()),
      scale_(size),
      rhs_(size),
      row_size_(size) {
  backend_->set_execution(cache.execution());
}

Inertia SymmetricSolver::factor(In values) {
  KEEL_EXPECTS(values.size() == std::ssize(analysis_->matrix.slot));
  status_ = FactorStatus::failed;
  values_.setZero();
  const double* value = values.data();
  for (const Count slot : analysis_->matrix.slot) values_[slot] += *value++;
  if (!std::isfinite(values_.sum())) return {.zero = pattern_.size};
  equilibrate();
  unrefined_error_ = kInfinity;
  const auto [status, inertia] = backend_->factor(pattern_, values_);
  status_ = status;
  if (status == FactorStatus::failed) return {.zero = pattern_.size};
  KEEL_ENSURES(inertia.positive + inertia.negative + inertia.zero == pattern_.size);
  KEEL_ENSURES((status == FactorStatus::singular) == (inertia.zero > 0));
  return inertia;
}

// Ruiz's iteration, which brings each row's largest entry toward 1 so that pivot tests mean the same in every row.
void SymmetricSolver::equilibrate() {
  const auto& [size, start, rows] = pattern_;
  double* below = values_.data() + size;
  scale_.setOnes();
  for (int pass = 0; pass < kEquilibrationPasses; ++pass) {
    // Row j is complete with column j, and no later column reads its scale.
    row_size_.setZero();
    for (Index j = 0; j < size; ++j) {
      const double scale = scale_[j];
      double largest = std::max(row_size_[j], std::abs(values_[j]) * scale * scale);
      for (Count p = start[j]; p < start[j + 1]; ++p) {
        const double entry = std::abs(below[p]) * scale * scale_[rows[p]];
        largest = std::max(largest, entry);
        row_size_[rows[p]] = std::max(row_size_[rows[p]], entry);
      }
      scale_[j] = scale * inverse_root(largest);
    }
  }
  for (Index j = 0; j < size; ++j) {
    const double scale = scale_[j];
    values_[j] = values_[j] * scale * scale;
    for (Count p = start[j]; p < start[j + 1]; ++p) below[p] = below[p] * scale * scale_[rows[p]];
  }
}

bool SymmetricSolver::solve(Out b, Refinement refinement) {
  if (status_ != FactorStatus::regular) return false;
  load_rhs(b);
  solution_ = rhs_;
  backend_->solve(solution_);
  return finish_solution(b, refinement);
}

bool SymmetricSolver::solve_columns(Columns b, Refinement refinement) {
  if (status_ != FactorStatus::regular) return false;
  Matrix solutions(b.rows(), b.cols());
  for (Index k = 0; k < b.cols(); ++k) {
    load_rhs(b.col(k));
    solutions.col(k) = rhs_;
  }
  backend_->solve(solutions);
  bool accurate = true;
  for (Index k = 0; k < b.cols(); ++k) {
    load_rhs(b.col(k));
    solution_ = solutions.col(k);
    accurate = finish_solution(b.col(k), refinement) && accurate;
  }
  return accurate;
}

void SymmetricSolver::load_rhs(In b) {
  KEEL_EXPECTS(b.size() == pattern_.size);
  const std::vector<Index>& place = analysis_->matrix.place;
  for (Index k = 0; k < b.size(); ++k) rhs_[place[k]] = b[k] * scale_[place[k]];
}

// Refines solution_ against rhs_, and writes it to b in the caller's order and units.
bool SymmetricSolver::finish_solution(Out b, Refinement refinement) {
  const std::vector<Index>& place = analysis_->matrix.place;
  const double goal = refinement == Refinement::full ? kAccurate : kUsable;
  // A factorization that has once done well better than the goal at the first try is trusted.
  const bool accurate = unrefined_error_ <= goal / 10 ? std::isfinite(solution_.sum()) : refine(goal) <= kUsable;
  for (Index k = 0; k < b.size(); ++k) b[k] = solution_[place[k]] * scale_[place[k]];
  return accurate;
}

// Returns the backward error reached.
double SymmetricSolver::refine(double goal) {
  double error = backward_error(solution_);
  if (error > 0) unrefined_error_ = error;
  for (int refinement = 0; refinement < kMaxRefinements && error > goal; ++refinement) {
    backend_->solve(residual_);
    refined_ = solution_ + residual_;
    const double previous = error;
    const double reached = backward_error(refined_);
    if (reached < previous) {
      solution_.swap(refined_);
      error = reached;
    }
    if (!(reached < previous / 2)) break;
  }
  return error;
}

// Each row's residual relative to the size of that row's own terms, so that small rows are solved as well as large
// ones. Leaves the residual in residual_.
double SymmetricSolver::backward_error(const Vector& x) {
  const auto& [size, start, rows] = pattern_;
  const double* below = values_.data() + size;
  residual_ = rhs_;
  row_size_ = rhs_.cwiseAbs();
  for (Index j = 0; j < size; ++j) {
    const double x_j = x[j];
    double sum = values_[j] * x_j;
    double terms = std::abs(sum);
    for (Count p = start[j]; p < start[j + 1]; ++p) {
      const Index i = rows[p];
      const double in_row_i = below[p] * x_j;
      const double in_row_j = below[p] * x[i];
      residual_[i] -= in_row_i;
      row_size_[i] += std::abs(in_row_i);
      sum += in_row_j;
      terms += std::abs(in_row_j);
    }
    residual_[j] -= sum;
    row_size_[j] += terms;
  }
  if (!std::isfinite(row_size_.sum())) return kInfinity;
  // A row whose terms all vanish has no relative accuracy to reach.
  const double floor = kSmallestRow * max_norm(row_size_) + std::numeric_limits<double>::min();
  return max_norm((residual_.array() / (row_size_.array() + floor)).matrix());
}

}  // namespace keel
