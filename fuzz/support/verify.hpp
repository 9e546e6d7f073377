#pragma once

#include "support/statement.hpp"

namespace fuzz {

/// Requires that a solved point is in its set, and that the functions are defined there.
/// Whether it is a solution can be told only where the answer is planted: see planted.hpp.
void verify_domain(const Statement& s, const Values& point);

}  // namespace fuzz
