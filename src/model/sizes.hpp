// The one place that knows how large a problem's variables and functions are.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/model.hpp"

namespace keel {

/// Units for a model: each variable and function is divided by its size. Sizes are powers of two, so that adds no
/// rounding error, and bounds stay exact.
struct Sizes {
  double objective = 1;
  Vector rows;
  /// Empty if all are 1, since a system may have tens of millions.
  Vector variables;
  /// Of the entries of a variational problem's F. Empty if each is `objective` over its variable's size, as a
  /// gradient's is. Only a problem without rows may have others.
  Vector field;

  static Sizes ones(const Shape& shape) { return {1, Vector::Ones(shape.m), {}, {}}; }
  [[nodiscard]] bool are_ones() const {
    return objective == 1 && (rows.array() == 1).all() && variables.size() == 0 && field.size() == 0;
  }

  bool operator==(const Sizes& other) const {
    const auto same = [](const Vector& a, const Vector& b) { return a.size() == b.size() && a == b; };
    return objective == other.objective && same(rows, other.rows) && same(variables, other.variables) &&
           same(field, other.field);
  }

  [[nodiscard]] double variable(Index j) const { return variables.size() > 0 ? variables[j] : 1; }
  /// The size of entry j of the gradient.
  [[nodiscard]] double slope(Index j) const { return field.size() > 0 ? field[j] : objective / variable(j); }
  /// How far variable j may be expected to move from `value`.
  [[nodiscard]] double reach(Index j, double value) const { return std::max(variable(j), std::abs(value)); }
  /// The same for every variable, but no further than its box is wide.
  [[nodiscard]] Vector reaches(const Intervals& bounds, In x) const;

  /// Rounds the size to a power of two. `count` is the number of variables.
  void set_variable(Index j, double size, Index count);
};

/// The power of two at or below `size`, kept so far from overflow that products of a few sizes are safe.
double power_of_two_below(double size);

/// A point within the bounds in no special direction from x, with each entry at about `distance` times its reach.
Vector probe_point(const Intervals& bounds, In x, In reaches, double distance, int seed = 0);

}  // namespace keel
