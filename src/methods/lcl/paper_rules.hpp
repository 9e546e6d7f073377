// Friedlander and Saunders' two algorithms as published. Their multipliers have the opposite sign to ours.
#pragma once

#include "methods/lcl/strategy.hpp"

namespace keel {

/// Algorithm 1: each subproblem is solved to the final tolerance and taken, and rho is fixed.
class CanonicalRules final : public LclStrategy {
 public:
  explicit CanonicalRules(const LclOutset& outset);

  [[nodiscard]] const LclParameters& parameters() const override { return parameters_; }
  [[nodiscard]] Linearization linearization() const override { return Linearization::exact; }
  MinorGoal prepare(const Shape& /*shape*/, Point& /*point*/, const Evaluation& /*at*/) override { return goal_; }
  [[nodiscard]] bool is_success(const LclCandidate& candidate) const override { return candidate.is_solution(); }
  Point after_success(const LclCandidate& candidate) override;
  [[nodiscard]] bool can_recover() const override { return false; }
  void after_failure(const LclCandidate& /*candidate*/) override {}

 private:
  LclParameters parameters_;
  MinorGoal goal_;
};

/// Algorithm 2, as sections 4.7 and 5.1 complete it.
class PaperRules final : public LclStrategy {
 public:
  explicit PaperRules(const LclOutset& outset);

  [[nodiscard]] const LclParameters& parameters() const override { return parameters_; }
  [[nodiscard]] Linearization linearization() const override;
  MinorGoal prepare(const Shape& shape, Point& point, const Evaluation& at) override;
  [[nodiscard]] bool is_success(const LclCandidate& candidate) const override;
  Point after_success(const LclCandidate& candidate) override;
  [[nodiscard]] bool can_recover() const override { return parameters_.penalty <= outset_.settings.hopeless_penalty; }
  void after_failure(const LclCandidate& candidate) override;

 private:
  LclOutset outset_;
  LclParameters parameters_;
  bool first_ = true;
};

// The steps of Algorithm 2 that the adaptive rules share.

/// Section 5.1, with `penalty` for rho0 unless the user has set that.
LclParameters first_parameters(const LclOutset& outset, double penalty);
/// 10^2.5 over the number of nonlinear rows.
double published_penalty(const LclOutset& outset);
/// Steps 6 and 8, with `least_weight` for sigma's floor.
void update_after_success(LclParameters& parameters, const LclCandidate& candidate, double least_weight,
                          const LclSettings& settings);
/// Steps 10 and 11.
void update_after_failure(LclParameters& parameters, const LclSettings& settings);
/// Section 4.5: a subproblem's rows must always hold as well as a solution's.
inline double fixed_row_tolerance(const Accuracy& accuracy) { return accuracy.tightest_row() / 2; }

}  // namespace keel
