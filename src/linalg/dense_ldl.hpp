#pragma once

#include <memory>

#include "linalg/factorization.hpp"
#include "linalg/pattern.hpp"

namespace keel {

/// LAPACK's Bunch-Kaufman factorization. `lower` has no repeats and must outlive the result.
std::unique_ptr<Factorization> make_dense_ldl(const Pattern& lower, Index size);

}  // namespace keel
