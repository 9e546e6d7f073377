// The symbolic half of the sparse factorization: CHOLMOD's ordering and supernodes.
#pragma once

#include "linalg/assembly_tree.hpp"

namespace keel {

/// Orders by minimum degree or, where that leaves much work and it leaves less, by nested dissection.
/// Throws std::bad_alloc.
AssemblyTree order_rows(const CompressedPattern& pattern);

}  // namespace keel
