#pragma once

#include "model/model.hpp"
#include "model/sizes.hpp"

namespace keel {

/// A model in other units: each variable and function is divided by its size.
class ScaledModel final : public ModelWrapper {
 public:
  ScaledModel(Model& inner, Sizes sizes);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override { inner().learn(unscaled(x)); }

  void scale(Point& point) const;
  /// Converts x and y. The bound multipliers follow from them.
  void unscale(Point& point) const;
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }

 private:
  [[nodiscard]] bool scales_variables() const { return sizes_.variables.size() > 0; }
  Eigen::Ref<const Vector> unscaled(In x);
  void scale_slopes(Out slopes) const;

  Sizes sizes_;
  Shape shape_;
  Vector inner_x_;
  Vector inner_y_;
};

}  // namespace keel
