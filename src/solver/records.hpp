#pragma once

#include <optional>

#include "solver/optimality.hpp"

namespace keel {

/// The points of a solve that are worth going back to.
class Records {
 public:
  explicit Records(double feasibility_tolerance) : feasibility_tolerance_(feasibility_tolerance) {}

  void consider(const Assessment& at) {
    note_descent(at);
    if (best_.point.x.size() == 0 || is_better(at, best_)) best_ = at;
    if (at.error() < closest_.error()) closest_ = at;
    if (at.error() < marked_error_ / 2) {
      marked_error_ = at.error();
      iterations_without_gain_ = 0;
    } else {
      ++iterations_without_gain_;
    }
    if (!(std::abs(at.objective - marked_objective_) <= kObjectiveNoise * std::abs(marked_objective_))) {
      marked_objective_ = at.objective;
      iterations_at_objective_ = 0;
    } else {
      ++iterations_at_objective_;
    }
  }

  /// Sets a solved point aside and starts the search for a lower one.
  void leave_saddle(const Assessment& at) {
    saddle_ = at;
    closest_ = {};
    restart_gain();
  }

  void note_least_violation(const Assessment& at) {
    if (!least_violation_ || at.residual < least_violation_->residual) least_violation_ = at;
  }

  void restart_gain() {
    marked_error_ = lowest_objective_ = lowest_infeasibility_ = kInfinity;
    iterations_without_gain_ = 0;
  }

  /// The feasible point with the lowest objective or, if there is none, the least infeasible one.
  [[nodiscard]] const Assessment& best() const { return best_; }
  /// The point with the smallest optimality error.
  [[nodiscard]] const Assessment& closest() const { return closest_; }
  [[nodiscard]] const std::optional<Assessment>& saddle() const { return saddle_; }
  /// Since the optimality error was last halved.
  [[nodiscard]] Count iterations_without_gain() const { return iterations_without_gain_; }
  /// The lowest local minimizer of the violation that a method has ended at.
  [[nodiscard]] const std::optional<Assessment>& least_violation() const { return least_violation_; }
  /// Since the running method last took its infeasibility, or its objective while nearly feasible, to a new low.
  [[nodiscard]] Count iterations_without_descent() const { return iterations_without_descent_; }
  /// Since the objective last changed by more than noise.
  [[nodiscard]] Count iterations_at_objective() const { return iterations_at_objective_; }
  [[nodiscard]] bool is_feasible(const Assessment& at) const { return at.infeasibility <= feasibility_tolerance_; }

 private:
  static constexpr double kObjectiveNoise = 1e-9;
  static constexpr double kDescent = 1e-5;
  static constexpr double kNearlyFeasible = 1e-2;

  void note_descent(const Assessment& at) {
    const bool nearly_feasible = at.infeasibility <= std::max(kNearlyFeasible, 2 * lowest_infeasibility_);
    const bool lower = nearly_feasible && at.objective + kDescent * std::abs(at.objective) < lowest_objective_;
    const bool nearer = !is_feasible(at) && at.infeasibility < 0.9 * lowest_infeasibility_;
    if (lower || (nearer && at.infeasibility > kNearlyFeasible)) lowest_objective_ = at.objective;
    if (nearer) lowest_infeasibility_ = at.infeasibility;
    iterations_without_descent_ = lower || nearer ? 0 : iterations_without_descent_ + 1;
  }

  [[nodiscard]] bool is_better(const Assessment& a, const Assessment& b) const {
    return is_feasible(a) && is_feasible(b) ? a.objective <= b.objective : a.infeasibility < b.infeasibility;
  }

  double feasibility_tolerance_;
  Assessment best_;
  Assessment closest_;
  std::optional<Assessment> saddle_;
  std::optional<Assessment> least_violation_;
  double lowest_objective_ = kInfinity;
  double lowest_infeasibility_ = kInfinity;
  Count iterations_without_descent_ = 0;
  double marked_error_ = kInfinity;
  Count iterations_without_gain_ = 0;
  double marked_objective_ = 0;
  Count iterations_at_objective_ = 0;
};

}  // namespace keel
