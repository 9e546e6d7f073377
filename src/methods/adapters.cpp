#include "methods/adapters.hpp"

#include "model/active_set_model.hpp"
#include "model/scaled_model.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

class OnActiveSet final : public Method {
 public:
  OnActiveSet(const Task& task, const Start& start, const MethodMaker& make)
      : active_(task.model, start.point),
        reduced_(active_, Scaling::none(active_.shape().m)),
        accuracy_{task.accuracy.optimality, reduced_.scale_rows(task.accuracy.rows)},
        point_(start.point) {
    const Point reduced_start = reduced_.scale(start.point);
    if (!Evaluation().evaluate(reduced_, reduced_start.x)) return;
    inner_ = make({reduced_, accuracy_, task.analyses, task.budget}, {reduced_start, true});
  }

  Outcome step() override {
    if (!inner_) return Outcome::stalled;
    const Outcome outcome = inner_->step();
    reduced_.unscale(inner_->point(), point_);
    return outcome;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override {
    return inner_ ? inner_->report() : StepReport{"active set", "none"};
  }

 private:
  ActiveSetModel active_;
  ScaledModel reduced_;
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

}  // namespace

std::unique_ptr<Method> on_active_set(const Task& task, const Start& start, const MethodMaker& make) {
  return std::make_unique<OnActiveSet>(task, start, make);
}

std::unique_ptr<Method> make_feasibility_search(const Task& task, const LmProjectedSettings& settings,
                                                const Start& start) {
  return std::make_unique<FeasibilitySearch>(task, settings, start);
}

}  // namespace keel
