#include "methods/lm/lm_affine.hpp"

#include "globalization/backtracking.hpp"
#include "linalg/damped_least_squares.hpp"
#include "model/fischer_burmeister.hpp"

namespace keel {
namespace {

// The parameters of the paper's section 4.
constexpr double kArmijo = 0.25;    // beta
constexpr double kStepBack = 0.95;  // theta_l

// How far a start is pushed inside its bounds.
constexpr double kWarmPush = 1e-12;
constexpr double kColdPush = 1e-2;
constexpr double kRestartPush = 0.25;
constexpr double kPushFall = 100;

// A step is idle unless it takes the merit this far, relatively, below its record.
constexpr double kGain = 1e-3;
constexpr double kLastGain = 1e-6;  // With no restart to fall back on.
constexpr int kMaxIdleSteps = 30;

// The rest belong to the adaptive rules.
constexpr double kAdaptiveArmijo = 1e-4;
constexpr double kShortestLength = 1e-3;  // Below it more damping does better than more backtracking.
constexpr double kLeastDistance = 1e-4;   // In the affine scaling, so that a variable can leave a bound again.

constexpr double kFirstCaution = 1e-3;
constexpr double kCautionStep = 10;
constexpr double kCautionJump = 1e3;
constexpr double kMaxCaution = 1e12;
constexpr int kMaxRetries = 8;

constexpr double kFirstSmoothing = 1;
constexpr double kFastFall = 0.2;
constexpr double kSlowFall = 0.9;

constexpr double kWeightDrift = 10;
constexpr int kMaxReweighings = 10;

constexpr int kPatience = 12;  // Idle steps before a restart.
constexpr int kMaxRestarts = 4;
constexpr double kRestartGrowth = 3;     // Of the smoothing.
constexpr double kRoundingLevel = 1e-9;  // A residual this small is no local minimum.

class LmAffine final : public Method {
 public:
  LmAffine(const Task& task, const LmAffineSettings& settings, const Start& start)
      : settings_(settings),
        system_(task.model),
        damped_(system_.pattern(), index_count(system_.bounds().lower), task.analyses),
        reference_(settings.memory),
        point_(start.point),
        weighs_(adaptive() && !task.model.shape().symmetric) {
    const Vector w = system_.unknowns_of(start.point);
    const double smoothing = adaptive() ? kFirstSmoothing : 0;
    started_ = start.warm ? start_at(w, kWarmPush, 0) : start_cold(w, kColdPush, smoothing);
    if (started_ && reweigh() && !start.warm) start_cold(at_.w, kColdPush, smoothing);
  }

  Outcome step() override {
    if (!started_) return Outcome::stalled;
    reweigh();
    const bool moved = take_lm_step();
    if (moved && idle_steps_ < (may_restart() ? kPatience : kMaxIdleSteps)) return Outcome::moved;
    return may_restart() && restart() ? Outcome::moved : Outcome::stalled;
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    return {"lm-affine",
            kind_,
            {{"residual_norm", "|Phi|", at_.residual.norm()},
             {"damping", "mu", damping_},
             {"smoothing", "smooth", at_.smoothing},
             {"step_norm", "|d|", direction_.norm()},
             {"step_length", "alpha", length_}}};
  }

 private:
  [[nodiscard]] bool adaptive() const { return settings_.rules == LmRules::adaptive; }

  bool take_lm_step() {
    const Vector scaling = affine_scaling();
    const double scaled_gradient = scaling.cwiseProduct(gradient_).norm();
    for (int attempt = 0; attempt < (adaptive() ? kMaxRetries : 1) && scaled_gradient > 0; ++attempt) {
      damping_ = adaptive() ? caution_ * std::min(scaled_gradient, at_.residual.squaredNorm()) : scaled_gradient;
      const bool moved = solve_scaled_system(scaling) && search();
      const double change = !moved ? kCautionJump : length_ < 1 ? kCautionStep : 1 / kCautionStep;
      caution_ = std::clamp(caution_ * change, 1 / kMaxCaution, kMaxCaution);
      if (moved) return true;
    }
    return false;
  }

  bool start_cold(Vector w, double push, double smoothing) {
    w.tail(w.size() - system_.first_side()).setConstant(1);
    return start_at(w, push, smoothing);
  }

  /// Starts afresh from w, pushed inside its bounds, by less than `push` if the model is undefined that far in.
  bool start_at(const Vector& w, double push, double smoothing) {
    trial_.smoothing = smoothing;
    while (push > kEpsilon) {
      trial_.w = system_.bounds().push_inside(w, push);
      push /= kPushFall;
      if (!system_.evaluate(trial_) || !system_.differentiate(trial_)) continue;
      reference_.clear();
      lowest_merit_ = kInfinity;
      length_ = 0;
      move_to_trial();
      return true;
    }
    trial_.smoothing = at_.smoothing;
    trial_.weight = at_.weight;
    return false;
  }

  // |Phi| has local minima that are no solutions, mostly against a bound. A heavily smoothed system has fewer.
  [[nodiscard]] bool may_restart() const {
    return adaptive() && restarts_ < kMaxRestarts && max_norm(at_.residual) > kRoundingLevel;
  }

  bool restart() {
    kind_ = "restart";
    caution_ = kFirstCaution;
    return start_cold(at_.w, kRestartPush, kFirstSmoothing * std::pow(kRestartGrowth, ++restarts_));
  }

