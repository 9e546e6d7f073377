#pragma once

#include "model/model.hpp"

namespace keel {

/// The conditions for a solution of a variational problem, as a program in (x, y) with pairs and no objective.
/// Its rows are F + J'y, each complementary to its variable, and then c. It claims to have no curvature, which makes
/// Newton's method on it that of Gauss and Newton.
class ConditionsModel final : public Model {
 public:
  /// The rows of `inner` are c(x) = 0, and its Hessian lists both triangles.
  explicit ConditionsModel(Model& inner);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In /*x*/, double& value) override { return (value = 0) == 0; }
  bool gradient(In /*x*/, Out values) override { return values.setZero().isZero(); }
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In /*x*/, double /*weight*/, In /*y*/, Hessian& out) override;

  [[nodiscard]] Point lift(const Point& point) const;
  /// With the z that x and y call for.
  Point project(const Point& lifted);

 private:
  Model& inner_;
  Index n_;
  Index m_;
  Shape shape_;
  Hessian derivative_;
};

}  // namespace keel
