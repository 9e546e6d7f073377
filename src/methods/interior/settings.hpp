// Every tunable of the interior-point method. "WB" is Waechter and Biegler (2006), with the symbol that they use.
// The values without a source were chosen by measurement on CUTEst. Each bool switches one heuristic.
#pragma once

namespace keel {

enum class BarrierRule { adaptive, monotone };

struct InteriorSettings {
  // Set by options.
  BarrierRule barrier_rule{};
  double initial_barrier = 0;
  double bound_push = 0;
  double stabilization = 0;
  bool leave_saddles = true;

  /// Whether d acts as a trust region: after a step that backtracking has cut, it rises so far that the next is about
  /// as short by itself, and turns toward the gradient. That costs more iterations than it saves where a line search
  /// does well, so `auto` turns it on as a remedy.
  struct Damping {
    bool is_on = false;
    int halvings = 3;       ///< That show the step to be far too long.
    double overshoot = 4;   ///< The next step may be so many times as long as what was left of this one,
    double most_cut = 1e3;  ///< and a deeper cut counts as this one.
  } damping;

  struct Start {
    int placements = 12;          ///< Where the model is undefined, each goes ten times nearer to the bounds.
    double max_multiplier = 1e3;  ///< WB lambda_max: a larger estimate is dropped.
    double warm_barrier = 0.01;   ///< A warm start's mu over its squared error, so that the first step stays near.
  } start;

  /// How mu is chosen.
  struct Barrier {
    double solved_factor = 10;       ///< WB kappa_epsilon
    double linear_decrease = 0.2;    ///< WB kappa_mu
    double superlinear_power = 1.5;  ///< WB theta_mu
    double goal_over_floor = 1000;   ///< At a bound whose multiplier is 0, x stays the root of mu away.
    double floor_decrease = 10;      ///< If the driver is still not content there.
    double lowest = 1e-10;           ///< Of the goal: how far the floor gives way.
    double largest = 1e3;            ///< Beyond it the barrier drowns a scaled objective.

    // Probing, after Nocedal, Waechter and Waltz (2009).
    double progress = 0.9999;         ///< Their kappa: what counts as progress.
    double share_on_hold = 0.8;       ///< Their share of the mean complementarity for the monotone rule.
    double centering_power = 3;       ///< Mehrotra's
    double least_centering = 1e-6;    ///< Keeps one lucky probe from ending the barrier.
    double descent_violation = 1e-4;  ///< Below it the filter asks for descent, so a corrector must descend.

    /// Gondzio's (1996) correctors lengthen a probed step, by aiming the products that block it nearer to mu.
    bool recenters = true;
    int max_correctors = 2;
    double long_enough = 0.9;     ///< A step that needs none.
    double aim_factor = 1.1;      ///< Each aims at this times the length,
    double aim_increment = 0.2;   ///< plus this.
    double product_spread = 10;   ///< Gondzio's beta_max, and the inverse of his beta_min
    double shorter_gain = 1.01;   ///< It is kept if the shorter of the two lengths grows by this factor,
    double combined_gain = 0.02;  ///< and their sum by this much.

    /// The probe sees only the linearized rows, so mu stays above this times the squared violation.
    bool follows_violation = true;
    double violation_weight = 1e-2;

    /// On a nonconvex model a barrier problem with a large mu can be harder than the problem itself.
    bool leaves_large_mu = true;
    double large_mu = 1e-3;
    int steps_at_large_mu = 10;

    /// Removing a violation takes room, and gaps are proportional to mu. With too little room, each step frees only a
    /// few bounds. So mu rises after some steps in a row that the bounds cut short at an infeasible point.
    bool rises_when_jammed = true;
    int jammed_steps = 3;
    double rise = 30;
    int max_rises = 6;
  } barrier;

  /// How d and s of the Newton matrix are chosen.
  struct Regularization {
    // WB algorithm IC.
    double first = 1e-4;
    double least = 1e-20;
    double most = 1e40;
    double decrease = 3;
    double increase = 8;
    double fast_increase = 100;
    double far_from_last = 1e5;  ///< Beyond this multiple, the last d is no guide and the fast increase applies.

    /// In a run of nonconvex iterations, trying d = 0 mostly wastes a factorization. It is tried once in a period.
    bool skips_hopeless_tries = true;
    int nonconvex_run = 2;
    int try_period = 4;

    double without_hessian = 1;         ///< Makes the step a gradient step.
    double first_for_accuracy = 1e-10;  ///< The d that an inaccurate solve calls for, at first.
    double longest_step = 1e8;          ///< Relative to x. A longer one comes from a matrix singular but for rounding.

    double usual_least_stabilization = 1e-14;  ///< About what rounding swallows in a scaled matrix.
    double least_stabilization = 1e-20;
    double most_stabilization = 1e-4;     ///< A larger s would slow the rows' convergence visibly.
    double stabilization_decrease = 10;   ///< By which an s that rounding called for is forgotten, each iteration.
    double least_squares_damping = 1e-8;  ///< s in an estimate of the multipliers.

    /// A step leaves s dy of the violation. If that is much, and a smaller s leaves less, the rows are merely
    /// ill-conditioned, and s stays smaller from then on.
    bool loosens = true;
    double violation_left = 0.05;
    double negligible_violation = 1e-10;
    double loosening = 1e-3;
    int loosening_pause = 3;  ///< Iterations after a try that did not help.

