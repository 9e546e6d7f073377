#pragma once

#include "linalg/vector.hpp"

namespace keel {

inline constexpr Index kLanes = 4;
/// So many consecutive doubles, at any address, as one operand. Clang lowers the alignment only in a typedef.
typedef double Lanes __attribute__((vector_size(kLanes * sizeof(double)), aligned(sizeof(double)), may_alias));

}  // namespace keel
