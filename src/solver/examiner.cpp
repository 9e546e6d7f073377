#include "solver/examiner.hpp"

#include <utility>

#include "solver/submission.hpp"
#include "verdict/no_solution.hpp"

namespace keel {
namespace {

using Grade = Verdict::Grade;
using Limit = Verdict::Limit;

constexpr double kSameObjective = 1e-12;  // Relative.
constexpr double kFurtherFall = 100;      // Before a fall is examined again.
constexpr double kSlight = 1e-4;          // A share of a fall, or of the longest move on the way.

}  // namespace

Examiner::Examiner(const Problem& problem, const Settings& settings, Formulation& formulation, Records& records,
                   AnalysisCache& analyses)
    : problem_(problem),
      settings_(settings),
      formulation_(formulation),
      records_(records),
      analyses_(analyses),
      test_(formulation.original(), formulation.fit(), formulation.scaling(), formulation.uncertainty()),
      branches_(records, tolerance()),
      highest_fall_(std::min(0.0, formulation.objective_at_start()) -
                    kAuto.far_down * formulation.scaling().sizes().objective) {}

const Accuracy& Examiner::renew_accuracy() {
  due_at_ = aim_ * settings_.tolerance;
  appeals_left_ = kAuto.max_appeals;
  accuracy_.optimality = due_at_ * formulation_.scaling().units().objective / formulation_.sizes().objective;
  accuracy_.rows = due_at_ * formulation_.conversion().convert_rows(test_.row_units());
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

bool Examiner::is_within_errors(const Assessment& at) {
  const Uncertainty& uncertainty = formulation_.uncertainty();
  if (uncertainty.is_none()) return false;
  return test_.error_beyond_noise(at.point) <= (uncertainty.is_noisy() ? tolerance() : settings_.tolerance);
}

Assessment Examiner::assessed(Point point) {
  Assessment at{std::move(point)};
  test_.assess(at);
  return at;
}

Verdict Examiner::ask(const Assessment& at, bool considers_kinks) {
  Submission submission(problem_, settings_, formulation_, analyses_, branch_of(at.pairs, &PairReading::best));
  if (!considers_kinks && appeals_left_ > 0) {
    submission.question().may_settle = false;
    if (submission.question().is_large) submission.question().effort = kAuto.early_judge_effort;
  }
  return submission.judge(test_.with_active_multipliers(at), considers_kinks);
}

bool Examiner::reviews_noise(Assessment& at) {
  if (!formulation_.uncertainty().measure(at.point)) return false;
  formulation_.forget_latest_derivatives();
  measure_again(at);
  return true;
}

Examiner::Decision Examiner::examine(Assessment& iterate, bool is_at_rest, bool has_stalled, bool crosses_kinks) {
  Assessment earlier;
  if (is_at_rest && records_.closest().error() < std::min(tolerance(), iterate.error())) earlier = records_.closest();
  Assessment& at = earlier.point.x.size() > 0 ? earlier : iterate;
  const bool seemed_solved = at.error() <= tolerance();
  is_at_rest = is_at_rest || at.error() == 0;

  // Noise that was measured elsewhere must excuse nothing here.
  const Uncertainty& uncertainty = formulation_.uncertainty();
  const bool has_old_noise = uncertainty.is_noisy() || uncertainty.was_measured();
  if (!has_stalled && !uncertainty.is_none() && !crosses_kinks && at.error() > kAuto.near_solution &&
      !is_within_errors(at)) {
    if (noise_reviews_left_-- > 0) reviews_noise(at);
    return CarryOn{};
  }
  bool errors_changed = has_old_noise && reviews_noise(at);
  Verdict verdict = ask(at, is_at_rest);
  const bool doubts_errors = verdict.grade != Grade::solved && verdict.limit != Limit::saddle &&
                             verdict.limit != Limit::kink &&
                             (is_at_rest || uncertainty.has_differences() || verdict.is_stagnant);
  if (doubts_errors && !has_old_noise && (errors_changed = reviews_noise(at))) verdict = ask(at, is_at_rest);

  // A method that was asked for by name gets no credit for what the judge's own steps reach from afar.
  if (settings_.method != MethodName::automatic && !seemed_solved && verdict.point &&
      max_norm((verdict.point->x - at.point.x)
                   .cwiseQuotient(verdict.sizes.cwiseMax(formulation_.sizes().reaches(Intervals(), at.point.x)))) >
          kAuto.near_solution)
    verdict = {};
  if (verdict.limit == Limit::saddle) return leave_saddle(std::move(verdict), at);
  if (verdict.grade != Grade::refused) {
    Ending ending = ending_of(verdict, at);
    if (verdict.limit != Limit::flat) return conclude(std::move(ending));
    const bool is_rougher = stands() && ending.at.error() > std::max(tolerance(), acceptable_->at.error());
    if (!stands() || !(is_rougher || records_.is_clearly_below(acceptable_->at, ending.at)))
      acceptable_ = std::move(ending);
  }

  if (!is_at_rest && appeals_left_-- > 0) {
    due_at_ = kAuto.finer_aim * at.error();
    return CarryOn{};
  }
  if (verdict.limit == Limit::flat && (seemed_solved || has_stalled)) {
    if (verdict.grade == Grade::refused) runaway_ = verdict.least_settled();
    if (std::optional<Resumption> resumption = start_fit_elsewhere()) return std::move(*resumption);
  }
  const bool has_revised = revisions_left_ < kAuto.max_revisions;
  if (seemed_solved && has_revised && stands()) return conclude(*acceptable_);
  if (seemed_solved || (has_stalled && settings_.method == MethodName::automatic)) {
    if (std::optional<Resumption> resumption = revise_sizes(verdict, at)) return std::move(*resumption);
  }
  due_at_ = -1;
  if (errors_changed && has_stalled && !uncertainty.is_none() && noise_reviews_left_-- > 0)
    return Resumption{at.point, "the noise in the functions was measured again"};
  return CarryOn{};
}

// The methods have stopped short because their sizes were wrong, or because they aimed too low.
std::optional<Resumption> Examiner::revise_sizes(const Verdict& verdict, const Assessment& at) {
  if (revisions_left_ <= 0) return std::nullopt;
  Assessment from = at;
  bool has_gained = false;
  if (verdict.better) {
    Assessment better = assessed(*verdict.better);
    has_gained = problem_.has_objective() ? better.infeasibility <= std::max(at.infeasibility, kAuto.near_solution) &&
                                                better.objective < at.objective
                                          : better.error() < at.error() || at.error() <= tolerance();
    if (has_gained) from = std::move(better);
  }
  if (!has_gained && at.error() > tolerance() && verdict.grade == Grade::refused) return std::nullopt;
  --revisions_left_;
  formulation_.scaling().revise(formulation_.uncached(), from.point.x, verdict.sizes);
  measure_again(from);
  if (from.error() <= kAuto.near_solution)
    aim_ = std::min(
        aim_, std::max(kAuto.finer_aim * from.error() / settings_.tolerance, aim_ * kAuto.finer_aim * kAuto.finer_aim));
  return Resumption{std::move(from.point),
                    "the point is further from a solution than it seemed; taking new sizes there"};
}

// Where multipliers are not unique, one Lagrangian's curvature proves nothing. So a way down that has led to nothing
// lower is not tried again.
Examiner::Decision Examiner::leave_saddle(Verdict verdict, const Assessment& at) {
  const Assessment saddle = verdict.point ? assessed(*verdict.point) : at;
  const bool has_returned = saddle.objective >= saddle_objective_ - kSameObjective * std::abs(saddle.objective);
  Assessment lower = assessed(std::move(*verdict.better));
  records_.consider(lower);
  if (has_returned || saddles_left_-- <= 0) {
    due_at_ = -1;
    return verdict.grade == Grade::acceptable ? conclude(ending_of(verdict, at)) : CarryOn{};
  }
  saddle_objective_ = saddle.objective;
  records_.forget_closest();
  return Resumption{std::move(lower.point), "", "curvature"};
}

// Variables that run away, or that have ceased to matter, mostly hide a better fit.
std::optional<Resumption> Examiner::start_fit_elsewhere() {
  if (formulation_.fit() == nullptr || settings_.method != MethodName::automatic) return std::nullopt;
  while (fit_starts_ < kAuto.max_fit_starts) {
    Point point = formulation_.start().point;
    const double distance = (fit_starts_ % 2 == 0 ? -1 : 1) * (fit_starts_ < 2 ? 1 : 2);
    const Vector reaches = formulation_.scaling().sizes().reaches(problem_.variables, point.x);
    point.x = probe_point(problem_.variables, point.x, reaches, distance, 1 + fit_starts_++ / 2);
    if (!Evaluation().evaluate(formulation_.original(), point.x)) continue;
    records_.forget_closest();
    return Resumption{
        std::move(point), "some variables run away or have no effect; trying another start", {}, {}, false};
  }
  return std::nullopt;
}

bool Examiner::stands() const { return acceptable_ && !records_.has_point_clearly_below(acceptable_->at, 0); }

// auto never ends clearly above a feasible point that it has seen.
Examiner::Decision Examiner::conclude(Ending ending) {
  if (!problem_.pairs.empty()) {
    if (std::optional<Branch> branch = branches_.consider(ending)) {
      return Resumption{ending.at.point,
                        "another branch of the complementarity pairs may be better; trying it",
                        {},
                        std::move(*branch)};
    }
    return branches_.standing().value_or(std::move(ending));
  }
  if (settings_.method != MethodName::automatic ||
      !records_.has_point_clearly_below(ending.at, accuracy_.noise.objective * formulation_.sizes().objective))
    return ending;
  records_.forget_closest();
  if (stands()) {
    if (std::optional<Resumption> resumption = start_fit_elsewhere()) return std::move(*resumption);
    return *acceptable_;
  }
  if (returns_left_-- > 0)
    return Resumption{records_.lowest().point, "a lower point was seen on the way; returning to it"};
  return Ending{Status::stalled, records_.lowest(), "the only solutions that were found lie above this point"};
}

Examiner::Decision Examiner::examine_violation(const Assessment& at) {
  const bool has_set = problem_.domain.kind != Domain::Kind::box;
  const bool is_relaxed = problem_.pairs.empty() || at.relaxed_residual > tolerance();
  const Sizes& sizes = formulation_.sizes();
  Ruling ruling{true, {}};
  if (!has_set && is_relaxed) {
    Submission submission(problem_, settings_, formulation_, analyses_, {}, &sizes.rows);
    submission.question().acceptable_tolerance = kAuto.least_violation_gain;
    ruling = find_infeasible(submission.question(), submission.convert(at.point.x));
    if (ruling.better) ruling.better = submission.restore(*ruling.better);
  }
  if (ruling.holds) records_.note_least_violation(at);
  if (!ruling.better || descents_left_-- <= 0) return CarryOn{};
  Assessment from = assessed({std::move(*ruling.better), Vector::Zero(problem_.m), {}});
  return Resumption{std::move(from.point), "the violation can still be lowered", {}, {}, false};
}

Examiner::Decision Examiner::examine_fall(const Assessment& at) {
  if (!(at.objective < highest_fall_) || !problem_.has_objective()) return CarryOn{};
  highest_fall_ = kFurtherFall * at.objective;
  // The variables that have stayed near their start would only spoil the ray.
  const Vector& start = formulation_.start_x();
  const Vector moves = (at.point.x - start).cwiseAbs().cwiseQuotient(formulation_.sizes().reaches(Intervals(), start));
  const Vector origin = (moves.array() > kSlight * max_norm(moves)).select(start, at.point.x);
  const Ruling ruling = find_unbounded(formulation_.on_branch(), origin, at.point.x, settings_.tolerance);
  if (ruling.holds) return Ending{Status::unbounded, at, "the objective improves without bound at feasible points"};
  if (!ruling.better &&
      (at.objective > -kSlight * kDiverged * formulation_.sizes().objective || !records_.is_feasible(at)))
    return CarryOn{};
  if (revisions_left_-- <= 0) return CarryOn{};
  Assessment from = assessed({ruling.better.value_or(at.point.x), at.point.y, {}});
  formulation_.scaling().revise(formulation_.uncached(), from.point.x,
                                (from.point.x.array() != 0).select(from.point.x.cwiseAbs(), 1));
  measure_again(from);
  highest_fall_ = std::min(highest_fall_, from.objective - kAuto.far_down * formulation_.scaling().sizes().objective);
  return Resumption{std::move(from.point), "the objective has fallen far below its size; taking new sizes"};
}

Examiner::Decision Examiner::last_resort() {
  std::optional<Resumption> resumption = stands() || records_.shows_infeasible() ? std::nullopt : start_fit_elsewhere();
  return resumption ? Decision(std::move(*resumption)) : CarryOn{};
}

}  // namespace keel
