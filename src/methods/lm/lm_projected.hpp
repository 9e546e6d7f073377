#pragma once

#include <memory>

#include "methods/lm/settings.hpp"
#include "methods/method.hpp"
#include "sets/convex_set.hpp"

namespace keel {

/// The Levenberg-Marquardt method with inexact projections of Goncalves, Goncalves and Oliveira, local (LMM-IP) and
/// global (G-LMM-IP). It solves the model's rows, which are equalities, over `set`, and ignores any objective.
/// The start is in the set. The model's bounds are those of the set, if that is a box, and empty otherwise.
std::unique_ptr<Method> make_lm_projected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings,
                                          Start start);

}  // namespace keel
