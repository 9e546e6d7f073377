#pragma once

#include "model/callback_model.hpp"

namespace keel {

/// Gives a Hessian that is known by its products alone: the inner model's quasi-Newton matrix, with the rest as its
/// remainder. The products come from the user's callback if there is one, or else from the matrix of `exact`.
class MatrixFreeModel final : public ModelWrapper {
 public:
  MatrixFreeModel(Model& quasi_newton, Model& exact, CallbackModel& callbacks)
      : ModelWrapper(quasi_newton), exact_(exact), callbacks_(callbacks) {}

  bool hessian(In x, double weight, In y, Hessian& out) override;

 private:
  /// Empty where the Hessian is undefined.
  LinearMap exact_products(In x, double weight, In y);

  Model& exact_;
  CallbackModel& callbacks_;
};

}  // namespace keel
