#pragma once

#include <string>

#include "model/budget.hpp"
#include "model/model.hpp"

namespace keel {

struct EvaluationCounts {
  Count objective = 0;
  Count gradient = 0;
  Count constraints = 0;
  Count jacobian = 0;
  Count hessian = 0;
};

/// The user's callbacks as a model: the only code that calls them. It counts each call and checks its point and output.
/// A maximized objective is negated. A derivative without a callback must not be asked for.
class CallbackModel final : public Model {
 public:
  /// Without `wants_hessian` the shape has no Hessian entries. Throws Stop if a dense default is too large.
  CallbackModel(const Problem& problem, bool wants_hessian, Budget& budget);

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override;
  bool gradient(In x, Out values) override;
  bool constraints(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;

  [[nodiscard]] const EvaluationCounts& counts() const { return counts_; }
  /// Which callback failed last, and in which entry. Empty if none has.
  [[nodiscard]] const std::string& last_failure() const { return last_failure_; }

 private:
  enum class Callback { objective, gradient, constraints, jacobian, hessian };

  bool call(Callback which, EvalFunction function, void* data, In x, Out values, Count& calls);
  bool may_evaluate(In x);
  bool accept(Callback which, int code, In values);
  [[nodiscard]] std::string place_of(Callback which, Count entry) const;

  const Problem& problem_;
  Budget& budget_;
  Shape shape_;
  double sense_;
  Matrix dense_hessian_;
  EvaluationCounts counts_;
  std::string last_failure_;
};

}  // namespace keel
