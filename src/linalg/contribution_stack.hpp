// Where the Schur complement of each front waits for its parent.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "linalg/buffer.hpp"
#include "linalg/vector.hpp"

namespace keel {

class ContributionStack {
 public:
  /// Its first rows are delayed pivots. It lasts until the next push.
  struct Contribution {
    std::span<Index> rows;
    double* values;  ///< The lower triangle, by columns.
  };

  /// For an empty stack.
  void reserve(Count values) {
    if (values > std::ssize(values_)) values_ = Buffer<double>(values);
  }
  void clear() {
    headers_.clear();
    rows_end_ = values_end_ = 0;
  }
  [[nodiscard]] bool empty() const { return headers_.empty(); }
  [[nodiscard]] bool has_one_for(Index node) const { return !empty() && headers_.back().parent == node; }
  /// How many delayed pivots wait for the node.
  [[nodiscard]] Index delayed_for(Index node) const { return has_one_for(node) ? headers_.back().with_siblings : 0; }

  void append_delayed_rows(Index node, Buffer<Index>& list) const {
    const Index* rows = rows_.data() + rows_end_;
    auto header = headers_.rbegin();
    for (Index left = delayed_for(node); left > 0; left -= header++->delayed) {
      rows -= header->size;
      list.insert(list.end(), rows, rows + header->delayed);
    }
  }

  /// For the caller to fill.
  Contribution push(Index parent, Index size, Index delayed) {
    const Count entries = triangle(size);
    if (rows_end_ + size > std::ssize(rows_)) rows_.resize(rows_end_ + size);
    if (values_end_ + entries > std::ssize(values_)) values_.resize(values_end_ + entries);
    headers_.push_back({parent, size, delayed, delayed + delayed_for(parent)});
    const Contribution room = at_end(size);
    rows_end_ += size;
    values_end_ += entries;
    return room;
  }

  Contribution pop() {
    const Index size = headers_.back().size;
    headers_.pop_back();
    rows_end_ -= size;
    values_end_ -= triangle(size);
    return at_end(size);
  }

 private:
  struct Header {
    Index parent;
    Index size;
    Index delayed;
    Index with_siblings;  ///< The delayed pivots of this one and of those below it with the same parent.
  };

  Contribution at_end(Index size) { return {std::span(rows_).subspan(rows_end_, size), values_.data() + values_end_}; }

  std::vector<Header> headers_;
  Buffer<Index> rows_;
  Buffer<double> values_;
  Count rows_end_ = 0;
  Count values_end_ = 0;
};

}  // namespace keel
