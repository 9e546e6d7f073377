#include "methods/penalty_bfgs.hpp"

#include "globalization/backtracking.hpp"
#include "model/sizes.hpp"

namespace keel {
namespace {

class PenaltyBfgs final : public Method {
 public:
  PenaltyBfgs(const Task& task, const Start& start)
      : task_(task),
        shape_(task.model.shape()),
        start_(start.point.x),
        point_{start_, Vector::Zero(shape_.m), Vector::Zero(shape_.n)} {
    restart_at(start_);
    allowed_violation_ = settings_.runaway_violation * std::max(1.0, at_.violation);
  }

  Outcome step() override {
    task_.budget.begin_step();
    if (inverse_.size() == 0) return Outcome::stalled;  // The model was undefined beside the start.
    const bool moved = take_bfgs_step();
    const bool ran_away = at_.violation > allowed_violation_;
    if (moved && !ran_away) return Outcome::moved;

    const bool violated =
        !task_.accuracy.is_feasible(at_.excess) || at_.violation > at_.excess.lpNorm<1>() + task_.accuracy.optimality;
    if (violated && penalty_ < settings_.most_penalty) {
      penalty_ *= settings_.penalty_growth;
    } else if (ran_away || ++rests_ > settings_.restarts) {
      return Outcome::stalled;
    }
    restart_at(ran_away ? start_ : point_.x);
    return Outcome::moved;
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    return {"auto",
            kind_,
            {{"penalty", "rho", penalty_}, {"step_norm", "|d|", direction_.norm()}, {"step_length", "alpha", length_}}};
  }

 private:
  /// The unknowns may leave the bounds. The model is then evaluated on them, and the distance counts as a violation.
  struct Sample : Evaluation {
    Vector unknowns;
    Vector x;
    Vector excess;  ///< Of each row over its bounds.
    double violation = kInfinity;
    double merit = kInfinity;
    Vector slope;
  };

  double evaluate(const Vector& unknowns, Sample& at) const {
    at.unknowns = unknowns;
    at.x = shape_.variables.clamp(unknowns);
    if (!at.evaluate_values(task_.model, at.x)) return at.merit = kInfinity;
    at.excess = at.c - shape_.rows.clamp(at.c);
    at.violation = at.excess.lpNorm<1>() + (unknowns - at.x).lpNorm<1>();
    return at.merit = at.f + penalty_ * at.violation;
  }

  bool differentiate(Sample& at) const {
    if (!at.evaluate_derivatives(task_.model, at.x)) return false;
    at.lagrangian_gradient(shape_, penalty_ * at.excess.cwiseSign(), at.slope);
    at.slope = (at.unknowns.array() == at.x.array()).select(at.slope, penalty_ * (at.unknowns - at.x).cwiseSign());
    return true;
  }

  void restart_at(const Vector& x) {
    const Vector nudged =
        probe_point(shape_.variables, x, Sizes().reaches(shape_.variables, x), settings_.nudge, rests_);
    if (!(evaluate(nudged, trial_) < kInfinity) || !differentiate(trial_)) return;
    move_to_trial();
    inverse_ = Matrix::Identity(shape_.n, shape_.n) / std::max(1.0, max_norm(at_.slope));
    kind_ = "restart";
  }

  bool take_bfgs_step() {
    direction_ = -inverse_ * at_.slope;
    const ArmijoRule rule{at_.merit, at_.slope.dot(direction_), settings_.armijo};
    if (!rule.allowing(task_.accuracy.noise.objective).is_resolvable()) return false;
    const auto merit_at = [&](double length) { return evaluate(at_.unknowns + length * direction_, trial_); };
    const auto slope_here = [&] { return differentiate(trial_) ? trial_.slope.dot(direction_) : std::nan(""); };
    length_ = wolfe_search(rule, settings_.curvature, merit_at, slope_here).value_or(0);
    if (length_ == 0 || !(trial_.merit < at_.merit)) return false;

    const Vector step = trial_.unknowns - at_.unknowns;
    const Vector change = trial_.slope - at_.slope;
    if (const double curvature = step.dot(change); curvature > 0) {
      const Vector mapped = inverse_ * change / curvature;
      inverse_ += (1 + change.dot(mapped)) / curvature * step * step.transpose() - step * mapped.transpose() -
                  mapped * step.transpose();
    }
    move_to_trial();
    kind_ = "bfgs";
    return true;
  }

  void move_to_trial() {
    std::swap(at_, trial_);
    point_.x = at_.x;
  }

  PenaltyBfgsSettings settings_;
  Task task_;
  const Shape& shape_;
  Vector start_;
  Point point_;
  Sample at_;
  Sample trial_;
  Matrix inverse_;
  Vector direction_;
  double penalty_ = settings_.first_penalty;
  double allowed_violation_ = 0;
  double length_ = 0;
  int rests_ = 0;
  std::string_view kind_ = "start";
};

}  // namespace

std::unique_ptr<Method> make_penalty_bfgs(const Task& task, const Start& start) {
  return std::make_unique<PenaltyBfgs>(task, start);
}

}  // namespace keel
