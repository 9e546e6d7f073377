#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

namespace keel {

/// Brings every row to the form c(x) = 0. An inequality gets a slack variable that carries its bounds.
class SlackModel final : public Model {
 public:
  /// Each inequality is widened by its `allowance`, which gives rows that pin each other down an interior.
  SlackModel(Model& inner, In allowance);

  [[nodiscard]] const Shape& shape() const override { return shape_ ? *shape_ : inner_.shape(); }
  bool objective(In x, double& value) override { return inner_.objective(x.head(n_), value); }
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override { return inner_.hessian(x.head(n_), weight, y, out); }
  void learn(In x) override { inner_.learn(x.head(n_)); }

  /// Adds the slacks that suit the point best. The inner model must be defined there.
  Point lift(const Point& point);
  void project(const Point& lifted, Point& point) const;

 private:
  Model& inner_;
  Index n_;
  std::vector<Index> inequalities_;
  Vector targets_;              ///< The right side of each equality, and zero for the other rows.
  std::optional<Shape> shape_;  ///< Absent, and `targets_` empty, if the rows have that form already.
};

}  // namespace keel
