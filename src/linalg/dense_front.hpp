// The kernel for large fronts: partial LDL' with 1x1 and 2x2 pivots, on BLAS 3.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "linalg/lower_factor.hpp"
#include "linalg/team.hpp"

namespace keel {

/// A symmetric frontal matrix, lower triangle. Its leading rows are candidates: fully summed, so free to be pivots.
/// The others are its border. The operations are those of SparseFront.
class DenseFront {
 public:
  /// Sets aside the memory for fronts of up to about this size.
  DenseFront(Index expected_size, Team& team);

  class Column {
   public:
    Column(DenseFront& front, Index j) : values_(front.column(j)) {}
    void add(Index i, double value) { values_[i] += value; }

   private:
    double* values_;
  };

  void reset(std::span<const Index> rows, Index candidates);
  /// Clears the columns, a few at a time, and has fill(first, end) add to those while they are in the cache.
  void assemble(const std::function<void(Index, Index)>& fill);
  Index eliminate(const PivotRule& rule, LowerFactor& factor);
  void copy_rest(Index* rows, double* values);

 private:
  double* column(Index j) { return values_.data() + Count{j} * stride_; }
  /// Column `offset` past the panel's last, where pivot columns are tried out.
  double* trial(Index offset) { return panel_.data() + Count{done_ - panel_start_ + offset} * stride_; }

  bool try_pivot(const PivotRule& rule, LowerFactor& factor);
  bool try_pair(Index partner, const PivotRule& rule, LowerFactor& factor);
  void take_single(LowerFactor& factor);
  void take_pair(LowerFactor& factor);
  void load_column(Index j, double* out);
  [[nodiscard]] ColumnMaxima maxima(const double* entries, Index skipped, Index also_skipped) const;
  void swap(Index a, Index b);
  void flush_panel();

  Team& team_;
  std::vector<Index> rows_;
  Vector values_;
  // The columns of L D for pivots panel_start_..done_. Their update of the other candidates waits for a full panel.
  Vector panel_;
  // The border's rows of L D. The border is updated once, by all pivots together, as it is copied out.
  Vector border_;
  Index size_ = 0;
  Index stride_ = 0;
  Index candidates_ = 0;
  Index panel_start_ = 0;
  Index done_ = 0;
};

}  // namespace keel
