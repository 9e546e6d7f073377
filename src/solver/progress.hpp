#pragma once

#include "methods/method.hpp"
#include "solver/optimality.hpp"

namespace keel {

/// How long ago, and how much work ago, the running method last got anywhere.
class Progress {
 public:
  Progress(const Budget& budget, double feasibility_tolerance)
      : budget_(budget), feasibility_tolerance_(feasibility_tolerance) {}

  /// For when a method takes over. If `by_error_alone`, a lower objective or violation is no progress.
  void restart(bool by_error_alone);
  /// Takes each iterate in turn.
  void note(const Assessment& at, const StepReport& step);

  /// Iterations since the error was last halved, or the violation or the objective last reached a new low.
  [[nodiscard]] Count idle_iterations() const;
  /// Whether the objective has all but stopped for some steps, while the error is still far from the tolerance.
  [[nodiscard]] bool creeps(const Assessment& at) const;
  /// Iterations since the error was last halved.
  [[nodiscard]] Count without_gain() const { return without_gain_; }
  /// The Newton steps of the whole solve.
  [[nodiscard]] Count work() const { return budget_.steps(); }
  /// The Newton steps within the idle iterations.
  [[nodiscard]] Count idle_work() const { return budget_.steps() - work_at_progress_; }
  /// The same since the error last fell, whatever the objective has done.
  [[nodiscard]] Count work_without_gain() const { return budget_.steps() - work_at_gain_; }
  /// True now and then while the error has stopped falling, and soon if the objective is at rest too, or noisy.
  [[nodiscard]] bool suggests_rounding(bool has_objective, bool is_noisy) const;
  /// Whether the method's model of the curvature has been far off for a good share of its steps.
  [[nodiscard]] bool steps_were_cut() const;
  /// The running method's steps that needed several costly factorizations, since the Hessian was not convex.
  [[nodiscard]] Count costly_steps() const { return costly_steps_; }
  /// How many of the latest steps were jammed, in a row.
  [[nodiscard]] Count jammed_steps() const { return jammed_steps_; }

 private:
  void note_descent(const Assessment& at);

  const Budget& budget_;
  double feasibility_tolerance_;
  bool by_error_alone_ = false;
  Count iterations_ = 0;  ///< Of the running method.
  Count cut_steps_ = 0;
  Count jammed_steps_ = 0;
  Count costly_steps_ = 0;
  Count work_at_progress_ = 0;
  Count work_at_gain_ = 0;

  double marked_error_ = kInfinity;
  Count without_gain_ = 0;
  double lowest_objective_ = kInfinity;
  double lowest_infeasibility_ = kInfinity;
  Count without_descent_ = 0;
  double latest_objective_ = kInfinity;
  Count small_gains_ = 0;
  double marked_objective_ = 0;
  Count at_marked_objective_ = 0;
};

}  // namespace keel
