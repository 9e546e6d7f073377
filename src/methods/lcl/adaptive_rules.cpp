#include "methods/lcl/adaptive_rules.hpp"

#include <algorithm>

#include "methods/kkt_residual.hpp"
#include "methods/lcl/paper_rules.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

double adaptive_penalty(const LclOutset& outset) {
  const double rows = outset.settings.penalty_grows_with_rows ? outset.nonlinear_rows : 0;
  return std::max({outset.settings.min_penalty, published_penalty(outset), rows * rows});
}

}  // namespace

AdaptiveRules::AdaptiveRules(const LclOutset& outset)
    : settings_(outset.settings),
      accuracy_(outset.accuracy),
      parameters_(first_parameters(outset, adaptive_penalty(outset))),
      minor_limit_(settings_.minor_iterations),
      reductions_left_(settings_.max_penalty_reductions) {}

Linearization AdaptiveRules::linearization() const {
  const bool too_far = settings_.linearizes_only_near_solution && residual_ > settings_.near_solution;
  const bool negligible = settings_.drops_negligible_linearization ? parameters_.elastic_weight < parameters_.optimality
                                                                   : parameters_.elastic_weight == 0;
  return settings_.variant == LclVariant::stabilized && !too_far && !negligible ? Linearization::elastic
                                                                                : Linearization::none;
}

MinorGoal AdaptiveRules::prepare(const Shape& shape, Point& point, const Evaluation& at) {
  if (settings_.clears_multipliers_without_objective && max_norm(at.g) == 0) {
    point.y.setZero();
    point.z.setZero();
  }
  const bool first = residual_ == kInfinity;
  residual_ = kkt_residual(shape, point, at);
  best_residual_ = std::min(best_residual_, residual_);
  if (!first) tighten_optimality();
  return {parameters_.optimality, row_tolerance(), minor_limit_};
}

// Rule (4.1), with other floors.
void AdaptiveRules::tighten_optimality() {
  double& omega = parameters_.optimality;
  const double wanted =
      std::max(residual_ * residual_, settings_.limits_tightening ? settings_.tightest_share * residual_ : 0);
  const double floor = settings_.tightens_beyond_tolerance ? std::min(accuracy_.optimality / settings_.tolerance_margin,
                                                                      settings_.optimality_decay * omega)
                                                           : accuracy_.optimality;
  omega = std::max(settings_.optimality_decay * std::min(omega, wanted), floor);
}

double AdaptiveRules::row_tolerance() const {
  if (!settings_.loosens_subproblem_rows) return fixed_row_tolerance(accuracy_);
  return std::min(parameters_.optimality,
                  std::max(parameters_.feasibility, accuracy_.tightest_row()) / settings_.feasibility_margin);
}

bool AdaptiveRules::is_success(const LclCandidate& candidate) const {
  if (!(settings_.accepts_unfinished_subproblems ? candidate.is_usable() : candidate.is_solution())) return false;
  return candidate.feasible || candidate.violation <= parameters_.feasibility ||
         (settings_.accepts_good_gain && candidate.residual <= settings_.good_gain * best_residual_);
}

Point AdaptiveRules::after_success(const LclCandidate& candidate) {
  KEEL_EXPECTS(candidate.is_usable());
  const double previous_weight = parameters_.elastic_weight;
  const double least_weight = settings_.elastic_floor_follows_residual
                                  ? std::min(settings_.min_elastic_weight, candidate.residual)
                                  : settings_.min_elastic_weight;
  update_after_success(parameters_, candidate, least_weight, settings_);
  adapt_elastic_weight(candidate, previous_weight);
  adapt_penalty(candidate);
  adapt_minor_limit(candidate);
  if (settings_.feasibility_follows_residual) {
    parameters_.feasibility =
        std::max(parameters_.feasibility, std::min(settings_.initial_feasibility, candidate.residual));
  }
  return candidate.point;
}

void AdaptiveRules::after_failure(const LclCandidate& candidate) {
  update_after_failure(parameters_, settings_);
  adapt_minor_limit(candidate);
}

// A linearization that was dropped stays out for as long as the violation is what remains.
void AdaptiveRules::adapt_elastic_weight(const LclCandidate& candidate, double previous_weight) {
  const bool drop = violation_dominates(candidate) ? previous_weight < parameters_.optimality : is_slow(candidate);
  if (settings_.drops_pinning_linearization && drop) parameters_.elastic_weight = 0;
}

void AdaptiveRules::adapt_penalty(const LclCandidate& candidate) {
  double& rho = parameters_.penalty;
  if (is_slow(candidate)) {
    if (settings_.raises_penalty_when_slow && violation_dominates(candidate) && !candidate.feasible &&
        rho < settings_.max_raised_penalty) {
      rho *= settings_.penalty_growth;
    }
  } else if (settings_.lowers_penalty_when_fast && reductions_left_ > 0 &&
             candidate.violation < candidate.residual / settings_.minor_violation_ratio) {
    --reductions_left_;
    rho = std::max(settings_.min_penalty, rho / settings_.penalty_growth);
  }
  KEEL_ENSURES(rho > 0);
}

// Section 6.1 proposes a cap on the minor iterations that grows, so that in the end it cuts no subproblem short.
void AdaptiveRules::adapt_minor_limit(const LclCandidate& candidate) {
  if (candidate.ending == MinorEnding::truncated && !candidate.was_futile())
    minor_limit_ += std::min(minor_limit_, settings_.max_minor_growth);
}

bool AdaptiveRules::is_slow(const LclCandidate& candidate) const {
  return candidate.residual > settings_.good_gain * residual_;
}

bool AdaptiveRules::violation_dominates(const LclCandidate& candidate) const {
  return candidate.violation >= settings_.dominant_violation * candidate.residual;
}

}  // namespace keel
