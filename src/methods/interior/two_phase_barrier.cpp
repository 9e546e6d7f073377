#include "methods/interior/two_phase_barrier.hpp"

namespace keel {

TwoPhaseBarrier::TwoPhaseBarrier(const Task& task, const InteriorSettings& settings, const Start& start, double mu)
    : task_(task),
      settings_(settings),
      solver_(task.model, settings, task.accuracy.optimality, task.analyses),
      point_(start.point),
      started_(start.warm ? solver_.start_warm(start.point, mu) : solver_.start_cold(start.point.x)) {
  if (started_) solver_.get_point(point_);
}

Outcome TwoPhaseBarrier::step() {
  task_.budget.begin_step();
  if (!started_) return Outcome::stalled;
  return restoration_ ? restoration_step() : regular_step();
}

Outcome TwoPhaseBarrier::regular_step() {
  solver_.allow_for(task_.accuracy.noise);
  const BarrierIteration::Progress progress = diverged() ? BarrierIteration::Progress::blocked : solver_.step();
  last_step_ = solver_.last_step();
  solver_.get_point(point_);
  if (progress == BarrierIteration::Progress::moved) return Outcome::moved;
  const BarrierIterate& at = solver_.iterate();
  if (task_.accuracy.is_feasible(at.c) || at.violation <= task_.accuracy.noise.violation) return Outcome::stalled;

  solver_.bar_current_point();
  restoration_ = std::make_unique<Restoration>(task_.model, solver_, settings_, task_.analyses);
  return restoration_step();
}

Outcome TwoPhaseBarrier::restoration_step() {
  const Restoration::Progress progress = restoration_->step();
  if (progress == Restoration::Progress::moved) restoration_->get_point(point_);
  last_step_ = restoration_->solver().last_step();
  last_step_.kind = "restoration";

  Vector c(task_.model.shape().m);
  if (!task_.model.constraints(point_.x, c)) return Outcome::stalled;
  // The filter must not hold the iteration back where restoration has no more to give.
  const bool finished = task_.accuracy.is_feasible(c) || progress == Restoration::Progress::stuck;
  const double wanted = settings_.restoration.gain * solver_.iterate().violation;
  if (solver_.resume_at(point_.x, restoration_->solver().iterate().gap, wanted, !finished)) {
    restoration_.reset();
    solver_.get_point(point_);
    return Outcome::moved;
  }
  if (progress == Restoration::Progress::moved) return Outcome::moved;
  return progress == Restoration::Progress::stationary && !task_.accuracy.is_feasible(c) ? Outcome::infeasible
                                                                                         : Outcome::stalled;
}

bool TwoPhaseBarrier::leave_saddle() {
  if (!settings_.leave_saddles || !started_ || restoration_ || !solver_.leave_saddle()) return false;
  solver_.get_point(point_);
  return true;
}

BarrierError TwoPhaseBarrier::error() const {
  return started_ && !restoration_ ? solver_.error() : BarrierError{kInfinity, kInfinity, kInfinity};
}

bool TwoPhaseBarrier::diverged() const {
  const Shape& shape = task_.model.shape();
  return solver_.iterate().f < -kDiverged || max_norm(point_.x.head(shape.n - shape.auxiliaries)) > kDiverged;
}

StepReport TwoPhaseBarrier::report() const {
  const BarrierIteration& active = restoration_ ? restoration_->solver() : solver_;
  return {"interior",
          last_step_.kind,
          {{"barrier", "mu", active.mu()},
           {"step_norm", "|d|", last_step_.size},
           {"regularization", "regul", active.shifts().regularization},
           {"stabilization", "stabil", active.shifts().stabilization},
           {"dual_step_length", "alpha_du", last_step_.dual_length},
           {"step_length", "alpha_pr", last_step_.primal_length},
           {"trial_points", "ls", static_cast<double>(last_step_.trials), true}},
          std::ldexp(1.0, -last_step_.halvings),
          active.shifts().regularization > 0 ? task_.analyses.latest_multiplications() : 0,
          last_step_.was_jammed};
}

}  // namespace keel
