#include "methods/lcl/paper_rules.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/kkt_residual.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

// Algorithm 2 requires rho0 > 1, which section 5.1's formula does not give for more than 316 rows.
double admissible_penalty(const LclOutset& outset) {
  const double published = published_penalty(outset);
  return published > 1 ? published : outset.settings.min_penalty;
}

MinorGoal published_goal(const LclOutset& outset, double optimality) {
  return {optimality, fixed_row_tolerance(outset.accuracy),
          std::max(outset.settings.minor_iterations, outset.settings.published_minor_iterations)};
}

}  // namespace

double published_penalty(const LclOutset& outset) {
  return outset.settings.penalty_times_rows / std::max(1, outset.nonlinear_rows);
}

LclParameters first_parameters(const LclOutset& outset, double penalty) {
  const LclSettings& settings = outset.settings;
  return {settings.initial_penalty > 0 ? settings.initial_penalty : penalty,
          settings.initial_elastic_weight * (1 + outset.multiplier_size), settings.initial_feasibility,
          settings.initial_optimality};
}

void update_after_success(LclParameters& parameters, const LclCandidate& candidate, double least_weight,
                          const LclSettings& settings) {
  KEEL_EXPECTS(least_weight <= settings.max_elastic_weight);
  parameters.elastic_weight = std::clamp(candidate.multiplier_step, least_weight, settings.max_elastic_weight);
  parameters.feasibility /= std::pow(parameters.penalty, settings.success_exponent);
}

void update_after_failure(LclParameters& parameters, const LclSettings& settings) {
  KEEL_EXPECTS(parameters.penalty > 0);
  parameters.penalty *= settings.penalty_growth;
  parameters.elastic_weight /= settings.elastic_weight_decay;
  parameters.feasibility = settings.initial_feasibility / std::pow(parameters.penalty, settings.failure_exponent);
}

CanonicalRules::CanonicalRules(const LclOutset& outset)
    : parameters_(first_parameters(outset, admissible_penalty(outset))),
      goal_(published_goal(outset, outset.accuracy.optimality)) {
  if (outset.settings.variant == LclVariant::robinson) parameters_.penalty = 0;
  parameters_.optimality = goal_.optimality;
}

Point CanonicalRules::after_success(const LclCandidate& candidate) {
  return {candidate.point.x, candidate.first_order_multipliers, candidate.point.z};
}

PaperRules::PaperRules(const LclOutset& outset)
    : outset_(outset), parameters_(first_parameters(outset, admissible_penalty(outset))) {
  parameters_.optimality = std::max(parameters_.optimality, outset.accuracy.optimality);
}

Linearization PaperRules::linearization() const {
  return outset_.settings.variant == LclVariant::stabilized ? Linearization::elastic : Linearization::none;
}

// Step 1, by rule (4.1). F is taken at the point where the subproblem is formed, as Theorem 3.9 needs.
MinorGoal PaperRules::prepare(const Shape& shape, Point& point, const Evaluation& at) {
  double& omega = parameters_.optimality;
  if (!std::exchange(first_, false)) {
    const double residual = kkt_residual(shape, point, at);
    omega =
        std::max(outset_.settings.optimality_decay * std::min(omega, residual * residual), outset_.accuracy.optimality);
  }
  KEEL_ENSURES(!(omega < outset_.accuracy.optimality));
  return published_goal(outset_, omega);
}

// Step 3. The paper's norm is Euclidean.
bool PaperRules::is_success(const LclCandidate& candidate) const {
  return candidate.is_solution() && (candidate.feasible || candidate.euclidean_violation <= parameters_.feasibility);
}

Point PaperRules::after_success(const LclCandidate& candidate) {
  update_after_success(parameters_, candidate, outset_.settings.min_elastic_weight, outset_.settings);
  return candidate.point;
}

void PaperRules::after_failure(const LclCandidate& /*candidate*/) {
  update_after_failure(parameters_, outset_.settings);
}

}  // namespace keel
