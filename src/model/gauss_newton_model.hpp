#pragma once

#include "linalg/dense_qr.hpp"
#include "model/fit_model.hpp"

namespace keel {

/// Gives a fit the Hessian A'A + S, where A is the Jacobian of its residuals. A'A is never formed: it is passed on as
/// its root, which is A or, for a dense A, the triangle of its QR factorization.
///
/// S stands for the residuals' own curvature, which counts where they stay large. In a small fit it is learnt by the
/// secant update of Dennis, Gay and Welsch (1981), and used while it predicts better than zero would.
class GaussNewtonModel final : public ModelWrapper {
 public:
  static constexpr Index kMostCorrectedVariables = 50;

  /// If `inner` has entries in its Hessian, they are asked for the rows' curvature. The references are kept.
  GaussNewtonModel(Model& inner, FitModel& fit, bool learns);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override;

 private:
  struct Sample {
    Vector x;
    Vector r;
    Vector jacobian;
  };

  [[nodiscard]] const Pattern& pattern() const { return residuals_.shape().jacobian; }
  void update(const Sample& now);
  [[nodiscard]] Vector ridge(const DenseQr& qr) const;

  const FitModel& fit_;
  Model& residuals_;
  Shape shape_;
  bool is_dense_;
  bool has_ridge_;     ///< Its entries are the last of the Hessian.
  Matrix correction_;  ///< S. Empty if it is not learnt.
  bool correction_helps_ = false;
  Sample latest_;
};

}  // namespace keel
