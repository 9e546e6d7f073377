// The rules under lcl's loop: what each subproblem is, which solutions are taken, and how the parameters move.
#pragma once

#include "methods/lcl/minor_iterations.hpp"
#include "methods/method.hpp"
#include "model/elastic_model.hpp"

namespace keel {

/// What the rules know of a problem before its first iteration.
struct LclOutset {
  const LclSettings& settings;  ///< Must outlive the rules, as must `accuracy`.
  const Accuracy& accuracy;     ///< The paper's omega* and eta*.
  Index nonlinear_rows;
  double multiplier_size;  ///< |y0|
};

struct LclParameters {
  double penalty = 0;         ///< rho
  double elastic_weight = 0;  ///< sigma
  double feasibility = 0;     ///< eta
  double optimality = 0;      ///< omega
};

/// Where a subproblem ended. The measures are infinite if the model is undefined there.
struct LclCandidate {
  MinorEnding ending;
  Point point;                             ///< With the multipliers y + dy + rho c.
  Vector first_order_multipliers;          ///< y + dy
  double multiplier_step = 0;              ///< The largest entry of dy.
  double violation = kInfinity;            ///< The largest entry of c.
  double euclidean_violation = kInfinity;  ///< The length of c.
  double residual = kInfinity;             ///< The whole optimality residual, which includes `violation`.
  bool feasible = false;                   ///< Whether the rows are as accurate as the user wants.
  bool is_lower = false;                   ///< Whether the objective has fallen since the subproblem's start.

  /// Whether the point is worth anything, even if it does not solve the subproblem.
  [[nodiscard]] bool is_usable() const { return ending <= MinorEnding::stalled && std::isfinite(residual); }
  /// Whether it used up its iterations to no purpose, as it does at a kink.
  [[nodiscard]] bool was_futile() const { return ending == MinorEnding::truncated && feasible && !is_lower; }
  /// Whether it meets the paper's conditions (2.3).
  [[nodiscard]] bool is_solution() const { return ending == MinorEnding::converged && is_usable(); }
};

class LclStrategy {
 public:
  LclStrategy() = default;
  LclStrategy(const LclStrategy&) = delete;
  LclStrategy& operator=(const LclStrategy&) = delete;
  virtual ~LclStrategy() = default;

  [[nodiscard]] virtual const LclParameters& parameters() const = 0;
  [[nodiscard]] virtual Linearization linearization() const = 0;

  /// Sets up the subproblem at `point`, whose multipliers it may change, and says how well to solve it.
  virtual MinorGoal prepare(const Shape& shape, Point& point, const Evaluation& at) = 0;
  [[nodiscard]] virtual bool is_success(const LclCandidate& candidate) const = 0;
  /// Updates the parameters, and returns the next iterate.
  virtual Point after_success(const LclCandidate& candidate) = 0;
  /// Whether after_failure() would give a subproblem that is worth trying.
  [[nodiscard]] virtual bool can_recover() const = 0;
  virtual void after_failure(const LclCandidate& candidate) = 0;
  /// Whether to go on from the feasible point that the test for infeasibility has found, or from the iterate.
  [[nodiscard]] virtual bool resumes_at_feasible_point() const { return false; }
};

}  // namespace keel
