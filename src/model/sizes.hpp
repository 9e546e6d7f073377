#pragma once

#include "model/model.hpp"

namespace keel {

/// The units in which methods see a model: each function is divided by its size. Sizes are powers of two, so that adds
/// no rounding error.
struct Sizes {
  double objective = 1;
  Vector rows;

  static Sizes ones(const Shape& shape) { return {1, Vector::Ones(shape.m)}; }
  [[nodiscard]] bool are_ones() const { return objective == 1 && (rows.array() == 1).all(); }

  /// Sizes that take steep functions down and flat ones up, by their gradients at x, where `at_x` holds the
  /// derivatives. A gradient may be small only because x is stationary, so a flat function is also sampled at a second
  /// point.
  static Sizes from_gradients(Model& model, In x, const Evaluation& at_x);
};

/// A point within the bounds in no special direction from x, at about this distance relative to each entry.
Vector probe_point(const Intervals& bounds, In x, double distance, int seed = 0);

}  // namespace keel
