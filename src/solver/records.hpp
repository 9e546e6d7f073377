#pragma once

#include <optional>

#include "solver/optimality.hpp"

namespace keel {

/// The points of a solve that are worth going back to.
class Records {
 public:
  explicit Records(double feasibility_tolerance) : feasibility_tolerance_(feasibility_tolerance) {}

  void consider(const Assessment& at) {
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

  void restart_gain() {
    marked_error_ = kInfinity;
    iterations_without_gain_ = 0;
  }

  /// The feasible point with the lowest objective or, if there is none, the least infeasible one.
  [[nodiscard]] const Assessment& best() const { return best_; }
  /// The point with the smallest optimality error.
  [[nodiscard]] const Assessment& closest() const { return closest_; }
  [[nodiscard]] const std::optional<Assessment>& saddle() const { return saddle_; }
  /// Since the optimality error was last halved.
  [[nodiscard]] Count iterations_without_gain() const { return iterations_without_gain_; }
  /// Since the objective last changed by more than noise.
  [[nodiscard]] Count iterations_at_objective() const { return iterations_at_objective_; }
  [[nodiscard]] bool is_feasible(const Assessment& at) const { return at.infeasibility <= feasibility_tolerance_; }

 private:
  static constexpr double kObjectiveNoise = 1e-9;

  [[nodiscard]] bool is_better(const Assessment& a, const Assessment& b) const {
    return is_feasible(a) && is_feasible(b) ? a.objective <= b.objective : a.infeasibility < b.infeasibility;
  }

  double feasibility_tolerance_;
  Assessment best_;
  Assessment closest_;
  std::optional<Assessment> saddle_;
  double marked_error_ = kInfinity;
  Count iterations_without_gain_ = 0;
  double marked_objective_ = 0;
  Count iterations_at_objective_ = 0;
};

}  // namespace keel