    /// Where the linearized rows are inconsistent, dy has a part of size 1/s that J' does not see but the Hessian
    /// would. Asking only for what a step can reach removes that part and leaves dx as it is.
    bool drops_inconsistency = true;
    int inconsistency_passes = 3;
    double small_correction = 1e-2;  ///< Of dy. One so small is the stabilization's own error, and is taken out.

    /// y and z take steps of different lengths, so an inequality's y can get the wrong sign, which makes the Hessian of
    /// a convex program indefinite. The Hessian then takes its slack's z, until the program proves not to be convex.
    bool keeps_convexity = true;

    /// Far from a solution, refining a step to full accuracy is wasted work.
    bool solves_roughly = true;
    double far_error = 1e-4;
  } regularization;

  /// Conjugate gradients, for a Hessian that is known only by products. They reduce the residual by the root of the
  /// optimality error, which keeps the convergence superlinear (Dembo, Eisenstat and Steihaug, 1982).
  struct Iterative {
    double most_reduction = 0.1;
    double least_reduction = 1e-4;
    int max_steps = 200;
    double radius_growth = 2;       ///< Over a full step.
    double least_shrinking = 0.01;  ///< A step that was cut to less may have failed for another reason.
  } iterative;

  /// The line search.
  struct Search {
    double boundary_fraction = 0.99;      ///< WB tau_min
    double most_fraction = 1 - 1e-12;     ///< Keeps a gap from being rounded to zero.
    double multiplier_spread = 1e10;      ///< WB kappa_Sigma
    double violation_growth = 30;         ///< WB's 1e4 lets one step throw away a good start.
    double negligible_gap_change = 1e-6;  ///< A step that cannot change x still counts if it changes a gap by more.
    double small_violation = 1e-6;        ///< Below it the objective alone may judge a step.
    double objective_rounding = 1e-10;    ///< The relative change that an objective's rounding can hide.
    double jammed_length = 0.1;           ///< A step that the bounds cut to less is jammed,
    double jammed_violation = 1e-7;       ///< if it leaves this much violation.

    bool corrects = true;           ///< WB's second-order correction
    int max_corrections = 4;        ///< WB p_max
    double correction_gain = 0.99;  ///< WB kappa_soc

    bool watchdog = true;  ///< WB 3.2
    int watchdog_trigger = 10;
    int watchdog_steps = 3;

    bool reduces_error = true;  ///< WB 3.3: a step that the filter refuses may still lower the optimality error.
    int max_error_steps = 10;
    double error_gain = 0.999;  ///< WB kappa_F

    /// A variable that is in no row can stop at its bound without holding the others back.
    bool clips = true;
    double worth_clipping = 0.1;  ///< The length below which it is tried.
    double clip_backtracking = 8;

    /// A full step goes further while the objective falls faster than a quadratic would. That happens where d has
    /// shortened the step, and along x^4, where Newton's step goes only a third of the way.
    bool extends_regularized = true;
    bool extends_quartic = true;
    int max_extensions = 6;
    double extension = 3;
    double bold_fraction = 0.9;    ///< The share of a gap that a step beyond the Newton model may use up.
    double side_effects = 0.02;    ///< Of the slope: the most that the barrier and the rows may add to the gain.
    double nearly_linear = 0.9;    ///< The share of its slope that a regularized step must gain.
    double nearly_quartic = 0.58;  ///< A Newton step gains 0.5 of its slope on x^2, and 0.60 on x^4.
  } search;

  /// When the iteration gives up, or repairs its multipliers.
  struct Trouble {
    int negligible_steps = 2;  ///< WB 3.9

    /// A run of very short steps at an infeasible point is as good as a block.
    bool ends_crawling = true;
    double crawling_length = 1e-2;
    double crawling_violation = 1e-4;
    int crawling_steps = 8;

    /// Multipliers absorb the regularization of a step, which makes the next Hessian need still more.
    bool resets_runaway_multipliers = true;
    double runaway_regularization = 1e2;
    double runaway_violation = 1e-6;
  } trouble;

  struct Restoration {
    double gain = 0.9;                ///< WB kappa_resto
    double barrier_share = 1e-3;      ///< Of the violation, so that the barrier does not undo the gain.
    double stationary = 1e-8;         ///< The relative error that ends it,
    double nearly_stationary = 1e-5;  ///< and the one that is enough once no step is found.
    int max_saddles = 5;              ///< Bounds the work where the violation is flat.

    /// Where the least violation is not isolated, the iterates drift along its minimizers for hundreds of steps.
    bool ends_on_plateau = true;
    double plateau_height = 2e-3;  ///< The share by which the squared violation may vary
    int plateau_steps = 15;        ///< over so many steps,
    double plateau_slope = 1e-3;   ///< at one of which the relative error must be this small.
  } restoration;

  /// A widened inequality lets the answer lie outside it, so rows are widened only once they seem to have no interior.
  struct Widening {
    bool only_when_pinned = true;
    double multiplier = 1e4;  ///< That shows it, at a slack that is nearer to its bound than it would be widened by.
  } widening;

  /// The least mu after a saddle, for a curvature of -1: the path needs room to turn.
  double barrier_after_saddle = 1e-4;
};

}  // namespace keel