  // The Fischer-Burmeister function compares a distance with a multiplier, so F is weighted to have slopes near 1.
  bool reweigh() {
    if (!weighs_ || reweighings_ == kMaxReweighings) return false;
    const double drift = at_.weight * system_.steepness(at_);
    if (!std::isnormal(drift) || (drift < kWeightDrift && drift > 1 / kWeightDrift)) return false;
    ++reweighings_;
    Vector w = at_.w;
    w.tail(w.size() - point_.x.size()) /= drift;
    trial_.weight = at_.weight / drift;
    return start_at(w, kWarmPush, at_.smoothing);
  }

  // The inverse of D in (1.2), completed as by Coleman and Li: the root of the distance to the bound that the gradient
  // drives toward, or 1 if there is none.
  [[nodiscard]] Vector affine_scaling() const {
    const Intervals& bounds = system_.bounds();
    Vector scaling(at_.w.size());
    for (Index k = 0; k < scaling.size(); ++k) {
      const double distance = gradient_[k] >= 0 ? at_.w[k] - bounds.lower[k] : bounds.upper[k] - at_.w[k];
      scaling[k] =
          std::isfinite(distance) ? std::sqrt(adaptive() ? std::clamp(distance, kLeastDistance, 1.0) : distance) : 1;
    }
    return scaling;
  }

  // Equation (1.8).
  bool solve_scaled_system(const Vector& scaling) {
    Vector scaled = at_.derivative;
    for (Count k = 0; k < scaled.size(); ++k) scaled[k] *= scaling[system_.pattern()[k].column];
    direction_.resize(at_.w.size());
    if (!damped_.solve_full(scaled, at_.residual, damping_, direction_)) return false;
    direction_.array() *= scaling.array();
    return true;
  }

  // Steps 4 and 5. As published, one entry that would cross its bound shortens the whole step, which is hopeless with
  // thousands of bounds. The adaptive rules stop only that entry short of its bound.
  bool search() {
    const Intervals& bounds = system_.bounds();
    const double kept = std::min(1 - kStepBack, direction_.squaredNorm());
    const Vector lowest =
        (bounds.lower.array().isFinite()).select(bounds.lower + kept * (at_.w - bounds.lower), bounds.lower);
    const Vector highest =
        (bounds.upper.array().isFinite()).select(bounds.upper - kept * (bounds.upper - at_.w), bounds.upper);
    const auto merit_at = [&](double length) {
      trial_.w = at_.w + length * direction_;
      if (!adaptive() && !bounds.contains(trial_.w)) return kInfinity;
      trial_.w = trial_.w.cwiseMax(lowest).cwiseMin(highest);
      return trial_.w != at_.w && system_.evaluate(trial_) ? trial_.residual.squaredNorm() / 2 : kInfinity;
    };
    const ArmijoRule rule{reference_merit_, gradient_.dot(direction_), adaptive() ? kAdaptiveArmijo : kArmijo,
                          adaptive() ? kShortestLength : kEpsilon};
    const std::optional<double> length = backtrack(rule, merit_at, [&] { return system_.differentiate(trial_); });
    length_ = length.value_or(0);
    if (!length) return false;
    kind_ = "lm";
    move_to_trial();
    return true;
  }

  // Newton steps on the sharp system move the edge of an active region by one layer of variables at a time. A smoothing
  // that follows the residual down lets all of them feel their bounds at once, as a barrier does.
  void sharpen() {
    const double typical = at_.residual.norm() / std::sqrt(at_.residual.size());
    const double least = at_.smoothing * std::min(kFastFall, std::sqrt(at_.smoothing));
    system_.smooth(at_, std::clamp(typical, least, kSlowFall * at_.smoothing));
    system_.assemble_derivative(at_);
  }

  void move_to_trial() {
    std::swap(at_, trial_);
    if (at_.smoothing > 0 && length_ > 0) sharpen();
    trial_.smoothing = at_.smoothing;
    trial_.weight = at_.weight;
    const double merit = at_.residual.squaredNorm() / 2;
    reference_merit_ = reference_.advance(merit);
    idle_steps_ = merit < (1 - (may_restart() ? kGain : kLastGain)) * lowest_merit_ ? 0 : idle_steps_ + 1;
    if (idle_steps_ == 0) lowest_merit_ = merit;
    gradient_.setZero(at_.w.size());
    add_transposed_product(system_.pattern(), at_.derivative, at_.residual, gradient_);
    point_.x = at_.w.head(point_.x.size());
    point_.y = at_.y / at_.weight;
  }

  LmAffineSettings settings_;
  FischerBurmeisterSystem system_;
  DampedLeastSquares damped_;
  NonmonotoneReference reference_;
  FischerBurmeisterSystem::Iterate at_;
  FischerBurmeisterSystem::Iterate trial_;
  Point point_;
  bool weighs_;
  Vector gradient_;  ///< Of the merit |Phi|^2 / 2.
  Vector direction_;
  double reference_merit_ = 0;
  double lowest_merit_ = kInfinity;
  double caution_ = kFirstCaution;
  double damping_ = 0;
  double length_ = 0;
  std::string_view kind_ = "start";
  int idle_steps_ = 0;
  int restarts_ = 0;
  int reweighings_ = 0;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Method> make_lm_affine(const Task& task, const LmAffineSettings& settings, const Start& start) {
  return std::make_unique<LmAffine>(task, settings, start);
}

}  // namespace keel
