#include "methods/interior/barrier_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace keel {
namespace {

// Below this fraction of its bound a gap is more accurate than x - bound.
constexpr double kNearBound = 1e-3;

/// sum(log v), with one logarithm for many factors.
double sum_of_logs(const Vector& v) {
  double sum = 0;
  double product = 1;
  for (const double factor : v) {
    product *= factor;
    if (product < 1e-100 || product > 1e100) sum += std::log(std::exchange(product, 1));
  }
  return sum + std::log(product);
}

}  // namespace

BarrierProblem::BarrierProblem(Model& model) : model_(model), in_rows_(shape().n) {
  for (const Entry& entry : shape().jacobian) in_rows_[entry.column] = true;
  const auto& [lower, upper] = shape().variables;
  bounds_.reserve(lower.array().isFinite().count() + upper.array().isFinite().count());
  for (Index j = 0; j < shape().n; ++j) {
    if (std::isfinite(lower[j])) bounds_.push_back({j, 1, !std::isfinite(upper[j]), lower[j]});
    if (std::isfinite(upper[j])) bounds_.push_back({j, -1, !std::isfinite(lower[j]), upper[j]});
  }
  if (shape().auxiliaries > 0) find_slacks();
}

void BarrierProblem::find_slacks() {
  const Index first = shape().n - shape().auxiliaries;
  std::vector<int> in_row(shape().m);
  std::vector<int> in_column(shape().auxiliaries);
  for (const auto [i, j] : shape().jacobian) {
    if (j < first) continue;
    ++in_row[i];
    ++in_column[j - first];
  }
  for (Count k = 0; k < entry_count(shape().jacobian); ++k) {
    const auto [i, j] = shape().jacobian[k];
    if (j < first || shape().linear[i] || in_row[i] > 1 || in_column[j - first] > 1) continue;
    const auto bound = std::ranges::lower_bound(bounds_, j, {}, &Bound::variable);
    if (bound != bounds_.end() && bound->variable == j && bound->one_sided)
      slacks_.push_back({k, static_cast<Index>(bound - bounds_.begin())});
  }
}

Vector BarrierProblem::margins(double fraction) const {
  Vector result(bounds_.size());
  double* margin = result.data();
  for (const Bound& bound : bounds_) *margin++ = shape().variables.margin(bound.variable, bound.value, fraction);
  return result;
}

void BarrierProblem::place(In x, In smallest_gaps, BarrierIterate& at) const {
  at.x = x;
  at.gap.resize(index_count(bounds_));
  for (Index b = 0; b < at.gap.size(); ++b) {
    const Bound& bound = bounds_[b];
    double& value = at.x[bound.variable];
    if (bound.sign * (value - bound.value) < smallest_gaps[b]) value = bound.value + bound.sign * smallest_gaps[b];
  }
  for (Index b = 0; b < at.gap.size(); ++b) {
    const Bound& bound = bounds_[b];
    at.gap[b] = std::max(bound.sign * (at.x[bound.variable] - bound.value), smallest_gaps[b]);
  }
}

void BarrierProblem::move(const BarrierIterate& from, const BarrierDirection& direction, double length,
                          BarrierIterate& to) const {
  to.x = from.x + length * direction.xy.head(shape().n);
  to.gap = from.gap + length * direction.gap.change;
  double* gap = to.gap.data();
  for (const Bound& bound : bounds_) {
    double& x = to.x[bound.variable];
    const double measured = bound.sign * (x - bound.value);
    if (*gap < kNearBound * std::abs(bound.value) || measured <= 0) {
      x = bound.value + bound.sign * *gap;
    } else {
      *gap = measured;
    }
    ++gap;
  }
  to.x = to.x.cwiseMax(shape().variables.lower).cwiseMin(shape().variables.upper);
}

