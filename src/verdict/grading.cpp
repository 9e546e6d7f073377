#include "verdict/grading.hpp"

#include "verdict/saddle.hpp"
#include "verdict/safeguards.hpp"
#include "verdict/valley.hpp"
#include "verdict/walker.hpp"

namespace keel {
namespace {

using Grade = Verdict::Grade;
using Limit = Verdict::Limit;
using Reading = Conditions::Reading;

/// What each error counts against: the variable's value, or the size that the user gave.
///
/// A value that is lost beside the other terms, or has no right digit, may be a zero, which has no size of its own. It
/// gets the distance at which it would matter, or that of its start. But it must pass for zero when it is put there.
Vector sizes_for(const Vector& errors, Iteration& newton, bool tries_zeros) {
  const Case& problem = newton.conditions().problem();
  const Reading& at = newton.at();
  const Vector x = at.w.head(errors.size());
  const Vector own = x.cwiseAbs().cwiseMax(problem.given.variables);
  const double of_others = std::min(1.0, std::max(max_norm(x), max_norm(problem.start)));
  Vector sizes = own;
  for (Index j = 0; j < x.size(); ++j) {
    if (errors[j] < problem.tolerance * own[j]) continue;
    const double start = std::abs(problem.start[j]);
    const double known = start > 0 ? start : of_others;
    if (std::abs(x[j]) <= std::sqrt(problem.tolerance) * at.sizes[j]) sizes[j] = std::max(own[j], at.sizes[j]);
    if (std::abs(x[j]) <= kRoundingLevel * known) sizes[j] = std::max(sizes[j], known);
    if (std::abs(x[j]) > 10 * errors[j]) continue;
    const bool has_curvature = newton.conditions().minimizes() && at.terms[j] > 0;
    const double in_objective = has_curvature ? std::sqrt(std::abs(at.objective) * at.sizes[j] / at.terms[j]) : 0;
    sizes[j] = std::max({sizes[j], at.sizes[j], start > 0 ? start : in_objective});
  }
  const Vector zeros = (sizes.array() > own.array()).select(x, 0);
  return (!tries_zeros || newton.is_linear_to_zero(zeros) ? sizes : own).cwiseMax(std::numeric_limits<double>::min());
}

}  // namespace

Verdict measured(Iteration& newton, const Vector& distances, bool has_converged) {
  const Conditions& conditions = newton.conditions();
  const Reading& at = newton.at();
  const Index users = conditions.user_variables();
  Verdict verdict{.limit = Limit::none,
                  .has_converged = has_converged,
                  .errors = distances.head(users) + newton.corrector().error_bars(at).head(users)};
  if (newton.has_moved()) verdict.point = conditions.user_point(at.w);
  const Index n = std::min(conditions.first_row(), users);
  const double within_errors =
      4 * (at.objective_noise + (conditions.of_equations(at.residual).cwiseAbs() + at.error_bars())
                                    .head(n)
                                    .dot(verdict.errors.head(n).cwiseMin(at.sizes.head(n))));
  std::optional<Vector> lower;
  if (conditions.problem().rejects_saddles)
    lower = point_below_saddle(conditions, newton.corrector(), at, within_errors);
  const bool is_refuted = !lower || conditions.shape().m == conditions.problem().residuals;
  const Valley valley = lower || !has_converged ? Valley::none
                                                : probe_flat_direction(newton.conditions(), newton.corrector(), at,
                                                                       newton.correction().step, verdict.errors);
  verdict.has_converged = has_converged && valley != Valley::falls;
  verdict.is_isolated = valley == Valley::none;
  if (!lower) lower = probe_unsettled_variables(conditions, at, within_errors, verdict.errors);
  // Where noise hides the sign of a multiplier, the bound may not be active.
  for (Index j = 0; j < n; ++j) {
    const double doubt = at.noise[j] - std::max(0.0, conditions.push(at.residual, j));
    if (conditions.is_held(j) && doubt > 0 && at.terms[j] > 0) verdict.errors[j] += doubt / at.terms[j] * at.sizes[j];
  }
  verdict.sizes = sizes_for(verdict.errors, newton, true);
  if (!lower) return verdict;
  verdict.limit = Limit::saddle;
  // Where multipliers are not unique, one Lagrangian's curvature proves nothing.
  if (!is_refuted && verdict.relative_error() <= kSmall) verdict.grade = Grade::acceptable;
  verdict.better = Point{std::move(*lower), conditions.user_point(at.w).y, {}};
  return verdict;
}

Verdict as_flat(Verdict verdict, const Iteration& newton) {
  if (verdict.limit == Limit::saddle) return verdict;
  verdict.limit = Limit::flat;
  // A fit is wanted for its variables, so one that is still on its way has nothing to offer.
  const bool is_on_its_way = newton.conditions().problem().residuals > 0 && !(verdict.relative_error() <= kSmall);
  verdict.grade = is_on_its_way || has_run_away(newton, verdict.relative_error()) ? Grade::refused : Grade::acceptable;
  return verdict;
}

Verdict graded(Iteration& newton) {
  const Case& problem = newton.conditions().problem();
  const Reading& at = newton.at();
  Verdict verdict = measured(newton, newton.distances(), true);
  if (verdict.limit == Limit::saddle) return verdict;
  const bool is_exact = (at.noise.array() <= kRoundingLevel * at.terms.array()).all();
  const double error = verdict.relative_error();
  verdict.limit = error <= problem.tolerance ? Limit::none : is_exact ? Limit::rounding : Limit::error_bars;
  // Only where rounding lets no step gain more is half of the digits enough.
  const double enough =
      is_exact && !problem.has_differences && newton.holds_within(0) ? std::sqrt(problem.tolerance) : problem.tolerance;
  if ((!verdict.is_isolated || error > problem.tolerance) && has_run_away(newton, error)) {
    verdict.limit = Limit::flat;
  } else if (error <= enough && problem.tolerance > kEpsilon && rows_hold(newton, problem.tolerance, false)) {
    verdict.grade = Grade::solved;
  } else if (error <= kSmall && rows_hold(newton, problem.acceptable_tolerance, true) &&
             (is_exact || has_little_to_gain(newton))) {
    verdict.grade = Grade::acceptable;
  } else if (has_nothing_to_gain(newton)) {
    return as_flat(std::move(verdict), newton);
  }
  return verdict;
}

bool is_within(double share, const Vector& distances, Iteration& newton) {
  const Index n = newton.conditions().user_variables();
  return distances.head(n).allFinite() &&
         (distances.head(n).array() <= share * sizes_for(distances.head(n), newton, false).array()).all();
}

}  // namespace keel
