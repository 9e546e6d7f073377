#include "methods/interior/interior.hpp"

#include "methods/interior/two_phase_barrier.hpp"
#include "methods/kkt_residual.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

class InteriorMethod final : public Method {
 public:
  InteriorMethod(const Task& task, const InteriorSettings& settings, const Start& start)
      : task_(task),
        settings_(settings),
        is_widened_(!settings.widening.only_when_pinned || task.accuracy.widening == 0) {
    slacks_.emplace(task.model, is_widened_ ? task.accuracy.allowance() : Vector::Zero(task.model.shape().m));
    // A cold start leaves the bounds first, so that the slacks are fitted to the point that is really used.
    Point from = start.point;
    if (!start.warm) {
      const Vector inside = task.model.shape().variables.push_inside(from.x, settings.bound_push);
      if (Evaluation().evaluate(task.model, inside)) from.x = inside;
    }
    const Start lifted{slacks_->lift(from), start.warm};
    const double mu = start.warm ? warm_barrier(*slacks_, lifted.point, settings) : 0;
    solver_.emplace(task.with(*slacks_), settings, lifted, mu);
    drop_slacks();
  }

  Outcome step() override {
    Outcome outcome = solver_->step();
    if (!is_widened_ && seems_pinned(outcome)) {
      widen();
      outcome = Outcome::moved;
    }
    drop_slacks();
    return outcome;
  }

  [[nodiscard]] const Point& point() const override { return has_slacks() ? point_ : solver_->point(); }
  [[nodiscard]] StepReport report() const override { return solver_->report(); }

 private:
  [[nodiscard]] bool has_slacks() const { return slacks_->shape().n > task_.model.shape().n; }
  void drop_slacks() {
    if (has_slacks()) slacks_->project(solver_->point(), point_);
  }

  // Without an interior the slacks reach their bounds long before the barrier parameter is small.
  [[nodiscard]] bool seems_pinned(Outcome outcome) const {
    const Point& at = solver_->point();
    const Intervals& bounds = slacks_->shape().variables;
    const double least = outcome == Outcome::moved ? settings_.widening.multiplier : 0;
    Index j = task_.model.shape().n;
    for (Index i = 0; i < task_.model.shape().m; ++i) {
      if (task_.model.shape().rows.is_point(i)) continue;
      const double gap = std::min(at.x[j] - bounds.lower[j], bounds.upper[j] - at.x[j]);
      if (std::abs(at.z[j++]) > least && gap < task_.accuracy.widening * task_.accuracy.rows[i]) return true;
    }
    return false;
  }

  void widen() {
    const Start from{solver_->point(), true};
    const double mu = solver_->mu();
    solver_.reset();
    slacks_.emplace(task_.model, task_.accuracy.allowance());
    solver_.emplace(task_.with(*slacks_), settings_, from, mu);
    is_widened_ = true;
  }

  Task task_;
  InteriorSettings settings_;
  bool is_widened_;
  std::optional<SlackModel> slacks_;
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
