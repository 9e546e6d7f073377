#pragma once

#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/lcl/settings.hpp"
#include "methods/method.hpp"

namespace keel {

/// Friedlander and Saunders' stabilized linearly constrained Lagrangian method (SIAM Journal on Optimization 15, 2005),
/// for any program. One step is one major iteration; the interior-point method solves the subproblems.
std::unique_ptr<Method> make_lcl(const Task& task, const LclSettings& settings, const InteriorSettings& subproblems,
                                 const Start& start);

}  // namespace keel
