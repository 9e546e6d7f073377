// A symmetric matrix in blocks of columns, for passes over it that stay in the cache and can run at the same time.
#pragma once

#include <vector>

#include "linalg/compressed_pattern.hpp"

namespace keel {

/// Each block can find its own rows of a product, and needs to write no others. There is always at least one.
class ColumnBlocks {
 public:
  /// An entry below the diagonal, and its position among those.
  struct Crossing {
    Index row;
    Index column;
    Count position;
  };

  struct Block {
    Index first;
    Index end;
    std::vector<Crossing> from_earlier;  ///< The entries in its rows and in the columns of other blocks.

    [[nodiscard]] Index size() const { return end - first; }
    [[nodiscard]] auto of(Vector& whole) const { return whole.segment(first, size()); }
  };

  explicit ColumnBlocks(const CompressedPattern& pattern);

  [[nodiscard]] Index count() const { return index_count(blocks_); }
  const Block& operator[](Index k) const { return blocks_[k]; }

 private:
  std::vector<Block> blocks_;
};

}  // namespace keel
