// Every tunable of the driver and of `auto`. The values were chosen by measurement on CUTEst. Each remedy is switched
// by its row in the table of remedies.cpp.
#pragma once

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
  Count other_patience = 12;     ///< lcl, whose steps are whole subproblems, and the finish, which is fast or useless.
  Count lcl_newton_steps = 300;  ///< The same for the Newton steps within lcl's subproblems.
  bool hurries_with_huge_multipliers = true;  ///< They mostly mean that the rows cannot be met nearby.
  double huge_multiplier = 1e12;
  Count hurry = 4;

  // After how many steps without a gain rounding is suspected: if the objective is at rest too, and if it is not.
  Count rounding_patience = 10;
  Count long_rounding_patience = 100;

  double near_solution = 1e-3;  ///< The error below which multipliers and the active set can be trusted.
  double finish_again = 0.1;    ///< The finish gets another try once the error is this share of what it began with.
  double much_lower = 0.1;      ///< A violation of this share disproves a local minimum as the verdict.
  double near_scatter = 1;      ///< How far the scattered starts are, relative to each variable: two here,
  double far_scatter = 8;       ///< and two here.
  int max_saddles = 10;         ///< Bounds the work on a problem with many.
};

inline constexpr AutoSettings kAuto;

}  // namespace keel
