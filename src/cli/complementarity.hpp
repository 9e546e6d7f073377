#pragma once

#include <vector>

struct ASL;

namespace keel::cli {

/// For a mixed complementarity problem, the variable that goes with each row: the one that it names or, for an
/// equality, one of the free variables that are left. Empty for any other model.
std::vector<int> match_rows_to_variables(const ASL* asl);

}  // namespace keel::cli
