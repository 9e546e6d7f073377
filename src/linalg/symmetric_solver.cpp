#include "linalg/symmetric_solver.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "support/contracts.hpp"

namespace keel {
namespace {

// Entries. The factors of fewer take a few megabytes, which is not worth a second factorization.
constexpr Count kLargePattern = 100000;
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

/// Infinity for a sum that is not finite, and otherwise the figure.
double unless_overflown(double sum, double figure) { return std::isfinite(sum) ? figure : kInfinity; }

}  // namespace

using Block = ColumnBlocks::Block;

SymmetricSolver::SymmetricSolver(const Pattern& lower, Index size, AnalysisCache& cache)
    : analysis_(cache.analyse(lower, size)),
      pattern_(analysis_->matrix.pattern),
      team_(cache.execution()),
      block_results_(analysis_->blocks.count()),
      values_(pattern_.value_count()),
      scale_(size) {}

SymmetricSolver::~SymmetricSolver() {
  if (analysis_->latest_solver == this) analysis_->latest_solver = nullptr;
}

LdlBackend& SymmetricSolver::backend() {
  if (backend_) return *backend_;
  std::unique_ptr<LdlBackend> clone = analysis_->backend->clone();
  clone->set_execution(team_.execution());
  for (int k = 0; k < times_tightened_; ++k) clone->tighten_pivoting();
  backend_ = std::move(clone);
  return *backend_;
}

bool SymmetricSolver::tighten_pivoting() {
  const bool tightened = backend().tighten_pivoting();
  times_tightened_ += tightened ? 1 : 0;
  return tightened;
}

void SymmetricSolver::give_up_factors() {
  backend_.reset();
  gave_up_factors_ = true;
  for (Vector* work : {&rhs_, &solution_, &residual_, &row_size_}) *work = Vector();
}

bool SymmetricSolver::has_regular_factors() {
  if (status_ == FactorStatus::regular && gave_up_factors_) factor_equilibrated();
  if (status_ != FactorStatus::regular) return false;
  for (Vector* work : {&rhs_, &solution_, &residual_, &row_size_}) work->resize(pattern_.size);
  return true;
}

template <typename Action>
double SymmetricSolver::largest_over_blocks(const Action& action) {
  const ColumnBlocks& blocks = analysis_->blocks;
  team_.for_each(blocks.count(), [&](Index k) { block_results_[k] = action(blocks[k]); });
  return *std::ranges::max_element(block_results_);
}

Inertia SymmetricSolver::factor(In values) {
  KEEL_EXPECTS(values.size() == std::ssize(analysis_->matrix.slot));
  clear();
  for (Count k = 0; k < values.size(); ++k) add(k, values[k]);
  return factor();
}

void SymmetricSolver::clear() {
  status_ = FactorStatus::failed;
  values_.setZero();
}

Inertia SymmetricSolver::factor() {
  SymmetricSolver* other = analysis_->latest_solver;
  const bool is_first = !std::exchange(has_factored_, true);
  if (is_first && other != nullptr && pattern_.value_count() >= kLargePattern) other->give_up_factors();
  if (!equilibrate()) return {.zero = pattern_.size};
  const auto [status, inertia] = factor_equilibrated();
  if (status == FactorStatus::failed) return {.zero = pattern_.size};
  KEEL_ENSURES(inertia.positive + inertia.negative + inertia.zero == pattern_.size);
  KEEL_ENSURES((status == FactorStatus::singular) == (inertia.zero > 0));
  return inertia;
}

Factored SymmetricSolver::factor_equilibrated() {
  analysis_->latest_solver = this;
  unrefined_error_ = kInfinity;
  // If this throws, there are no factors to solve with.
  status_ = FactorStatus::failed;
  const Factored factored = backend().factor(pattern_, values_);
  status_ = factored.status;
  gave_up_factors_ = false;
  return factored;
}

// Two passes of Ruiz's iteration, which brings each row's largest entry toward 1 so that pivot tests mean the same in
// every row. False if the matrix is not finite.
bool SymmetricSolver::equilibrate() {
  Vector& first_scale = row_size_;
  first_scale.resize(pattern_.size);
  const auto one = [](Index /*row*/) { return 1.0; };
  const auto first_pass = [&](const Block& block) { return improve_scale(block, one, first_scale); };
  if (largest_over_blocks(first_pass) == kInfinity) return false;
  largest_over_blocks([&](const Block& block) { return improve_scale(block, first_scale, scale_); });
  largest_over_blocks([&](const Block& block) {
    const auto& [size, start, rows] = pattern_;
    double* below = values_.data() + size;
    for (Index j = block.first; j < block.end; ++j) {
      const double scale = scale_[j];
      values_[j] = values_[j] * scale * scale;
      for (Count p = start[j]; p < start[j + 1]; ++p) below[p] = below[p] * scale * scale_[rows[p]];
    }
    return 0.0;
  });
  return true;
}

// Returns infinity if an entry is not finite.
template <typename Scale>
double SymmetricSolver::improve_scale(const Block& block, const Scale& scale, Vector& improved) {
  const auto& [size, start, rows] = pattern_;
  const double* below = values_.data() + size;
  const Index first = block.first;
  const Index end = block.end;
  double* in_row = improved.data();  // Its largest entry so far, until the row is complete.
  block.of(improved).setZero();
  for (const auto& [i, j, p] : block.from_earlier) {
    in_row[i] = std::max(in_row[i], std::abs(below[p]) * scale(j) * scale(i));
  }
  double sum = 0;
  // Row j is complete with column j.
  for (Index j = first; j < end; ++j) {
    const double own = scale(j);
    double column_sum = std::abs(values_[j]) * own * own;
    double largest = std::max(in_row[j], column_sum);
    for (Count p = start[j]; p < start[j + 1]; ++p) {
      const double entry = std::abs(below[p]) * own * scale(rows[p]);
      if (rows[p] < end) in_row[rows[p]] = std::max(in_row[rows[p]], entry);
      largest = std::max(largest, entry);
      column_sum += entry;
    }
    improved[j] = own * inverse_root(largest);
    sum += column_sum;
  }
  return unless_overflown(sum, 0);
}

bool SymmetricSolver::solve(In b, Out x, Refinement refinement) {
  if (!has_regular_factors()) {
    x = b;
    return false;
  }
  load_rhs(b);
  backend_->solve(solution_);
  return finish_solution(x, refinement);
}

bool SymmetricSolver::solve_columns(Columns b, Refinement refinement) {
  if (!has_regular_factors()) return false;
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

// Into rhs_, and into solution_ for the back end to overwrite.
void SymmetricSolver::load_rhs(In b) {
  KEEL_EXPECTS(b.size() == pattern_.size);
  const std::vector<Index>& order = analysis_->order;
  largest_over_blocks([&](const Block& block) {
    for (Index k = block.first; k < block.end; ++k) solution_[k] = rhs_[k] = b[order[k]] * scale_[k];
    return 0.0;
  });
}

// Refines solution_ against rhs_, and writes it to b in the caller's order and units.
bool SymmetricSolver::finish_solution(Out b, Refinement refinement) {
  const double goal = refinement == Refinement::full ? kAccurate : kUsable;
  // A factorization that has once done well better than the goal at the first try is trusted.
  const bool accurate = unrefined_error_ <= goal / 10 || refine(goal, b) <= kUsable;
  const std::vector<Index>& order = analysis_->order;
  const double overflow = largest_over_blocks([&](const Block& block) {
    for (Index k = block.first; k < block.end; ++k) b[order[k]] = solution_[k] * scale_[k];
    return unless_overflown(block.of(solution_).sum(), 0);
  });
  return accurate && overflow == 0;
}

// Returns the backward error reached. `spare` keeps the solution, in case a correction makes it worse.
double SymmetricSolver::refine(double goal, Out spare) {
  double error = backward_error();
  if (error > 0) unrefined_error_ = error;
  for (int refinement = 0; refinement < kMaxRefinements && error > goal; ++refinement) {
    backend_->solve(residual_);
    largest_over_blocks([&](const Block& block) {
      spare.segment(block.first, block.size()) = block.of(solution_);
      block.of(solution_) += block.of(residual_);
      return 0.0;
    });
    const double previous = error;
    const double reached = backward_error();
    if (reached < previous) {
      error = reached;
    } else {
      solution_ = spare;
    }
    if (!(reached < previous / 2)) break;
  }
  return error;
}

// Each row's residual relative to the size of that row's own terms, so that small rows are solved as well as large
// ones. Leaves the residual in residual_.
double SymmetricSolver::backward_error() {
  const double largest_row = largest_over_blocks([&](const Block& block) { return find_residual(block); });
  if (largest_row == kInfinity) return kInfinity;
  // A row whose terms all vanish has no relative accuracy to reach.
  const double floor = kSmallestRow * largest_row + std::numeric_limits<double>::min();
  return largest_over_blocks([&](const Block& block) {
    return max_norm((block.of(residual_).array() / (block.of(row_size_).array() + floor)).matrix());
  });
}

// Fills the block's rows of residual_ and row_size_. Returns the largest size, or infinity if one is not finite.
double SymmetricSolver::find_residual(const Block& block) {
  const Vector& x = solution_;
  const auto& [size, start, rows] = pattern_;
  const double* below = values_.data() + size;
  const Index first = block.first;
  const Index end = block.end;
  block.of(residual_) = block.of(rhs_);
  block.of(row_size_) = block.of(rhs_).cwiseAbs();
  const auto subtract = [residual = residual_.data(), row_size = row_size_.data()](Index i, double sum, double terms) {
    residual[i] -= sum;
    row_size[i] += terms;
  };
  for (const auto& [i, j, p] : block.from_earlier) subtract(i, below[p] * x[j], std::abs(below[p] * x[j]));
  for (Index j = first; j < end; ++j) {
    const double x_j = x[j];
    double sum = values_[j] * x_j;
    double terms = std::abs(sum);
    for (Count p = start[j]; p < start[j + 1]; ++p) {
      const Index i = rows[p];
      const double in_row_i = below[p] * x_j;
      const double in_row_j = below[p] * x[i];
      if (i < end) subtract(i, in_row_i, std::abs(in_row_i));
      sum += in_row_j;
      terms += std::abs(in_row_j);
    }
    subtract(j, sum, terms);
  }
  return unless_overflown(block.of(row_size_).sum(), max_norm(block.of(row_size_)));
}

}  // namespace keel
