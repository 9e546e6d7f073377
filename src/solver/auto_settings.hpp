// Every tunable of the driver and of `auto`. The values were chosen by measurement on CUTEst. Each remedy is switched
// by its row in the table of remedies.cpp.
#pragma once

#include <array>

#include "linalg/vector.hpp"

namespace keel {

struct AutoSettings {
  // What counts as progress.
  double error_gain = 0.5;          ///< The error must fall to this share of its mark.
  double objective_descent = 1e-5;  ///< A relative fall of the objective below its lowest,
  double nearly_feasible = 1e-2;    ///< at a point at least this feasible, or nearly as feasible as any.
  double violation_descent = 0.9;   ///< The share of its lowest to which the violation must fall.
  double objective_at_rest = 1e-9;  ///< A smaller relative change is none.

  // How many steps without progress a method is granted.
  Count interior_patience = 60;
  Count search_patience = 40;
  Count affine_patience = 300;   ///< lm-affine has restarts of its own.
  Count other_patience = 12;     ///< lcl, whose steps are whole subproblems, and the finish, which is fast or useless.
  Count lcl_newton_steps = 300;  ///< The same for the Newton steps within lcl's subproblems.
  /// And for those that lower only the objective. max_iterations does not count them, so they could go on for hours.
  Count lcl_descent_steps = 5000;
  /// A falling objective excuses only so many of interior's Newton steps that do not halve the error. Where the barrier
  /// has shrunk too early on a nonconvex problem, they can go on for thousands.
  bool ends_slow_descent = true;
  Count descent_patience = 150;
  bool hurries_with_huge_multipliers = true;  ///< They mostly mean that the rows cannot be met nearby.
  double huge_multiplier = 1e12;
  Count hurry = 4;
  /// Where the roots of equations lie on bounds, those cut a barrier's steps short. A projection does not mind them.
  bool projects_when_jammed = true;
  Count jammed_steps = 3;  ///< In a row.

  // After how many steps without a gain rounding is suspected: if the objective is at rest too, and if it is not.
  Count rounding_patience = 10;
  Count long_rounding_patience = 100;

  double near_solution = 1e-3;  ///< The error below which multipliers and the active set can be trusted.
  double finish_again = 0.1;    ///< The finish gets another try once the error is this share of what it began with.
  double much_better = 1e-2;    ///< In the objective's unit: a point so far above another is no place to stop short.
  double much_lower = 0.1;      ///< A violation of this share disproves a local minimum as the verdict.
  double near_scatter = 1;      ///< How far the scattered starts are, relative to each variable: two here,
  double far_scatter = 8;       ///< and two here.
  int max_saddles = 10;         ///< Bounds the work on a problem with many.

  // Where a fit's residuals stay large, Gauss-Newton steps converge only linearly.
  double small_gain = 1e-4;      ///< They show it by gaining less than this share of the objective,
  Count creeping_steps = 6;      ///< so many times in a row,
  double creeping_error = 1e-6;  ///< above this error.

  // A Hessian that is not convex takes several factorizations a step, and many steps. With its products each step takes
  // one, of a sparser matrix.
  bool spares_costly_factors = true;
  double costly_factor = 5e8;  ///< Multiplications, at which a factorization takes as long as hundreds of products,
  Count costly_steps = 3;      ///< in so many such steps.
  Index most_full_variables = 2800;  ///< Beyond, a Hessian without a pattern gives way to a callback for products.

  int hessian_refusals = 3;  ///< In a row. One alone may be a point where only the Hessian is undefined.
  std::array<double, 3> kink_radii{1e-8, 1e-5, 1e-3};  ///< A method that a kink has stopped is about this near to it.

  double deep_cut = 1e-4;       ///< A kink that the iterates circle shows in steps that backtracking cuts to this,
  double share_of_cuts = 0.3;   ///< for this share of them,
  double cutting_noise = 1e-6;  ///< unless the scaled gradient has this much noise, which does the same.

  // Before a solve ends.
  Count noise_patience = 2;            ///< Steps without a gain that end it, once noise explains the error.
  int max_noise_reviews = 12;          ///< Each takes some 30 evaluations.
  int judge_effort = 12;               ///< The most factorizations in one call of the judge,
  int early_judge_effort = 4;          ///< while the method can still go on,
  int small_judge_effort = 30;         ///< and at any time, where they cost next to nothing:
  Index small_problem = 200;           ///< up to so many variables and rows.
  double least_violation_gain = 1e-4;  ///< The share of a violation that may be left to gain where it is called least.
  double finer_aim = 1e-3;             ///< What the error must fall by before the judge is asked again,
  int max_appeals = 2;                 ///< so many times within one method.
  int max_revisions = 6;               ///< Of the sizes, at points that the judge refuses.
  int max_fit_starts = 6;              ///< From elsewhere, when a fit's variables run away.
  int max_returns = 2;                 ///< To the best point, from a solution above it.
  double far_down = 1e10;  ///< Times the objective's size: a fall at which it is suspected of having no bound.

  // Programs with complementarity pairs.
  int max_branches_at_point = 8;     ///< That are solved to show that none leads lower.
  int max_branches = 20;             ///< In all.
  Count branch_steps = 30;           ///< The Newton steps that another branch gets to lead much lower,
  Count work_over_branch_steps = 4;  ///< or this part of all before, if that is more.

  Count cheap_covariance = 1'000'000;  ///< Entries of a fit's Jacobian, up to which the log gives its errors unasked.
};

inline constexpr AutoSettings kAuto;

}  // namespace keel
