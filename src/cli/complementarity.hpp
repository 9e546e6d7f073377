#pragma once

#include <string>
#include <vector>

struct ASL;

namespace keel::cli {

/// For a model with complementarity rows, the variable that goes with each row: the one that it names or, for an
/// equality, one of the free variables that are left. Throws Failure unless that makes a mixed complementarity problem.
std::vector<int> match_rows_to_variables(const ASL* asl, const std::vector<std::string>& variable_names,
                                         const std::vector<std::string>& row_names);

}  // namespace keel::cli
