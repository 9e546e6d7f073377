#include "complementarity.hpp"

#include <keel/keel.h>

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {

std::vector<int> match_rows_to_variables(const ASL* asl) {
  if (n_cc == 0 || has_variable_objective(asl) || n_con != n_var) return {};
  std::vector<int> partner(n_con, -1);
  std::vector<bool> taken(n_var);
  for (int i = 0; i < n_con; ++i) {
    if (cvar[i] <= 0) continue;
    partner[i] = cvar[i] - 1;
    if (partner[i] >= n_var || taken[partner[i]]) return {};
    taken[partner[i]] = true;
  }
  std::size_t next = 0;
  for (std::size_t i = 0; i < partner.size(); ++i) {
    if (partner[i] >= 0) continue;
    while (taken[next]) ++next;
    const bool is_free = LUv[2 * next] <= -KEEL_INFINITY && LUv[2 * next + 1] >= KEEL_INFINITY;
    if (LUrhs[2 * i] != LUrhs[2 * i + 1] || !is_free) return {};
    partner[i] = static_cast<int>(next++);
  }
  return partner;
}

}  // namespace keel::cli
