// The symbolic half of the sparse factorization: CHOLMOD's ordering and supernodes, laid out for a multifrontal sweep.
#pragma once

#include <vector>

#include "linalg/pattern.hpp"

namespace keel {

struct AssemblyTree {
  static constexpr Index kNoParent = -1;

  struct Node {
    Index parent;
    Index pivots;  ///< The node's first `pivots` rows are its own to eliminate.
    Index size;    ///< Its rows are rows[first_row..first_row + size).
    Count first_row;
    Count first_entry;  ///< Its share of the matrix is entries[first_entry..end_entry).
    Count end_entry;
  };

  /// Where one value of the matrix goes among its node's rows.
  struct Placement {
    Count value;
    Entry position;
  };

  std::vector<Node> nodes;  ///< In postorder.
  std::vector<Index> rows;  ///< In the matrix's own numbering; within a node, in elimination order.
  std::vector<Placement> entries;
  Count factor_entries = 0;  ///< The size of L if no pivot is delayed.
  double operations = 0;     ///< The multiplications in the factorization, likewise.
};

/// `lower` is ordered by column and has no repeats. Throws std::bad_alloc.
AssemblyTree build_assembly_tree(const Pattern& lower, Index size);

}  // namespace keel
