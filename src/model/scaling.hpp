#pragma once

#include "model/model.hpp"

namespace keel {

/// Factors for the objective and the rows. They are powers of two, so scaling adds no rounding error.
struct Scaling {
  double objective = 1;
  Vector rows;

  static Scaling none(Index m) { return {1, Vector::Ones(m)}; }

  /// Scales steep functions down and flat ones up, by their gradients at x, where `at_x` holds the derivatives.
  /// A gradient may be small only because x is stationary, so a flat function is also sampled at a second point.
  static Scaling from_gradients(Model& model, In x, const Evaluation& at_x);
};

/// A point within the bounds in no special direction from x, at about this distance relative to each entry.
Vector probe_point(const Intervals& bounds, In x, double distance, int seed = 0);

}  // namespace keel
