// Our rules for Algorithm 1.1, which are made for many bounds and for starts far from a solution.
#include <utility>

#include "methods/lm/affine_rules.hpp"

namespace keel {
namespace {

class AdaptiveAffineRules final : public AffineRules {
 public:
  AdaptiveAffineRules(AffineIterate& at, const LmAffineSettings& settings, bool is_gradient)
      : at_(at),
        settings_(settings),
        damping_(settings.damping),
        reweighings_left_(settings.weigh && !is_gradient ? settings.max_reweighings : 0) {}

  bool start(bool warm) override {
    if (!note_start(at_.start(warm, first_smoothing()))) return false;
    if (reweigh() && !warm) note_start(at_.start_cold(at_.values().w, settings_.cold_push, first_smoothing()));
    return true;
  }

  void before_step() override {
    if (!reweigh()) begin_sharp_trial();
  }

  [[nodiscard]] double gamma(double distance) const override {
    return std::clamp(distance, settings_.least_distance, settings_.largest_distance);
  }

  [[nodiscard]] bool is_stationary(double scaled_gradient) const override { return !(scaled_gradient > 0); }

  [[nodiscard]] double damping(double scaled_gradient) const override {
    const double factor = settings_.adapt_damping ? damping_.factor() : 1;
    return factor * std::min(scaled_gradient, at_.values().residual.squaredNorm());
  }

  [[nodiscard]] ArmijoRule armijo_rule(double slope) const override {
    return {at_.reference_merit(), slope, settings_.adaptive_armijo, settings_.shortest_length};
  }

  // As published, one entry that would cross its bound shortens the whole step, which is hopeless with thousands of
  // bounds. Here only that entry stops short of its bound.
  bool place_trial(const Vector& direction, double length) override {
    const Vector& w = at_.values().w;
    const auto& [lower, upper] = at_.bounds();
    const double kept = std::min(1 - settings_.step_back, direction.squaredNorm());
    const Vector lowest = lower.array().isFinite().select(lower + kept * (w - lower), lower);
    const Vector highest = upper.array().isFinite().select(upper - kept * (upper - w), upper);
    at_.trial().w = w + length * direction;
    at_.trial().w = at_.trial().w.cwiseMax(lowest).cwiseMin(highest);
    return true;
  }

  bool finish_trial(const Vector& /*direction*/, double /*length*/) override {
    if (!at_.system().differentiate(at_.trial())) return false;
    if (at_.trial().smoothing > 0) sharpen(at_.trial());
    return true;
  }

  bool tries_again(bool moved, int attempt) override {
    if (!moved) {
      damping_.raise_after_failure();
    } else if (at_.length() < 1) {
      damping_.raise();
    } else {
      damping_.lower();
    }
    return !moved && settings_.adapt_damping && attempt < settings_.max_attempts;
  }

  Verdict after_step(bool moved) override {
    if (before_trial_) return end_sharp_trial(moved);
    has_risen_ = at_.merit() > std::exchange(latest_merit_, at_.merit());
    if (moved) note_merit();
    if (moved && idle_steps_ < (may_restart() ? settings_.patience : settings_.last_patience)) return Verdict::go_on;
    return may_restart() && restart() ? Verdict::restarted : Verdict::stalled;
  }

 private:
  [[nodiscard]] double first_smoothing() const { return settings_.smooth ? settings_.first_smoothing : 0; }

  // Newton steps on the sharp system move the edge of an active region by one layer of variables at a time. A smoothing
  // that follows the residual down lets all of them feel their bounds at once, as a barrier does.
  void sharpen(AffineIterate::Values& values) {
    const double typical = values.residual.norm() / std::sqrt(values.residual.size());
    const double least = values.smoothing * std::min(settings_.fastest_fall, std::sqrt(values.smoothing));
    at_.system().smooth(values, std::clamp(typical, least, settings_.slowest_fall * values.smoothing));
    at_.system().assemble_derivative(values);
  }

  // Near a degenerate solution the smoothed system can be singular where the sharp one is not. Its steps then go up and
  // down, and gain only as the smoothing falls.
  void begin_sharp_trial() {
    const AffineIterate::Values& values = at_.values();
    if (!settings_.try_sharp || !has_risen_ || values.smoothing == 0 || values.smoothing > next_trial_) return;
    next_trial_ = values.smoothing / settings_.between_sharp_trials;
    SharpTrial trial{values.w, values.smoothing, 0};
    if (!at_.start_at(trial.w, settings_.warm_push, 0, values.weight)) return;
    trial.merit = at_.merit();
    before_trial_ = std::move(trial);
  }

  Verdict end_sharp_trial(bool moved) {
    const SharpTrial trial = *std::exchange(before_trial_, std::nullopt);
    has_risen_ = false;
    if (moved && at_.merit() < settings_.sharp_gain * trial.merit) {
      note_start(true);
    } else {
      at_.start_at(trial.w, settings_.warm_push, trial.smoothing, at_.values().weight);
    }
    return Verdict::go_on;
  }

  // The Fischer-Burmeister function compares a distance with a multiplier, so F is weighted to have slopes near 1.
  bool reweigh() {
    if (reweighings_left_ == 0) return false;
    const AffineIterate::Values& values = at_.values();
    const double drift = values.weight * at_.system().steepness(values);
    if (!std::isnormal(drift) || (drift < settings_.weight_drift && drift > 1 / settings_.weight_drift)) return false;
    --reweighings_left_;
    Vector w = values.w;
    w.tail(w.size() - at_.point().x.size()) /= drift;
    return note_start(at_.start_at(w, settings_.warm_push, values.smoothing, values.weight / drift));
  }

  // |Phi| has local minima that are no solutions, mostly against a bound. A heavily smoothed system has fewer.
  [[nodiscard]] bool may_restart() const {
    return settings_.restart && restarts_ < settings_.max_restarts &&
           max_norm(at_.values().residual) > settings_.rounding_level;
  }

  bool restart() {
    damping_.reset();
    const double smoothing = first_smoothing() * std::pow(settings_.restart_growth, ++restarts_);
    return note_start(at_.start_cold(at_.values().w, settings_.restart_push, smoothing));
  }

  /// Returns `started`. Merits from before a start do not compare with those after it.
  bool note_start(bool started) {
    if (!started) return false;
    lowest_merit_ = kInfinity;
    note_merit();
    return true;
  }

  void note_merit() {
    const double gain = may_restart() ? settings_.gain : settings_.last_gain;
    idle_steps_ = at_.merit() < (1 - gain) * lowest_merit_ ? 0 : idle_steps_ + 1;
    if (idle_steps_ == 0) lowest_merit_ = at_.merit();
  }

  /// Where a step without smoothing began.
  struct SharpTrial {
    Vector w;
    double smoothing;
    double merit;
  };

  AffineIterate& at_;
  const LmAffineSettings& settings_;
  AdaptiveDamping damping_;
  double lowest_merit_ = kInfinity;
  int idle_steps_ = 0;
  int restarts_ = 0;
  int reweighings_left_;
  double latest_merit_ = kInfinity;
  bool has_risen_ = false;                           ///< The merit, in the latest step.
  double next_trial_ = settings_.first_sharp_trial;  ///< The smoothing below which there may be one.
  std::optional<SharpTrial> before_trial_;
};

}  // namespace

std::unique_ptr<AffineRules> make_adaptive_rules(AffineIterate& at, const LmAffineSettings& settings,
                                                 bool is_gradient) {
  return std::make_unique<AdaptiveAffineRules>(at, settings, is_gradient);
}

}  // namespace keel
