#include "methods/adapters.hpp"

#include "methods/approach.hpp"
#include "model/active_set_model.hpp"
#include "model/conditions_model.hpp"
#include "model/reformulation.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

/// Runs a method on a variant of the task's model, without its fixed variables and free rows.
class Reformulated final : public Method {
 public:
  Reformulated(const Task& task, std::unique_ptr<Model> variant, const Start& start, const MethodMaker& make)
      : variant_(std::move(variant)),
        form_(*variant_, Sizes::ones(variant_->shape())),
        accuracy_{task.accuracy.optimality, form_.convert_rows(task.accuracy.rows), task.accuracy.noise},
        point_(start.point) {
    const Start reduced_start{form_.convert(start.point), start.warm};
    if (!Evaluation().evaluate(form_.model(), reduced_start.point.x)) return;
    inner_ = make({form_.model(), accuracy_, task.analyses, task.budget}, reduced_start);
  }

  Outcome step() override {
    if (!inner_) return Outcome::stalled;
    const Outcome outcome = inner_->step();
    form_.restore(inner_->point(), point_);
    return outcome;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override { return inner_ ? inner_->report() : StepReport{"auto", "none"}; }

 private:
  std::unique_ptr<Model> variant_;
  Reformulation form_;
  Accuracy accuracy_;
  Point point_;
  std::unique_ptr<Method> inner_;
};

class FeasibilitySearch final : public Method {
 public:
  FeasibilitySearch(const Task& task, const LmProjectedSettings& settings, const Start& start)
      : slacks_(task.model, Vector::Zero(task.model.shape().m)),
        box_(make_box(slacks_.shape().variables.lower, slacks_.shape().variables.upper)),
        inner_(make_lm_projected(task.with(slacks_), *box_, settings, {slacks_.lift(start.point)})),
        point_{start.point.x, Vector::Zero(start.point.y.size()), Vector::Zero(start.point.x.size())} {}

  Outcome step() override {
    const Outcome outcome = inner_->step();
    point_.x = inner_->point().x.head(point_.x.size());
    return outcome;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override { return inner_->report(); }

 private:
  SlackModel slacks_;
  std::unique_ptr<ConvexSet> box_;
  std::unique_ptr<Method> inner_;
  Point point_;
};

class FitSteps final : public Method {
 public:
  FitSteps(const Task& task, Model& residuals, const LmProjectedSettings& settings, const Start& start)
      : noise_(task.accuracy.noise),
        box_(make_box(residuals.shape().variables.lower, residuals.shape().variables.upper)),
        inner_(make_lm_projected({residuals, accuracy_, task.analyses, task.budget}, *box_, settings, start)),
        point_(start.point) {}

  // A least residual is no verdict here: the driver's test decides whether it is the answer.
  Outcome step() override {
    accuracy_.noise.violation = noise_.residuals;
    const Outcome outcome = inner_->step();
    point_.x = inner_->point().x;
    return outcome == Outcome::moved ? outcome : Outcome::stalled;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override { return inner_->report(); }

 private:
  const ValueNoise& noise_;
  Accuracy accuracy_;
  std::unique_ptr<ConvexSet> box_;
  std::unique_ptr<Method> inner_;
  Point point_;
};

class CentralPath final : public Method {
 public:
  CentralPath(const Task& task, const InteriorSettings& interior, const LmAffineSettings& finish, const Start& start)
      : task_(task),
        finish_(finish),
        slacks_(task.model, task.accuracy.allowance()),
        conditions_(slacks_),
        accuracy_{0, Vector::Constant(conditions_.shape().m, task.accuracy.optimality)},
        point_(start.point),
        inner_(make_approach({conditions_, accuracy_, task.analyses, task.budget}, kRelaxation, interior,
                             {conditions_.lift(slacks_.lift(start.point))})) {}

  Outcome step() override {
    if (phase_ == Phase::at_end) {
      phase_ = Phase::finish;
      inner_ = make_lm_affine(task_, finish_, {point_, true});
    }
    const Outcome outcome = inner_->step();
    if (phase_ == Phase::finish) {
      point_ = inner_->point();
      return outcome;
    }
    slacks_.project(conditions_.project(inner_->point()), point_);
    if (outcome != Outcome::moved) phase_ = Phase::at_end;
    return Outcome::moved;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override { return inner_->report(); }

 private:
  enum class Phase { path, at_end, finish };

  Task task_;
  LmAffineSettings finish_;
  SlackModel slacks_;
  ConditionsModel conditions_;
  Accuracy accuracy_;
  Point point_;
  std::unique_ptr<Method> inner_;
  Phase phase_ = Phase::path;
};

}  // namespace

std::unique_ptr<Method> make_central_path(const Task& task, const InteriorSettings& interior,
                                          const LmAffineSettings& finish, const Start& start) {
  return std::make_unique<CentralPath>(task, interior, finish, start);
}

std::unique_ptr<Method> make_fit_steps(const Task& task, Model& residuals, const LmProjectedSettings& settings,
                                       const Start& start) {
  return std::make_unique<FitSteps>(task, residuals, settings.for_fit(), start);
}

std::unique_ptr<Method> on_active_set(const Task& task, const Start& start, const MethodMaker& make) {
  return std::make_unique<Reformulated>(task, std::make_unique<ActiveSetModel>(task.model, start.point), start, make);
}

std::unique_ptr<Method> make_feasibility_search(const Task& task, const LmProjectedSettings& settings,
                                                const Start& start) {
  return std::make_unique<FeasibilitySearch>(task, settings, start);
}

}  // namespace keel
