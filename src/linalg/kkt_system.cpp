#include "linalg/kkt_system.hpp"

#include <cblas.h>

#include "linalg/dense_ldl.hpp"
#include "support/contracts.hpp"

namespace keel {

KktSystem::KktSystem(const KktStructure& structure, AnalysisCache& cache)
    : structure_(structure), reduced_(fold(structure)), solver_(reduced_pattern(), reduced_.size, cache) {}

KktSystem::Reduced KktSystem::fold(const KktStructure& structure) {
  KEEL_EXPECTS(structure.auxiliaries >= 0 && structure.auxiliaries <= structure.n);
  const Index first_auxiliary = structure.n - structure.auxiliaries;
  std::vector<Count> occurrences(structure.n);
  for (const Entry& entry : structure.jacobian) ++occurrences[entry.column];

  Reduced reduced;
  reduced.place.resize(structure.n + structure.m);
  for (Count k = 0; k < entry_count(structure.jacobian); ++k) {
    const auto [i, j] = structure.jacobian[k];
    if (j < first_auxiliary || occurrences[j] != 1) continue;
    reduced.folded.push_back({j, i, k});
    reduced.place[j] = -index_count(reduced.folded);
  }
  for (Index& place : reduced.place) {
    if (!is_folded(place)) place = reduced.size++;
  }
  reduced.size += structure.root_rows;
  return reduced;
}

Pattern KktSystem::reduced_pattern() const {
  const std::vector<Index>& place = reduced_.place;
  Pattern lower;
  lower.reserve(reduced_.size + structure_.hessian.size() + structure_.jacobian.size() + structure_.root.size());
  for (Index k = 0; k < reduced_.size; ++k) lower.push_back({k, k});
  for (const auto [i, j] : structure_.hessian) {
    if (i != j) lower.push_back({place[i], place[j]});
  }
  for (const auto [i, j] : structure_.jacobian) {
    if (!is_folded(place[j])) lower.push_back({place[structure_.n + i], place[j]});
  }
  for (const auto [i, j] : structure_.root) lower.push_back({reduced_.size - structure_.root_rows + i, place[j]});
  return lower;
}

Inertia KktSystem::factor(const Hessian& hessian, In diagonal, In jacobian, double s, double shift) {
  return factor_with(hessian, diagonal, jacobian, Vector::Constant(structure_.m, s), shift);
}

Inertia KktSystem::factor(const Hessian& hessian, In diagonal, In jacobian, In s) {
  return factor_with(hessian, diagonal, jacobian, s, 0);
}

// The entries are numbered as reduced_pattern() lists them.
template <typename Stabilization>
Inertia KktSystem::factor_with(const Hessian& hessian, In diagonal, In jacobian, const Stabilization& s, double shift) {
  KEEL_EXPECTS(hessian.values.size() >= entry_count(structure_.hessian) && diagonal.size() == structure_.n);
  KEEL_EXPECTS(jacobian.size() == entry_count(structure_.jacobian) && s.size() == structure_.m);
  KEEL_EXPECTS(hessian.root.size() <= entry_count(structure_.root));
  const std::vector<Index>& place = reduced_.place;
  const Index n = structure_.n;
  const auto add_to_diagonal = [&](Index j, double value) {
    if (!is_folded(place[j])) return solver_.add(place[j], value);
    reduced_.folded[-1 - place[j]].pivot += value;
  };
  solver_.clear();
  for (Folded& folded : reduced_.folded) folded.pivot = 0;
  for (Index j = 0; j < n; ++j) add_to_diagonal(j, diagonal[j] + shift);
  for (Index i = 0; i < structure_.m; ++i) solver_.add(place[n + i], -s[i]);
  Count entry = reduced_.size;
  const double* value = hessian.values.data();
  for (const auto [i, j] : structure_.hessian) {
    if (i == j) {
      add_to_diagonal(j, *value++);
    } else {
      solver_.add(entry++, *value++);
    }
  }
  value = jacobian.data();
  for (const auto [i, j] : structure_.jacobian) {
    if (reduced_.folded.empty() || !is_folded(place[j])) solver_.add(entry++, *value);
    ++value;
  }
  // [S A'; A -I] has S + A'A for its Schur complement.
  for (Index i = reduced_.size - structure_.root_rows; i < reduced_.size; ++i) solver_.add(i, -1);
  for (const double root : hessian.root) solver_.add(entry++, root);
  for (Folded& folded : reduced_.folded) {
    folded.coefficient = jacobian[folded.entry];
    solver_.add(place[n + folded.row], -folded.coefficient * folded.coefficient / folded.pivot);
  }

  Inertia inertia = solver_.factor();
  inertia.positive += index_count(reduced_.folded);
  if (inertia.zero == 0) inertia.negative -= structure_.root_rows;
  capacitance_.reset();
  if (inertia.zero == 0 && hessian.plus.cols() + hessian.minus.cols() > 0) factor_low_rank(hessian, inertia);
  return inertia;
}

void KktSystem::factor_low_rank(const Hessian& hessian, Inertia& inertia) {
  const auto added = static_cast<Index>(hessian.plus.cols());
  const auto rank = static_cast<Index>(added + hessian.minus.cols());
  const auto rows = static_cast<Index>(hessian.plus.rows());
  low_rank_.resize(rows, rank);
  low_rank_ << hessian.plus, hessian.minus;
  solved_low_rank_.setZero(structure_.n + structure_.m, rank);
  solved_low_rank_.topRows(rows) = low_rank_;
  Matrix reduced(reduced_.size, rank);
  for (Index k = 0; k < rank; ++k) fold_rhs(solved_low_rank_.col(k), reduced.col(k));
  solver_.solve_columns(reduced, Refinement::rough);
  for (Index k = 0; k < rank; ++k) unfold_solution(reduced.col(k), solved_low_rank_.col(k), solved_low_rank_.col(k));

  Matrix products(rank, rank);
  cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, rank, rank, rows, 1, low_rank_.data(), rows,
              solved_low_rank_.data(), structure_.n + structure_.m, 0, products.data(), rank);
  const CompressedPattern pattern = compress(dense_lower_pattern(rank), rank).pattern;
  Vector values(pattern.value_count());
  double* below = values.data() + rank;
  for (Index j = 0; j < rank; ++j) {
    values[j] = products(j, j) + (j < added ? 1 : -1);
    for (Index i = j + 1; i < rank; ++i) *below++ = products(i, j);
  }
  capacitance_ = make_dense_ldl();
  // Haynsworth's inertia formula, applied to [K U; U' -diag(1, -1)] in both orders.
  const Inertia small = capacitance_->factor(pattern, values).inertia;
  inertia.positive += small.negative - (rank - added);
  inertia.negative += small.positive - added;
  inertia.zero = small.zero;
}

