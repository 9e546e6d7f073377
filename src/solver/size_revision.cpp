// How Scaling revises its sizes at a point that seems to be a solution.
#include "solver/scaling.hpp"
#include "solver/small_rows.hpp"

namespace keel {
namespace {

constexpr double kRowRevision = 1e3;        // A row that is larger is resolved to five digits as it is.
constexpr double kTraceValue = 1e-6;        // Of a variable's size.
constexpr double kTraceProbe = 1e-50;       // Of its value.
constexpr int kMostObjectiveRevisions = 2;  // An objective such as exp(-x) gets flatter for ever.

/// A variable may seem to rest on its bound of 0, and yet be a trace that the gradient drives away from it further in,
/// as x log x does. Gives the least that the objective changes by as such a variable moves by its value.
double gain_of_traces(DifferencedModel& model, const Point& point, const Sizes& units) {
  const Shape& shape = model.shape();
  if (!shape.has_multipliers || !shape.symmetric || model.which().costly_gradient() || model.which().jacobian)
    return kInfinity;
  const auto rests = point.z.array() < 0 && shape.variables.lower.array() == 0 && point.x.array() > 0;
  const auto slopes_at = [&](double share) {
    Vector slopes(shape.n);
    if (!weighted_gradient(model, rests.select(share * point.x, point.x), 1, point.y, slopes)) slopes.setZero();
    return slopes;
  };
  if (!rests.any()) return kInfinity;
  const Vector deepest = slopes_at(kTraceProbe * kTraceProbe);
  if (!(rests && deepest.array() < point.z.array()).any()) return kInfinity;
  // The other variables have moved too. Only a slope that still falls at such a depth is the variable's own doing.
  const Vector deep = slopes_at(kTraceProbe);
  double gain = kInfinity;
  for (Index j = 0; j < shape.n; ++j) {
    const bool repels =
        rests[j] && deepest[j] < point.z[j] && deep[j] - deepest[j] > units.slope(j) / Scaling::kRevision;
    if (repels && point.x[j] < kTraceValue * units.variable(j)) gain = std::min(gain, -point.z[j] * point.x[j]);
  }
  return gain;
}

}  // namespace

// Variables within the leeway keep the size 1. If some are far smaller, the objective's unit was found over moves that
// they never make.
bool Scaling::take_suggested_sizes(DifferencedModel& model, const Vector& x, const Evaluation& at) {
  if (suggested_variables_.size() == 0 || !problem_.has_objective() || problem_.given_sizes.objective > 0) return false;
  Sizes finer = sizes_;
  for (Index j = 0; j < problem_.n; ++j) {
    const double size = std::max(suggested_variables_[j], std::abs(x[j]));
    if (size < sizes_.variable(j) / std::sqrt(kRevision)) finer.set_variable(j, size, problem_.n);
  }
  if (finer == sizes_) return false;
  complete(model, x, at, finer);
  if (finer.objective >= units_.objective / kRevision) return false;
  suggested_variables_.resize(0);
  sizes_.variables = std::move(finer.variables);
  find_functions(model, x, at);
  return true;
}

// A start far above the answer makes the objective look steep, and so leaves it a unit far above all its values.
bool Scaling::take_sizes_of_answer(DifferencedModel& model, const Point& point, const Evaluation& at) {
  if (!problem_.has_objective() || problem_.kind.is_fit() || problem_.given_sizes.objective > 0 ||
      objective_revisions_ >= kMostObjectiveRevisions)
    return false;
  const Vector& x = point.x;
  Sizes finer = sizes_;
  Vector zeroed = x;
  for (Index j = 0; j < problem_.n; ++j) {
    const bool is_small = x[j] != 0 && point.z[j] == 0 && std::abs(x[j]) < sizes_.variable(j) / kRevision;
    if (!is_small || is_variable_given(j)) continue;
    finer.set_variable(j, std::abs(x[j]), problem_.n);
    zeroed[j] = 0;
  }
  if (zeroed == x || steepest_slope(at, finer) >= units_.objective / kRevision) return false;
  // Values that only stand for 0 are no sizes.
  Evaluation there;
  if (!there.evaluate_values(model, problem_.variables.clamp(zeroed))) return false;
  const double rise = there.f - at.f + point.y.dot(there.c - at.c);
  if (rise <= 0) return false;
  complete(model, x, at, finer);
  const double share = finer.objective / units_.objective;
  if (share >= 1 / kRevision || rise < finer.objective / kRevision) return false;
  for (Index j = 0; j < problem_.n; ++j) {
    const double factor = std::max(finer.variable(j) / sizes_.variable(j), share);  // Less would loosen the test.
    sizes_.set_variable(j, factor * sizes_.variable(j), problem_.n);
    units_.set_variable(j, factor * units_.variable(j), problem_.n);
  }
  sizes_.objective = units_.objective = finer.objective;
  ++objective_revisions_;
  return true;
}

double Scaling::steepest_slope(const Evaluation& at, const Sizes& sizes) const {
  double steepest = 0;
  for (Index j = 0; j < problem_.n; ++j)
    steepest = std::max(steepest, problem_.variables.is_point(j) ? 0 : std::abs(at.g[j]) * sizes.variable(j));
  return steepest;
}

bool Scaling::tighten(DifferencedModel& model, const Point& point, const Evaluation& at, double resolution) {
  if (!use_.enabled) return false;
  const Vector& x = point.x;
  if (const double gain = gain_of_traces(model, point, units_); gain < units_.objective * resolution) {
    units_.objective = power_of_two_below(std::min(gain / resolution, units_.objective / kRevision));
    return true;
  }
  if (take_suggested_sizes(model, x, at) || take_sizes_of_answer(model, point, at)) return true;
  Sizes finer = sizes_;
  const SmallRows small = find_small_rows(model, x, at, sizes_, resolution);
  for (const Index j : small.variables) {
    if (may_scale_variables() && !is_variable_given(j)) finer.set_variable(j, std::abs(x[j]), problem_.n);
  }
  const bool may_be_flat = problem_.has_objective() && !problem_.kind.is_fit() &&
                           objective_revisions_ < kMostObjectiveRevisions &&
                           steepest_slope(at, finer) < units_.objective / kRevision;
  if (!may_be_flat && !small.any) return false;

  complete(model, x, at, finer);
  const bool finer_objective = may_be_flat && finer.objective < units_.objective / kRevision;
  bool finer_rows = false;
  for (Index i = 0; small.any && i < problem_.m; ++i) {
    const double violation = std::abs(at.c[i] - std::clamp(at.c[i], problem_.rows.lower[i], problem_.rows.upper[i]));
    const double size = std::max(finer.rows[i], violation > 0 ? power_of_two_below(violation) : 0);
    if (size >= units_.rows[i] / kRowRevision) continue;
    sizes_.rows[i] = units_.rows[i] = size;
    finer_rows = true;
  }
  if (finer_rows) sizes_.variables = finer.variables;
  if (finer_objective) {
    sizes_.objective = units_.objective = finer.objective;
    ++objective_revisions_;
  }
  return finer_objective || finer_rows;
}

void Scaling::widen(DifferencedModel& model, const Vector& from, const Vector& to) {
  bool widened = false;
  for (Index j = 0; j < problem_.n; ++j) {
    const double move = std::abs(to[j] - from[j]);
    if (move <= kRevision * sizes_.variable(j)) continue;
    sizes_.set_variable(j, move, problem_.n);
    units_.set_variable(j, std::max(move, units_.variable(j)), problem_.n);
    widened = true;
  }
  if (widened) complete(model, to, sizes_);
}

}  // namespace keel
