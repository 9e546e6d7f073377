#pragma once

#include <vector>

#include "model/model.hpp"

namespace keel {

/// A model without its fixed variables and free rows. The row of a pair is kept.
class ReducedModel final : public Model {
 public:
  explicit ReducedModel(Model& inner);

  static bool has_anything_to_drop(const Shape& shape);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override { return inner_.objective(expand(x), value); }
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override { inner_.learn(expand(x)); }

  // The entries that are kept, of a vector with one for each inner variable or row.
  [[nodiscard]] Vector kept_variables(In full) const { return full(variables_); }
  [[nodiscard]] Vector kept_rows(In full) const { return full(rows_); }
  /// Sets x and y. The bound multipliers follow from them.
  void restore(const Point& reduced, Point& full) const;

 private:
  const Vector& expand(In x);

  Model& inner_;
  // The inner numbers of what is kept.
  std::vector<Index> variables_;
  std::vector<Index> rows_;
  std::vector<Index> jacobian_entries_;
  std::vector<Index> hessian_entries_;
  std::vector<Index> root_entries_;
  Shape shape_;

  Vector full_x_;
  Vector full_y_;
  Evaluation full_;
  Hessian full_hessian_;
};

}  // namespace keel
