#pragma once

#include "globalization/backtracking.hpp"
#include "globalization/exact_penalty.hpp"
#include "methods/interior/settings.hpp"
#include "methods/lagrange/settings.hpp"
#include "methods/method.hpp"

namespace keel {

/// What ssqp, lm-penalty and lm-residual share: a point of the Lagrange system, the line search that moves it, and the
/// test for unboundedness.
class LagrangeMethod : public Method {
 public:
  Outcome step() final;
  [[nodiscard]] const Point& point() const final { return point_; }

 protected:
  /// The test for unboundedness runs the interior method with `probe_settings`.
  LagrangeMethod(const Task& task, const LagrangeSettings& settings, const InteriorSettings& probe_settings,
                 const Start& start);

  /// One iteration of the paper's algorithm. False if it finds no step.
  virtual bool advance() = 0;

  /// Evaluates the trial point at w + step, and returns its merit.
  template <typename MeritOf>
  double try_step(const Vector& step, MeritOf merit_of) {
    KEEL_EXPECTS(step.size() == at_.w.size());
    trial_.w = at_.w + step;
    return system_.evaluate(trial_) ? merit_of(trial_) : kInfinity;
  }

  /// Backtracks along w + a direction + a^2 bend, and moves there. `bend` may be empty.
  template <typename MeritOf>
  bool search(const ArmijoRule& rule, const Vector& direction, const Vector& bend, MeritOf merit_of) {
    const auto merit_at = [&](double a) {
      return try_step(bend.size() == 0 ? Vector(a * direction) : Vector(a * direction + a * a * bend), merit_of);
    };
    return accept(backtrack(rule, merit_at, [&] { return system_.evaluate_hessian(trial_); }));
  }

  /// Moves to the trial point, which has its Hessian, if a line search ended there. False unless w changes.
  bool accept(std::optional<double> length);

  /// The factor, at most 1, on the published sigma.
  [[nodiscard]] double relaxation() const { return relaxation_.factor(); }
  /// Adapts it straight after a move, along whose direction the derivative of the residual was `change`.
  void relax_sigma(const Vector& change);

  [[nodiscard]] const LagrangeSystem& system() const { return system_; }
  [[nodiscard]] const LagrangePoint& at() const { return at_; }
  LagrangePoint& trial() { return trial_; }
  [[nodiscard]] double step_length() const { return step_length_; }
  [[nodiscard]] const Task& task() const { return task_; }

 private:
  bool finds_ray();
  void publish();

  Task task_;
  LagrangeSettings shared_settings_;
  InteriorSettings probe_settings_;
  AdaptiveDamping relaxation_;
  LagrangeSystem system_;
  LagrangePoint at_;
  LagrangePoint trial_;
  Point point_;
  double step_length_ = 0;
  double suspicious_objective_ = 0;
};

}  // namespace keel
