#include "methods/approach.hpp"

#include <utility>

#include "methods/interior/two_phase_barrier.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

/// The approach solves one subproblem at each of a falling sequence of levels. The values without a source were chosen
/// by measurement on MacMPEC, MPECLib and NOSBENCH.
struct ApproachSettings {
  double first_level = 0.1;
  double fall = 0.1;
  double barrier_share = 0.01;  ///< Of the level: the barrier parameter.
  double error_share = 2;       ///< Of the level: the error at which a subproblem is solved.

  int first_steps = 300;       ///< For the first subproblem, which has the way from the start to go.
  int steps = 30;              ///< For each later one. The next is then as good a place to go on,
  double infeasible = 1e-3;    ///< unless the rows are violated by more than this,
  int steps_to_recover = 100;  ///< which they may be for so many more.

  double clear_level = 1e-5;     ///< From this level on, the approach may end
  double clear_mismatch = 1e-6;  ///< if each pair has a side this small.

  // Leyffer, Lopez-Calva and Nocedal (2006): the weight grows while a mismatch is above a power of the level.
  double mismatch_power = 0.4;
  double weight_growth = 10;
  double max_weight = 1e8;
};

constexpr ApproachSettings kSettings;

class ApproachMethod final : public Method {
 public:
  ApproachMethod(const Task& task, const Approach& approach, const InteriorSettings& interior, const Start& start)
      : task_(task),
        approach_(approach),
        interior_(interior),
        products_(task.model, approach.form, approach.first_parameter),
        accuracy_{0, row_accuracy()},
        slacks_(products_, accuracy_.allowance()),
        point_(start.point) {
    interior_.initial_barrier *= level_;
    const Vector inside = task.model.shape().variables.push_inside(point_.x, interior.bound_push);
    if (Evaluation().evaluate(task.model, inside)) point_.x = inside;
    begin_subproblem({slacks_.lift(products_.lift(point_))});
  }

  Outcome step() override {
    if (std::exchange(has_changed_, false)) begin_subproblem({solver_->point(), true});
    accuracy_.noise = task_.accuracy.noise;
    const Outcome outcome = solver_->step();
    products_.project(solver_->point(), point_);
    if (outcome == Outcome::infeasible) return outcome;
    if (!is_solved()) {
      const bool is_infeasible = solver_->error().primal > std::max(kSettings.infeasible, level_);
      const bool may_go_on = --steps_left_ + (is_infeasible ? kSettings.steps_to_recover : 0) > 0;
      if (outcome == Outcome::moved && may_go_on) return outcome;
      // Tighter products do not help a point that cannot meet these, but a greater weight may bound the objective.
      if (is_infeasible && (is_relaxed() || !solver_->diverged())) return Outcome::stalled;
    }
    has_changed_ = true;
    steps_left_ = kSettings.steps;
    return is_relaxed() || mismatch() <= std::pow(level_, kSettings.mismatch_power) ? lower_level() : raise_weight();
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    StepReport report = solver_->report();
    report.method = is_relaxed() ? "relaxation" : approach_.form == ProductForm::elastic ? "elastic" : "penalty";
    report.figures.add({is_relaxed() ? "relaxation" : "penalty", is_relaxed() ? "t" : "rho", products_.parameter()});
    return report;
  }

 private:
  [[nodiscard]] bool is_relaxed() const { return approach_.form == ProductForm::relaxed; }
  [[nodiscard]] double mismatch() const { return products_.mismatch(solver_->point().x); }
  bool is_solved() { return solver_->error().largest() <= kSettings.error_share * level_ && !solver_->leave_saddle(); }

  [[nodiscard]] Vector row_accuracy() const {
    Vector rows = task_.accuracy.rows;
    rows.conservativeResizeLike(Vector::Constant(products_.shape().m, approach_.last_level));
    return rows;
  }

  // The barrier parameter goes no lower than a share of the goal.
  void begin_subproblem(const Start& start) {
    const double mu = kSettings.barrier_share * level_;
    accuracy_.optimality = interior_.barrier.goal_over_floor * mu;
    solver_.emplace(Task{slacks_, accuracy_, task_.analyses, task_.budget}, interior_, start, mu);
  }

  Outcome lower_level() {
    const auto has_reached = [&](double level) { return level_ * std::sqrt(kSettings.fall) < level; };
    if (has_reached(approach_.last_level)) return Outcome::stalled;
    if (has_reached(kSettings.clear_level) && mismatch() <= kSettings.clear_mismatch) return Outcome::stalled;
    level_ *= kSettings.fall;
    if (is_relaxed()) products_.set_parameter(kSettings.fall * products_.parameter());
    return Outcome::moved;
  }

  Outcome raise_weight() {
    if (products_.parameter() >= kSettings.max_weight) return Outcome::infeasible;
    products_.set_parameter(kSettings.weight_growth * products_.parameter());
    return Outcome::moved;
  }

  Task task_;
  Approach approach_;
  InteriorSettings interior_;
  ProductModel products_;
  Accuracy accuracy_;
  SlackModel slacks_;
  std::optional<TwoPhaseBarrier> solver_;
  double level_ = kSettings.first_level;
  int steps_left_ = kSettings.first_steps;
  bool has_changed_ = false;  ///< The subproblem, since its solver was made.
  Point point_;
};

}  // namespace

std::unique_ptr<Method> make_approach(const Task& task, const Approach& approach, const InteriorSettings& settings,
                                      const Start& start) {
  return std::make_unique<ApproachMethod>(task, approach, settings, start);
}

}  // namespace keel
