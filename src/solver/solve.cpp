#include "solver/solve.hpp"

#include <utility>

#include "support/contracts.hpp"

namespace keel {

Solve::Solve(const Problem& problem, const GivenStart& start, const SolveContext& context)
    : context_(context),
      result_(context.result),
      settings_(context.settings),
      analyses_before_(context.analyses.analyses_made()),
      problem_(with_pairs_settled(problem)),
      formulation_(problem_, settings_, start, context.analyses, context.history, context.budget),
      records_(std::max(settings_.tolerance, settings_.acceptable_tolerance)),
      progress_(context.budget, std::max(settings_.tolerance, settings_.acceptable_tolerance)),
      examiner_(problem_, settings_, formulation_, records_, context.analyses),
      policy_(settings_, problem_, formulation_, records_, progress_) {
  // The pairs that hold both sides leave most branches without an interior.
  if (!problem_.pairs.empty()) settings_.interior.widening.only_when_pinned = false;
  context.log.problem(problem_, formulation_.original().shape());
}

void Solve::iterate() {
  KEEL_EXPECTS(result_.status == Status::running);
  if (!method_ && !next_stage_) {
    if (!problem_.pairs.empty() && formulation_.starts_warm())
      examiner_.assess(result_.at = {formulation_.start().point});
    begin(policy_.first(result_.at));
    observe();
    context_.budget.enforce();
    decide(Outcome::moved);
    if (result_.status != Status::running) return;
  }
  context_.budget.check();
  if (next_stage_) begin(*std::exchange(next_stage_, std::nullopt));
  const Outcome outcome = next_step_kind_.empty() ? method_->step() : Outcome::moved;
  ++result_.iterations;
  observe(std::exchange(next_step_kind_, {}));
  decide(outcome);
}

void Solve::begin(Stage stage) {
  method_.reset();
  // A finish is there to lower the error, and quickly. The others may also be busy with the objective or the rows.
  progress_.restart(stage.on_active_set);
  const std::string reason = std::move(stage.reason);
  if (stage.swaps_units) {
    formulation_.scaling().swap_units(formulation_.uncached(), formulation_.start_x());
    examiner_.measure_again(result_.at);
  }
  if (stage.approach || !stage.branch.empty()) {
    formulation_.choose(std::move(stage.branch));
    records_.forget_closest();
  }
  formulation_.use(stage.sizes ? *stage.sizes : formulation_.scaling().sizes(), stage.hessian);
  stage.start.point = formulation_.conversion().convert(std::move(stage.start.point));
  const Task task{formulation_.for_methods(), examiner_.renew_accuracy(), context_.analyses, context_.budget};
  // A quasi-Newton matrix is convex whatever the multipliers are.
  settings_.interior.regularization.keeps_convexity =
      context_.settings.interior.regularization.keeps_convexity && formulation_.has_true_hessian();
  method_ = make_method(std::move(stage), task, settings_, formulation_.root_search());
  if (reason.empty()) return;
  const std::string_view method = method_->report().method;  // auto's own steps are described in the reason.
  context_.log.note(concat("Note: ", reason, method == "auto" ? "." : concat(". Next method: ", method, ".")));
}

void Solve::observe(std::string_view kind) {
  formulation_.conversion().restore(method_->point(), result_.at.point);
  examiner_.assess(result_.at);
  records_.consider(result_.at);
  result_.step = method_->report();
  progress_.note(result_.at, result_.step);
  if (!kind.empty()) result_.step.kind = kind;
  update_counts();
  context_.log.iteration(result_);
  if (const auto monitor = context_.monitor) stop_requested_ = monitor();
}

void Solve::decide(Outcome outcome) {
  Assessment& at = result_.at;
  const bool is_candidate = !policy_.is_approaching();
  const bool is_due = is_candidate && examiner_.is_due(at);
  if (is_due && follow(examiner_.examine(at, outcome != Outcome::moved, outcome != Outcome::moved))) return;
  if (stop_requested_) return end_on_request();
  if (follow(examiner_.examine_fall(at))) return;
  // That one branch has no feasible point says nothing of the others.
  const bool is_verdict = !formulation_.scaling().uses_other_units() && (problem_.pairs.empty() || !is_candidate);
  if (is_candidate && !is_due && is_at_rest(outcome) &&
      follow(examiner_.examine(at, true, outcome != Outcome::moved, policy_.rests_on_kink(at))))
    return;
  if (outcome == Outcome::infeasible && is_verdict && follow(examiner_.examine_violation(at))) return;

  next_stage_ = policy_.next(outcome, at);
  const bool is_stuck = !next_stage_ && (outcome != Outcome::moved || policy_.has_given_up());
  if (is_stuck && follow(examiner_.last_resort())) return;
  if (is_stuck || (is_out_of_iterations() && records_.shows_infeasible()))
    return end(examiner_.without_progress(result_.step.method));
  if (is_out_of_iterations()) end_at_iteration_limit();
}

bool Solve::is_at_rest(Outcome outcome) {
  return outcome != Outcome::moved || policy_.rests_on_kink(result_.at) ||
         progress_.suggests_rounding(problem_.has_objective(), formulation_.uncertainty().is_noisy()) ||
         (progress_.without_gain() >= kAuto.noise_patience && examiner_.is_within_errors(result_.at));
}

bool Solve::follow(Examiner::Decision decision) {
  if (auto* ending = std::get_if<Ending>(&decision)) end(std::move(*ending));
  if (auto* resumption = std::get_if<Resumption>(&decision)) resume(std::move(*resumption));
  return !std::holds_alternative<Examiner::CarryOn>(decision);
}

void Solve::resume(Resumption resumption) {
  if (stop_requested_) return end_on_request();
  if (is_out_of_iterations()) return end_at_iteration_limit();
  next_stage_ = policy_.resume(std::move(resumption.point), std::move(resumption.reason), std::move(resumption.branch));
  next_stage_->start.warm = resumption.warm;
  next_step_kind_ = resumption.step_kind;
}

bool Solve::is_out_of_iterations() const { return result_.iterations >= context_.settings.max_iterations; }

void Solve::end_on_request() { end({Status::interrupted, records_.best(), "the monitor callback asked to stop"}); }

void Solve::end_at_iteration_limit() {
  end({Status::iteration_limit, records_.best(),
       concat("the iteration limit was reached (max_iterations = ", context_.settings.max_iterations, ")")});
}

void Solve::end(Ending ending) {
  ending = examiner_.with_fallback(std::move(ending));
  result_.at = std::move(ending.at);
  result_.message = std::move(ending.message);
  result_.errors = std::move(ending.errors);
  result_.error_estimate = ending.error_estimate;
  result_.status = ending.status;
  result_.stationarity_kind = name_of(ending.stationarity);
  ended_at_kink_ = ending.at_kink;
  close(true);
}

// An ending that was forced on the solve allows no further callbacks.
void Solve::close(bool may_evaluate) {
  method_.reset();
  Evaluation at;
  const std::string failure = formulation_.callbacks().last_failure();
  context_.budget.release();
  try {
    if (!may_evaluate || !at.evaluate(formulation_.original(), result_.at.point.x)) at.c.resize(0);
  } catch (const Stop& stop) {
    if (stop.cause() != Stop::Cause::evaluation_limit) throw;
    at.c.resize(0);  // The ending stands without a diagnosis.
  }
  context_.budget.lift_evaluation_limit();
  at.g.resize(0);
  if (!result_.at.pairs.empty()) formulation_.choose(branch_of(result_.at.pairs, &PairReading::best));
  const Shape& shape = formulation_.on_branch().shape();
  Vector violations =
      examiner_.test().violations(shape.rows, at.c, std::max(settings_.tolerance, settings_.acceptable_tolerance));
  diagnosis_.emplace(shape, formulation_.scaling().units(), problem_.naming, result_.at.point.x, std::move(at),
                     std::move(violations), failure);
  update_counts();
}

std::vector<std::string> Solve::report(bool full) {
  std::vector<std::string> lines = diagnosis_->report(full || diagnosis_->dependencies_are_cheap());
  if (formulation_.fit() == nullptr || result_.status > Status::acceptable) return lines;
  if (!full && entry_count(formulation_.fit()->residuals().shape().jacobian) > kAuto.cheap_covariance) return lines;
  for (std::string& line : covariance().report(problem_.naming, result_.at.point.x)) lines.push_back(std::move(line));
  return lines;
}

Vector Solve::residuals() {
  Vector values(problem_.residuals);
  if (formulation_.fit()->residuals().constraints(result_.at.point.x, values)) return values;
  throw Stop(Stop::Cause::undefined_start, formulation_.callbacks().last_failure());
}

const Covariance& Solve::covariance() {
  if (!covariance_)
    covariance_.emplace(problem_, formulation_.original(), *formulation_.fit(), examiner_.test(), result_.at);
  return *covariance_;
}

void Solve::abandon() {
  result_.errors.resize(0);
  result_.error_estimate = kInfinity;
  if (records_.best().point.x.size() > 0) {
    result_.at = records_.best();
  } else {
    result_.at = {formulation_.start().point};
    result_.at.objective = formulation_.objective_at_start();
  }
  close(false);
}

Sensitivity& Solve::sensitivity(const LinearSetup& setup) {
  if (!sensitivity_) {
    check_has_sensitivity(problem_, result_.status, ended_at_kink_);
    sensitivity_ = std::make_unique<Sensitivity>(problem_, formulation_, result_.at, setup);
  }
  return *sensitivity_;
}

void Solve::update_counts() {
  result_.evaluations = formulation_.callbacks().counts();
  result_.analyses = context_.analyses.analyses_made() - analyses_before_;
  result_.seconds = context_.budget.seconds();
}

}  // namespace keel
