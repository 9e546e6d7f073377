#pragma once

#include <optional>

#include "solver/optimality.hpp"

namespace keel {

/// The points of a solve that are worth going back to, and how long ago it last made progress.
class Records {
 public:
  explicit Records(double feasibility_tolerance) : feasibility_tolerance_(feasibility_tolerance) {}

  /// Takes each iterate in turn.
  void consider(const Assessment& at);
  /// Sets a solved point aside and starts the search for a lower one.
  void leave_saddle(const Assessment& at);
  void note_least_violation(const Assessment& at);
  /// For when another method takes over.
  void restart_gain();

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
  void note_descent(const Assessment& at);
  [[nodiscard]] bool is_better(const Assessment& a, const Assessment& b) const;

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
