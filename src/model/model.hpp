// The functions of a problem as methods see them. Reformulations are models that wrap another.
#pragma once

#include <vector>

#include "linalg/kkt_structure.hpp"
#include "model/problem.hpp"

namespace keel {

/// All that is known of a model without evaluating it.
struct Shape : KktStructure {
  bool has_multipliers = true;  ///< See ProblemKind.
  /// A variational problem has F for its gradient and zero for its objective. Its Hessian then lists both triangles.
  bool symmetric = true;
  Intervals variables;
  Intervals rows;
  std::vector<bool> linear;  ///< By row.
  /// Free auxiliary variables that stand for the residual of one row each: c(x) - r = 0. A method may set them to it.
  Pattern residuals;
  /// See pairs.hpp. Methods take no notice of them, so they must be given a branch.
  Pattern pairs;
};

/// Variables with the multipliers of the rows and of the bounds. At a solution, grad f + J'y + z = 0.
struct Point {
  Vector x;
  Vector y;
  Vector z;
};

/// Minimize f(x) with c(x) and x within their bounds.
///
/// x must be within its bounds. Each function returns false where it is undefined; on true its output is finite.
/// Any of them may throw Stop.
class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  [[nodiscard]] virtual const Shape& shape() const = 0;

  virtual bool objective(In x, double& value) = 0;
  virtual bool gradient(In x, Out values) = 0;
  virtual bool constraints(In x, Out values) = 0;
  virtual bool jacobian(In x, Out values) = 0;
  /// Of weight f + y'c. Sizes `out` itself.
  virtual bool hessian(In x, double weight, In y, Hessian& out) = 0;

  /// Tells the model that a method has moved to x. A quasi-Newton Hessian changes here, and nowhere else.
  virtual void learn(In /*x*/) {}
};

/// Passes every call on, so that a wrapper states only what it changes.
class ModelWrapper : public Model {
 public:
  explicit ModelWrapper(Model& inner) : inner_(inner) {}

  [[nodiscard]] const Shape& shape() const override { return inner_.shape(); }
  bool objective(In x, double& value) override { return inner_.objective(x, value); }
  bool gradient(In x, Out values) override { return inner_.gradient(x, values); }
  bool constraints(In x, Out values) override { return inner_.constraints(x, values); }
  bool jacobian(In x, Out values) override { return inner_.jacobian(x, values); }
  bool hessian(In x, double weight, In y, Hessian& out) override { return inner_.hessian(x, weight, y, out); }
  void learn(In x) override { inner_.learn(x); }

 protected:
  [[nodiscard]] Model& inner() const { return inner_; }

 private:
  Model& inner_;
};

/// out = weight g + J'y at x, which is what the Hessian is the derivative of.
inline bool weighted_gradient(Model& model, In x, double weight, In y, Out out) {
  Vector jacobian(entry_count(model.shape().jacobian));
  if (!model.gradient(x, out) || !model.jacobian(x, jacobian)) return false;
  out *= weight;
  add_transposed_product(model.shape().jacobian, jacobian, y, out);
  return true;
}

/// A model's functions and first derivatives at one point.
struct Evaluation {
  double f = 0;
  Vector c;
  Vector g;
  Vector jacobian;

  bool evaluate_values(Model& model, In x) {
    c.resize(model.shape().m);
    return model.objective(x, f) && model.constraints(x, c);
  }

  bool evaluate_derivatives(Model& model, In x) {
    g.resize(model.shape().n);
    jacobian.resize(entry_count(model.shape().jacobian));
    return model.gradient(x, g) && model.jacobian(x, jacobian);
  }

  bool evaluate(Model& model, In x) { return evaluate_values(model, x) && evaluate_derivatives(model, x); }

  /// out = g + J'y
  void lagrangian_gradient(const Shape& shape, In y, Vector& out) const {
    out = g;
    add_transposed_product(shape.jacobian, jacobian, y, out);
  }
};

}  // namespace keel
