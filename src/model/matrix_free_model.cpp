#include "model/matrix_free_model.hpp"

#include <utility>

namespace keel {

LinearMap MatrixFreeModel::exact_products(In x, double weight, In y) {
  if (callbacks_.has_hessian_product()) {
    return [this, x = Vector(x), weight, y = Vector(y)](In v, Out product) {
      return callbacks_.hessian_product(x, weight, y, v, product);
    };
  }
  Hessian matrix;
  if (!exact_.hessian(x, weight, y, matrix)) return {};
  return [this, values = std::move(matrix.values)](In v, Out product) {
    product.setZero();
    add_symmetric_product(exact_.shape().hessian, values, v, product);
    return true;
  };
}

bool MatrixFreeModel::hessian(In x, double weight, In y, Hessian& out) {
  out.remainder = {};
  if (!inner().hessian(x, weight, y, out)) return false;
  LinearMap exact = exact_products(x, weight, y);
  if (!exact) return true;
  LinearMap difference = [this, exact = std::move(exact), stand_in = out](In v, Out product) {
    if (!exact(v, product)) return false;
    add_symmetric_product(shape().hessian, stand_in.values, -v, product);
    if (stand_in.plus.size() > 0)
      product += stand_in.minus * (stand_in.minus.transpose() * v) - stand_in.plus * (stand_in.plus.transpose() * v);
    return true;
  };
  out.remainder = {shape().n, std::move(difference)};
  return true;
}

}  // namespace keel
