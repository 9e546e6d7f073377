#include "linalg/sparse_front.hpp"

#include <bit>

#include "linalg/lanes.hpp"
#include "support/vectorized.hpp"

namespace keel {
namespace {

constexpr Index kWorthVectors = 8;

constexpr std::uint64_t bit(Index k) { return std::uint64_t{1} << k; }
constexpr std::uint64_t first_bits(Index count) { return count == 0 ? 0 : ~std::uint64_t{0} >> (64 - count); }

/// Removes and returns the lowest member.
Index pop(std::uint64_t& set) {
  const Index lowest = std::countr_zero(set);
  set &= set - 1;
  return lowest;
}

/// Subtracts l entries' from the lower triangle on the listed rows. It goes over all rows between them, and over up to
/// three in the unused triangle.
KEEL_VECTORIZED void subtract_by_vectors(std::span<const Index> list, const double* l, const double* entries,
                                         double* matrix, Index stride) {
  std::array<double, SparseFront::kMaxSize> spread{};
  for (const Index i : list) spread[i] = *entries++;
  const Index end = list.back() + 1;
  for (const Index j : list) {
    double* column = matrix + Count{j} * stride;
    const double factor = *l++;
    for (Index i = j & -kLanes; i < end; i += kLanes) {
      *reinterpret_cast<Lanes*>(column + i) -= factor * *reinterpret_cast<const Lanes*>(&spread[i]);
    }
  }
}

}  // namespace

void SparseFront::reset(std::span<const Index> rows, Index candidates) {
  const Index size = index_count(rows);
  rows_ = rows;
  stride_ = (size + kLanes - 1) & -kLanes;
  candidates_ = first_bits(candidates);
  left_ = first_bits(size);
  std::fill_n(values_.begin(), stride_ * size, 0.0);
  std::fill_n(below_.begin(), size, 0);
}

inline SparseFront::Rows SparseFront::neighbours(Index k) const {
  Rows rows = below_[k];
  for (Rows earlier = left_ & (bit(k) - 1); earlier != 0;) {
    const Index j = pop(earlier);
    rows |= (below_[j] >> k & 1U) << j;
  }
  return rows & left_ & ~bit(k);
}

inline void SparseFront::select(Rows rows) {
  selected_ = rows;
  Index length = 0;
  while (rows != 0) list_[length++] = pop(rows);
  length_ = length;
}

inline ColumnMaxima SparseFront::pack(Index k, Packed& entries) {
  ColumnMaxima largest;
  for (Index a = 0; a < length_; ++a) {
    const Index i = list_[a];
    entries[a] = entry(i, k);
    largest.overall = std::max(largest.overall, std::abs(entries[a]));
    // The candidates come first, so the largest so far is the largest among them.
    if ((candidates_ & bit(i)) != 0) largest.among_candidates = largest.overall;
  }
  return largest;
}

inline ColumnMaxima SparseFront::load_single(Index k) {
  select(neighbours(k));
  return pack(k, first_);
}

inline void SparseFront::subtract_outer_product(const double* l, const Packed& entries) {
  const Index length = length_;
  Rows later = selected_;
  if (length >= kWorthVectors && 3 * length > list_[length - 1] - list_[0]) {
    subtract_by_vectors(std::span(list_).first(length), l, entries.data(), values_.data(), stride_);
    for (; later != 0; later &= later - 1) below_[std::countr_zero(later)] |= later;
    return;
  }
  for (Index a = 0; a < length; ++a, later &= later - 1) {
    below_[list_[a]] |= later;
    double* target = column(list_[a]);
    const double factor = l[a];
    for (Index b = a; b < length; ++b) target[list_[b]] -= factor * entries[b];
  }
}

inline void SparseFront::take_single(Index k, double pivot, LowerFactor& factor) {
  const double inverse = factor.add_pivot(rows_[k], pivot);
  const Index length = length_;
  const LowerFactor::SparseColumn l = factor.add_sparse_column(length);
  for (Index a = 0; a < length; ++a) {
    l.rows[a] = rows_[list_[a]];
    l.values[a] = first_[a] * inverse;
  }
  subtract_outer_product(l.values, first_);
  left_ &= ~bit(k);
}

inline void SparseFront::take_pair(Index k, Index partner, const PivotPair& pair, LowerFactor& factor) {
  const PivotPair inverse = factor.add_pivot(rows_[k], rows_[partner], pair);
  const auto add_column = [&](Index back, double of_first, double of_second, const Packed& entries) {
    const LowerFactor::SparseColumn l = factor.add_sparse_column(length_, back);
    for (Index a = 0, length = length_; a < length; ++a) {
      l.rows[a] = rows_[list_[a]];
      l.values[a] = of_first * first_[a] + of_second * second_[a];
    }
    subtract_outer_product(l.values, entries);
  };
  add_column(2, inverse.a, inverse.b, first_);
  add_column(1, inverse.b, inverse.c, second_);
  left_ &= ~(bit(k) | bit(partner));
}

// Tries the partner alone, then together with k, whose column is loaded.
KEEL_VECTORIZED bool SparseFront::try_pair(Index k, Index partner, const PivotRule& rule, LowerFactor& factor) {
  const PivotPair pair{entry(k, k), entry(k, partner), entry(partner, partner)};
  select((selected_ | neighbours(partner)) & ~(bit(k) | bit(partner)));
  const ColumnMaxima second = pack(partner, second_);
  if (rule.accepts_second(pair, second)) {
    load_single(partner);
    take_single(partner, pair.c, factor);
    return true;
  }
  if (!rule.accepts(pair, pack(k, first_), second)) return false;
  take_pair(k, partner, pair, factor);
  return true;
}

inline bool SparseFront::try_pivot(Index k, const PivotRule& rule, LowerFactor& factor) {
  const ColumnMaxima largest = load_single(k);
  if (const double pivot = column(k)[k]; rule.accepts(pivot, largest)) {
    take_single(k, pivot, factor);
    return true;
  }
  if (!(largest.among_candidates > kZeroPivot)) return false;
  Index a = 0;
  while (std::abs(first_[a]) != largest.among_candidates) ++a;
  return try_pair(k, list_[a], rule, factor);
}

KEEL_VECTORIZED Index SparseFront::eliminate(const PivotRule& rule, LowerFactor& factor) {
  // Each pivot changes the rest, so rejected candidates get another try after any progress.
  for (Rows before = 0; before != left_;) {
    before = left_;
    for (Rows untried = left_ & candidates_; untried != 0; untried &= left_) {
      const Index k = std::countr_zero(untried);
      if (!try_pivot(k, rule, factor)) untried &= ~bit(k);
    }
  }
  while (std::popcount(left_ & candidates_) > rule.may_delay) {
    const Index k = std::countr_zero(left_);
    if (!try_pivot(k, rule, factor)) take_single(k, rule.force(column(k)[k], load_single(k)), factor);
  }
  return index_count(rows_) - std::popcount(left_);
}

void SparseFront::copy_rest(Index* rows, double* values) {
  select(left_);
  for (Index a = 0, length = length_; a < length; ++a) {
    rows[a] = rows_[list_[a]];
    const double* source = column(list_[a]);
    for (Index b = a; b < length; ++b) *values++ = source[list_[b]];
  }
}

}  // namespace keel
