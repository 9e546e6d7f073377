#include "methods/interior/line_search.hpp"

#include <algorithm>
#include <cmath>

#include "support/contracts.hpp"

namespace keel {

void BarrierLineSearch::start(const BarrierIterate& at) {
  filter_.start(at.violation, rules_.violation_growth);
  reset();
}

void BarrierLineSearch::reset() {
  filter_.clear();
  watchdog_.forget();
}

BarrierLineSearch::Result BarrierLineSearch::search(BarrierIterate& at, BarrierDirection& direction,
                                                    const Vector& targets, double mu) {
  KEEL_EXPECTS(!is_watching() || mu == trial_.mu());
  if (mu != trial_.mu()) reset();
  trial_.begin(at, direction, mu);

  if (!is_watching() && is_negligible(at, direction, 1)) {
    const bool taken = trial_.evaluate(at, direction, 1) && trial_.take(at, direction, 1, "tiny");
    return taken ? Result::negligible : Result::failed;
  }
  const bool on_trust = watchdog_.wants_step();
  if (on_trust && watchdog_.step(at, direction, trial_, filter_)) return Result::accepted;

  const Line line{at, direction, trial_.origin_of(at, direction), trial_.longest_step(direction)};
  trial_.record().slope = line.origin.slope;
  // After the watchdog has gone back, the factorization belongs to another point and cannot give corrections.
  if (take_clipped_step(line) || backtrack(line, on_trust ? nullptr : &targets)) {
    error_steps_ = 0;
    return Result::accepted;
  }
  const bool last_resort = ++error_steps_ <= rules_.max_error_steps && take_step_that_lowers_error(line);
  return last_resort ? Result::accepted : Result::failed;
}

// The clipped step is taken if it gains more than the straight one could.
bool BarrierLineSearch::take_clipped_step(const Line& line) {
  const auto& [at, direction, origin, longest] = line;
  const bool worthwhile = longest < rules_.worth_clipping && origin.slope < 0 && at.violation <= rules_.small_violation;
  if (!rules_.clips || !worthwhile) return false;
  double reach = 1;
  while (reach > 2 * longest) {
    const double length = problem_.clip(at, direction, reach, rules_.boundary_fraction, altered_);
    if (length < 2 * longest) return false;
    reach = length / rules_.clip_backtracking;
    if (!trial_.evaluate(at, altered_, 1)) continue;
    const Merit merit = trial_.merit();
    const bool gains = merit.objective < origin.merit.objective + longest * origin.slope;
    if (gains && merit.violation <= rules_.small_violation && filter_.admits(merit) &&
        trial_.take(at, altered_, 1, "clipped")) {
      trial_.record().primal_length = length;
      return true;
    }
  }
  return false;
}

// Steps of Waechter and Biegler.
bool BarrierLineSearch::backtrack(const Line& line, const Vector* targets) {
  const double shortest = filter_.shortest_step(line.origin);
  const auto worth_trying = [&](double length) {
    return length == line.longest || (length > shortest && !is_negligible(line.at, line.direction, length));
  };
  for (double length = line.longest; length > 0 && worth_trying(length); length /= 2, ++trial_.record().halvings) {
    if (!trial_.evaluate(line.at, line.direction, length)) continue;
    if (filter_.accepts(line.origin, length, trial_.merit()) && take_accepted_step(line, length)) return true;
    if (length < line.longest) continue;
    if (targets != nullptr && take_corrected_step(line, *targets)) return true;
    if (is_lost_in_rounding(line) && take_step_that_lowers_error(line)) return true;
  }
  return false;
}

// An extension moves x alone: the multipliers take the Newton step.
bool BarrierLineSearch::take_accepted_step(const Line& line, double length) {
  const Merit accepted = trial_.merit();
  const double taken = length == 1 ? extend(line) : length;
  if (!trial_.take(line.at, line.direction, length, taken > length ? "extended" : "newton")) return false;
  trial_.record().primal_length = taken;
  trial_.record().was_jammed =
      length == line.longest && length < rules_.jammed_length && max_norm(line.at.c) > rules_.jammed_violation;
  filter_.record(line.origin, length, accepted);
  watchdog_.note_step(length < line.longest && !directions_.system().is_matrix_free());
  return true;
}

// Moves the trial point on from the full step, while the rows hold and the objective falls faster than a quadratic
// model allows. Returns its length.
double BarrierLineSearch::extend(const Line& line) {
  const BarrierIterate& at = line.at;
  const double slope = line.origin.slope;
  const bool regularized = !directions_.is_convex();
  if (slope >= 0 || !(regularized ? rules_.extends_regularized : rules_.extends_quartic)) return 1;
  // The shape of the objective shows only where the barrier and the rows have little part in the step.
  const double side_effects = trial_.mu() * static_cast<double>(at.gap.size()) + std::abs(at.y.dot(at.c)) +
                              std::abs(at.y.dot(trial_.point().c));
  if (!regularized && side_effects > -rules_.side_effects * slope) return 1;

  const double share_of_slope = regularized ? rules_.nearly_linear : rules_.nearly_quartic;
  const double least_extension = regularized ? rules_.extension / 2 : rules_.extension;
  double length = 1;
  for (int k = 0; k < rules_.max_extensions; ++k) {
    const Merit reached = trial_.merit();
    const double least_gain =
        std::max(-share_of_slope * length * slope, rules_.objective_rounding * std::abs(reached.objective));
    if (line.origin.merit.objective - reached.objective <= least_gain || reached.violation > rules_.small_violation)
      break;
    const double wanted = rules_.extension * length;
    const double longer = wanted * line.direction.gap.step_to_boundary(rules_.bold_fraction / wanted);
    const auto is_better = [&](Merit merit) {
      return merit.violation <= rules_.small_violation && merit.objective < reached.objective && filter_.admits(merit);
    };
    if (longer < least_extension * length || !trial_.try_instead(at, line.direction, longer, is_better)) break;
    length = longer;
  }
  return length;
}

// Bends the step back toward the rows, if the rejected trial point shows that they curve away.
bool BarrierLineSearch::take_corrected_step(const Line& line, const Vector& targets) {
  BarrierIterate& at = line.at;
  const bool rows_curve = trial_.point().violation >= at.violation && trial_.point().violation > 0;
  if (!rules_.corrects || !rows_curve) return false;
  corrected_rows_ = at.c;
  double length = line.longest;
  for (int k = 0; k < rules_.max_corrections; ++k) {
    const double violation = trial_.point().violation;
    corrected_rows_ = length * corrected_rows_ + trial_.point().c;
    if (!directions_.find(at, targets, trial_.mu(), corrected_rows_, altered_)) return false;
    length = trial_.longest_step(altered_);
    if (!trial_.evaluate(at, altered_, length)) return false;
    const Merit merit = trial_.merit();
    if (filter_.accepts(line.origin, line.longest, merit)) {
      if (!trial_.take(at, altered_, length, "corrected")) return false;
      filter_.record(line.origin, line.longest, merit);
      watchdog_.note_step(false);
      return true;
    }
    if (merit.violation > rules_.correction_gain * violation) return false;
  }
  return false;
}

bool BarrierLineSearch::take_step_that_lowers_error(const Line& line) {
  if (!rules_.reduces_error || !trial_.evaluate(line.at, line.direction, line.longest) ||
      !trial_.complete(line.at, line.direction, line.longest))
    return false;
  const double mu = trial_.mu();
  if (problem_.error(trial_.point(), mu).sum() > rules_.error_gain * problem_.error(line.at, mu).sum()) return false;
  trial_.replace(line.at, "residual");
  return true;
}

// Section 3.9 of Waechter and Biegler.
bool BarrierLineSearch::is_negligible(const BarrierIterate& at, const BarrierDirection& direction,
                                      double length) const {
  const auto resolution = 10 * kEpsilon * (at.x.array().abs() + std::min(1.0, max_norm(at.x)));
  return (length * direction.xy.head(at.x.size()).array().abs() <= resolution).all() &&
         (length * direction.gap.change.array().abs() <= rules_.negligible_gap_change * at.gap.array()).all();
}

// A predicted change that is lost in the objective's rounding says nothing about the step.
bool BarrierLineSearch::is_lost_in_rounding(const Line& line) const {
  const double rounding = rules_.objective_rounding * std::max(1.0, std::abs(line.origin.merit.objective));
  return std::abs(line.origin.slope) <= rounding && line.at.violation < rules_.small_violation;
}

}  // namespace keel
