#include "solver/solve.hpp"

#include <utility>

namespace keel {
namespace {

// Iterations without a gain after which rounding is suspected: if the objective is at rest too, and if it is not.
constexpr Count kPatience = 10;
constexpr Count kLongPatience = 100;
constexpr int kMaxSaddles = 10;

}  // namespace

Solve::Solve(const Problem& problem, const GivenStart& start, const SolveContext& context)
    : context_(context),
      result_(context.result),
      settings_(context.settings),
      problem_(problem),
      formulation_(problem_, settings_, start, context.budget),
      test_(formulation_.original(), formulation_.scaling()),
      accuracy_{settings_.tolerance * std::min(1.0, formulation_.scaling().objective),
                settings_.tolerance * formulation_.scaled().scale_rows(test_.row_units())},
      records_(std::max(settings_.tolerance, settings_.acceptable_tolerance)),
      policy_(settings_.method, formulation_.start()),
      analyses_before_(context.analyses.analyses_made()),
      saddles_left_(settings_.leave_saddles ? kMaxSaddles : 0) {
  context.analyses.set_backend(settings_.linear_solver);
  context.log.problem(problem_, formulation_.original().shape());
}

void Solve::iterate() {
  if (!method_) {
    begin(policy_.first());
    observe();
    context_.budget.enforce();
    decide(Outcome::moved);
    if (result_.status != Status::running) return;
  }
  context_.budget.check();
  if (next_stage_) begin(*std::exchange(next_stage_, std::nullopt));
  const Outcome outcome = std::exchange(step_is_taken_, false) ? Outcome::moved : method_->step();
  ++result_.iterations;
  observe();
  decide(outcome);
}

void Solve::begin(const Stage& stage) {
  method_.reset();
  const Task task{formulation_.for_methods(), accuracy_, context_.analyses, context_.budget};
  method_ =
      make_method(stage.method, task, settings_, {formulation_.scaled().scale(stage.start.point), stage.start.warm});
  if (!stage.reason.empty()) context_.log.note(concat(stage.reason, ": handing over to ", method_->report().method));
  records_.restart_gain();
}

void Solve::observe() {
  formulation_.scaled().unscale(method_->point(), result_.at.point);
  test_.assess(result_.at);
  records_.consider(result_.at);
  result_.step = method_->report();
  update_counts();
  context_.log.iteration(result_);
  if (const auto monitor = context_.monitor) stop_requested_ = monitor();
}

void Solve::decide(Outcome outcome) {
  const Assessment& at = result_.at;
  const bool solved = at.error() <= settings_.tolerance;
  const bool may_go_on = !stop_requested_ && result_.iterations < context_.settings.max_iterations;
  if (solved) {
    if (!may_go_on || !leaves_saddle()) end(Status::solved, at, "the tolerances hold");
    return;
  }
  if (stop_requested_) return end(Status::interrupted, records_.best(), "the monitor callback asked to stop");
  if (test_.shows_unbounded(at, settings_.tolerance)) {
    return end(Status::unbounded, at, "the objective improves without bound at feasible points");
  }
  const Count idle = records_.iterations_without_gain();
  const bool stagnant = idle > 0 && idle % kPatience == 0 &&
                        (records_.iterations_at_objective() >= kPatience / 2 || idle >= kLongPatience);
  if ((outcome != Outcome::moved || stagnant) && accepts_shortfall()) return;

  next_stage_ = policy_.next(outcome, records_);
  if (!next_stage_ && outcome != Outcome::moved) return end_without_progress(outcome);
  if (!may_go_on) {
    end(Status::iteration_limit, records_.best(),
        concat("the iteration limit was reached (max_iterations = ", context_.settings.max_iterations, ")"));
  }
}

bool Solve::leaves_saddle() {
  const std::optional<Assessment>& earlier = records_.saddle();
  if (saddles_left_-- <= 0 || (earlier && earlier->objective <= result_.at.objective) || !method_->leave_saddle())
    return false;
  records_.leave_saddle(result_.at);
  step_is_taken_ = true;
  return true;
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

void Solve::end_without_progress(Outcome outcome) {
  if (outcome == Outcome::infeasible && !records_.is_feasible(records_.best())) {
    return end(Status::infeasible, result_.at,
               concat("no feasible point was found: the violation has a local minimum, with infeasibility ",
                      scientific(result_.at.infeasibility, 1)));
  }
  const std::string& failure = formulation_.callbacks().last_failure();
  end(Status::stalled, records_.best(),
      concat(result_.step.method, " can make no further progress from a point that is no solution",
             failure.empty() ? "" : "; on the way, ", failure));
}

// A solved point that was left as a saddle stands, unless what came after is better or the user wanted to stop.
void Solve::end(Status status, const Assessment& at, std::string message) {
  const std::optional<Assessment>& saddle = records_.saddle();
  const bool improved = saddle && status <= Status::acceptable && at.objective < saddle->objective;
  const bool back_to_saddle = saddle && !improved && status != Status::unbounded && status != Status::interrupted;
  result_.at = back_to_saddle ? *saddle : at;
  result_.message = back_to_saddle ? "the tolerances hold, though the point may be a saddle" : std::move(message);
  result_.status = back_to_saddle ? Status::solved : status;
  update_counts();
}

void Solve::abandon() {
  if (records_.best().point.x.size() > 0) {
    result_.at = records_.best();
  } else {
    result_.at = {formulation_.start().point};
  }
  update_counts();
}

void Solve::update_counts() {
  result_.evaluations = formulation_.callbacks().counts();
  result_.analyses = context_.analyses.analyses_made() - analyses_before_;
  result_.seconds = context_.budget.seconds();
}

}  // namespace keel