bool KktSystem::solve(In b, Out x, Refinement refinement) {
  KEEL_EXPECTS(b.size() == structure_.n + structure_.m && x.size() == b.size());
  const bool accurate = solve_sparse_part(b, x, refinement);
  if (capacitance_) {
    Vector weights = low_rank_.transpose() * x.head(low_rank_.rows());
    capacitance_->solve(weights);
    x.noalias() -= solved_low_rank_ * weights;
  }
  return accurate;
}

bool KktSystem::solve_sparse_part(In b, Out x, Refinement refinement) {
  if (reduced_.folded.empty() && structure_.root_rows == 0) return solver_.solve(b, x, refinement);
  rhs_.resize(reduced_.size);
  fold_rhs(b, rhs_);
  const bool accurate = solver_.solve(rhs_, refinement);
  unfold_solution(rhs_, b, x);
  return accurate;
}

void KktSystem::fold_rhs(In b, Out reduced) const {
  reduced.tail(structure_.root_rows).setZero();
  const std::vector<Index>& place = reduced_.place;
  for (Index k = 0; k < b.size(); ++k) {
    if (!is_folded(place[k])) reduced[place[k]] = b[k];
  }
  for (const Folded& folded : reduced_.folded) {
    reduced[place[structure_.n + folded.row]] -= folded.coefficient * b[folded.variable] / folded.pivot;
  }
}

// The folded variables still need the right-hand side b.
void KktSystem::unfold_solution(In reduced, In b, Out x) const {
  const std::vector<Index>& place = reduced_.place;
  for (Index k = 0; k < b.size(); ++k) {
    if (!is_folded(place[k])) x[k] = reduced[place[k]];
  }
  for (const Folded& folded : reduced_.folded) {
    x[folded.variable] = (b[folded.variable] - folded.coefficient * x[structure_.n + folded.row]) / folded.pivot;
  }
}

}  // namespace keel
