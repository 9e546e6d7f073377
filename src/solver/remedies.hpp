// What `auto` tries when a method ends without a solution or stops gaining.
#pragma once

#include <span>
#include <string_view>

#include "solver/formulation.hpp"
#include "solver/methods.hpp"
#include "solver/progress.hpp"
#include "solver/records.hpp"

namespace keel {

/// All that a remedy may go by.
struct Situation {
  const Problem& problem;
  Formulation& formulation;  ///< A remedy may evaluate its models, but leaves them as they are.
  const Records& records;
  const Progress& progress;
  const Assessment& iterate;
  bool seems_infeasible;       ///< Whether the method ended at a local minimum of the violation.
  double error_before_finish;  ///< At the start of the latest finish on the active set.
  int earlier_tries = 0;       ///< Of the remedy that is asked.

  [[nodiscard]] bool minimizes() const { return problem.has_objective(); }
  [[nodiscard]] bool found_feasible() const { return records.is_feasible(records.best()); }
};

struct Remedy {
  std::string_view name;  ///< The action, as the log's note gives it.
  int max_tries;          ///< 0 switches it off.
  bool (*applies)(const Situation&);
  /// With its start in the user's problem. Null ends the solve: the verdict stands.
  Stage (*stage)(const Situation&);
};

/// In the order in which they are considered. A system has none.
std::span<const Remedy> remedies_for(const Problem& problem);

/// The start at a point whose multipliers mean nothing.
Start primal_start(const Assessment& at, bool warm = false);

}  // namespace keel
