#pragma once

#include <memory>

#include "linalg/ldl_backend.hpp"

namespace keel {

/// LAPACK's Bunch-Kaufman factorization. It needs no analysis.
std::unique_ptr<LdlBackend> make_dense_ldl();

}  // namespace keel
