// The dense kernel of the multifrontal factorization: partial LDL' with 1x1 and 2x2 pivots.
#pragma once

#include <vector>

#include "linalg/factorization.hpp"

namespace keel {

/// The inverse of D and its inertia, in the order of elimination.
struct Pivots {
  std::vector<double> diagonal;
  std::vector<double> subdiagonal;  ///< Not zero only at the first half of a 2x2 pivot.
  Inertia inertia;

  void add(double pivot, double inverse) {
    inertia.count(pivot);
    diagonal.push_back(inverse);
    subdiagonal.push_back(0);
  }
};

struct PivotRule {
  double threshold;  ///< A stable pivot keeps L below 1 / threshold.
  Index may_delay;   ///< How many unstable candidates may be left over. The others are forced.
  double forced;     ///< A forced pivot is raised to this share of its column; refinement then makes up for it.
};

/// A symmetric frontal matrix, lower triangle. Its leading rows are candidates: fully summed, so free to be pivots.
class Front {
 public:
  /// Starts a zero matrix on the rows now in rows().
  void reset(Index candidates);

  /// Returns the number of pivots. They end up first, with L in their columns and the Schur complement in the rest.
  Index eliminate(const PivotRule& rule, Pivots& pivots);

  [[nodiscard]] Index size() const { return size_; }
  std::vector<Index>& rows() { return rows_; }
  double* column(Index j) { return &values_[Count{j} * stride_]; }
  /// A small front is updated at each pivot, skipping zeros. A large one is updated a panel at a time by BLAS.
  [[nodiscard]] bool is_small() const { return size_ <= kSmall; }

 private:
  static constexpr Index kSmall = 48;

  /// The largest entries of a column, outside the pivot.
  struct Maxima {
    double among_candidates = 0;
    double overall = 0;
    Index partner = 0;  ///< The candidate row with the largest entry.
  };

  void take_easy_singles(double threshold, Pivots& pivots);
  void force_pivot(double least_share, Pivots& pivots);
  bool try_pivot(double threshold, Pivots& pivots);
  bool try_pair(Index partner, double threshold, Pivots& pivots);
  void take_single(Pivots& pivots);
  void take_pair(Pivots& pivots);
  void load_column(Index j, double* out);
  [[nodiscard]] Maxima maxima(const double* entries, Index skipped, Index also_skipped) const;
  void swap(Index a, Index b);
  void flush_panel();
  /// Column `offset` past the panel's last, where pivot columns are tried out.
  double* trial(Index offset) { return &panel_[Count{done_ - panel_start_ + offset} * stride_]; }

  std::vector<Index> rows_;
  std::vector<double> values_;
  // The columns of L D for pivots panel_start_..done_. Their update of the rest waits, to be applied by BLAS 3.
  std::vector<double> panel_;
  Index size_ = 0;
  Index stride_ = 0;  ///< size_, padded with zero rows to whole vectors.
  Index candidates_ = 0;
  Index panel_start_ = 0;
  Index done_ = 0;
};

}  // namespace keel
