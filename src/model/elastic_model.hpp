#pragma once

#include <vector>

#include "model/model.hpp"

namespace keel {

/// What becomes of the penalized rows' linearization in an elastic subproblem.
enum class Linearization { elastic, exact, none };

struct ElasticTerms {
  double objective_weight = 1;
  Vector multipliers;         ///< y, by row of the inner model.
  double penalty = 1;         ///< rho >= 0
  double elastic_weight = 0;  ///< sigma
  Linearization linearization = Linearization::none;
};

/// The subproblem of Friedlander and Saunders' stabilized LCL method, for a model whose rows are c(x) = 0:
///
///     minimize    weight f(x) + y'r + rho/2 |r|^2 + sigma sum(v + w)
///     subject to  c(x) - r = 0                        on the penalized rows; the others stay c(x) = 0
///                 c(x0) + J(x0) (x - x0) + v - w = 0  on the penalized rows
///                 v, w >= 0
///
/// The variables r lift the augmented Lagrangian, so that its term rho J'J is never formed. With weight 0 and no
/// linearization this is the least-squares problem of a restoration phase.
/// The variables are (x, r, v, w); the linearized rows follow the inner model's.
class ElasticModel final : public Model {
 public:
  /// `at_center` holds the inner model's c and J at x0 = `center`.
  ElasticModel(Model& inner, std::vector<Index> penalized, ElasticTerms terms, In center, const Evaluation& at_center);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override { inner_.learn(x.head(n_)); }

  /// The subproblem's start at `center`, with r = 0 and the linearized rows met.
  [[nodiscard]] Point lift(const Point& center) const;
  /// The inner model's point, with the multiplier estimate y + rho r + dy.
  [[nodiscard]] Point project(const Point& lifted) const;
  /// dy, the multipliers of the linearized rows. Empty if there are none.
  [[nodiscard]] Vector multiplier_step(const Point& lifted) const { return lifted.y.tail(shape_.m - m_); }
  /// The inner model's multipliers, with y + dy on the penalized rows.
  [[nodiscard]] Vector first_order_multipliers(const Point& lifted) const;

 private:
  void add_linearized_rows(In center, const Evaluation& at_center);
  [[nodiscard]] Index count() const { return index_count(penalized_); }
  [[nodiscard]] Index elastic_count() const { return shape_.n - n_ - count(); }

  Model& inner_;
  Index n_;
  Index m_;
  std::vector<Index> penalized_;
  ElasticTerms terms_;
  Vector multipliers_;  ///< By penalized row.
  Shape shape_;

  // The entries that this model adds to the Jacobian are all constant: c(x, r, v, w) gains added_ (x - center_) +
  // offset_.
  Pattern added_pattern_;
  Vector added_values_;
  Vector center_;
  Vector offset_;
  Vector displacement_;
  Hessian inner_hessian_;
};

}  // namespace keel
