#pragma once

#include "model/model.hpp"

namespace keel {

/// The largest entry of c and of the Lagrangian's projected gradient, for a model whose rows are c(x) = 0.
inline double kkt_residual(const Shape& shape, const Point& point, const Evaluation& at) {
  Vector gradient;
  at.lagrangian_gradient(shape, point.y, gradient);
  const Vector projected = gradient.cwiseMin(point.x - shape.variables.lower).cwiseMax(point.x - shape.variables.upper);
  return std::max(max_norm(at.c), max_norm(projected));
}

}  // namespace keel
