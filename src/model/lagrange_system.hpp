// The optimality conditions of a program with equalities alone, as equations in w = (x, y):
//
//     Phi(w) = (grad f + J'y, c) = 0,   with the symmetric derivative   Phi'(w) = [H J'; J 0].
#pragma once

#include "model/model.hpp"

namespace keel {

struct LagrangePoint : Evaluation {
  Vector w;
  Vector residual;  ///< Phi
  Hessian hessian;

  [[nodiscard]] Eigen::VectorBlock<const Vector> y() const { return w.tail(c.size()); }
  [[nodiscard]] Eigen::VectorBlock<const Vector> lagrangian_gradient() const { return residual.head(g.size()); }
};

class LagrangeSystem {
 public:
  /// The model has no bounds, its rows are equalities, and its Hessian has no low-rank terms.
  explicit LagrangeSystem(Model& model) : model_(model), shape_(model.shape()) {}

  [[nodiscard]] const Shape& shape() const { return shape_; }

  /// Everything at at.w but the Hessian. at.c is measured from the rows' right sides.
  bool evaluate(LagrangePoint& at) const {
    if (!at.evaluate(model_, at.w.head(shape_.n))) return false;
    at.c -= shape_.rows.lower;
    at.residual.resize(at.w.size());
    at.residual << at.g, at.c;
    add_transposed_product(shape_.jacobian, at.jacobian, at.y(), at.residual.head(shape_.n));
    return std::isfinite(at.residual.squaredNorm());
  }

  bool evaluate_hessian(LagrangePoint& at) const { return model_.hessian(at.w.head(shape_.n), 1, at.y(), at.hessian); }

  /// Phi' v
  [[nodiscard]] Vector derivative_times(const LagrangePoint& at, const Vector& v) const {
    Vector product = Vector::Zero(v.size());
    add_symmetric_product(shape_.hessian, at.hessian.values, v.head(shape_.n), product.head(shape_.n));
    add_transposed_product(shape_.jacobian, at.jacobian, v.tail(shape_.m), product.head(shape_.n));
    add_product(shape_.jacobian, at.jacobian, v.head(shape_.n), product.tail(shape_.m));
    return product;
  }

  /// Calls visit(row, column, value) for the entries of Phi', both triangles, always in the same order.
  template <typename Visit>
  void for_each_entry(const LagrangePoint& at, Visit visit) const {
    const double* value = at.hessian.values.data();
    for (const auto [i, j] : shape_.hessian) {
      if (i != j) visit(j, i, *value);
      visit(i, j, *value++);
    }
    value = at.jacobian.data();
    for (const auto [i, j] : shape_.jacobian) {
      visit(shape_.n + i, j, *value);
      visit(j, shape_.n + i, *value++);
    }
  }

 private:
  Model& model_;
  const Shape& shape_;
};

}  // namespace keel
