#include "model/pairs.hpp"

#include "support/contracts.hpp"

namespace keel {

Problem with_pairs_settled(Problem problem) {
  const Intervals& variables = problem.variables;
  for (const auto [i, j] : problem.pairs) {
    problem.rows.set(i, std::isfinite(variables.upper[j]) ? -kInfinity : 0,
                     std::isfinite(variables.lower[j]) ? kInfinity : 0);
  }
  std::erase_if(problem.pairs,
                [&](Entry pair) { return variables.is_free(pair.column) || variables.is_point(pair.column); });
  return problem;
}

void restrict_to(const Branch& branch, const Pattern& pairs, Intervals& variables, Intervals& rows) {
  KEEL_EXPECTS(branch.size() == pairs.size());
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    const auto [i, j] = pairs[k];
    rows.set(i, branch[k] == Hold::upper ? -kInfinity : 0, branch[k] == Hold::lower ? kInfinity : 0);
    if (branch[k] == Hold::lower) variables.set(j, variables.lower[j], variables.lower[j]);
    if (branch[k] == Hold::upper) variables.set(j, variables.upper[j], variables.upper[j]);
  }
}

}  // namespace keel
