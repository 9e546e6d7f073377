#pragma once

#include <optional>

#include "model/model.hpp"

namespace keel {

/// Remembers the first derivatives at the latest point and the functions at the latest two, so that none is evaluated
/// twice there. A line search that has tried one step too far goes back to the second.
class CachedModel final : public ModelWrapper {
 public:
  explicit CachedModel(Model& inner) : ModelWrapper(inner), rows_only_(!inner.shape().has_multipliers) {}

  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;

  /// All four at x, without a copy: they hold until the model is asked about another point. Null if one is undefined.
  const Evaluation* evaluation(In x);

  /// Without an evaluation. NaN unless it is remembered at x.
  [[nodiscard]] double known_objective(In x) const;

  /// For when the inner model has come to know them better.
  void forget_derivatives() { has_gradient_ = has_jacobian_ = std::nullopt; }

 private:
  /// Whether a function is defined at the point. Nothing until it has been evaluated there.
  using Defined = std::optional<bool>;

  struct Visit {
    Vector x;
    Defined has_objective;
    Defined has_constraints;

    [[nodiscard]] bool is_at(In point) const;
  };

  void visit(In x);
  // Each puts its function at the latest point into at_, unless it is there.
  bool know_objective();
  bool know_gradient();
  bool know_constraints();
  bool know_jacobian();

  bool rows_only_;  ///< A system has no objective, and perhaps no room for another vector as long as x.
  Visit latest_;
  Evaluation at_;
  Defined has_gradient_;
  Defined has_jacobian_;
  Visit previous_;
  Evaluation at_previous_;  ///< Without derivatives.
};

}  // namespace keel
