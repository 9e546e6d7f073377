#pragma once

#include "methods/lcl/strategy.hpp"

namespace keel {

/// Algorithm 2 with Keel's changes, each of which has its switch and its reason in LclSettings.
///
/// The published rules assume a subproblem solver that suffers from a large rho, and rows and gradients of size 1.
/// These linearize only near a solution, and act where a success gains little: if the violation is what remains, rho
/// rises; if stationarity is, the linearization is pinning the point down, and it is dropped.
class AdaptiveRules final : public LclStrategy {
 public:
  explicit AdaptiveRules(const LclOutset& outset);

  [[nodiscard]] const LclParameters& parameters() const override { return parameters_; }
  [[nodiscard]] Linearization linearization() const override;
  MinorGoal prepare(const Shape& shape, Point& point, const Evaluation& at) override;
  [[nodiscard]] bool is_success(const LclCandidate& candidate) const override;
  Point after_success(const LclCandidate& candidate) override;
  [[nodiscard]] bool can_recover() const override { return parameters_.penalty <= settings_.hopeless_penalty; }
  void after_failure(const LclCandidate& candidate) override;
  [[nodiscard]] bool resumes_at_feasible_point() const override { return settings_.resumes_at_feasible_point; }

 private:
  void tighten_optimality();
  [[nodiscard]] double row_tolerance() const;
  void adapt_elastic_weight(const LclCandidate& candidate, double previous_weight);
  void adapt_penalty(const LclCandidate& candidate);
  void adapt_minor_limit(const LclCandidate& candidate);
  [[nodiscard]] bool is_slow(const LclCandidate& candidate) const;
  [[nodiscard]] bool violation_dominates(const LclCandidate& candidate) const;

  const LclSettings& settings_;
  const Accuracy& accuracy_;
  LclParameters parameters_;
  Index minor_limit_;
  int reductions_left_;
  double residual_ = kInfinity;  ///< At the iterate.
  double best_residual_ = 1;     ///< Starts at 1, so that no gain far from a solution overrules eta.
};

}  // namespace keel
