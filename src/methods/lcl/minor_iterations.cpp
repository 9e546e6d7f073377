#include "methods/lcl/minor_iterations.hpp"

#include "methods/interior/two_phase_barrier.hpp"
#include "support/contracts.hpp"

namespace keel {

MinorRun run_minor_iterations(TwoPhaseBarrier& solver, const MinorGoal& goal, const LclSettings& settings) {
  KEEL_EXPECTS(goal.limit > 0);
  double halved_error = kInfinity;
  Index halved_at = 0;
  for (Index k = 0; k < goal.limit;) {
    ++k;
    const Outcome outcome = solver.step();
    if (solver.diverged()) return {MinorEnding::unbounded, k};
    const BarrierError error = solver.error();
    if (error.largest() <= goal.optimality && error.primal <= goal.rows && !solver.leave_saddle()) {
      return {MinorEnding::converged, k};
    }
    if (outcome == Outcome::infeasible) return {MinorEnding::infeasible, k};
    if (outcome == Outcome::stalled) return {MinorEnding::stalled, k};
    if (error.largest() < halved_error / 2) {
      halved_error = error.largest();
      halved_at = k;
    }
    if (settings.stops_at_rounding_level && halved_error < settings.rounding_level &&
        k - halved_at >= settings.steps_at_rounding_level) {
      return {MinorEnding::stalled, k};
    }
  }
  return {MinorEnding::truncated, goal.limit};
}

}  // namespace keel
