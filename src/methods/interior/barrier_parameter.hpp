#pragma once

#include <array>

#include "methods/interior/direction_finder.hpp"
#include "methods/interior/trial_point.hpp"

namespace keel {

/// Chooses mu. The monotone rule lowers it each time the barrier problem is nearly solved. The adaptive rule picks it
/// afresh at each iteration by Mehrotra's probing, and hands over to the monotone rule while the error fails to fall or
/// the Hessian needs regularizing (Nocedal, Waechter and Waltz, SIAM Journal on Optimization 19, 2009).
class BarrierParameter {
 public:
  /// `goal` is the complementarity that is expected to be small enough.
  BarrierParameter(const BarrierProblem& problem, const InteriorSettings& settings, double goal);

  void start(double mu);
  [[nodiscard]] double value() const { return mu_; }

  /// Sets mu for the coming step and computes that step. Requires a factorization at `at`, and its error for mu = 0.
  bool aim(const BarrierIterate& at, const BarrierError& at_zero, DirectionFinder& directions,
           BarrierDirection& direction);
  /// The same with mu as it is.
  bool aim_at_current(const BarrierIterate& at, DirectionFinder& directions, BarrierDirection& direction);
  /// What the step aims gap z at.
  [[nodiscard]] const Vector& targets() const { return targets_; }

  /// Takes note of each step, and raises mu if the bounds keep cutting them short.
  void note_step(const BarrierIterate& at, const StepRecord& step);

  /// For when the barrier problem is solved as well as rounding allows. False if mu is already far below its goal.
  bool force_decrease();
  /// Hands over to the monotone rule. False if that was already in charge.
  bool hold(const BarrierIterate& at);

 private:
  void follow_monotone_rule(const BarrierIterate& at, bool probing_is_trusted);
  void decrease();
  [[nodiscard]] double within_range(double mu) const;
  [[nodiscard]] bool is_progress(double error) const;
  void remember(double error);
  bool probe(const BarrierIterate& at, DirectionFinder& directions, BarrierDirection& direction);
  bool recenter(const BarrierIterate& at, DirectionFinder& directions, BarrierDirection& direction);
  [[nodiscard]] bool is_usable(const BarrierIterate& at, const BarrierDirection& direction) const;

  const BarrierProblem& problem_;
  const InteriorSettings::Barrier& rules_;
  bool adaptive_;
  double floor_;
  double lowest_;
  double mu_ = 0;
  double ceiling_ = 0;
  bool probing_ = false;
  int steps_at_mu_ = 0;
  int jammed_steps_ = 0;
  int rises_ = 0;
  std::array<double, 4> recent_errors_{};  ///< The latest is first.
  Vector targets_;
  BarrierDirection tried_;  ///< The probe, or a direction with one more corrector.
};

}  // namespace keel
