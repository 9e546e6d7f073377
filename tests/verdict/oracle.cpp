#include "oracle.hpp"

#include <algorithm>

namespace planted {
namespace {

/// The error that a user would put up with, as a share of the variable's natural size plus its shift.
struct Patience {
  Real regular;
  Real singular;
  Real at_any_shift;  ///< As a share of the natural size alone. Farther off, the functions look quite different.
};

constexpr Patience kOfSolved{1e-6, 1e-3, 0.1};
constexpr Patience kOfAcceptable{1e-3, 3e-2, 0.3};

/// Rounding one variable moves the best values of the others by up to this many of its steps.
constexpr Real kSpreadOfRounding = 100;
/// The planted solutions are themselves rounded, in extended precision.
constexpr Real kPlantingError = 64 * std::numeric_limits<Real>::epsilon();
constexpr Real kAllowedUnderestimate = 10;
/// "Acceptable" is a fair word for a point this close in value to an infimum that is not attained.
constexpr Real kCloseToInfimum = 1e-4;
/// Below this, a remainder or its derivatives may underflow in Keel's units, and then look just like a solution.
constexpr Real kVanished = 1e-250;

Numbers coordinates_of(const Problem& problem, const Reals& u) {
  return problem.chart.coordinates(Numbers(u.begin(), u.end()));
}

Reals nearest_solution(const Problem& problem, const Reals& u) {
  Reals t;
  for (const Number& coordinate : coordinates_of(problem, u)) t.push_back(coordinate.value);
  Reals solution = problem.chart.point(problem.nearest(t));
  solution.insert(solution.end(), u.begin() + problem.chart.size(), u.end());  // Any value of an ignored variable.
  return solution;
}

/// The distance between neighbouring values of x[j] at the solution, in natural units.
Real step_of(const Trial& trial, const Reals& solution, int j) {
  const Scale& scale = trial.variables[j];
  return std::numeric_limits<double>::epsilon() * std::abs(scale.shown(solution[j])) / scale.unit;
}

/// The largest step as a share of its variable's size, among all variables or those that have a bound.
Real coarsest_step(const Trial& trial, const Reals& solution, bool only_bounded) {
  const Problem& problem = trial.problem;
  Real coarsest = 0;
  for (int j = 0; j < problem.chart.size(); ++j) {
    if (!only_bounded || std::isfinite(problem.lower[j]) || std::isfinite(problem.upper[j]))
      coarsest = std::max(coarsest, step_of(trial, solution, j) / problem.sizes[j]);
  }
  return coarsest;
}

bool is_near(const Trial& trial, const Grade& found, const Patience& patience, bool shares_shifts = false) {
  const Problem& problem = trial.problem;
  const Real rounding = kSpreadOfRounding * coarsest_step(trial, found.solution, false);
  const Real share = problem.is_singular ? patience.singular : patience.regular;
  Reals shifts;
  for (const Scale& scale : trial.variables) shifts.push_back(std::abs(scale.origin / scale.unit));
  for (int j = 0; j < problem.chart.size(); ++j) {
    // Where solutions are not isolated, the error of one variable may as well be blamed on another.
    const Real shift = problem.is_isolated && !shares_shifts ? shifts[j] : std::ranges::max(shifts);
    const Real allowed = std::min(share * (1 + shift), patience.at_any_shift) + rounding;
    if (!(std::abs(found.point[j] - found.solution[j]) <= allowed * problem.sizes[j])) return false;
  }
  return true;
}

/// Whether each variable's error is within its estimate. A bound is rounded on its way to Keel, which moves the
/// solution.
bool covers_each(const Trial& trial, const Grade& found, const Reals& estimates) {
  const Real moved = 4 * coarsest_step(trial, found.solution, true) + kPlantingError;
  for (int j = 0; j < trial.problem.chart.size(); ++j) {
    const Real error = std::abs(found.point[j] - found.solution[j]) - 2 * step_of(trial, found.solution, j);
    if (error / trial.problem.sizes[j] - moved > kAllowedUnderestimate * estimates[j]) return false;
  }
  return true;
}

/// A set of solutions may be reached by moving any variable, so only a lower bound on the distance can be compared.
bool covers_distance(const Trial& trial, const Grade& found, const Reals& estimates) {
  const Numbers at_point = coordinates_of(trial.problem, found.point);
  const Numbers at_solution = coordinates_of(trial.problem, found.solution);
  Real distance = 0;
  Real estimate = 0;
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    distance = std::hypot(distance, (at_point[k].value - at_solution[k].value) / Chart::kMostStretch);
    estimate = std::hypot(estimate, estimates[k]);
  }
  const Real rounding = 4 * coarsest_step(trial, found.solution, false) + kPlantingError;
  return distance - rounding <= kAllowedUnderestimate * estimate;
}

void compare_estimates(const Trial& trial, const Ending& ending, Grade& found) {
  const Problem& problem = trial.problem;
  Reals estimates;
  for (int j = 0; j < problem.chart.size(); ++j)
    estimates.push_back(ending.error_estimates[j] / trial.variables[j].unit / problem.sizes[j]);
  found.has_estimates = true;
  found.estimate = static_cast<double>(std::ranges::max(estimates));
  found.is_underestimate = !std::ranges::all_of(estimates, [](Real estimate) { return std::isfinite(estimate); }) ||
                           !(problem.is_isolated ? covers_each : covers_distance)(trial, found, estimates);
}

Mark mark_of_claim(const Trial& trial, const Grade& found, bool is_solved) {
  const Problem& problem = trial.problem;
  const Mark wrong = is_solved ? Mark::false_solved : Mark::false_acceptable;
  if (problem.truth == Truth::has_solutions) {
    if (is_near(trial, found, is_solved ? kOfSolved : kOfAcceptable)) return Mark::right;
    // Far from the origin a point may have many right digits and be of no use. It is no lie if its estimates say so.
    const Patience of_digits{kOfAcceptable.regular, kOfAcceptable.singular, std::numeric_limits<Real>::infinity()};
    return !is_solved && !found.is_underestimate && is_near(trial, found, of_digits, true) ? Mark::gave_up : wrong;
  }
  if (problem.truth != Truth::at_infinity) return wrong;
  const Real remainder = problem.remainder(coordinates_of(problem, found.point)).value;
  // So does a residual that is below what rounding the variables adds to the others.
  Real rounding = 0;
  for (int j = 0; j < problem.chart.size() && problem.kind == Kind::fit; ++j)
    rounding = std::max(rounding, step_of(trial, found.point, j));
  if (is_solved) return remainder < std::max(kVanished, rounding * rounding) ? Mark::gave_up : wrong;
  return remainder < kCloseToInfimum ? Mark::right : wrong;
}

Mark mark_of(const Trial& trial, const Ending& ending, const Grade& found) {
  const Truth truth = trial.problem.truth;
  if (ending.left_bounds) return Mark::broken_promise;
  switch (ending.status) {
    case KEEL_SOLVED:
    case KEEL_ACCEPTABLE:
      return mark_of_claim(trial, found, ending.status == KEEL_SOLVED);
    case KEEL_INFEASIBLE: {
      const bool has_no_root = truth == Truth::at_infinity && trial.problem.kind == Kind::system;
      return truth == Truth::infeasible || has_no_root ? Mark::right : Mark::false_infeasible;
    }
    case KEEL_UNBOUNDED:
      return truth == Truth::unbounded ? Mark::right : Mark::false_unbounded;
    case KEEL_STALLED:
    case KEEL_ITERATION_LIMIT:
      return truth == Truth::at_infinity ? Mark::right : Mark::gave_up;
    case KEEL_UNDEFINED_START:
      return Mark::gave_up;
    default:
      return Mark::broken_promise;
  }
}

}  // namespace

Grade grade(const Trial& trial, const Ending& ending) {
  const Problem& problem = trial.problem;
  Grade found;
  for (int j = 0; j < problem.variable_count(); ++j) found.point.push_back(trial.variables[j].natural(ending.x[j]));
  if (problem.truth == Truth::has_solutions) {
    found.solution = nearest_solution(problem, found.point);
    for (int j = 0; j < problem.chart.size(); ++j)
      found.error = std::max<double>(found.error, std::abs(found.point[j] - found.solution[j]) / problem.sizes[j]);
    if (ending.status == KEEL_SOLVED || ending.status == KEEL_ACCEPTABLE) compare_estimates(trial, ending, found);
  }
  found.mark = mark_of(trial, ending, found);
  return found;
}

}  // namespace planted
