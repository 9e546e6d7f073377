#pragma once

#include "model/model.hpp"

namespace keel {

/// How wrong a model's values at one point may be, and each entry of the Lagrangian's gradient there.
struct Errors {
  double objective = 0;
  Vector rows;
  Vector gradient;

  static Errors none(const Shape& shape) {
    return {0, Vector::Zero(shape.m), Vector::Zero(shape.has_multipliers ? shape.n : 0)};
  }
  // An empty vector stands for zeros.
  [[nodiscard]] double of_row(Index i) const { return rows.size() > 0 ? rows[i] : 0; }
  [[nodiscard]] double of_slope(Index j) const { return gradient.size() > 0 ? gradient[j] : 0; }
};

}  // namespace keel
