// What the user's derivative callbacks and patterns assert, in a form that can be compared with differences.
#pragma once

#include <functional>
#include <string>

#include "model/callback_model.hpp"

namespace keel {

/// A matrix, with the function that it should be the Jacobian of. It must not outlive its model and naming.
struct Claim {
  /// False where it is undefined.
  using Function = std::function<bool(In x, Out values)>;

  Function function;
  Index rows = 0;
  Pattern pattern;      ///< Of a symmetric matrix, both triangles.
  Function derivative;  ///< A value for each entry of the pattern. Empty if the user gave only the pattern.
  std::function<std::string(Index)> row_name;
};

// A model negates an objective that is maximized. With a `sense` or `weight` of -1 these have the user's sign again.
Claim gradient_claim(CallbackModel& model, double sense);
Claim jacobian_claim(CallbackModel& model, const Naming& naming);
Claim residual_claim(CallbackModel& model, const Naming& naming);
/// Of weight f + y'c, or of weight F + J'y. The first derivatives that count in it must have callbacks.
Claim hessian_claim(CallbackModel& model, const Naming& naming, double weight, const Vector& y);

}  // namespace keel
