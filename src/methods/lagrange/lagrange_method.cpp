#include "methods/lagrange/lagrange_method.hpp"

#include "methods/interior/interior.hpp"

namespace keel {

LagrangeMethod::LagrangeMethod(const Task& task, const LagrangeSettings& settings,
                               const InteriorSettings& probe_settings, const Start& start)
    : task_(task),
      shared_settings_(settings),
      probe_settings_(probe_settings),
      relaxation_(settings.relaxation),
      system_(task.model),
      point_(start.point) {
  at_.w.resize(start.point.x.size() + start.point.y.size());
  at_.w << start.point.x, start.point.y;
  // The scaled model may be undefined where the user's is not. That leaves no residual, and the first step stalls.
  const bool defined = system_.evaluate(at_) || at_.residual.size() > 0;
  if (!defined) at_.jacobian.setZero(entry_count(system_.shape().jacobian));
  // Where only second derivatives are undefined, the first step does without them.
  if (!defined || !system_.evaluate_hessian(at_)) at_.hessian.values.setZero(entry_count(system_.shape().hessian));
  suspicious_objective_ = -settings.suspicious_fall * std::max(1.0, std::abs(at_.f));
  publish();
}

Outcome LagrangeMethod::step() {
  step_length_ = 0;
  const bool moved = at_.residual.size() > 0 && advance();
  publish();
  const bool plunging = at_.f < suspicious_objective_;
  if (plunging) suspicious_objective_ = shared_settings_.suspicious_fall * at_.f;
  if (shared_settings_.probe_unbounded && (plunging || !moved) && finds_ray()) return Outcome::stalled;
  return moved ? Outcome::moved : Outcome::stalled;
}

bool LagrangeMethod::accept(std::optional<double> length) {
  if (!length || trial_.w == at_.w) return false;
  step_length_ = *length;
  std::swap(at_, trial_);
  return true;
}

// The papers tie sigma to the residual alone. Where the derivative has lasting singular values far below it, as on a
// fine grid, that gives thousands of full but short steps. So the factor falls while the linearization is accurate and
// only sigma holds the steps back. It rests once convergence is fast, which keeps the local rates.
void LagrangeMethod::relax_sigma(const Vector& change) {
  KEEL_EXPECTS(step_length_ > 0);
  if (!shared_settings_.relax_sigma) return;
  if (step_length_ < 1) {
    relaxation_.raise();
    return;
  }
  const Vector& before = trial_.residual;  // The move has swapped the two points.
  const double error = (before + change - at_.residual).norm() / change.norm();
  const bool held_back = (before + change).norm() > shared_settings_.held_back * before.norm();
  if (held_back && error < shared_settings_.accurate) relaxation_.lower(error);
}

// These methods seek stationary points, so an unbounded problem makes them stall or drift and never proves itself.
// A descent method from the same point settles it. Its point is kept only if it has gone beyond all bounds.
bool LagrangeMethod::finds_ray() {
  const std::unique_ptr<Method> descent = make_interior(task_, probe_settings_, {point_, false});
  Evaluation there;
  for (int k = 0; k < shared_settings_.probe_iterations && descent->step() == Outcome::moved; ++k) {
    const Vector& x = descent->point().x;
    if (!there.evaluate_values(task_.model, x)) break;
    if (there.f >= -kDiverged && max_norm(x) <= kDiverged) continue;
    point_ = descent->point();
    return true;
  }
  return false;
}

void LagrangeMethod::publish() {
  point_.x = at_.w.head(point_.x.size());
  point_.y = at_.w.tail(point_.y.size());
}

}  // namespace keel
