#include "methods/lcl/lcl.hpp"

#include <algorithm>
#include <utility>

#include "methods/interior/interior.hpp"
#include "methods/interior/two_phase_barrier.hpp"
#include "methods/kkt_residual.hpp"
#include "methods/lcl/adaptive_rules.hpp"
#include "methods/lcl/linear_rows.hpp"
#include "methods/lcl/paper_rules.hpp"
#include "model/feasibility_model.hpp"
#include "model/slack_model.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

std::vector<Index> nonlinear_rows(const Shape& shape) {
  std::vector<Index> rows;
  for (Index i = 0; i < shape.m; ++i) {
    if (!shape.linear[i]) rows.push_back(i);
  }
  return rows;
}

std::unique_ptr<LclStrategy> make_strategy(const LclOutset& outset) {
  const LclVariant variant = outset.settings.variant;
  if (variant == LclVariant::canonical || variant == LclVariant::robinson) {
    return std::make_unique<CanonicalRules>(outset);
  }
  if (outset.settings.rules == LclRules::paper) return std::make_unique<PaperRules>(outset);
  return std::make_unique<AdaptiveRules>(outset);
}

class Lcl final : public Method {
 public:
  Lcl(const Task& task, const LclSettings& settings, const InteriorSettings& subproblems, const Start& start)
      : task_(task),
        settings_(settings),
        subproblems_(subproblems),
        model_(task.model, task.accuracy.allowance()),
        nonlinear_(nonlinear_rows(model_.shape())),
        rules_(make_strategy({settings_, task.accuracy, index_count(nonlinear_), max_norm(start.point.y)})),
        warm_(start.warm),
        needs_linear_rows_(!start.warm) {
    move_to(model_.lift(start.point));
  }

  // The steps of section 4.7. Step 7, the test of convergence, is the driver's.
  Outcome step() override {
    if (std::exchange(needs_linear_rows_, false) && !move_to_linear_rows()) return Outcome::infeasible;
    if (!at_.evaluate(model_, current_.x)) return Outcome::stalled;
    const MinorGoal goal = rules_->prepare(model_.shape(), current_, at_);
    const LclCandidate candidate = solve_subproblem(goal);

    if (shows_unbounded(candidate)) return end_at(candidate.point);
    if (rules_->is_success(candidate)) return succeed(candidate);
    if (!rules_->can_recover()) return Outcome::stalled;
    if (rules_->parameters().penalty > settings_.max_penalty && !known_feasible_) return test_feasibility(candidate);
    return fail(candidate);
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    const LclParameters& parameters = rules_->parameters();
    return {"lcl",
            kind_,
            {{"penalty", "rho", parameters.penalty},
             {"elastic_weight", "sigma", elastic_weight()},
             {"feasibility_threshold", "eta", parameters.feasibility},
             {"subproblem_tolerance", "omega", parameters.optimality},
             {"minor_iterations", "minor", static_cast<double>(minor_iterations_), true}}};
  }

 private:
  // Section 4.4. False if the bounds and linear rows have no point in common.
  bool move_to_linear_rows() {
    if (!at_.evaluate(model_, current_.x)) return true;
    const LinearRowsPoint nearest =
        nearest_on_linear_rows(model_.shape(), current_.x, at_.c, at_.jacobian, task_.accuracy, task_.analyses,
                               task_.budget, subproblems_, settings_);
    if (nearest.iterations == 0) return true;
    minor_iterations_ += nearest.iterations;
    const Point next{nearest.x.head(point_.x.size()), point_.y, point_.z};
    if (Evaluation().evaluate(task_.model, next.x)) move_to(model_.lift(next));
    return !nearest.infeasible;
  }

