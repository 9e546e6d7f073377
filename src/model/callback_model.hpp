#pragma once

#include <string>

#include "model/budget.hpp"
#include "model/model.hpp"
#include "sets/convex_set.hpp"

namespace keel {

struct EvaluationCounts {
  Count objective = 0;
  Count gradient = 0;
  Count constraints = 0;
  Count jacobian = 0;
  Count hessian = 0;
  Count function = 0;           ///< The F of a system or a variational problem.
  Count function_jacobian = 0;  ///< Of a variational problem; a system counts its own under `jacobian`.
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

  /// The set that a system's x must lie in. It must not outlive this model.
  std::unique_ptr<ConvexSet> make_domain();

  [[nodiscard]] const EvaluationCounts& counts() const { return counts_; }
  /// Which callback failed last, and in which entry. Empty if none has.
  [[nodiscard]] const std::string& last_failure() const { return last_failure_; }

 private:
  enum class Callback { objective, gradient, constraints, jacobian, hessian, function_jacobian, set };

  bool call(Callback which, EvalFunction function, void* data, In x, Out values, Count& calls);
  bool call_hessian(In x, double weight, In y, Out values);
  bool may_evaluate(In x);
  [[nodiscard]] std::string_view name_of(Callback which) const;
  bool accept(Callback which, int code, In values);
  [[nodiscard]] std::string place_of(Callback which, Count entry) const;

  const Problem& problem_;
  Budget& budget_;
  Shape shape_;
  double sense_;
  Count lower_entries_ = 0;  ///< Of the Hessian callback.
  Count function_entries_ = 0;
  Matrix dense_hessian_;
  EvaluationCounts counts_;
  std::string last_failure_;
};

}  // namespace keel
