// Sparse finite differences that stay within the variables' bounds.
#pragma once

#include <functional>
#include <vector>

#include "model/model.hpp"

namespace keel {

/// Estimates the Jacobian of a vector function on a pattern. Columns that share no row are perturbed together.
class SparseDifferences {
 public:
  using Function = std::function<bool(In x, Out values)>;
  enum class Order { first, second };

  SparseDifferences(Pattern pattern, Index rows, Intervals bounds);

  /// Of repeated entries the first gets the whole derivative. A fixed variable cannot be perturbed and gets zero.
  /// Where the function is undefined on one side, the other is used.
  bool estimate(const Function& function, In x, Order order, Out values);

 private:
  struct Stencil {
    double near = 0;
    double far = 0;  ///< Opposite to `near` for a central difference, twice `near` for a one-sided one.
  };
  enum class Side { best, above, below };

  [[nodiscard]] Stencil stencil(Index j, double x, Order order, Side side) const;
  bool sample(const Function& function, In x, const std::vector<Index>& columns, Order order, Side side);
  void store(const std::vector<Index>& columns, Order order, Out values);

  Pattern pattern_;
  Intervals bounds_;
  Groups by_column_;
  std::vector<std::vector<Index>> colours_;
  std::vector<Stencil> stencils_;
  std::vector<Index> stored_for_;  ///< By row: the column whose derivative was stored last.
  Vector moved_;
  Vector at_x_;
  Vector at_near_;
  Vector at_far_;
};

/// Which derivatives to replace by differences.
struct Differenced {
  bool gradient = false;
  bool jacobian = false;
  bool hessian = false;
};

class DifferencedModel final : public ModelWrapper {
 public:
  DifferencedModel(Model& inner, Differenced which);

  bool gradient(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;

 private:
  std::optional<SparseDifferences> gradient_;
  std::optional<SparseDifferences> jacobian_;
  std::optional<SparseDifferences> hessian_;
};

}  // namespace keel
