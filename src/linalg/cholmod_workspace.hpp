// What every call into SuiteSparse needs.
#pragma once

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

#include <numeric>
#include <vector>

#include "linalg/compressed_pattern.hpp"

namespace keel {

/// A silent cholmod_common.
class CholmodWorkspace {
 public:
  CholmodWorkspace() {
    cholmod_l_start(&common_);
    common_.print = 0;
  }
  CholmodWorkspace(const CholmodWorkspace&) = delete;
  CholmodWorkspace& operator=(const CholmodWorkspace&) = delete;
  ~CholmodWorkspace() { cholmod_l_finish(&common_); }

  cholmod_common* get() { return &common_; }

 private:
  cholmod_common common_{};
};

/// A pattern in CHOLMOD's compressed columns.
class CholmodPattern {
 public:
  /// `pattern` is ordered by column and has no repeats.
  CholmodPattern(const Pattern& pattern, Index rows, Index columns) : start_(columns + 1) {
    row_.reserve(pattern.size() + 1);
    for (const auto [i, j] : pattern) {
      row_.push_back(i);
      ++start_[j + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    describe(rows);
  }
  /// A symmetric matrix. Its diagonal is left out, which the analysis does not read.
  explicit CholmodPattern(const CompressedPattern& lower)
      : start_(lower.start), row_(lower.rows.begin(), lower.rows.end()) {
    row_.reserve(1);
    describe(lower.size);
    matrix_.stype = -1;
  }
  CholmodPattern(const CholmodPattern&) = delete;
  CholmodPattern& operator=(const CholmodPattern&) = delete;
  ~CholmodPattern() = default;

  cholmod_sparse& matrix() { return matrix_; }

 private:
  void describe(Index rows) {
    matrix_.nrow = rows;
    matrix_.ncol = start_.size() - 1;
    matrix_.nzmax = row_.size();
    matrix_.p = start_.data();
    matrix_.i = row_.data();
    matrix_.itype = CHOLMOD_LONG;
    matrix_.xtype = CHOLMOD_PATTERN;
    matrix_.dtype = CHOLMOD_DOUBLE;
    matrix_.packed = 1;
  }

  std::vector<Count> start_;
  std::vector<Count> row_;  ///< Has room for at least one, since CHOLMOD refuses a null pointer.
  cholmod_sparse matrix_{};
};

}  // namespace keel
