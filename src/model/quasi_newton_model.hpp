#pragma once

#include <deque>

#include "model/model.hpp"

namespace keel {

/// Replaces the Hessian by a limited-memory BFGS approximation: a multiple of the identity and two low-rank terms.
///
/// It stores the changes of the gradient and of the Jacobian apart, and combines them with the weight and multipliers
/// of each request. So one history serves the problem and every subproblem built on it.
class QuasiNewtonModel final : public ModelWrapper {
 public:
  QuasiNewtonModel(Model& inner, Index memory);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override;

 private:
  /// A point with its derivatives, or the difference of two.
  struct Sample {
    Vector x;
    Vector g;
    Vector jacobian;
  };

  Shape shape_;
  std::size_t memory_;
  Sample latest_;
  std::deque<Sample> changes_;
  Vector curved_;  ///< 1 for the variables whose derivatives have ever changed, else 0.
};

}  // namespace keel
