// The symbolic half of the sparse factorization: CHOLMOD's ordering and supernodes.
#pragma once

#include "linalg/assembly_tree.hpp"

namespace keel {

/// Whether so many entries are there that no order could keep a useful share of the factor zero.
bool is_nearly_full(const CompressedPattern& pattern);

/// Orders by minimum degree or, where that leaves much work and it leaves less, by nested dissection.
/// Rows that are twins stay together, and a long chain is taken from both ends. Throws std::bad_alloc.
AssemblyTree order_rows(const CompressedPattern& pattern);

}  // namespace keel
