// The kernel for small fronts, which are mostly zeros: partial LDL' with 1x1 and 2x2 pivots that skips them.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "linalg/lower_factor.hpp"

namespace keel {

/// A symmetric frontal matrix, lower triangle, with the nonzeros of each column as a set of bits. Its leading rows are
/// candidates: fully summed, so free to be pivots. No row ever moves.
class SparseFront {
 public:
  static constexpr Index kMaxSize = 64;

  /// Starts a zero matrix on these rows, which must stay as they are until the next reset.
  void reset(std::span<const Index> rows, Index candidates);

  /// Adds to the entries of one column, on and below the diagonal.
  class Column {
   public:
    Column(SparseFront& front, Index j) : values_(front.column(j)), below_(front.below_[j]) {}
    Column(const Column&) = delete;
    Column& operator=(const Column&) = delete;
    ~Column() { below_ |= added_; }

    void add(Index i, double value) {
      values_[i] += value;
      added_ |= std::uint64_t{value != 0} << i;
    }

   private:
    double* values_;
    std::uint64_t& below_;
    std::uint64_t added_ = 0;
  };

  /// Appends its pivots and their columns to the factor, and returns how many.
  Index eliminate(const PivotRule& rule, LowerFactor& factor);
  /// Writes out the rows that are left, and their lower triangle by columns.
  void copy_rest(Index* rows, double* values);

 private:
  using Rows = std::uint64_t;

  /// A column's entries on some rows, without gaps.
  using Packed = std::array<double, kMaxSize>;

  double* column(Index j) { return &values_[j * stride_]; }
  double entry(Index i, Index j) { return column(std::min(i, j))[std::max(i, j)]; }
  [[nodiscard]] Rows neighbours(Index k) const;
  void select(Rows rows);
  ColumnMaxima pack(Index k, Packed& entries);

  bool try_pivot(Index k, const PivotRule& rule, LowerFactor& factor);
  bool try_pair(Index k, Index partner, const PivotRule& rule, LowerFactor& factor);
  ColumnMaxima load_single(Index k);
  void take_single(Index k, double pivot, LowerFactor& factor);
  void take_pair(Index k, Index partner, const PivotPair& pair, LowerFactor& factor);
  void subtract_outer_product(const double* l, const Packed& entries);

  alignas(32) std::array<double, std::size_t{kMaxSize} * kMaxSize> values_{};
  std::span<const Index> rows_;
  Index stride_ = 0;
  Rows candidates_ = 0;
  Rows left_ = 0;  ///< Not yet eliminated.
  std::array<Rows, kMaxSize> below_{};

  // The pivot being tried: the rows where its columns are not zero, as a set and as a list, and its entries there.
  Rows selected_ = 0;
  Index length_ = 0;
  std::array<Index, kMaxSize> list_{};
  Packed first_{};
  Packed second_{};
};

}  // namespace keel
