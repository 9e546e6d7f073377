#include "linalg/dense_front.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr Index kPanelWidth = 32;
constexpr Index kDiagonalBlock = 32;
// The columns that one thread updates at a time. BLAS copies the left factor for each tile, which is cheap from here
// on.
constexpr Index kTileWidth = 128;
constexpr Index kMostTiles = 16;
constexpr Index kCachedEntries = 32768;  // They fit in a core's own cache.

/// Whole cache lines, but never a multiple of many, whose columns would evict each other.
Index stride_for(Index size) { return ((size + 7) & -8) | 8; }

void make_room(Vector& buffer, Count size) {
  if (buffer.size() < size) buffer.resize(size);
}

/// A column-major matrix, from some entry on.
struct Block {
  double* first;
  Index stride;

  [[nodiscard]] Block from(Index i, Index j) const { return {first + i + Count{j} * stride, stride}; }
};

/// c -= a b'
void subtract_product(Block c, Index rows, Index columns, Block a, Block b, Index depth) {
  if (rows == 0) return;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows, columns, depth, -1, a.first, a.stride, b.first, b.stride,
              1, c.first, c.stride);
}

/// The same in the lower trapezoid of c, and in the rest of its diagonal blocks. Halving the triangle makes most of the
/// work a few large products, which BLAS runs fastest.
// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of `columns`.
void subtract_lower_product(Block c, Index rows, Index columns, Block a, Block b, Index depth) {
  if (columns <= kDiagonalBlock) return subtract_product(c, rows, columns, a, b, depth);
  const Index half = (columns / 2 + 7) & -8;
  subtract_lower_product(c, columns, half, a, b, depth);
  subtract_lower_product(c.from(half, half), columns - half, columns - half, a.from(half, 0), b.from(half, 0), depth);
  subtract_product(c.from(columns, 0), rows - columns, columns, a.from(columns, 0), b, depth);
}

/// Calls action(first, count) for tiles of columns that depend only on how many there are.
template <typename Action>
void for_each_tile(Team& team, Index columns, const Action& action) {
  const Index width = std::max(kTileWidth, (columns / kMostTiles + 7) & -8);
  team.for_each((columns + width - 1) / width, [&](Index tile) {
    if (columns > width) team.poll();
    action(tile * width, std::min(width, columns - tile * width));
  });
}

}  // namespace

DenseFront::DenseFront(Index expected_size, Team& team)
    : team_(team), values_(Count{stride_for(expected_size)} * expected_size) {}

void DenseFront::reset(std::span<const Index> rows, Index candidates) {
  rows_.assign(rows.begin(), rows.end());
  size_ = index_count(rows_);
  stride_ = stride_for(size_);
  candidates_ = candidates;
  panel_start_ = done_ = 0;
  make_room(values_, Count{stride_} * size_);
  make_room(panel_, Count{stride_} * (kPanelWidth + 2));
  make_room(border_, Count{size_ - candidates} * candidates);
}

void DenseFront::assemble(const std::function<void(Index, Index)>& fill) {
  const Index width = std::max<Index>(1, kCachedEntries / size_);
  for_each_tile(team_, size_, [&](Index first_in_tile, Index count) {
    for (Index first = first_in_tile, end = first + count; first < end; first += width) {
      const Index last = std::min(first + width, end);
      for (Index j = first; j < last; ++j)
        std::fill(column(j) + std::max(0, j - kDiagonalBlock), column(j) + size_, 0.0);
      fill(first, last);
    }
  });
}

Index DenseFront::eliminate(const PivotRule& rule, LowerFactor& factor) {
  // A rejected candidate moves to the back. Each pivot changes the rest, so they get another try after any progress.
  for (Index before = -1; before < done_ && done_ < candidates_;) {
    before = done_;
    for (Index untried_end = candidates_; done_ < untried_end;) {
      if (!try_pivot(rule, factor)) swap(done_, --untried_end);
    }
  }
  while (candidates_ - done_ > rule.may_delay) {
    if (try_pivot(rule, factor)) continue;
    trial(0)[done_] = rule.force(trial(0)[done_], maxima(trial(0), done_, done_));
    take_single(factor);
  }
  flush_panel();
  if (done_ > 0) factor.add_dense_columns(rows_, done_, values_.data(), stride_);
  return done_;
}

void DenseFront::copy_rest(Index* rows, double* values) {
  std::copy(rows_.begin() + done_, rows_.end(), rows);
  const auto copy_columns = [&](Index first, Index count) {
    double* next = values + triangle(size_ - done_) - triangle(size_ - first);
    for (Index j = first; j < first + count; ++j) next = std::copy(column(j) + j, column(j) + size_, next);
  };
  copy_columns(done_, candidates_ - done_);
  const Block matrix{values_.data(), stride_};
  const Block scaled{border_.data(), size_ - candidates_};
  for_each_tile(team_, size_ - candidates_, [&](Index first, Index count) {
    const Index j = candidates_ + first;
    if (done_ > 0)
      subtract_lower_product(matrix.from(j, j), size_ - j, count, matrix.from(j, 0), scaled.from(first, 0), done_);
    copy_columns(j, count);
  });
}

