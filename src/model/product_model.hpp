#pragma once

#include <vector>

#include "model/model.hpp"

namespace keel {

/// How the products of a ProductModel are kept small.
enum class ProductForm {
  relaxed,    ///< Each is a row, at most the parameter (Scholtes, 2001).
  elastic,    ///< Each is at most one new variable, which the parameter weighs in the objective (Anitescu, 2005).
  penalized,  ///< Their sum times the parameter is added to the objective (Leyffer, Lopez-Calva and Nocedal, 2006).
};

/// A model with pairs as a smooth program that has an interior.
///
/// Each finite bound of a pair's variable gets a new variable s >= 0, and the pair's row must equal the s of the lower
/// bound less that of the upper. The pair holds when each s times the distance from its bound is zero.
class ProductModel final : public Model {
 public:
  ProductModel(Model& inner, ProductForm form, double parameter);

  /// This changes the functions, so a method that is running on them must start again.
  void set_parameter(double parameter) { parameter_ = parameter; }
  [[nodiscard]] double parameter() const { return parameter_; }

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;
  void learn(In x) override { inner_.learn(x.head(n_)); }

  /// Adds the s that suit the point best, and zero for their multipliers.
  Point lift(const Point& point);
  void project(const Point& lifted, Point& point) const;
  /// The largest, over the products, of the smaller factor.
  [[nodiscard]] double mismatch(In x) const;

 private:
  /// distance = sign (x[variable] - bound)
  struct Side {
    Index row;
    Index variable;
    double sign;
    double bound;

    [[nodiscard]] double distance(In x) const { return sign * (x[variable] - bound); }
  };

  [[nodiscard]] Index count() const { return index_count(sides_); }
  [[nodiscard]] bool has_product_rows() const { return form_ != ProductForm::penalized; }
  [[nodiscard]] bool is_elastic() const { return form_ == ProductForm::elastic; }

  Model& inner_;
  ProductForm form_;
  double parameter_;
  Index n_;
  Index m_;
  std::vector<Side> sides_;  ///< Side k has the variable n_ + k and, if relaxed, the row m_ + k.
  Shape shape_;
};

}  // namespace keel
