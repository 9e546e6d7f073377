// Running the interior-point method on one of lcl's subproblems.
#pragma once

#include "methods/lcl/settings.hpp"

namespace keel {

class TwoPhaseBarrier;

struct MinorGoal {
  double optimality = 0;  ///< For the whole error.
  double rows = 0;        ///< For the violation.
  Index limit = 0;        ///< Of the iterations.
};

enum class MinorEnding { converged, truncated, stalled, infeasible, unbounded };

struct MinorRun {
  MinorEnding ending;
  Index iterations;
};

/// Steps `solver` until it meets the goal at a point that is no saddle, or can or may go no further.
/// It takes at least one step.
MinorRun run_minor_iterations(TwoPhaseBarrier& solver, const MinorGoal& goal, const LclSettings& settings);

}  // namespace keel
