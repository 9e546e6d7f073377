#pragma once

#include <vector>

#include "model/model.hpp"
#include "model/scaling.hpp"

namespace keel {

/// The model that methods solve: scaled, and without fixed variables and free rows.
class ScaledModel final : public Model {
 public:
  ScaledModel(Model& inner, const Scaling& scaling);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override { inner_.learn(expand(x)); }

  [[nodiscard]] Point scale(const Point& original) const;
  /// Sets x and y. The bound multipliers follow from them.
  void unscale(const Point& scaled, Point& original) const;
  /// Converts values, or tolerances, of the original rows.
  [[nodiscard]] Vector scale_rows(In original) const;

 private:
  static constexpr Index kDropped = -1;

  const Vector& expand(In x);

  Model& inner_;
  double objective_scale_;
  std::vector<Index> kept_variables_;
  std::vector<Index> kept_rows_;
  std::vector<Index> variable_place_;  ///< By original variable: its number here, or kDropped.
  std::vector<Index> row_place_;
  Vector row_scale_;  ///< By row here.
  Shape shape_;

  Vector full_x_;
  Vector full_y_;
  Evaluation full_;
  Hessian full_hessian_;
};

}  // namespace keel
