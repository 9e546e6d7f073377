#pragma once

#include "support/input.hpp"

namespace fuzz {

/// Generates a problem of any family in tests/verdict, and requires that its ending agrees with the planted truth,
/// stays within the bounds, and repeats to the bit.
void solve_planted(Input& input);

}  // namespace fuzz
