#include "solver/solve.hpp"

#include <utility>

#include "methods/interior/interior.hpp"
#include "methods/second_order_check.hpp"
#include "model/slack_model.hpp"
#include "solver/auto_settings.hpp"
#include "solver/derivative_probe.hpp"
#include "support/contracts.hpp"

namespace keel {

Solve::Solve(const Problem& problem, const GivenStart& start, const SolveContext& context)
    : context_(context),
      result_(context.result),
      settings_(context.settings),
      analyses_before_(context.analyses.analyses_made()),
      problem_(problem),
      formulation_(problem_, settings_, start, context.analyses, context.budget),
      test_(formulation_.original(), formulation_.sizes()),
      accuracy_{settings_.tolerance / std::max(1.0, formulation_.sizes().objective),
                settings_.tolerance * formulation_.rows_to_methods(test_.row_units())},
      records_(std::max(settings_.tolerance, settings_.acceptable_tolerance)),
      progress_(context.budget, std::max(settings_.tolerance, settings_.acceptable_tolerance)),
      policy_(settings_.method, problem_, formulation_, records_, progress_),
      saddles_left_(settings_.leave_saddles ? kAuto.max_saddles : 0) {
  context.log.problem(problem_, formulation_.original().shape());
}

void Solve::iterate() {
  KEEL_EXPECTS(result_.status == Status::running);
  if (!method_ && !next_stage_) {
    begin(policy_.first());
    observe();
    context_.budget.enforce();
    decide(Outcome::moved);
    if (result_.status != Status::running) return;
  }
  context_.budget.check();
  if (next_stage_) begin(*std::exchange(next_stage_, std::nullopt));
  const Outcome outcome = leaving_saddle_ ? Outcome::moved : method_->step();
  ++result_.iterations;
  observe(std::exchange(leaving_saddle_, false) ? "curvature" : "");
  decide(outcome);
}

void Solve::begin(Stage stage) {
  method_.reset();
  // A finish is there to lower the error, and quickly. The others may also be busy with the objective or the rows.
  progress_.restart(stage.on_active_set);
  const std::string reason = std::move(stage.reason);
  stage.start.point = formulation_.to_methods(std::move(stage.start.point));
  const Task task{formulation_.for_methods(), accuracy_, context_.analyses, context_.budget};
  method_ = make_method(std::move(stage), task, settings_, formulation_.set());
  if (!reason.empty()) context_.log.note(concat("Handing over to ", method_->report().method, ": ", reason, "."));
}

void Solve::observe(std::string_view kind) {
  formulation_.from_methods(method_->point(), result_.at.point);
  test_.assess(result_.at);
  records_.consider(result_.at);
  progress_.note(result_.at);
  result_.step = method_->report();
  if (!kind.empty()) result_.step.kind = kind;
  update_counts();
  context_.log.iteration(result_);
  if (const auto monitor = context_.monitor) stop_requested_ = monitor();
}

void Solve::decide(Outcome outcome) {
  const Assessment& at = result_.at;
  if (at.error() <= settings_.tolerance) return decide_at_solution();
  if (stop_requested_) return end(Status::interrupted, records_.best(), "the monitor callback asked to stop");
  if (test_.shows_unbounded(at, settings_.tolerance)) {
    return end(Status::unbounded, at, "the objective improves without bound at feasible points");
  }
  const bool at_rest = outcome != Outcome::moved || progress_.suggests_rounding(problem_.has_objective());
  if (at_rest && accepts_shortfall()) return;

  if (outcome == Outcome::infeasible) records_.note_least_violation(at);
  next_stage_ = policy_.next(outcome, at);
  const bool is_stuck = !next_stage_ && outcome != Outcome::moved;
  if (is_stuck || (is_out_of_iterations() && records_.shows_infeasible())) return end_without_progress();
  if (is_out_of_iterations()) end_at_iteration_limit();
}

void Solve::decide_at_solution() {
  std::optional<Point> lower = point_below_saddle();
  if (!lower) return end(Status::solved, result_.at, "the tolerances hold");
  records_.leave_saddle(result_.at);
  if (stop_requested_) return end(Status::interrupted, records_.best(), "the monitor callback asked to stop");
  if (is_out_of_iterations()) return end_at_iteration_limit();
  next_stage_ = policy_.after_saddle(std::move(*lower));
  leaving_saddle_ = true;
}

// Where multipliers are not unique, one Lagrangian's curvature proves nothing. So a way down that has led to nothing
// lower is not tried again.
std::optional<Point> Solve::point_below_saddle() {
  if (!policy_.wants_minimum() || !formulation_.has_true_hessian() || saddles_left_-- <= 0) return std::nullopt;
  if (records_.saddle() && records_.saddle()->objective <= result_.at.objective)
    return records_.has_point_below_saddle() ? std::optional(records_.best().point) : std::nullopt;

  method_.reset();  // Its factors make room for those of the check.
  SlackModel slacks(formulation_.for_methods(), kSlackAllowance * accuracy_.rows);
  KktSystem kkt(slacks.shape(), context_.analyses);
  Point point = formulation_.to_methods(result_.at.point);
  const std::optional<WayDown> way = SecondOrderCheck(slacks, kkt).run(slacks.lift(point).x, point.y);
  if (!way) return std::nullopt;
  point.x = way->x.head(point.x.size());
  Point lower = result_.at.point;
  formulation_.from_methods(point, lower);
  return lower;
}

bool Solve::accepts_shortfall() {
  const Assessment& closest = records_.closest();
  const Assessment* accepted = closest.error() <= settings_.acceptable_tolerance ? &closest : &result_.at;
  if (accepted != &closest &&
      !test_.is_limited_by_rounding(accepted->point, std::max(settings_.tolerance, settings_.acceptable_tolerance)))
    return false;
  end(Status::acceptable, *accepted,
      concat("progress has ended at an error of ", scientific(accepted->error(), 1), ", above the tolerance"));
  return true;
}

bool Solve::is_out_of_iterations() const { return result_.iterations >= context_.settings.max_iterations; }

void Solve::end_at_iteration_limit() {
  end(Status::iteration_limit, records_.best(),
      concat("the iteration limit was reached (max_iterations = ", context_.settings.max_iterations, ")"));
}

void Solve::end_without_progress() {
  if (records_.shows_infeasible()) {
    const Assessment& least = *records_.least_violation();
    return end(Status::infeasible, least,
               formulation_.set() != nullptr
                   ? concat("no root was found: this is a stationary point of |F|, where |F| = ",
                            scientific(least.residual, 6))
                   : concat("no feasible point was found: the violation has a local minimum, with infeasibility ",
                            scientific(least.infeasibility, 1)));
  }
  const std::string failure = formulation_.callbacks().last_failure();
  const std::optional<std::string> wrong =
      find_wrong_derivative(const_cast<CallbackModel&>(formulation_.callbacks()), problem_.naming,
                            records_.best().point.x, Vector::Ones(problem_.n), kEpsilon, result_.sense);
  end(Status::stalled, records_.best(),
      concat(result_.step.method, " can make no further progress from a point that is no solution",
             failure.empty() ? "" : "; on the way, ", failure,
             wrong ? "; check the derivatives: " + *wrong
                   : "; try another start, or look for a kink, a jump or noise in the functions"));
}

// A solved point that was left as a saddle stands only if the search from it has run its course and found nothing
// lower.
void Solve::end(Status status, const Assessment& at, std::string message) {
  const std::optional<Assessment>& saddle = records_.saddle();
  const bool improved = saddle && status <= Status::acceptable && at.objective < saddle->objective;
  const bool ran_its_course = status <= Status::infeasible || status == Status::stalled;
  const bool back_to_saddle = saddle && ran_its_course && !improved && !records_.has_point_below_saddle();
  result_.at = back_to_saddle ? *saddle : at;
  result_.message = back_to_saddle ? "the tolerances hold, though the point may be a saddle" : std::move(message);
  result_.status = back_to_saddle ? Status::solved : status;
  close(true);
  KEEL_ENSURES(result_.status != Status::solved || result_.at.error() <= settings_.tolerance);
}

// An ending that was forced on the solve allows no further callbacks.
void Solve::close(bool may_evaluate) {
  method_.reset();
  Evaluation at;
  const std::string failure = formulation_.callbacks().last_failure();
  context_.budget.release();
  if (!may_evaluate || !at.evaluate(formulation_.original(), result_.at.point.x)) at.c.resize(0);
  at.g.resize(0);
  Vector violations = test_.violations(at.c, std::max(settings_.tolerance, settings_.acceptable_tolerance));
  diagnosis_.emplace(formulation_.original().shape(), problem_.naming, result_.at.point.x, std::move(at),
                     std::move(violations), failure);
  update_counts();
}

void Solve::abandon() {
  if (records_.best().point.x.size() > 0) {
    result_.at = records_.best();
  } else {
    result_.at = {formulation_.start().point};
  }
  close(false);
}

void Solve::update_counts() {
  result_.evaluations = formulation_.callbacks().counts();
  result_.analyses = context_.analyses.analyses_made() - analyses_before_;
  result_.seconds = context_.budget.seconds();
}

}  // namespace keel
