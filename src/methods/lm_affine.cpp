#include "methods/lm_affine.hpp"

#include "globalization/backtracking.hpp"
#include "linalg/damped_least_squares.hpp"
#include "model/fischer_burmeister.hpp"

namespace keel {
namespace {

// The parameters of the paper's section 4.
constexpr double kArmijo = 0.25;    // beta
constexpr double kStepBack = 0.95;  // theta_l

constexpr double kColdPush = 1e-2;
constexpr double kWarmPush = 1e-12;
constexpr int kMaxRetries = 8;
constexpr int kMaxIdleSteps = 30;

class LmAffine final : public Method {
 public:
  LmAffine(const Task& task, const LmAffineSettings& settings, const Start& start)
      : settings_(settings),
        system_(task.model),
        damped_(system_.pattern(), index_count(system_.bounds().lower), task.analyses),
        reference_(settings.memory),
        point_(start.point) {
    Vector w = system_.unknowns_of(start.point);
    if (!start.warm) w.tail(w.size() - system_.first_side()).setConstant(1);
    for (double push = start.warm ? kWarmPush : kColdPush; push > 1e-16 && !started_; push /= 100) {
      trial_.w = system_.bounds().push_inside(w, push);
      started_ = system_.evaluate(trial_) && system_.differentiate(trial_);
    }
    if (started_) move_to_trial();
  }

  Outcome step() override {
    if (!started_) return Outcome::stalled;
    const Vector scaling = affine_scaling();
    const double scaled_gradient = scaling.cwiseProduct(gradient_).norm();
    for (int attempt = 0; attempt < (adaptive() ? kMaxRetries : 1) && scaled_gradient > 0; ++attempt) {
      damping_ = adaptive() ? caution_ * std::min(scaled_gradient, at_.residual.squaredNorm()) : scaled_gradient;
      const bool moved = solve_scaled_system(scaling) && search();
      caution_ = std::clamp(!moved ? caution_ * 1e3 : length_ < 1 ? caution_ * 10 : caution_ / 10, 1e-12, 1e12);
      if (moved) return idle_steps_ < kMaxIdleSteps ? Outcome::moved : Outcome::stalled;
    }
    return Outcome::stalled;
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    return {"lm-affine",
            kind_,
            {{"residual_norm", "|Phi|", at_.residual.norm()},
             {"damping", "mu", damping_},
             {"step_norm", "|d|", direction_.norm()},
             {"step_length", "alpha", length_}}};
  }

 private:
  [[nodiscard]] bool adaptive() const { return settings_.rules == LmRules::adaptive; }

  // The inverse of D in (1.2), completed as by Coleman and Li: the root of the distance to the bound that the gradient
  // drives toward, or 1 if there is none.
  [[nodiscard]] Vector affine_scaling() const {
    const Intervals& bounds = system_.bounds();
    Vector scaling(at_.w.size());
    for (Index k = 0; k < scaling.size(); ++k) {
      const double distance = gradient_[k] >= 0 ? at_.w[k] - bounds.lower[k] : bounds.upper[k] - at_.w[k];
      scaling[k] = std::isfinite(distance) ? std::sqrt(adaptive() ? std::clamp(distance, 1e-4, 1.0) : distance) : 1;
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
    const ArmijoRule rule{reference_merit_, gradient_.dot(direction_), adaptive() ? 1e-4 : kArmijo,
                          adaptive() ? 1e-3 : 1e-16};
    const std::optional<double> length = backtrack(rule, merit_at, [&] { return system_.differentiate(trial_); });
    length_ = length.value_or(0);
    if (!length) return false;
    kind_ = "lm";
    move_to_trial();
    return true;
  }

  void move_to_trial() {
    std::swap(at_, trial_);
    const double merit = at_.residual.squaredNorm() / 2;
    reference_merit_ = reference_.advance(merit);
    idle_steps_ = merit < (1 - 1e-6) * lowest_merit_ ? 0 : idle_steps_ + 1;
    lowest_merit_ = std::min(lowest_merit_, merit);
    gradient_.setZero(at_.w.size());
    add_transposed_product(system_.pattern(), at_.derivative, at_.residual, gradient_);
    point_.x = at_.w.head(point_.x.size());
    point_.y = at_.y;
  }

  LmAffineSettings settings_;
  FischerBurmeisterSystem system_;
  DampedLeastSquares damped_;
  NonmonotoneReference reference_;
  FischerBurmeisterSystem::Iterate at_;
  FischerBurmeisterSystem::Iterate trial_;
  Point point_;
  Vector gradient_;  ///< Of the merit |Phi|^2 / 2.
  Vector direction_;
  double reference_merit_ = 0;
  double lowest_merit_ = kInfinity;
  double caution_ = 1e-3;
  double damping_ = 0;
  double length_ = 0;
  std::string_view kind_ = "start";
  int idle_steps_ = 0;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Method> make_lm_affine(const Task& task, const LmAffineSettings& settings, const Start& start) {
  return std::make_unique<LmAffine>(task, settings, start);
}

}  // namespace keel
