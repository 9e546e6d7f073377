#pragma once

#include "linalg/vector.hpp"

namespace keel {

enum class LclVariant {
  stabilized,         ///< Algorithm 2
  canonical,          ///< Algorithm 1: exact linearizations, a fixed penalty, every point taken
  bound_constrained,  ///< Algorithm 2 with sigma = 0: no linearizations
  robinson,           ///< Algorithm 1 with rho = 0
};

/// Who updates Algorithm 2's parameters. Algorithm 1 has none to update.
enum class LclRules { adaptive, paper };

/// Sections and symbols are those of Friedlander and Saunders' paper.
struct LclSettings {
  LclVariant variant{};
  LclRules rules{};
  double initial_penalty = 0;         ///< rho0, or 0 for the rules' own choice.
  double max_penalty = 0;             ///< rho bar of section 4.6
  double penalty_growth = 0;          ///< tau_rho
  double initial_elastic_weight = 0;  ///< sigma0 / (1 + |y0|)
  double max_elastic_weight = 0;      ///< sigma bar
  double elastic_weight_decay = 0;    ///< tau_sigma
  double initial_feasibility = 0;     ///< eta0
  double initial_optimality = 0;      ///< omega0
  Index minor_iterations = 0;         ///< The first cap on a subproblem's iterations.

  // The paper's constants, from section 5.1 unless another is named.
  double failure_exponent = 0.1;                   ///< alpha
  double success_exponent = 0.9;                   ///< beta
  double min_elastic_weight = 1;                   ///< sigma underbar
  double penalty_times_rows = 316.22776601683796;  ///< rho0 is 10^2.5 over the number of nonlinear rows.
  double optimality_decay = 0.5;                   ///< Rule (4.1)
  Index published_minor_iterations = 5000;         ///< Figure 5.2

  // What the paper leaves open, under all rules.
  double min_penalty = 2;                 ///< eta shrinks by a power of rho, so rho must exceed 1.
  double hopeless_penalty = 1e20;         ///< Beyond this the objective is lost in the penalty term's rounding.
  int max_idle_iterations = 8;            ///< Successes in a row that got nowhere, after which the method has stalled.
  double idle_gain = 1e-6;                ///< A smaller relative fall of the objective counts as none.
  double nearest_point_tolerance = 1e-4;  ///< Section 4.4 asks for a loose one, since the point is only a start.
  double barrier_goal = 1e-3;             ///< As a share of omega: the barrier terms add up over all bounds.
  Index max_minor_growth = 1000;          ///< A cap that is reached doubles, but grows by no more than this.
  Index auxiliary_iterations = 1000;      ///< The cap for the nearest point, and for the least violation.
  double row_rounding = 1e3 * kEpsilon;   ///< The share of |x| within which a row holds at a point that has run away.
  /// A subproblem whose error is below `rounding_level`, and has not halved in `steps_at_rounding_level` steps, has
  /// been asked for more than rounding allows.
  bool stops_at_rounding_level = true;
  double rounding_level = 1e-11;
  Index steps_at_rounding_level = 10;

  // The adaptive rules: each switch, and then its constants. The residual is that of all optimality conditions.
  /// rho0 is at least the square of the number of nonlinear rows. A finer discretization has more rows, each of which
  /// matters more for a given violation.
  bool penalty_grows_with_rows = true;
  /// With nothing to minimize the true multipliers are zero, and the barrier's would only pull c away from zero.
  bool clears_multipliers_without_objective = true;
  /// Far from a solution a linearization misleads a subproblem solver that sees the rows' curvature itself.
  bool linearizes_only_near_solution = true;
  double near_solution = 1e-2;  ///< A residual from which Newton's method usually converges in a scaled model.
  /// A sigma below omega has no effect but to make the subproblem larger, so the linearization is left out.
  bool drops_negligible_linearization = true;
  /// If a slow success leaves stationarity to be gained, the linearization is pinning the point down, and is left out.
  bool drops_pinning_linearization = true;
  /// sigma's floor falls with the residual. A floor of 1 keeps the steps short once rho is large.
  bool elastic_floor_follows_residual = true;
  /// omega stays above a share of the residual: the square that rule (4.1) asks for is soon below rounding.
  bool limits_tightening = true;
  double tightest_share = 1e-3;
  /// omega goes on falling below the user's tolerance, which the driver measures in other units than a subproblem.
  bool tightens_beyond_tolerance = true;
  double tolerance_margin = 10;  ///< It may fall at once to the tolerance over this, and from there by halves.
  /// A subproblem's rows need hold only to omega, and to eta over `feasibility_margin`, which saves minor iterations.
  bool loosens_subproblem_rows = true;
  double feasibility_margin = 10;  ///< So that their error does not decide the test against eta.
  /// A subproblem that was cut short or has stalled is judged by its point like any other, which saves its work.
  bool accepts_unfinished_subproblems = true;
  /// An iteration that cuts the best residual to `good_gain` of itself is a success whatever eta says.
  bool accepts_good_gain = true;
  double good_gain = 0.25;  ///< The usual test in augmented Lagrangian methods. A success that gains less is slow.
  /// eta stays above the residual, so that rho does not rise for a violation that is the lesser error.
  bool feasibility_follows_residual = true;
  /// rho rises after a slow success if the violation is what remains: at least `dominant_violation` of the residual.
  bool raises_penalty_when_slow = true;
  double dominant_violation = 0.5;
  double max_raised_penalty = 1e15;  ///< About the inverse of the rounding unit.
  /// rho falls after a fast success that leaves the residual `minor_violation_ratio` times the violation or more,
  /// since a small rho makes easier subproblems (section 6.2).
  bool lowers_penalty_when_fast = true;
  double minor_violation_ratio = 10;
  int max_penalty_reductions = 30;  ///< Finitely many, so that the paper's proof of convergence still applies.
  /// If the test for infeasibility finds a feasible point, the method goes on from there.
  bool resumes_at_feasible_point = true;
};

}  // namespace keel
