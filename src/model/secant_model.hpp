#pragma once

#include "model/sizes.hpp"

namespace keel {

/// A quasi-Newton derivative of a variational problem's F + J'y, which is not symmetric: Broyden's update, kept to the
/// pattern as by Schubert (1970). It starts from the inner model's own, and goes back to that whenever it has
/// mispredicted the latest step.
class SecantModel final : public ModelWrapper {
 public:
  /// `sizes` are watched, not copied.
  SecantModel(Model& inner, const Sizes& sizes) : ModelWrapper(inner), sizes_(sizes) {}

  /// Each call moves the model on to x, since the methods for such problems ask once at each iterate.
  bool hessian(In x, double weight, In y, Hessian& out) override;

 private:
  bool update(In x, In y, const Evaluation& at);

  const Sizes& sizes_;
  int updates_ = 0;
  Vector x_;
  Evaluation at_;
  Hessian derivative_;  ///< For the weight 1.
};

}  // namespace keel
