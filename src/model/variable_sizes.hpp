#pragma once

#include <functional>

#include "model/sizes.hpp"

namespace keel {

/// What is known at a point about how far the variables move.
struct SizeEvidence {
  const Shape& shape;
  const Vector& given;  ///< Sizes that the user gave; 0, or empty, where there are none.
  const Vector& x;      ///< A value of 0 says nothing.
  const Evaluation& at;
  /// For a variational problem the derivative of F, on the pattern of the Hessian. Else empty.
  const Vector& field_jacobian;
  /// The diagonal of the Hessian of weight f + y'c. It is asked for only if slopes leave the matter open.
  std::function<Vector(double weight, In y)> curvatures;
};

/// Scaling a model that was well scaled often hurts. So sizes are needed only if more than `share` of them are clearly
/// beyond `factor` or its inverse.
struct Leeway {
  double factor;
  double share;
};

struct VariableSizes {
  Vector sizes;  ///< As in Sizes.
  bool needed = false;
  /// Whether the opposite choice is worth a try, should this one fail.
  bool has_alternative = false;
};

/// Estimates each variable's size from its value, its bounds, and the move that changes a function by as much as the
/// function's other terms. The estimates follow the variables' units, and ignore those of the objective.
VariableSizes find_variable_sizes(const SizeEvidence& evidence, Leeway leeway);

}  // namespace keel
