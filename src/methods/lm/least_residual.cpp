#include "methods/lm/least_residual.hpp"

#include "support/noise.hpp"

namespace keel {

double stationarity(const SystemIterate& at, ProjectedSearch& search, double flatness_weight) {
  const Vector& gradient = at.gradient();
  if (max_norm(gradient) == 0) return 0;
  // With a Jacobian that vanishes at the minimizer the cosine stays large, but the gradient no longer counts.
  const Vector flatness = flatness_weight * gradient.cwiseAbs().cwiseProduct(at.sizes()) / (2 * at.merit());
  if (search.has_met_set()) {
    const double unit = at.jacobian().squaredNorm();
    search.aim(-gradient / unit, [&](In z) { return (z - at.x()).squaredNorm() / 4; });
    return std::min(search.direction_norm() * std::sqrt(unit) / at.residual().norm(), flatness.norm());
  }
  // Column by column, so that a steep unknown does not hide a flat one.
  Vector squares = Vector::Constant(gradient.size(), std::numeric_limits<double>::min());
  for (Count k = 0; k < at.jacobian().size(); ++k)
    squares[at.compact_pattern()[k].column] += at.jacobian()[k] * at.jacobian()[k];
  const Vector changes = at.clip(-gradient.cwiseQuotient(squares)).cwiseAbs().cwiseProduct(squares.cwiseSqrt());
  return max_norm((changes / at.residual().norm()).cwiseMin(flatness));
}

Outcome Nudging::leave_or_end() {
  if (settings_.nudge_stationary_points && at_.merit() < (1 - settings_.lower_point) * left_merit_) {
    left_ = at_.x();
    left_merit_ = at_.merit();
    if (nudge()) return Outcome::moved;
  } else if (at_.merit() > left_merit_) {
    at_.trial() = left_;
    search_.jump_to_trial();
  }
  return Outcome::infeasible;
}

bool Nudging::has_returned(double gain) const {
  return gain < settings_.lower_point && std::abs(at_.merit() - left_merit_) < settings_.lower_point * at_.merit();
}

bool Nudging::nudge() {
  Noise noise;
  const Vector sizes = at_.sizes();
  Vector& x = at_.trial() = at_.x();
  for (Index k = 0; k < sizes.size(); ++k) {
    const Index j = at_.columns()[k];
    const double shift = settings_.nudge * sizes[k] * noise.next();
    const bool blocked = at_.has_box() && x[j] == (shift < 0 ? at_.box().lower : at_.box().upper)[j];
    x[j] += blocked ? -shift : shift;
  }
  search_.project_trial();
  return search_.jump_to_trial();
}

}  // namespace keel
