#pragma once

#include <optional>

#include "solver/optimality.hpp"

namespace keel {

/// The points of a solve that are worth going back to.
class Records {
 public:
  explicit Records(double feasibility_tolerance) : feasibility_tolerance_(feasibility_tolerance) {}

  /// Takes each iterate in turn.
  void consider(const Assessment& at);
  /// For when the search moves on to a lower point: those so far are no guide to the solution.
  void forget_closest() { closest_ = {}; }
  /// Sets aside the solution of a branch, while others are tried.
  void keep_branch_solution(const Assessment& at) { branch_solution_ = at; }
  /// For when the units or the noise have changed. `assess` measures a point again.
  template <typename Assess>
  void measure_again(Assess assess) {
    closest_ = {};
    assess(best_);
  }
  void note_least_violation(const Assessment& at);

  /// The feasible point with the lowest objective or, if there is none, the least infeasible one.
  [[nodiscard]] const Assessment& best() const { return best_; }
  /// The one with the lowest objective of those whose rows hold to the tolerance, also beside their own terms.
  [[nodiscard]] const Assessment& lowest() const { return lowest_; }
  /// The point with the smallest optimality error, of those that are not well above a later one.
  [[nodiscard]] const Assessment& closest() const { return closest_; }
  /// The lowest local minimizer of the violation that a method has ended at.
  [[nodiscard]] const std::optional<Assessment>& least_violation() const { return least_violation_; }

  [[nodiscard]] bool is_feasible(const Assessment& at) const { return at.sure_infeasibility <= feasibility_tolerance_; }
  /// Whether the solution of a branch was kept, and no point since is much lower.
  [[nodiscard]] bool has_standing_branch_solution() const;
  [[nodiscard]] bool is_clearly_below(const Assessment& a, const Assessment& b) const {
    return is_below(a, b, feasibility_tolerance_);
  }
  /// Whether the lowest point is below this one, by more than the objective's `noise` too.
  [[nodiscard]] bool has_point_clearly_below(const Assessment& at, double noise) const;
  [[nodiscard]] bool has_much_better_point_than(const Assessment& at) const;
  /// Whether a local minimum of the violation was found, and no method has got much lower.
  [[nodiscard]] bool shows_infeasible() const;

 private:
  [[nodiscard]] bool is_below(const Assessment& a, const Assessment& b, double share) const;
  [[nodiscard]] bool is_better(const Assessment& a, const Assessment& b) const;

  double feasibility_tolerance_;
  Assessment best_;
  Assessment lowest_;
  Assessment closest_;
  std::optional<Assessment> branch_solution_;
  std::optional<Assessment> least_violation_;
};

}  // namespace keel
