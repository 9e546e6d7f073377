// The tunables of lm-projected and lm-affine. Options set the first members of each struct.
#pragma once

#include "globalization/adaptive_damping.hpp"
#include "linalg/vector.hpp"

namespace keel {

/// `paper` is the algorithm as published. docs/methods.md lists what `adaptive` changes, and why.
enum class LmRules { adaptive, paper };
enum class ThetaRule { constant, shrinking };

struct LmProjectedSettings {
  LmRules rules{};
  bool line_search = false;
  Index memory = 0;  ///< How many values of |F| the line search compares with: the paper's M + 1.
  double theta = 0;
  ThetaRule theta_rule{};
  double max_damping = 0;
  double eta1 = 0;
  double eta2 = 0;
  double eta3 = 0;

  double armijo = 1e-3;  ///< The paper's gamma, from its section 4.
  /// A point that no step improves counts as stationary below this. |F| is flat there, so rounding ends the descent at
  /// about the root of its own size; this leaves room for ill conditioning.
  double nearly_stationary = 1e-5;

  // The rest belong to the adaptive rules. docs/methods.md gives the reason for each switch.

  /// The damping is |F|^2 times a factor, which starts small so that Gauss and Newton's step is tried first.
  bool adapt_damping = true;
  DampingRates damping{.first = 1e-6, .least = 1e-30, .most = 1e30, .rise = 4, .fall = 10, .fall_after_setback = 2};
  double good_ratio = 0.75;  ///< Of the actual decrease to the predicted one, as is usual for a trust region.
  double poor_ratio = 0.25;  ///< Likewise.
  /// After a cut step the factor is at least this share of one that would halve the step. Rising from far below that
  /// would repeat the same step many times.
  double halving_share = 0.1;

  bool size_steps = true;    ///< Measure each unknown's step against its size.
  bool cauchy_steps = true;  ///< Give the gradient step the Cauchy length.

  /// The damping rises until no unknown moves by more than this times its size. Good steps at the limit widen it.
  double first_step_limit = kInfinity;
  double step_limit_growth = 2;

  bool pin_at_bounds = true;  ///< Hold the unknowns that a box stops, and solve again for the others.
  int max_pinnings = 3;       ///< Each costs a factorization.

  bool follow_curvature = true;  ///< Correct a poor step by chord steps.
  int max_corrections = 4;       ///< Each costs a value of F.

  bool stretch_cut_steps = true;  ///< Lengthen the steps that a set other than a box cuts.
  double max_stretch = 1e3;       ///< The spectral length is unbounded where the curvature vanishes.

  /// After a relative gain in the merit below poor_gain, the point may be stationary or the set may be turning the
  /// steps aside. Then test for the first, search monotonically, and try the gradient first if the set cut the step.
  bool review_poor_gains = true;
  double poor_gain = 1e-2;
  double stationary = 1e-8;      ///< Stricter than nearly_stationary, since |F| still changes.
  double strict_flatness = 1e6;  ///< While it does, a flat direction may yet lead far.

  double no_gain = 1e-14;           ///< A relative change in the merit that is only rounding.
  double most_hidden_slope = 0.05;  ///< Where noise hides more, |F| is itself within the noise, and may have a root.
  int max_idle_steps = 3;           ///< Of such steps in a row; a nonmonotone search may make one by chance.

  bool nudge_stationary_points = true;  ///< They may be saddles or maxima of |F|.
  double nudge = 1e-2;                  ///< Of each unknown's size: enough to be repelled, too little to get lost.
  double lower_point = 1e-6;            ///< The relative fall in the merit that tells two stationary points apart.

  /// A fit has other minima and plateaus that one bold step can reach, and the driver judges its stationary points.
  [[nodiscard]] LmProjectedSettings for_fit() const {
    LmProjectedSettings fit = *this;
    if (rules == LmRules::paper) return fit;
    fit.memory = 1;
    fit.damping.first = 1e-3;
    fit.first_step_limit = 1;
    fit.nudge_stationary_points = false;
    fit.stationary = 0;
    fit.max_idle_steps = 10;  // The gradient goes on falling long after the merit has stopped.
    return fit;
  }
};

struct LmAffineSettings {
  LmRules rules{};
  Index memory = 0;  ///< How many merit values the line search compares with: the paper's M + 1.

  // From the paper's section 4.
  double paper_armijo = 0.25;   ///< beta
  double step_back = 0.95;      ///< theta_l
  double damping_weight = 1;    ///< mu
  double damping_exponent = 1;  ///< 2 q
  double negligible = 1e-8;     ///< epsilon, for the scaled gradient and for the change in the merit.

  // How far a start is pushed inside its bounds, as the method is an interior one.
  double warm_push = 1e-12;    ///< Just off the bound, so that a solution stays one.
  double cold_push = 1e-2;     ///< As for the interior method.
  double push_fall = 100;      ///< Where the model is undefined that far in.
  double cold_multiplier = 1;  ///< The paper asks only that it be positive.

  // The rest belong to the adaptive rules. docs/methods.md gives the reason for each switch.

  double adaptive_armijo = 1e-4;  ///< The usual value; beta turns down useful steps.
  double shortest_length = 1e-3;  ///< Below it more damping does better than more backtracking.
  double least_distance = 1e-4;   ///< In the affine scaling, so that a variable can leave a bound again.
  double largest_distance = 1;    ///< There, so that a far bound counts as none.

  /// The damping is a factor times the smaller of the scaled gradient and |Phi|^2.
  bool adapt_damping = true;
  DampingRates damping{.first = 1e-3, .least = 1e-12, .most = 1e12, .rise = 10, .fall = 10, .rise_after_failure = 1e3};
  int max_attempts = 8;  ///< At one step. That many failures span the factor's range.

  bool smooth = true;          ///< Smooth the Fischer-Burmeister function after a cold start.
  double first_smoothing = 1;  ///< The size of the cold multipliers.
  double fastest_fall = 0.2;   ///< Of the smoothing in a step, until its root is smaller and makes it superlinear.
  double slowest_fall = 0.9;   ///< So that it vanishes even if the residual does not.

  bool try_sharp = true;             ///< After a step uphill, try one without smoothing.
  double first_sharp_trial = 0.1;    ///< The smoothing below which that begins,
  double between_sharp_trials = 10;  ///< and the factor by which it must fall before the next.
  double sharp_gain = 0.1;           ///< The share of its merit that the step must leave, or it is taken back.

  bool weigh = true;         ///< Weigh the F of a variational problem to have slopes near 1.
  double weight_drift = 10;  ///< The weight is renewed when it is off by this factor.
  int max_reweighings = 10;  ///< Each changes the merit, so they must end.

  bool restart = true;           ///< Start again, further inside and smoother, from a local minimum of |Phi|.
  int max_restarts = 4;          ///< The last has a smoothing of 81, which hides the bounds altogether.
  double restart_push = 0.25;    ///< Such minima lie mostly against a bound.
  double restart_growth = 3;     ///< Of the smoothing.
  double rounding_level = 1e-9;  ///< A residual this small is no local minimum.

  // A step is idle unless it takes the merit, relatively, `gain` below its record.
  double gain = 1e-3;
  int patience = 12;        ///< Idle steps before a restart: twice the line search's memory.
  double last_gain = 1e-6;  ///< With no restart to fall back on, any progress is worth waiting for,
  int last_patience = 30;   ///< and for longer.
};

}  // namespace keel
