// The F of a fit, as the rows of a model.
#pragma once

#include "model/callback_model.hpp"

namespace keel {

/// As the callbacks give it.
class ResidualCallbacks final : public Model {
 public:
  ResidualCallbacks(const Problem& problem, CallbackModel& callbacks) : callbacks_(callbacks) {
    shape_.has_multipliers = false;
    shape_.n = problem.n;
    shape_.m = problem.residuals;
    shape_.jacobian = callbacks.function_pattern();
    shape_.variables = problem.variables;
    shape_.rows = Intervals::zero(shape_.m);
    shape_.linear.resize(shape_.m);
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In /*x*/, double& value) override { return (value = 0) == 0; }
  bool gradient(In /*x*/, Out values) override { return values.setZero().isZero(); }
  bool constraints(In x, Out values) override { return callbacks_.residuals(x, values); }
  bool jacobian(In x, Out values) override { return callbacks_.residual_jacobian(x, shape_.jacobian, values); }
  bool hessian(In /*x*/, double /*weight*/, In /*y*/, Hessian& /*out*/) override { return false; }

 private:
  CallbackModel& callbacks_;
  Shape shape_;
};

/// With the weights and the loss worked in, so that the objective is half the sum of the rows' squares.
class WeightedResiduals final : public ModelWrapper {
 public:
  /// `inner` should remember its values.
  WeightedResiduals(Model& inner, const Problem& problem)
      : ModelWrapper(inner), roots_(problem.weights.cwiseSqrt()), loss_(problem.loss) {}

  /// The square root of a residual's weight.
  [[nodiscard]] double root_of_weight(Index i) const { return roots_.size() > 0 ? roots_[i] : 1; }
  /// The derivative of row i by residual i, which has this value.
  [[nodiscard]] double factor(Index i, double residual) const {
    return is_plain() ? 1 : root_of_weight(i) * loss_.root_slope(root_of_weight(i) * residual);
  }

  bool constraints(In x, Out values) override {
    if (!inner().constraints(x, values)) return false;
    for (Index i = 0; !is_plain() && i < values.size(); ++i) values[i] = loss_.root(root_of_weight(i) * values[i]);
    return std::isfinite(values.squaredNorm());
  }

  bool jacobian(In x, Out values) override {
    if (!inner().jacobian(x, values)) return false;
    if (is_plain()) return true;
    Vector factors(shape().m);
    if (!inner().constraints(x, factors)) return false;
    for (Index i = 0; i < factors.size(); ++i) factors[i] = factor(i, factors[i]);
    double* value = values.data();
    for (const Entry& entry : shape().jacobian) *value++ *= factors[entry.row];
    return std::isfinite(values.sum());
  }

 private:
  [[nodiscard]] bool is_plain() const { return roots_.size() == 0 && loss_.kind == Loss::Kind::squares; }

  Vector roots_;
  Loss loss_;
};

}  // namespace keel
