#pragma once

#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/method.hpp"

namespace keel {

/// The stabilized primal-dual interior-point method, for any program.
std::unique_ptr<Method> make_interior(const Task& task, const InteriorSettings& settings, const Start& start);

/// A barrier parameter in keeping with the optimality error of a warm start, in a model whose rows are c(x) = 0.
double warm_barrier(Model& model, const Point& point, const InteriorSettings& settings);

}  // namespace keel
