#pragma once

#include <memory>

#include "linalg/ldl_backend.hpp"

namespace keel {

/// A multifrontal LDL' factorization with 1x1 and 2x2 pivots, on CHOLMOD's ordering and supernodes.
///
/// An unstable pivot is passed up the tree, but a front accepts only about as many as it has rows. So the factor stays
/// within a constant multiple of the analysed one, however many small pivots meet in one dense row.
/// Independent parts of the tree, and the tiles of a large front, go to the threads of its Execution.
std::unique_ptr<LdlBackend> make_sparse_ldl();

}  // namespace keel
