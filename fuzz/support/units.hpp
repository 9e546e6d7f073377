#pragma once

#include "support/input.hpp"

namespace fuzz {

/// Generates a program with one solution, and requires that it is solved there: as it is, and again with other units
/// for its variables and its objective, and with a constant in the objective.
void solve_in_two_units(Input& input);

}  // namespace fuzz
