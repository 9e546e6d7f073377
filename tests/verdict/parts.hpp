// What several families are built from.
#pragma once

#include "problem.hpp"

namespace planted {

/// Entries between -2 and 2, some of them exactly 0.
Reals draw_centre(Draws& draws, int count);

/// Gives the problem a chart of `least` to 5 coordinates, and returns how many of the first are plain.
int plant_chart(Draws& draws, Problem& problem, int least, bool with_plain);

/// Bounds the first `count` variables, which must be plain, so that t = 0 is feasible. Of the active bounds, about
/// `weak_share` have no multiplier. Returns the gradient in t with which t = 0 meets the optimality conditions.
Reals plant_bounds(Draws& draws, Problem& problem, int count, double weak_share);

/// In the same way adds rows that are linear equalities or convex inequalities in t, at most one for each coordinate
/// from `first` on, and adds their part to `gradient`. Their gradients and the bounds' are independent.
void plant_rows(Draws& draws, Problem& problem, int first, double weak_share, Reals& gradient);

/// Makes F the product of a matrix of full column rank with `parts`, which gives `count` values. So |F| is stationary
/// only where the parts are 0 or their Jacobian loses rank. `extra` equations are combinations of the others.
void plant_equations(Draws& draws, Problem& problem, const Formulas& parts, int count, int extra = 0);

/// Makes the problem a fit whose sum of squares is that of `parts` plus a constant, which may be 0 or large.
void plant_residuals(Draws& draws, Problem& problem, const Formulas& parts, int count);

}  // namespace planted
