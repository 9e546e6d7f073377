#pragma once

#include "globalization/backtracking.hpp"
#include "methods/lm/settings.hpp"
#include "methods/lm/system_iterate.hpp"
#include "sets/convex_set.hpp"

namespace keel {

/// Moves the point of lm-projected within its set. It aims a direction at the projection of a step, and searches along
/// that. Step and equation numbers are those of G-LMM-IP.
class ProjectedSearch {
 public:
  enum class Move { start, lm, gradient, nudge };

  /// The arguments must outlive this.
  ProjectedSearch(SystemIterate& at, ConvexSet& set, const LmProjectedSettings& settings);

  /// Sets theta for the next iteration.
  void begin_iteration() { ++iterations_; }
  [[nodiscard]] double theta() const;

  /// Sets the direction to the projection of x + step, less x. The step is compact.
  void aim(const Vector& step, const Inexactness& allowed);
  /// Equation (35), for `stretch` times the step.
  void aim_at_lm_step(const Vector& step, double stretch = 1);
  /// Inequality (36), for `length` times the negative gradient.
  void aim_down_gradient(double length);
  /// Turns the direction round, and projects again so that it still ends in the set.
  void reverse();

  [[nodiscard]] Vector compact_direction() const { return at_.compact(direction_); }
  [[nodiscard]] double direction_norm() const { return direction_norm_; }
  [[nodiscard]] double slope() const { return at_.gradient().dot(compact_direction()); }
  /// Whether the projection changed the latest Levenberg-Marquardt step.
  [[nodiscard]] bool was_cut() const { return was_cut_; }
  /// Whether a set that is no box has ever done so.
  [[nodiscard]] bool has_met_set() const { return has_met_set_; }

  /// Inequality (37) for the direction.
  [[nodiscard]] ArmijoRule armijo_rule() const {
    return ArmijoRule{reference_merit_, slope(), settings_.armijo}.allowing(at_.merit_error());
  }
  /// Compares with the current merit alone, until the next move.
  void be_monotone() { reference_merit_ = at_.merit(); }

  /// Steps 4 and 5. False if no length will do.
  bool backtrack_and_move(Move move, const ArmijoRule& rule);
  /// Each puts the trial point, at x + length direction or at the projection of x + step, and returns its merit.
  double try_length(double length);
  double try_step(const Vector& step);
  /// Requires a differentiated trial point.
  void move_to_trial(Move move, double length);
  /// Moves to the trial point whatever its merit, and forgets the earlier ones. False if F is undefined there.
  bool jump_to_trial();
  void project_trial() { set_.project(at_.trial(), nullptr); }
  /// Records that an iteration has found no move.
  void stay() { length_ = 0; }

  [[nodiscard]] Move latest_move() const { return move_; }
  [[nodiscard]] double length() const { return length_; }
  /// Whether the direction is still that of the latest move.
  [[nodiscard]] bool has_followed_direction() const { return followed_; }

 private:
  SystemIterate& at_;
  ConvexSet& set_;
  const LmProjectedSettings& settings_;
  NonmonotoneReference reference_;
  double reference_merit_;
  Count iterations_ = 0;
  Vector direction_;
  double direction_norm_ = 0;
  Move move_ = Move::start;
  double length_ = 0;
  bool followed_ = false;
  bool was_cut_ = false;
  bool has_met_set_ = false;
};

}  // namespace keel