double BarrierProblem::clip(const BarrierIterate& at, const BarrierDirection& direction, double reach, double fraction,
                            BarrierDirection& clipped) const {
  for (Index b = 0; b < at.gap.size(); ++b) {
    const bool blocks = -reach * direction.gap.change[b] > fraction * at.gap[b];
    if (blocks && in_rows_[bounds_[b].variable]) reach = -fraction * at.gap[b] / direction.gap.change[b];
  }
  clipped.xy = reach * direction.xy;
  clipped.z = direction.z;
  for (Index b = 0; b < at.gap.size(); ++b) {
    const Bound& bound = bounds_[b];
    double& change = clipped.xy[bound.variable];
    change = bound.sign * std::max(bound.sign * change, -fraction * at.gap[b]);
  }
  clipped.gap.restart(at.gap.size());
  clipped.barrier_slope = 0;
  for (Index b = 0; b < at.gap.size(); ++b) {
    clipped.gap.set(b, at.gap[b], bounds_[b].sign * clipped.xy[bounds_[b].variable]);
    clipped.barrier_slope += clipped.gap.change[b] * bounds_[b].slope(1 / at.gap[b]);
  }
  return reach;
}

// Residuals follow their rows, so that a least-squares problem is solved by descent on the true violation.
bool BarrierProblem::evaluate_values(BarrierIterate& at) const {
  at.c.resize(shape().m);
  for (const Entry residual : shape().residuals) at.x[residual.column] = 0;
  if (!model_.constraints(at.x, at.c)) return false;
  for (const auto [i, j] : shape().residuals) at.x[j] = std::exchange(at.c[i], 0);
  if (!model_.objective(at.x, at.f)) return false;
  at.violation = at.c.norm();
  at.log_barrier = -sum_of_logs(at.gap);
  for (Index b = 0; b < at.gap.size(); ++b) {
    if (bounds_[b].one_sided) at.log_barrier += kDamping * at.gap[b];
  }
  return std::isfinite(at.violation + at.log_barrier);
}

bool BarrierProblem::evaluate_derivatives(BarrierIterate& at) const {
  if (!at.evaluate_derivatives(model_, at.x)) return false;
  for (const auto [i, j] : shape().residuals) at.y[i] = at.g[j];
  at.lagrangian_gradient(shape(), at.y, at.dual);
  return std::isfinite(at.dual.sum() + at.z.sum());
}

void BarrierProblem::multipliers_with_right_signs(const BarrierIterate& at, Vector& y) const {
  y = at.y;
  for (const auto [k, b] : slacks_) {
    const auto [i, j] = shape().jacobian[k];
    const double balancing = (bounds_[b].sign * at.z[b] - at.g[j]) / at.jacobian[k];
    if (y[i] * balancing < 0) y[i] = balancing;
  }
}

double BarrierProblem::slope(const BarrierIterate& at, const BarrierDirection& direction, double mu) const {
  return at.g.dot(direction.xy.head(shape().n)) + mu * direction.barrier_slope;
}

double BarrierProblem::dual_residual(const BarrierIterate& at) const {
  double largest = 0;
  for (Index j = 0, b = 0, count = index_count(bounds_); j < at.dual.size(); ++j) {
    double multiplier = 0;
    for (; b < count && bounds_[b].variable == j; ++b) multiplier -= bounds_[b].sign * at.z[b];
    largest = std::max(largest, std::abs(at.dual[j] + multiplier));
  }
  return largest;
}

BarrierError BarrierProblem::error(const BarrierIterate& at, double mu) const {
  constexpr double kOrdinaryMultiplier = 100;
  const auto loosening = [](double sum, Count count) {
    return std::max(1.0, sum / (kOrdinaryMultiplier * static_cast<double>(std::max<Count>(count, 1))));
  };
  const double z_sum = at.z.sum();
  const double dual = std::max(dual_residual(at) - noise_.gradient, 0.0);
  return {dual / loosening(z_sum + at.y.lpNorm<1>(), at.z.size() + at.y.size()),
          std::max(max_norm(at.c) - noise_.violation, 0.0),
          max_norm((at.gap.array() * at.z.array() - mu).matrix()) / loosening(z_sum, at.z.size())};
}

void BarrierProblem::bound_multipliers(const BarrierIterate& at, Vector& z) const {
  z.setZero(shape().n);
  const double* multiplier = at.z.data();
  for (const Bound& bound : bounds_) z[bound.variable] -= bound.sign * *multiplier++;
}

}  // namespace keel
