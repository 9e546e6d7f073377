#include "methods/interior/interior.hpp"

#include "methods/interior/two_phase_barrier.hpp"
#include "methods/kkt_residual.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

class InteriorMethod final : public Method {
 public:
  InteriorMethod(const Task& task, const InteriorSettings& settings, const Start& start)
      : slacks_(task.model, kSlackAllowance * task.accuracy.rows) {
    // A cold start leaves the bounds first, so that the slacks are fitted to the point that is really used.
    Point from = start.point;
    if (!start.warm) {
      const Vector inside = task.model.shape().variables.push_inside(from.x, settings.bound_push);
      if (Evaluation().evaluate(task.model, inside)) from.x = inside;
    }
    const Start lifted{slacks_.lift(from), start.warm};
    const double mu = start.warm ? warm_barrier(slacks_, lifted.point, settings) : 0;
    solver_.emplace(task.with(slacks_), settings, lifted, mu);
    slacks_.project(solver_->point(), point_);
  }

  Outcome step() override {
    const Outcome outcome = solver_->step();
    slacks_.project(solver_->point(), point_);
    return outcome;
  }

  [[nodiscard]] const Point& point() const override { return point_; }
  [[nodiscard]] StepReport report() const override { return solver_->report(); }

 private:
  SlackModel slacks_;
  std::optional<TwoPhaseBarrier> solver_;
  Point point_;
};

}  // namespace

std::unique_ptr<Method> make_interior(const Task& task, const InteriorSettings& settings, const Start& start) {
  return std::make_unique<InteriorMethod>(task, settings, start);
}

double warm_barrier(Model& model, const Point& point, const InteriorSettings& settings) {
  Evaluation at;
  if (!at.evaluate(model, point.x)) return settings.initial_barrier;
  const double residual = kkt_residual(model.shape(), point, at);
  return std::min(settings.initial_barrier, settings.start.warm_barrier * residual * std::min(1.0, residual));
}

}  // namespace keel
