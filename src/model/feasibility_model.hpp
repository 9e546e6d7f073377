#pragma once

#include "model/model.hpp"

namespace keel {

/// A model's rows and bounds with the objective zero. It is still undefined wherever the objective is.
class FeasibilityModel final : public ModelWrapper {
 public:
  using ModelWrapper::ModelWrapper;

  bool objective(In x, double& value) override {
    const bool defined = inner().objective(x, value);
    value = 0;
    return defined;
  }

  bool gradient(In x, Out values) override {
    const bool defined = inner().gradient(x, values);
    values.setZero();
    return defined;
  }

  bool hessian(In x, double /*weight*/, In y, Hessian& out) override { return inner().hessian(x, 0, y, out); }
};

}  // namespace keel
