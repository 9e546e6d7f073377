// What can be asked of a solver once its solve has ended, with the checks of the answers.
#pragma once

#include "support/solver.hpp"

namespace fuzz {

/// The residuals, the standard errors and the covariances of any list of variables. Any solver may be asked, at any
/// time.
void query_fit(Solver& solver, Input& input);

/// A sensitivity and its transpose, likewise.
void query_sensitivity(Solver& solver, Input& input);

}  // namespace fuzz
