#pragma once

#include "model/model.hpp"

namespace keel {

/// Minimize |x - target|^2 / 2 within a model's bounds and linear rows; auxiliary variables may go anywhere.
/// It never evaluates that model. Row numbers are kept, and the nonlinear and the free rows read 0 = 0.
class NearestPointModel final : public Model {
 public:
  /// `c` and `jacobian` are the model's at `target`. Those of nonlinear rows are not read.
  NearestPointModel(const Shape& original, In target, In c, In jacobian);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;

 private:
  Shape shape_;
  Vector target_;
  Vector weights_;
  Vector c_;
  Vector jacobian_;
};

}  // namespace keel
