#include "verdict/judge.hpp"

#include "verdict/grading.hpp"
#include "verdict/kink_check.hpp"
#include "verdict/safeguards.hpp"

namespace keel {
namespace {

using Grade = Verdict::Grade;
using Limit = Verdict::Limit;

constexpr int kMostSteps = 30;
constexpr double kLeastTrace = 1e-20;  // Of the size that a zero would get.

/// Steps until the conditions hold as well as they can, and says whether they do. Where there are no multipliers they
/// never do, but the variables may still converge: `to_limit` then gets the first point's distances from their limit.
bool converges(Iteration& newton, Vector& to_limit) {
  const double tolerance = newton.conditions().problem().tolerance;
  const Index n = newton.conditions().user_variables();
  for (int steps = 0; steps < kMostSteps; ++steps) {
    if (!newton.settle_active_set()) return false;
    const Vector bound = (newton.distances() + (newton.at().w - newton.conditions().first_w()).cwiseAbs()).head(n);
    if (steps > 2 && bound.allFinite()) to_limit = bound;
    const bool is_done =
        newton.holds_within(0) && !newton.has_fading_push() && rows_hold(newton, tolerance, true) &&
        (newton.has_moved() || is_within(kRoundingLevel, newton.correction().step.cwiseAbs(), newton)) &&
        is_within(tolerance, newton.distances(), newton);
    if (is_done || !newton.step()) break;
  }
  return newton.correction().is_complete &&
         (newton.holds_within(0) ||
          (newton.holds_within(tolerance) && is_within(tolerance, newton.distances(), newton))) &&
         has_sane_multipliers(newton) && has_made_progress(newton) && newton.has_true_terms();
}

/// Goes on from a graded point until tiny variables have digits of their own, and gives the better of the two verdicts.
Verdict sharpened(Verdict verdict, Iteration& newton) {
  const Index n = newton.conditions().user_variables();
  const Eigen::ArrayXd coarse = newton.at().w.head(n);
  Vector unused;
  if (!newton.sharpen() || !converges(newton, unused)) return verdict;
  const Eigen::ArrayXd x = newton.at().w.head(n);
  const auto is_no_zero =
      x.abs() > kLeastTrace * verdict.sizes.array() && x.abs() > 10 * newton.correction().step.head(n).array().abs();
  const auto has_changed = (x - coarse).abs() > newton.conditions().problem().tolerance * x.abs();
  if (verdict.grade == Grade::solved && !(is_no_zero && has_changed).any()) return verdict;
  Verdict sharper = graded(newton);
  return sharper.grade <= verdict.grade || sharper.limit == Limit::saddle ? sharper : verdict;
}

/// The verdict of Newton's method. If it refuses, it gives the last point that it reached.
Verdict by_convergence(const Case& problem, const Point& point, Vector& to_limit) {
  Iteration newton(problem, point);
  Verdict verdict;
  if (!newton.begin()) return verdict;
  if (converges(newton, to_limit)) {
    verdict = graded(newton);
    return verdict.limit == Limit::saddle ? verdict : sharpened(std::move(verdict), newton);
  }
  verdict.sizes = newton.at().sizes.head(point.x.size());
  verdict.is_stagnant = newton.is_stagnant();
  if (newton.has_moved()) verdict.better = newton.conditions().user_point(newton.at().w);
  return verdict;
}

/// The most that the given point can be, where the corrections from it have led to no solution. `distances` are those
/// to the limit of their variables, if they have one.
std::optional<Verdict> without_convergence(const Case& problem, const Point& point, const Vector& distances) {
  Iteration newton(problem, point);
  if (!newton.begin()) return std::nullopt;
  if (distances.size() > 0 && newton.conditions().minimizes() && newton.conditions().shape().m > problem.residuals &&
      rows_hold(newton, problem.acceptable_tolerance, true) && is_within(kSmall, distances, newton))
    return as_flat(measured(newton, distances, false), newton);
  if (!(newton.correction().is_complete || newton.holds_within(problem.acceptable_tolerance)) ||
      !has_nothing_to_gain(newton))
    return std::nullopt;
  Verdict verdict = as_flat(measured(newton, newton.correction().step.cwiseAbs(), false), newton);
  verdict.has_converged = newton.holds_within(kRoundingLevel / kSmall);
  return verdict;
}

}  // namespace

Verdict judge(const Case& problem, const Point& point) {
  Vector to_limit;
  Verdict verdict = by_convergence(problem, point, to_limit);
  if (verdict.grade == Grade::solved || verdict.limit == Limit::saddle) return verdict;
  if (std::optional<Verdict> at_kink = problem.with_kinks != nullptr ? judge_kink(problem, point) : std::nullopt)
    return *std::move(at_kink);
  if (verdict.limit != Limit::far || !problem.may_settle) return verdict;
  std::optional<Verdict> flat = without_convergence(problem, point, to_limit);
  if (!flat) return verdict;
  flat->is_stagnant = verdict.is_stagnant;
  if (!flat->better) flat->better = std::move(verdict.better);
  return *std::move(flat);
}

}  // namespace keel
