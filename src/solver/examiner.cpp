#include "solver/examiner.hpp"

#include <utility>

#include "solver/methods.hpp"

namespace keel {
namespace {

bool has_run_its_course(Status status) { return status <= Status::infeasible || status == Status::stalled; }

}  // namespace

Examiner::Examiner(const Problem& problem, const Settings& settings, Formulation& formulation, Records& records,
                   AnalysisCache& analyses)
    : problem_(problem),
      settings_(settings),
      formulation_(formulation),
      records_(records),
      analyses_(analyses),
      test_(formulation.original(), formulation.fit(), formulation.scaling(), formulation.uncertainty()),
      shortfall_(problem, settings, formulation, test_),
      branches_(records, std::max(settings.tolerance, settings.acceptable_tolerance)),
      saddles_left_(
          settings.leave_saddles && (seeks_minimum(settings.method) || problem.kind.is_fit()) ? kAuto.max_saddles : 0) {
}

const Accuracy& Examiner::renew_accuracy() {
  const double objective_unit = formulation_.scaling().units().objective / formulation_.sizes().objective;
  accuracy_.optimality = settings_.tolerance * objective_unit;
  const double tolerance = settings_.tolerance * (test_.counts_debt() ? kAuto.rows_in_debt : 1);
  accuracy_.rows = tolerance * formulation_.conversion().convert_rows(test_.row_units());
  return accuracy_;
}

// Forward differences give way to central ones as soon as their error could be all that is left.
void Examiner::assess(Assessment& at) {
  test_.assess(at);
  Uncertainty& uncertainty = formulation_.uncertainty();
  if (at.error() > settings_.tolerance && is_within_errors(at) && uncertainty.refine()) test_.assess(at);
  accuracy_.noise = formulation_.noise_at(at.point);
}

// The best point keeps its old figures where new ones would cost a round of differences.
void Examiner::measure_again(Assessment& at) {
  records_.measure_again([&](Assessment& best) {
    if (!formulation_.uncertainty().has_differences()) test_.assess(best);
  });
  assess(at);
  records_.consider(at);
}

Examiner::Rest Examiner::explain_rest(Assessment& at) {
  if (formulation_.uncertainty().refine()) assess(at);
  std::optional<Ending> ending = shortfall_.by_precision(records_.closest(), at);
  if ((!ending || formulation_.uncertainty().is_noisy()) && reviews_noise(at)) return {.errors_changed = true};
  if (!ending) ending = shortfall_.by_kink(at);
  if (!ending || ending->at.error() <= settings_.acceptable_tolerance) return {std::move(ending)};
  // An excuse for a large error must not displace a better point.
  if (records_.has_much_better_point_than(ending->at)) return {};
  return {records_.doubted() ? without_progress("") : std::move(ending)};
}

bool Examiner::reviews_noise(Assessment& at) {
  if (noise_reviews_left_ == 0) return false;
  --noise_reviews_left_;
  if (!formulation_.uncertainty().measure(at.point)) return false;
  formulation_.forget_latest_derivatives();
  measure_again(at);
  return true;
}

std::optional<Resumption> Examiner::challenge(Ending& ending) {
  std::optional<Resumption> resumption = challenge_units(ending);
  if (!resumption) resumption = challenge_rows(ending);
  if (!resumption) resumption = challenge_minimum(ending);
  if (!resumption) resumption = challenge_branch(ending);
  return resumption ? resumption : challenge_idle_variables(ending.at);
}

std::optional<Resumption> Examiner::challenge_branch(Ending& ending) {
  std::optional<Branch> branch = problem_.pairs.empty() ? std::nullopt : branches_.consider(ending);
  if (!branch) return std::nullopt;
  return Resumption{
      ending.at.point, "another branch of the complementarity pairs may be better; trying it", {}, std::move(*branch)};
}

// A rate that has run off until its exponential vanishes leaves a stationary point, and so does a start at which a
// product is zero. Neither is a minimum to trust, so such variables get one more try, from beside their start.
std::optional<Resumption> Examiner::challenge_idle_variables(const Assessment& at) {
  if (formulation_.fit() == nullptr || saddles_left_ <= 0 || has_revived_) return std::nullopt;
  if (at.objective < at.objective_unit || !formulation_.fit()->return_to(at.point.x)) return std::nullopt;
  const Vector& start = formulation_.start_x();
  const Vector beside =
      probe_point(problem_.variables, start, formulation_.sizes().reaches(problem_.variables, start), kAuto.revival);
  Point point = at.point;
  for (Index j = 0; j < problem_.n; ++j) {
    if (test_.is_idle(j, point.x[j]) && !problem_.variables.is_point(j)) point.x[j] = beside[j];
  }
  if (point.x == at.point.x || !Evaluation().evaluate(formulation_.original(), point.x)) return std::nullopt;
  has_revived_ = true;
  records_.leave_saddle(at);
  return Resumption{std::move(point), "some variables no longer affect the residuals; resetting them", "probe"};
}

std::optional<Resumption> Examiner::challenge_units(Ending& ending) {
  Assessment& at = ending.at;
  const double passing = ending.status == Status::solved ? settings_.tolerance : settings_.acceptable_tolerance;
  Scaling& scaling = formulation_.scaling();
  Evaluation there;
  if (!scaling.is_enabled() || at.error() > passing || !there.evaluate(formulation_.original(), at.point.x) ||
      !scaling.tighten(formulation_.uncached(), at.point, there, kAuto.resolution * settings_.tolerance))
    return std::nullopt;
  measure_again(at);
  if (at.error() <= passing) return std::nullopt;
  records_.doubt(at);
  if (tightenings_left_-- > 0)
    return Resumption{at.point, "the functions are smaller than assumed; tightening the test"};
  ending = without_progress("");
  return std::nullopt;
}

// At a cusp, or where the rows are ill conditioned, a violation within the tolerance moves the objective a long way.
std::optional<Resumption> Examiner::challenge_rows(Ending& ending) {
  Assessment& at = ending.at;
  const double passing = ending.status == Status::solved ? settings_.tolerance : settings_.acceptable_tolerance;
  if (test_.counts_debt() || at.debt <= kAuto.debt * passing || at.error() > passing) return std::nullopt;
  test_.count_debt(1 / kAuto.debt);
  accuracy_.widening = 0;
  measure_again(at);
  records_.doubt(at);
  return Resumption{at.point, "tiny constraint violations still change the objective; tightening the test"};
}

// Where multipliers are not unique, one Lagrangian's curvature proves nothing. So a way down that has led to nothing
// lower is not tried again.
std::optional<Resumption> Examiner::challenge_minimum(Ending& ending) {
  Assessment& at = ending.at;
  const Questions questions = questions_about(ending);
  if (!problem_.has_objective() || (!questions.saddle && questions.least_gain == 0)) return std::nullopt;
  Answers answers;
  if (!records_.saddle() || records_.is_below_saddle(at)) {
    answers = confirm(questions, at.point, formulation_, analyses_);
  } else if (records_.has_point_below_saddle() && returns_left_-- > 0) {
    answers = {records_.best().point, true};
  }
  if (answers.lower) {
    if (answers.by_curvature) --saddles_left_;
    if (!answers.by_curvature) formulation_.scaling().widen(formulation_.uncached(), at.point.x, answers.lower->x);
    records_.leave_saddle(at);
    return Resumption{std::move(*answers.lower), "", answers.by_curvature ? "curvature" : "probe"};
  }
  if (answers.step_length <= settings_.tolerance) {
    at.stationarity = std::min(at.stationarity, answers.step_length);
    at.complementarity = std::min(at.complementarity, answers.step_length);
    ending.status = Status::solved;
    ending.message = "the tolerances hold, with the Newton step in place of the rounded gradient";
  }
  return std::nullopt;
}

// A short Newton step stands in for a gradient that rounding keeps large only because the objective is.
Questions Examiner::questions_about(const Ending& ending) {
  const Scaling& scaling = formulation_.scaling();
  if (!scaling.is_enabled()) return {.saddle = saddles_left_ > 0};
  const Assessment& at = ending.at;
  const double noise = accuracy_.noise.objective * formulation_.sizes().objective;
  const bool is_small_beside_objective = at.error() * scaling.units().objective <=
                                         settings_.acceptable_tolerance * std::max(scaling.sizes().objective, 1.0);
  const bool has_clear_hessian = !formulation_.uncertainty().is_noisy() ||
                                 (formulation_.has_true_hessian() && !formulation_.uncached().which().hessian);
  return {.saddle = saddles_left_ > 0,
          .least_gain = kAuto.newton_gain * settings_.tolerance * at.objective_unit + kAuto.gain_over_noise * noise,
          .step_length = ending.status != Status::solved && is_small_beside_objective &&
                         at.infeasibility <= settings_.tolerance && has_clear_hessian};
}

Ending Examiner::without_progress(std::string_view method) {
  if (const std::optional<Assessment>& doubted = records_.doubted()) {
    const Assessment& at = records_.closest().error() <= settings_.acceptable_tolerance ? records_.closest() : *doubted;
    if (test_.counts_debt() && at.debt > kAuto.debt * settings_.tolerance) {
      return {Status::acceptable, at,
              concat("the rows hold to the tolerance, but their multipliers are so large that the objective may be off "
                     "by a share of ",
                     scientific(at.debt, 1))};
    }
    return {Status::acceptable, at,
            concat("the residuals are within the tolerance, but the functions' terms are as small: measured by those, "
                   "the error is ",
                   scientific(at.error(), 1))};
  }
  if (records_.shows_infeasible()) {
    const Assessment& least = *records_.least_violation();
    return {Status::infeasible, least,
            formulation_.seeks_root()
                ? concat("no root was found: this is a stationary point of |F|, where |F| = ",
                         scientific(least.residual, 6))
                : concat("no feasible point was found: the violation has a local minimum, with infeasibility ",
                         scientific(least.infeasibility, 1))};
  }
  return {Status::stalled, records_.best(),
          concat(method, " can make no further progress from a point that is no solution",
                 shortfall_.advice(records_.best().point))};
}

Ending Examiner::with_fallback(Ending ending) const {
  if (std::optional<Ending> kept = branches_.standing(); kept && has_run_its_course(ending.status)) return *kept;
  ending = with_saddle(std::move(ending));
  if (!problem_.pairs.empty()) branches_.label_untried(ending);
  return ending;
}

Ending Examiner::with_saddle(Ending ending) const {
  const std::optional<Assessment>& saddle = records_.saddle();
  if (!saddle || !has_run_its_course(ending.status) || records_.has_point_below_saddle()) return ending;
  if (ending.status <= Status::acceptable && records_.is_below_saddle(ending.at)) return ending;
  const bool is_solved = saddle->error() <= settings_.tolerance;
  return {is_solved ? Status::solved : Status::acceptable, *saddle,
          concat(is_solved ? "the tolerances hold" : "progress has ended short of the tolerance", ", though ",
                 has_revived_ ? "some variables have no effect there" : "the point may be a saddle")};
}

}  // namespace keel
