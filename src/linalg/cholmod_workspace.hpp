// What every call into SuiteSparse needs.
#pragma once

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

#include <numeric>
#include <vector>

#include "linalg/pattern.hpp"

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
    matrix_.nrow = rows;
    matrix_.ncol = columns;
    matrix_.nzmax = row_.size();
    matrix_.p = start_.data();
    matrix_.i = row_.data();
    matrix_.itype = CHOLMOD_LONG;
    matrix_.xtype = CHOLMOD_PATTERN;
    matrix_.dtype = CHOLMOD_DOUBLE;
    matrix_.packed = 1;
  }
  CholmodPattern(const CholmodPattern&) = delete;
  CholmodPattern& operator=(const CholmodPattern&) = delete;
  ~CholmodPattern() = default;

  cholmod_sparse& matrix() { return matrix_; }

 private:
  std::vector<Count> start_;
  std::vector<Count> row_;
  cholmod_sparse matrix_{};
};

}  // namespace keel
