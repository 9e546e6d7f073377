#include "methods/interior/trial_point.hpp"

#include <algorithm>

#include "support/contracts.hpp"

namespace keel {

void TrialPoint::begin(const BarrierIterate& at, const BarrierDirection& direction, double mu) {
  mu_ = mu;
  record_ = {.kind = "none", .size = max_norm(direction.xy.head(at.x.size()))};
}

double TrialPoint::boundary_fraction() const {
  return std::clamp(1 - mu_, rules_.boundary_fraction, rules_.most_fraction);
}

double TrialPoint::longest_step(const BarrierDirection& direction) const {
  return direction.gap.step_to_boundary(boundary_fraction());
}

Filter::Origin TrialPoint::origin_of(const BarrierIterate& at, const BarrierDirection& direction) const {
  return {at.merit(mu_), problem_.slope(at, direction, mu_)};
}

bool TrialPoint::evaluate(const BarrierIterate& at, const BarrierDirection& direction, double length) {
  ++record_.trials;
  problem_.move(at, direction, length, point_);
  return problem_.evaluate_values(point_);
}

bool TrialPoint::complete(const BarrierIterate& at, const BarrierDirection& direction, double length) {
  record_.primal_length = length;
  record_.dual_length = direction.z.step_to_boundary(boundary_fraction());
  point_.y = at.y + length * direction.xy.tail(at.y.size());
  const auto central = mu_ / point_.gap.array();
  point_.z = (at.z + record_.dual_length * direction.z.change)
                 .array()
                 .max(central / rules_.multiplier_spread)
                 .min(central * rules_.multiplier_spread);
  return problem_.evaluate_derivatives(point_);
}

void TrialPoint::replace(BarrierIterate& at, std::string_view kind) {
  record_.kind = kind;
  std::swap(at, point_);
  KEEL_ENSURES((at.gap.array() != 0).all() && (at.z.array() >= 0).all());
}

bool TrialPoint::take(BarrierIterate& at, const BarrierDirection& direction, double length, std::string_view kind) {
  if (!complete(at, direction, length)) return false;
  replace(at, kind);
  return true;
}

}  // namespace keel
