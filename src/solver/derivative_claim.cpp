#include "solver/derivative_claim.hpp"

namespace keel {

Claim gradient_claim(CallbackModel& model, double sense) {
  const auto objective = [&model, sense](In x, Out f) {
    const bool defined = model.objective(x, f[0]);
    f *= sense;
    return defined;
  };
  const auto gradient = [&model, sense](In x, Out g) {
    const bool defined = model.gradient(x, g);
    g *= sense;
    return defined;
  };
  return {objective, 1, dense_pattern(1, model.shape().n), gradient, [](Index) { return "the objective"; }};
}

Claim jacobian_claim(CallbackModel& model, const Naming& naming) {
  Claim claim{.function = [&model](In x, Out c) { return model.constraints(x, c); },
              .rows = model.shape().m,
              .pattern = model.shape().jacobian,
              .row_name = [&naming](Index i) { return naming.row(i); }};
  if (model.roles().jacobian.is_given()) claim.derivative = [&model](In x, Out j) { return model.jacobian(x, j); };
  return claim;
}

Claim residual_claim(CallbackModel& model, const Naming& naming) {
  Claim claim{.function = [&model](In x, Out f) { return model.residuals(x, f); },
              .rows = model.residual_count(),
              .pattern = model.function_pattern(),
              .row_name = [&naming](Index i) { return naming.residual(i); }};
  if (!model.roles().residual_jacobian.is_given()) return claim;
  claim.derivative = [&model, pattern = claim.pattern](In x, Out j) { return model.residual_jacobian(x, pattern, j); };
  return claim;
}

Claim hessian_claim(CallbackModel& model, const Naming& naming, double weight, const Vector& y) {
  const Shape& shape = model.shape();
  Claim claim{.function = [&model, weight, y](In x, Out g) { return weighted_gradient(model, x, weight, y, g); },
              .rows = shape.n,
              .pattern = shape.symmetric ? both_triangles(shape.hessian) : shape.hessian.entries(),
              .row_name = [&naming](Index i) { return naming.variable(i); }};
  if (!model.roles().has_second_derivatives) return claim;
  claim.derivative = [&model, &shape, weight, y](In x, Out values) {
    Hessian hessian;
    if (!model.hessian(x, weight, y, hessian)) return false;
    Count filled = hessian.values.size();
    values.head(filled) = hessian.values;
    for (Count k = 0; shape.symmetric && k < hessian.values.size(); ++k) {
      if (shape.hessian[k].row != shape.hessian[k].column) values[filled++] = hessian.values[k];
    }
    return true;
  };
  return claim;
}

}  // namespace keel
