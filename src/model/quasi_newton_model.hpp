#pragma once

#include <deque>

#include "model/differences.hpp"

namespace keel {

/// What the first derivatives have shown of the second, in the user's units.
///
/// It holds the changes of the gradient and of the Jacobian apart, to be combined with the weight and multipliers of
/// each request. So one history serves the problem, every subproblem built on it, and a later solve.
struct CurvatureHistory {
  /// A point with its derivatives, or the difference of two.
  struct Sample {
    Vector x;
    Vector g;
    Vector jacobian;
  };

  std::deque<Sample> changes;
  Vector curved;  ///< 1 for the variables whose derivatives have ever changed, else 0.
};

/// Replaces the Hessian by a BFGS approximation that starts from a multiple of the identity in the variables' sizes.
/// A small problem gets a dense matrix, and a large one a diagonal with two low-rank terms.
class QuasiNewtonModel final : public ModelWrapper {
 public:
  /// `source` is the model below that knows the derivatives' errors. `memory` is the number of steps to remember, or 0
  /// to choose it. `sizes` and `history` must outlive the model. A history of another shape is dropped.
  QuasiNewtonModel(Model& inner, const DifferencedModel& source, Index memory, const Sizes& sizes,
                   CurvatureHistory& history);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override;

  /// The next point is not compared with the last, whose derivatives have proved inexact.
  void forget_latest() { latest_ = {}; }

 private:
  /// The remembered steps and the changes of the Lagrangian's gradient along them, in the variables' sizes.
  struct Pairs {
    Matrix steps;
    Matrix secants;
    double identity_weight = 1;
  };

  [[nodiscard]] Pairs pairs(double weight, In y) const;
  void form_dense(Pairs& pairs, Hessian& out) const;
  void form_low_rank(Pairs& pairs, Hessian& out) const;

  const DifferencedModel& source_;
  Shape shape_;
  bool dense_;
  std::size_t memory_;
  const Sizes& sizes_;
  CurvatureHistory& history_;
  CurvatureHistory::Sample latest_;
  Vector units_;  ///< The variables' sizes, for the request at hand.
};

}  // namespace keel
