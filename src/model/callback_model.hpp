#pragma once

#include <string>

#include "model/budget.hpp"
#include "model/lookahead.hpp"
#include "model/model.hpp"
#include "model/roles.hpp"
#include "sets/convex_set.hpp"

namespace keel {

/// The user's callbacks as a model: the only code that calls them. It counts each call and checks its point and output.
/// A maximized objective is negated. A derivative without a callback must not be asked for.
/// After an undefined call, the entries that are still finite are the user's.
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

  [[nodiscard]] bool has_hessian_product() const { return problem_.hessian_product != nullptr; }
  /// The Hessian of weight f + y'c, times v.
  bool hessian_product(In x, double weight, In y, In v, Out product);

  // The F of a fit, and its Jacobian on the pattern that function_pattern() gave.
  [[nodiscard]] Index residual_count() const { return problem_.residuals; }
  bool residuals(In x, Out values) { return call(roles_.residuals, Entries::residuals, x, values); }
  bool residual_jacobian(In x, const Pattern& pattern, Out values);
  /// Of an F that is no rows. Throws Stop if a dense default is too large.
  [[nodiscard]] SharedPattern function_pattern() const;

  /// What differences may call ahead: for this model, or for a fit the one above it; and for a fit's F as rows.
  Foresights foresights();
  Foresights residual_foresights();

  /// The set that a system's x must lie in. It must not outlive this model.
  std::unique_ptr<ConvexSet> make_domain();

  [[nodiscard]] const Roles& roles() const { return roles_; }
  [[nodiscard]] const EvaluationCounts& counts() const { return counts_; }
  /// How many of the latest calls of the Hessian callback were undefined, in a row.
  [[nodiscard]] int hessian_refusals() const { return hessian_refusals_; }
  /// Which callback failed last, and in which entry. Empty if none has.
  [[nodiscard]] const std::string& last_failure() const { return last_failure_; }

 private:
  /// What the entries of a callback's output belong to.
  enum class Entries { nothing, variables, rows, jacobian, hessian, field_jacobian, residuals, residual_jacobian };

  Foresight foresight(const Role& role, Count size);
  bool call(const Role& role, Entries entries, In x, Out values);
  bool call_hessian(In x, double weight, In y, Out values);
  bool may_evaluate(In x);
  bool accept(std::string_view name, Entries entries, int code, Out values);
  [[nodiscard]] std::string place_of(Entries entries, Count entry) const;

  const Problem& problem_;
  Roles roles_;
  Budget& budget_;
  Shape shape_;
  Count lower_entries_ = 0;  ///< Of the Hessian callback.
  Count field_entries_ = 0;
  const Pattern* residual_pattern_ = nullptr;
  Matrix dense_hessian_;
  EvaluationCounts counts_;
  Lookahead lookahead_{shape_.variables, budget_, counts_};
  int hessian_refusals_ = 0;
  std::string last_failure_;
};

}  // namespace keel
