#include "solver/progress.hpp"

#include "solver/auto_settings.hpp"

namespace keel {

void Progress::restart(bool by_error_alone) {
  by_error_alone_ = by_error_alone;
  marked_error_ = lowest_objective_ = lowest_infeasibility_ = kInfinity;
  iterations_ = without_gain_ = cut_steps_ = jammed_steps_ = costly_steps_ = small_gains_ = 0;
  work_at_progress_ = work_at_gain_ = budget_.steps();
}

void Progress::note(const Assessment& at, const StepReport& step) {
  ++iterations_;
  if (step.backtracking < kAuto.deep_cut) ++cut_steps_;
  jammed_steps_ = step.was_jammed ? jammed_steps_ + 1 : 0;
  if (step.nonconvex_cost > kAuto.costly_factor) ++costly_steps_;
  const bool gained = at.error() < kAuto.error_gain * marked_error_;
  if (gained) marked_error_ = at.error();
  if (gained) work_at_gain_ = budget_.steps();
  without_gain_ = gained ? 0 : without_gain_ + 1;

  note_descent(at);
  if (idle_iterations() == 0) work_at_progress_ = budget_.steps();

  small_gains_ = latest_objective_ - at.objective < kAuto.small_gain * at.objective ? small_gains_ + 1 : 0;
  latest_objective_ = at.objective;

  const bool at_rest =
      std::abs(at.objective - marked_objective_) <= kAuto.objective_at_rest * std::abs(marked_objective_);
  if (!at_rest) marked_objective_ = at.objective;
  at_marked_objective_ = at_rest ? at_marked_objective_ + 1 : 0;
}

// Objectives are comparable only at similar violations, so the mark moves with each large gain in feasibility.
void Progress::note_descent(const Assessment& at) {
  const bool comparable = at.sure_infeasibility <= std::max(kAuto.nearly_feasible, 2 * lowest_infeasibility_);
  const bool lower = comparable && at.objective + kAuto.objective_descent * std::abs(at.objective) < lowest_objective_;
  const bool nearer = at.sure_infeasibility > feasibility_tolerance_ &&
                      at.sure_infeasibility < kAuto.violation_descent * lowest_infeasibility_;
  if (lower || (nearer && at.sure_infeasibility > kAuto.nearly_feasible)) lowest_objective_ = at.objective;
  if (nearer) lowest_infeasibility_ = at.sure_infeasibility;
  without_descent_ = lower || nearer ? 0 : without_descent_ + 1;
}

Count Progress::idle_iterations() const {
  return std::min({iterations_, without_gain_, by_error_alone_ ? iterations_ : without_descent_});
}

bool Progress::creeps(const Assessment& at) const {
  return small_gains_ >= kAuto.creeping_steps && at.error() > kAuto.creeping_error;
}

bool Progress::steps_were_cut() const {
  return static_cast<double>(cut_steps_) > kAuto.share_of_cuts * static_cast<double>(iterations_);
}

bool Progress::suggests_rounding(bool has_objective, bool is_noisy) const {
  const bool objective_at_rest = has_objective && at_marked_objective_ >= kAuto.rounding_patience / 2;
  return without_gain_ > 0 && without_gain_ % kAuto.rounding_patience == 0 &&
         (objective_at_rest || is_noisy || without_gain_ >= kAuto.long_rounding_patience);
}

}  // namespace keel
