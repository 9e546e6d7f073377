#include "methods/lm_projected.hpp"

#include <utility>

#include "globalization/backtracking.hpp"
#include "linalg/damped_least_squares.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kArmijo = 1e-3;  // gamma
constexpr double kStationary = 1e-9;
constexpr double kNearlyStationary = 1e-5;
constexpr double kPoorGain = 1e-2;
constexpr double kKick = 1e-2;

/// x can have millions of entries of which F sees a few. So the gradient and the unprojected step are kept compact, on
/// the Jacobian's occupied columns, and only three vectors have the full length.
class LmProjected final : public Method {
 public:
  LmProjected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings, Start start)
      : model_(task.model),
        shape_(task.model.shape()),
        set_(set),
        settings_(settings),
        damped_(shape_.jacobian, shape_.m, task.analyses),
        reference_(settings.memory),
        point_{std::move(start.point.x), Vector::Zero(shape_.m), {}},
        trial_(std::move(point_.x)),
        trial_residual_(shape_.m),
        trial_jacobian_(entry_count(shape_.jacobian)) {
    if (!std::isfinite(merit_of_trial()) || !differentiate_trial()) trial_jacobian_.setZero();
    move_to_trial();
  }

  Outcome step() override {
    ++steps_;
    length_ = 0;
    const bool suspicious = adaptive() && gain_ < kPoorGain;
    if (suspicious && stationarity() <= kStationary) return end_at_stationary_point();
    const double before = merit_;
    const bool moved = (suspicious && kind_ == "lm" && search_along_gradient()) || search_along_lm_step() ||
                       (settings_.line_search && search_along_gradient());
    gain_ = std::abs(1 - merit_ / before);
    idle_steps_ = gain_ <= 4 * kEpsilon ? idle_steps_ + 1 : 0;
    if (moved && idle_steps_ < 5) return Outcome::moved;
    return stationarity() <= kNearlyStationary ? end_at_stationary_point() : Outcome::stalled;
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    return {"lm-projected",
            kind_,
            {{"residual_norm", "|F|", residual_.norm()},
             {"damping", "mu", damping_},
             {"theta", "theta", theta()},
             {"step_norm", "|d|", step_norm_},
             {"step_length", "alpha", length_}}};
  }

 private:
  [[nodiscard]] bool adaptive() const { return settings_.rules == LmRules::adaptive; }
  [[nodiscard]] double theta() const {
    return settings_.theta / (settings_.theta_rule == ThetaRule::shrinking ? std::max(1, steps_) : 1);
  }

  // Steps 1 and 2.
  bool search_along_lm_step() {
    const double squared_size = adaptive() ? std::max(1.0, point_.x.squaredNorm()) : 1;
    damping_ = std::min(settings_.max_damping, (adaptive() ? caution_ : 1) * residual_.squaredNorm() / squared_size);
    if (!damped_.solve(adaptive() ? without_blocked_columns() : jacobian_, residual_, damping_, compact_step_))
      return false;
    const double allowed = theta() * theta() * compact_step_.squaredNorm();
    aim(compact_step_, [allowed](In) { return allowed; });
    if (!settings_.line_search) return search("lm", ArmijoRule::any_defined());

    const double slope = slope_along_direction();
    const double gradient_norm = gradient_.norm() / gradient_unit();
    const bool suitable = std::abs(slope) / gradient_unit() > settings_.eta1 * step_norm_ * step_norm_ &&
                          step_norm_ >= settings_.eta2 * gradient_norm && step_norm_ <= settings_.eta3 * gradient_norm;
    const double before = merit_;
    const double predicted = merit_ - linearized_merit();
    const bool moved = suitable && (slope < 0 || (!adaptive() && reverse_direction())) && search("lm", armijo_rule());
    if (adaptive()) adapt_caution(moved ? length_ : 0, (before - merit_) / predicted);
    return moved;
  }

  // Step 3: inequality (36).
  bool search_along_gradient() {
    const double theta_squared = theta() * theta();
    aim(-cauchy_length() * gradient_, [&](In z) { return theta_squared * (z - point_.x).squaredNorm(); });
    return slope_along_direction() < 0 && search("gradient", armijo_rule());
  }

  /// Sets the direction to the projection of x + step, less x.
  void aim(const Vector& compact_step, const Inexactness& allowed) {
    direction_ = point_.x;
    for (Index k = 0; k < compact_step.size(); ++k) direction_[damped_.columns()[k]] += compact_step[k];
    if (!direction_.allFinite()) direction_ = point_.x;
    set_.project(direction_, theta() > 0 ? allowed : nullptr);
    direction_ -= point_.x;
    step_norm_ = direction_.norm();
  }

  // An uphill direction is turned round, as in the paper, but must still end in the set.
  bool reverse_direction() {
    direction_ = point_.x - direction_;
    set_.project(direction_, nullptr);
    direction_ -= point_.x;
    return slope_along_direction() < 0;
  }

  // Step 4. Every trial point is in the set, as it lies between two that are.
  bool search(std::string_view kind, const ArmijoRule& rule) {
    const auto merit_at = [&](double length) {
      trial_ = point_.x + length * direction_;
      if (has_box()) set_.project(trial_, nullptr);  // Rounding must not cross a bound.
      return trial_ == point_.x ? kInfinity : merit_of_trial();
    };
    const std::optional<double> length = backtrack(rule, merit_at, [&] { return differentiate_trial(); });
    if (!length) return false;
    kind_ = kind;
    length_ = *length;
    move_to_trial();
    return true;
  }

  [[nodiscard]] ArmijoRule armijo_rule() const { return {reference_merit_, slope_along_direction(), kArmijo}; }

  // As a trust region would: more damping after a step that had to be cut or fell short, less after a good one.
  void adapt_caution(double length, double gain_ratio) {
    // The damping that would shorten this step noticeably.
    const double felt = std::abs(gradient_.dot(compact_step_)) / compact_step_.squaredNorm() / damping_ * caution_;
    if (length < 1) {
      caution_ = std::max(caution_ * 4, std::isfinite(felt) ? 0.1 * felt : 0);
    } else if (gain_ratio > 0.75) {
      caution_ /= 10;
    } else if (gain_ratio < 0.25) {
      caution_ *= 4;
    }
    caution_ = std::clamp(caution_, 1e-16, 1e30);
  }

  // In a box, a variable that the gradient presses against its bound would only spoil the step for the others.
  const Vector& without_blocked_columns() {
    if (!has_box()) return jacobian_;
    trial_jacobian_ = jacobian_;
    for (Count k = 0; k < jacobian_.size(); ++k) {
      const Index j = shape_.jacobian[k].column;
      const double slope = gradient_[damped_.compact_pattern()[k].column];
      if (point_.x[j] == (slope > 0 ? shape_.variables.lower[j] : shape_.variables.upper[j]) && slope != 0)
        trial_jacobian_[k] = 0;
    }
    return trial_jacobian_;
  }

  // A stationary point may be a saddle or a maximum of |F|, as where the Jacobian vanishes. Those repel, so the
  // iteration is nudged off it once, and the point counts only if that leads to nothing lower.
  Outcome end_at_stationary_point() {
    if (adaptive() && merit_ < (1 - 1e-6) * stationary_merit_) {
      stationary_merit_ = merit_;
      stationary_x_ = point_.x;
      Noise noise;
      trial_ = point_.x;
      for (const Index j : damped_.columns()) trial_[j] += kKick * std::max(1.0, std::abs(trial_[j])) * noise.next();
      set_.project(trial_, nullptr);
      if (jump_to_trial()) return Outcome::moved;
    } else if (merit_ > stationary_merit_) {
      trial_ = stationary_x_;
      jump_to_trial();
    }
    return Outcome::infeasible;
  }

  bool jump_to_trial() {
    if (!std::isfinite(merit_of_trial()) || !differentiate_trial()) return false;
    kind_ = "nudge";
    gain_ = 1;
    idle_steps_ = 0;
    reference_.clear();
    move_to_trial();
    return true;
  }

  /// The cosine between F and the change in F that the projected gradient can bring about; zero at a stationary point.
  double stationarity() {
    if (max_norm(gradient_) == 0) return 0;
    const double unit = jacobian_.squaredNorm();
    aim(-gradient_ / unit, [&](In z) { return 0.25 * (z - point_.x).squaredNorm(); });
    // With a Jacobian that vanishes at the minimizer the cosine stays large, but the gradient no longer counts.
    const double flatness = gradient_.norm() * std::max(1.0, point_.x.norm()) / residual_.squaredNorm();
    return std::min(step_norm_ * std::sqrt(unit) / residual_.norm(), flatness);
  }

  [[nodiscard]] bool has_box() const { return !shape_.variables.is_absent(); }
  [[nodiscard]] double gradient_unit() const { return adaptive() ? 1 / cauchy_length() : 1; }

  /// The length at which the linearized |F| is least along the gradient. The paper takes 1.
  [[nodiscard]] double cauchy_length() const {
    if (!adaptive()) return 1;
    Vector change = Vector::Zero(shape_.m);
    add_product(damped_.compact_pattern(), jacobian_, gradient_, change);
    return change.squaredNorm() > 0 ? gradient_.squaredNorm() / change.squaredNorm() : 1;
  }

  [[nodiscard]] double linearized_merit() const {
    Vector linearized = residual_;
    add_product(shape_.jacobian, jacobian_, direction_, linearized);
    return linearized.squaredNorm() / 2;
  }

  [[nodiscard]] double slope_along_direction() const {
    double slope = 0;
    for (Index k = 0; k < gradient_.size(); ++k) slope += gradient_[k] * direction_[damped_.columns()[k]];
    return slope;
  }

  double merit_of_trial() {
    if (!model_.constraints(trial_, trial_residual_)) return kInfinity;
    trial_residual_ -= shape_.rows.lower;
    return trial_residual_.squaredNorm() / 2;
  }

  bool differentiate_trial() { return model_.jacobian(trial_, trial_jacobian_); }

  void move_to_trial() {
    point_.x.swap(trial_);
    residual_ = trial_residual_;
    jacobian_ = trial_jacobian_;
    merit_ = residual_.squaredNorm() / 2;
    reference_merit_ = reference_.advance(merit_);
    gradient_.setZero(index_count(damped_.columns()));
    add_transposed_product(damped_.compact_pattern(), jacobian_, residual_, gradient_);
  }

  Model& model_;
  const Shape& shape_;
  ConvexSet& set_;
  LmProjectedSettings settings_;
  DampedLeastSquares damped_;
  NonmonotoneReference reference_;

  Point point_;
  Vector residual_;
  Vector jacobian_;
  Vector gradient_;  ///< Of the merit |F|^2 / 2.
  double merit_ = 0;
  double reference_merit_ = 0;

  Vector compact_step_;
  Vector direction_;
  Vector trial_;
  Vector trial_residual_;
  Vector trial_jacobian_;

  double caution_ = 1e-6;  ///< The damping over |F|^2 / |x|^2.
  double damping_ = 0;
  double step_norm_ = 0;
  double length_ = 0;
  double gain_ = 1;  ///< The latest step's relative change in the merit.
  std::string_view kind_ = "start";
  int steps_ = 0;
  int idle_steps_ = 0;
  double stationary_merit_ = kInfinity;
  Vector stationary_x_;
};

}  // namespace

std::unique_ptr<Method> make_lm_projected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings,
                                          Start start) {
  return std::make_unique<LmProjected>(task, set, settings, std::move(start));
}

}  // namespace keel
