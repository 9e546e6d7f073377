// The start of section 4.4 of Friedlander and Saunders' paper: their proximal-point problem (PP2).
#pragma once

#include "methods/interior/settings.hpp"
#include "methods/lcl/settings.hpp"
#include "methods/method.hpp"

namespace keel {

struct LinearRowsPoint {
  Vector x;                 ///< Within the bounds. If `infeasible`, it has the least violation of the linear rows.
  bool infeasible = false;  ///< The bounds and the linear rows have no point in common.
  Index iterations = 0;     ///< Of the interior-point method; 0 if the rows held already.
};

/// The point nearest to x within the bounds and the linear rows of `shape`, which may be inequalities.
///
/// It evaluates no model. `c` and `jacobian` are the rows and the Jacobian's entries at x; those of nonlinear rows are
/// never read, and may be NaN. As in any model that a method sees, no variable may be fixed. The distance is minimized
/// only roughly, which leaves the point a little inside the inequalities. May throw Stop.
LinearRowsPoint nearest_on_linear_rows(const Shape& shape, In x, In c, In jacobian, const Accuracy& accuracy,
                                       AnalysisCache& analyses, Budget& budget, const InteriorSettings& interior,
                                       const LclSettings& settings = {});

}  // namespace keel