  LclCandidate solve_subproblem(const MinorGoal& goal) {
    const ElasticTerms terms{1, current_.y, rules_->parameters().penalty, elastic_weight(), rules_->linearization()};
    ElasticModel elastic(model_, nonlinear_, terms, current_.x, at_);
    Accuracy accuracy{goal.optimality * settings_.barrier_goal, task_.accuracy.rows, task_.accuracy.noise};
    accuracy.rows.conservativeResizeLike(Vector::Constant(elastic.shape().m, goal.optimality));
    const double mu =
        warm_ ? std::max(warm_barrier(model_, current_, subproblems_), goal.optimality) : subproblems_.initial_barrier;
    TwoPhaseBarrier solver({elastic, accuracy, task_.analyses, task_.budget}, subproblems_,
                           {elastic.lift(current_), true}, mu);
    const MinorEnding ending = run(solver, goal);

    LclCandidate candidate{ending, elastic.project(solver.point()), elastic.first_order_multipliers(solver.point()),
                           max_norm(elastic.multiplier_step(solver.point()))};
    if (Evaluation there; there.evaluate(model_, candidate.point.x)) {
      candidate.is_lower = there.f < at_.f - settings_.idle_gain * std::abs(at_.f);
      candidate.violation = max_norm(there.c);
      candidate.euclidean_violation = there.c.norm();
      candidate.residual = kkt_residual(model_.shape(), candidate.point, there);
      candidate.feasible = task_.accuracy.is_feasible(there.c);
    }
    return candidate;
  }

  [[nodiscard]] bool shows_unbounded(const LclCandidate& candidate) const {
    return candidate.ending == MinorEnding::unbounded &&
           (candidate.feasible || candidate.violation <= settings_.row_rounding * max_norm(candidate.point.x));
  }

  Outcome succeed(const LclCandidate& candidate) {
    kind_ = "success";
    const bool idle =
        candidate.ending == MinorEnding::stalled || candidate.was_futile() || candidate.point.x == current_.x;
    idle_iterations_ = idle ? idle_iterations_ + 1 : 0;
    move_to(rules_->after_success(candidate));
    warm_ = true;
    return idle_iterations_ < settings_.max_idle_iterations ? Outcome::moved : Outcome::stalled;
  }

  Outcome fail(const LclCandidate& candidate) {
    kind_ = "failure";
    rules_->after_failure(candidate);
    return Outcome::moved;
  }

  // Section 4.6. A large penalty only suggests infeasibility, so the violation itself is minimized to make sure.
  Outcome test_feasibility(const LclCandidate& candidate) {
    kind_ = "restoration";
    Point from = candidate.is_usable() ? candidate.point : current_;
    from.y.setZero();
    from.z.setZero();
    FeasibilityModel feasibility(model_);
    TwoPhaseBarrier solver(task_.with(feasibility), subproblems_, {from, true}, rules_->parameters().optimality);
    const MinorEnding ending = run(
        solver, {std::numeric_limits<double>::max(), task_.accuracy.tightest_row(), settings_.auxiliary_iterations});
    if (ending != MinorEnding::converged) {
      move_to(solver.point());
      return ending == MinorEnding::infeasible ? Outcome::infeasible : Outcome::stalled;
    }
    known_feasible_ = true;
    if (rules_->resumes_at_feasible_point()) {
      move_to(solver.point());
      current_.y.setZero();
    }
    return fail(candidate);
  }

  MinorEnding run(TwoPhaseBarrier& solver, const MinorGoal& goal) {
    const MinorRun run = run_minor_iterations(solver, goal, settings_);
    minor_iterations_ += run.iterations;
    return run.ending;
  }

  [[nodiscard]] double elastic_weight() const {
    return rules_->linearization() == Linearization::elastic ? rules_->parameters().elastic_weight : 0;
  }

  Outcome end_at(const Point& point) {
    move_to(point);
    return Outcome::stalled;
  }

  void move_to(Point point) {
    KEEL_EXPECTS(point.x.size() == model_.shape().n && point.y.size() == model_.shape().m);
    current_ = std::move(point);
    model_.project(current_, point_);
  }

  Task task_;
  LclSettings settings_;
  InteriorSettings subproblems_;
  SlackModel model_;
  std::vector<Index> nonlinear_;
  std::unique_ptr<LclStrategy> rules_;

  Point current_;  ///< With slacks.
  Point point_;    ///< Without.
  Evaluation at_;
  bool warm_;
  bool needs_linear_rows_;
  bool known_feasible_ = false;

  std::string_view kind_ = "start";
  Count minor_iterations_ = 0;
  int idle_iterations_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_lcl(const Task& task, const LclSettings& settings, const InteriorSettings& subproblems,
                                 const Start& start) {
  return std::make_unique<Lcl>(task, settings, subproblems, start);
}

}  // namespace keel