void DenseFront::flush_panel() {
  if (done_ == panel_start_) return;
  const Block matrix{values_.data(), stride_};
  const Block panel{panel_.data(), stride_};
  for_each_tile(team_, candidates_ - done_, [&](Index first, Index count) {
    const Index j = done_ + first;
    subtract_lower_product(matrix.from(j, j), size_ - j, count, matrix.from(j, panel_start_), panel.from(j, 0),
                           done_ - panel_start_);
  });
  const Index border = size_ - candidates_;
  for (Index j = panel_start_; j < done_; ++j) {
    std::copy_n(panel.from(candidates_, j - panel_start_).first, border, border_.data() + Count{j} * border);
  }
  panel_start_ = done_;
}

bool DenseFront::try_pivot(const PivotRule& rule, LowerFactor& factor) {
  if (done_ - panel_start_ >= kPanelWidth) flush_panel();
  load_column(done_, trial(0));
  const ColumnMaxima largest = maxima(trial(0), done_, done_);
  if (rule.accepts(trial(0)[done_], largest)) {
    take_single(factor);
    return true;
  }
  if (!(largest.among_candidates > kZeroPivot)) return false;
  const auto is_largest = [&](double entry) { return std::abs(entry) == largest.among_candidates; };
  const auto partner = std::find_if(trial(0) + done_ + 1, trial(0) + candidates_ - 1, is_largest) - trial(0);
  return try_pair(static_cast<Index>(partner), rule, factor);
}

// Tries the partner alone, then together with the leading candidate, whose column is in trial(0).
bool DenseFront::try_pair(Index partner, const PivotRule& rule, LowerFactor& factor) {
  load_column(partner, trial(1));
  const PivotPair pair{trial(0)[done_], trial(0)[partner], trial(1)[partner]};
  const ColumnMaxima second = maxima(trial(1), done_, partner);
  if (rule.accepts_second(pair, second)) {
    std::copy(trial(1) + done_, trial(1) + size_, trial(0) + done_);
    swap(done_, partner);
    take_single(factor);
    return true;
  }
  if (!rule.accepts(pair, maxima(trial(0), done_, partner), second)) return false;
  swap(done_ + 1, partner);
  take_pair(factor);
  return true;
}

void DenseFront::take_single(LowerFactor& factor) {
  const double* scaled = trial(0);
  const double inverse = factor.add_pivot(rows_[done_], scaled[done_]);
  double* l = column(done_);
  for (Index i = done_ + 1; i < size_; ++i) l[i] = scaled[i] * inverse;
  ++done_;
}

void DenseFront::take_pair(LowerFactor& factor) {
  const double* first = trial(0);
  const double* second = trial(1);
  const PivotPair inverse =
      factor.add_pivot(rows_[done_], rows_[done_ + 1], {first[done_], first[done_ + 1], second[done_ + 1]});
  double* l1 = column(done_);
  double* l2 = column(done_ + 1);
  l1[done_ + 1] = 0;
  for (Index i = done_ + 2; i < size_; ++i) {
    l1[i] = inverse.a * first[i] + inverse.b * second[i];
    l2[i] = inverse.b * first[i] + inverse.c * second[i];
  }
  done_ += 2;
}

// Rows done_.. of candidate j's column of the Schur complement, with the panel's pending update applied.
void DenseFront::load_column(Index j, double* out) {
  for (Index i = done_; i < j; ++i) out[i] = column(i)[j];
  std::copy(column(j) + j, column(j) + size_, out + j);
  const Index width = done_ - panel_start_;
  if (width == 0) return;
  cblas_dgemv(CblasColMajor, CblasNoTrans, size_ - done_, width, -1, column(panel_start_) + done_, stride_, &panel_[j],
              stride_, 1, out + done_, 1);
}

// Requires done_ <= skipped <= also_skipped < candidates_.
ColumnMaxima DenseFront::maxima(const double* entries, Index skipped, Index also_skipped) const {
  const auto largest = [&](Index first, Index end) {
    return max_norm(Eigen::Map<const Vector>(entries + first, std::max(0, end - first)));
  };
  const double among_candidates =
      std::max({largest(done_, skipped), largest(skipped + 1, also_skipped), largest(also_skipped + 1, candidates_)});
  return {among_candidates, std::max(among_candidates, largest(candidates_, size_))};
}

// Exchanges the candidates a <= b, in the panel and the trial columns too.
void DenseFront::swap(Index a, Index b) {
  if (a == b) return;
  std::swap(rows_[a], rows_[b]);
  for (Index j = 0; j < a; ++j) std::swap(column(j)[a], column(j)[b]);
  std::swap(column(a)[a], column(b)[b]);
  for (Index i = a + 1; i < b; ++i) std::swap(column(a)[i], column(i)[b]);
  std::swap_ranges(column(a) + b + 1, column(a) + size_, column(b) + b + 1);
  for (Count p = 0; p < done_ - panel_start_ + 2; ++p) std::swap(panel_[p * stride_ + a], panel_[p * stride_ + b]);
}

}  // namespace keel
