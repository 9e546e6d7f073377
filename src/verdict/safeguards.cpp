#include "verdict/safeguards.hpp"

namespace keel {
namespace {

using Reading = Conditions::Reading;

constexpr double kRunaway = 1e5;  // Times its start: a fit's variable that has not settled out there never will.

/// What the objective may still gain: by the correction and its error bars, by the rows' violations, and by letting go
/// of a bound that pulls.
double gain_left(Iteration& newton) {
  const Conditions& conditions = newton.conditions();
  const Reading& at = newton.at();
  const Index n = conditions.shape().n;
  const Index m = conditions.shape().m;
  const Vector step = conditions.moved(at.w, newton.correction().to_take()) - at.w;
  const Index residuals = conditions.problem().residuals;
  double gain = std::abs(at.residual.head(n).dot(step.head(n))) + std::abs(at.residual.tail(m).dot(at.w.tail(m))) +
                at.noise.head(n).dot(newton.corrector().error_bars(at).head(n)) +
                kEpsilon * at.terms.tail(residuals).dot(at.w.tail(residuals).cwiseAbs());
  for (Index j = 0; j < n; ++j) gain += std::max(0.0, -conditions.push(at.residual, j)) * at.sizes[j];
  return gain;
}

}  // namespace

bool rows_hold(const Iteration& newton, double tolerance, bool excuses_noise) {
  const Case& problem = newton.conditions().problem();
  const Reading& at = newton.at();
  const Intervals& rows = problem.model.shape().rows;
  const Index m = problem.model.shape().m;
  const double largest_residual = max_norm(at.w.tail(problem.residuals));
  for (Index i = 0, k = newton.conditions().first_row(); i < m; ++i, ++k) {
    const double bound = std::min(std::abs(rows.lower[i]), std::abs(rows.upper[i]));
    const double unit = i >= m - problem.residuals
                            ? std::max(largest_residual, 1.0)
                            : std::max(problem.given.rows[i] > 0 ? problem.given.rows[i] : 1, bound);
    const double excused = kRoundingLevel * at.own_terms[k] + (excuses_noise ? kNoiseMargin * at.noise[k] : 0);
    if (std::abs(at.residual[k]) > tolerance * unit + excused) return false;
  }
  return true;
}

bool has_sane_multipliers(const Iteration& newton) {
  const Conditions& conditions = newton.conditions();
  const Reading& at = newton.at();
  const Index n = conditions.first_row();
  const Index rows = conditions.shape().m - conditions.problem().residuals;
  Vector gradient(n);
  if (n == 0 || rows == 0 || !conditions.model().gradient(at.w.head(n), gradient)) return true;
  const Vector residual = conditions.of_equations(at.residual).head(n).cwiseAbs() - kNoiseMargin * at.noise.head(n);
  Vector allowed = Vector::Constant(n, std::sqrt(conditions.problem().tolerance) * std::max(1.0, max_norm(gradient)));
  if ((residual.array() <= allowed.array()).all()) return true;
  Vector of_residuals = at.w.tail(conditions.shape().m);
  of_residuals.head(rows).setZero();
  Hessian own;
  if (!conditions.model().hessian(at.w.head(n), 1, of_residuals, own)) return false;
  add_symmetric_product(conditions.shape().hessian, own.values.cwiseAbs(), kRoundingLevel * at.w.head(n).cwiseAbs(),
                        allowed);
  return (residual.array() <= allowed.array()).all();
}

bool has_made_progress(Iteration& newton) {
  const Conditions& conditions = newton.conditions();
  const Case& problem = conditions.problem();
  const Reading& at = newton.at();
  const Index users = conditions.user_variables();
  const Vector residual = conditions.of_equations(at.residual).cwiseAbs() - kNoiseMargin * at.noise;
  Evaluation start;
  if ((residual.array() <= problem.tolerance).all() || !start.evaluate_values(problem.model, problem.start))
    return true;
  start.g.setZero(users);
  if (!conditions.shape().symmetric && !problem.model.gradient(problem.start, start.g)) return true;
  const double at_start = std::max(max_norm(start.c - problem.model.shape().rows.clamp(start.c)), max_norm(start.g));
  // Where K is singular, what has been gained since the start says nothing of the flat direction.
  const bool is_singular = newton.corrector().flat_direction(at).size() > 0;
  Vector allowed = Vector::Constant(residual.size(), problem.tolerance * (is_singular ? 1 : std::max(1.0, at_start)));
  conditions.for_each_entry([&](Index k, Index u, double value) {
    allowed[k] += kRoundingLevel * std::abs(value * (u < users ? problem.start[u] : at.w[u]));
  });
  const double fall =
      std::max(is_singular ? 0 : std::abs(problem.objective(start) - at.objective), std::abs(at.objective));
  for (Index j = 0; conditions.minimizes() && j < conditions.shape().n; ++j)
    allowed[j] = j < users && at.w[j] != problem.start[j]
                     ? allowed[j] + kSmall * fall / std::abs(at.w[j] - problem.start[j])
                     : kInfinity;
  return (residual.array() <= allowed.array()).all();
}

bool has_run_away(const Iteration& newton, double error) {
  const Conditions& conditions = newton.conditions();
  const Case& problem = conditions.problem();
  const Index users = conditions.user_variables();
  const Eigen::ArrayXd x = newton.at().w.head(users);
  const Eigen::ArrayXd from = problem.start;
  Evaluation start;
  if (problem.residuals == 0 || !start.evaluate_values(problem.model, problem.start)) return false;
  double effect = 0;
  conditions.for_each_entry([&](Index k, Index u, double value) {
    if (u < users && k >= conditions.unknowns() - problem.residuals)
      effect = std::max(effect, std::abs(value * (x[u] - from[u])));
  });
  const double misfit =
      std::sqrt(2 * problem.objective(start)) + max_norm(newton.at().negligible().tail(problem.residuals));
  return effect > (error > std::sqrt(problem.tolerance) ? kSmall : 1) * kRunaway * misfit ||
         (x.abs() > kRunaway * from.abs() && from != 0).any();
}

bool has_nothing_to_gain(Iteration& newton) {
  const Conditions& conditions = newton.conditions();
  const Case& problem = conditions.problem();
  const Reading& at = newton.at();
  Evaluation start;
  if (!rows_hold(newton, problem.acceptable_tolerance, true) || !has_made_progress(newton) ||
      !start.evaluate_values(problem.model, problem.start))
    return false;
  if (!conditions.minimizes())
    return problem.seeks_root && (newton.correction().step.array().abs() <= kSmall * at.sizes.array()).all() &&
           (at.residual.array().abs() <= (problem.tolerance * at.terms.array().max(start.c.array().abs()))
                                             .min(problem.acceptable_tolerance * at.terms.array()))
               .all();
  const Index n = conditions.shape().n;
  if (conditions.shape().m == 0 && !newton.holds_within(0) && !newton.corrector().is_convex() &&
      !conditions.hessian().remainder.times && at.residual.head(n).dot(newton.correction().to_take()) > 0)
    return false;
  // Where the objective tends to zero, it is measured by its fall, though by no more than its unit.
  double unit = problem.given.objective > 0 ? std::min(1.0, problem.given.objective) : 1;
  if (problem.residuals > 0) unit = problem.tolerance * at.terms.tail(problem.residuals).squaredNorm();
  const double fall =
      std::abs(problem.objective(start) - at.objective) * (problem.residuals > 0 ? problem.tolerance : 1);
  const double size = std::max(std::abs(at.objective), std::min(unit, fall));
  return gain_left(newton) < problem.acceptable_tolerance * size;
}

bool has_little_to_gain(Iteration& newton) {
  const Case& problem = newton.conditions().problem();
  const Reading& at = newton.at();
  Evaluation start;
  if (!newton.conditions().minimizes() || !start.evaluate_values(problem.model, problem.start)) return true;
  const Index n = newton.conditions().shape().n;
  const double gain = at.noise.head(n).dot(newton.corrector().error_bars(at).head(n));
  return gain <= kSmall * std::max(std::abs(at.objective), std::abs(problem.objective(start) - at.objective)) +
                     at.objective_noise;
}

}  // namespace keel
