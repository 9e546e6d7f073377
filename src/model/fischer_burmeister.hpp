#pragma once

#include <vector>

#include "model/model.hpp"

namespace keel {

/// The KKT conditions of a program or a variational inequality as semismooth equations Phi(w) = 0.
///
/// Each finite side of an inequality or a variable is a condition gap(x) >= 0 with a multiplier z >= 0, and
/// w = (x, y of the equalities, z). Phi is the Lagrangian's gradient, the equalities, and for each side the
/// Fischer-Burmeister function hypot(gap, z) - gap - z, which is zero exactly when the two are complementary.
/// Smoothed by s it is hypot(gap, z, s) - gap - z, which is zero when both are positive with the product s^2 / 2.
class FischerBurmeisterSystem {
 public:
  struct Iterate : Evaluation {
    Vector w;
    double smoothing = 0;
    double weight = 1;  ///< Of f or F. The multipliers in w and y are those of the weighted problem.
    Vector y;           ///< Of all rows, in the signs of Point.
    Vector gap;         ///< By side.
    Vector residual;
    Vector derivative;  ///< An element of Phi's generalized Jacobian, on pattern().
  };

  /// The model's Hessian has no low-rank terms.
  explicit FischerBurmeisterSystem(Model& model);

  [[nodiscard]] const Pattern& pattern() const { return pattern_; }
  /// Of w: x's own bounds, none for y, and zero below z.
  [[nodiscard]] const Intervals& bounds() const { return bounds_; }

  bool evaluate(Iterate& at) const;
  /// Changes the smoothing, and the residual with it. Requires evaluate().
  void smooth(Iterate& at, double smoothing) const;
  /// Requires evaluate().
  bool differentiate(Iterate& at);
  /// After smooth(), for the iterate that was last differentiated.
  void assemble_derivative(Iterate& at) const;

  /// How fast the unweighted F changes with x, at the iterate that was last differentiated. Zero if F vanishes.
  [[nodiscard]] double steepness(const Iterate& at) const;

  [[nodiscard]] Vector unknowns_of(const Point& point) const;
  [[nodiscard]] Index first_side() const { return shape_.n + index_count(equalities_); }

 private:
  /// gap = sign (value - bound), for the value of a row or of a variable.
  struct Side {
    Index index;
    double sign;
    double bound;
  };

  /// One size for all the variables.
  [[nodiscard]] double size_of_x(const Iterate& at) const;

  template <typename Visit>
  void for_each_entry(const Iterate& at, const Vector& by_gap, const Vector& by_multiplier, Visit visit) const;

  Model& model_;
  const Shape& shape_;
  std::vector<Index> equalities_;
  std::vector<Side> sides_;         ///< Those of the rows, in order, then those of the variables.
  std::vector<Index> row_sides_;    ///< Row i has the sides row_sides_[i]..row_sides_[i + 1].
  std::vector<Index> equality_of_;  ///< By row: its place in w, or -1.
  Intervals bounds_;
  Pattern pattern_;
  Hessian hessian_;
};

}  // namespace keel
