#include "complementarity.hpp"

#include <keel/keel.h>

#include "failure.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {

std::vector<int> match_rows_to_variables(const ASL* asl, const std::vector<std::string>& variable_names,
                                         const std::vector<std::string>& row_names) {
  const auto refuse = [](const std::string& why) {
    return Failure("a model with complementarity rows must be a square complementarity problem, but " + why);
  };
  if (has_variable_objective(asl)) throw refuse("this one has an objective; state its complementarity as products");
  if (n_con != n_var)
    throw refuse("this one has " + std::to_string(n_con) + " rows and " + std::to_string(n_var) + " variables");

  std::vector<int> partner(n_con, -1);
  std::vector<bool> taken(n_var);
  for (int i = 0; i < n_con; ++i) {
    if (cvar[i] <= 0) continue;
    partner[i] = cvar[i] - 1;
    if (partner[i] >= n_var || taken[partner[i]]) throw refuse(row_names[i] + " has no variable of its own");
    taken[partner[i]] = true;
  }
  std::size_t next = 0;
  for (std::size_t i = 0; i < partner.size(); ++i) {
    if (partner[i] >= 0) continue;
    if (LUrhs[2 * i] != LUrhs[2 * i + 1]) throw refuse(row_names[i] + " is an inequality that complements nothing");
    while (taken[next]) ++next;
    if (LUv[2 * next] > -KEEL_INFINITY || LUv[2 * next + 1] < KEEL_INFINITY) {
      throw refuse(variable_names[next] + " has a bound that complements nothing");
    }
    partner[i] = static_cast<int>(next++);
  }
  return partner;
}

}  // namespace keel::cli
