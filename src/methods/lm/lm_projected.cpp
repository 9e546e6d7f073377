#include "methods/lm/lm_projected.hpp"

#include <utility>

#include "globalization/backtracking.hpp"
#include "linalg/damped_least_squares.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kArmijo = 1e-3;  // gamma

// The rest belong to the adaptive rules and to the endings.
constexpr double kStationary = 1e-8;
constexpr double kNearlyStationary = 1e-5;  // Enough once |F| no longer changes.
constexpr double kStrictFlatness = 1e6;     // While |F| still changes, a flat direction may yet lead far.
constexpr double kPoorGain = 1e-2;
constexpr double kNoGain = 1e-14;
constexpr int kMaxIdleSteps = 3;
constexpr double kNudge = 1e-2;
constexpr double kLowerPoint = 1e-6;  // The relative fall in the merit that tells two stationary points apart.

// Ratios of the actual decrease to the predicted one.
constexpr double kGoodRatio = 0.75;
constexpr double kPoorRatio = 0.25;

constexpr double kFirstCaution = 1e-6;
constexpr double kMinCaution = 1e-30;
constexpr double kMaxCaution = 1e30;
constexpr double kCautionRise = 4;
constexpr double kCautionFall = 10;
constexpr double kLeastCautionFall = 2;  // After a setback, which a fast fall would only repeat.
constexpr double kFeltShare = 0.1;

constexpr int kMaxCorrections = 4;
constexpr int kMaxPinnings = 3;
constexpr double kMaxStretch = 1e3;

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
    // After a poor gain the point may be stationary, or the set may be turning the LM steps aside.
    const bool suspicious = adaptive() && gain_ < kPoorGain;
    if (suspicious && (is_back_from_nudge() || stationarity(kStrictFlatness) <= kStationary))
      return end_at_stationary_point();
    if (suspicious) reference_merit_ = merit_;  // Near a least residual, going uphill only makes it oscillate.
    const double before = merit_;
    const bool moved = (suspicious && cut_by_set_ && kind_ == "lm" && search_along_gradient()) ||
                       search_along_lm_step() || (settings_.line_search && search_along_gradient());
    if (!moved) length_ = 0;
    gain_ = std::abs(1 - merit_ / before);
    idle_steps_ = gain_ <= kNoGain ? idle_steps_ + 1 : 0;
    if (moved && idle_steps_ < kMaxIdleSteps) return Outcome::moved;
    const bool stationary = merit_ >= stationary_merit_ || stationarity(1) <= kNearlyStationary;
    return stationary ? end_at_stationary_point() : Outcome::stalled;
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
    const Vector previous_step = compact_step_;
    if (!find_lm_step()) return false;
    const double stretch = spectral_stretch(previous_step);
    const double allowed = theta() * theta() * compact_step_.squaredNorm();
    aim(stretch * compact_step_, [allowed](In) { return allowed; });
    const double rounding = kEpsilon * (compact(point_.x).norm() + compact_step_.norm());
    cut_by_set_ = (compact(direction_) - stretch * compact_step_).norm() > 4 * rounding;
    met_set_ = met_set_ || (cut_by_set_ && !has_box());
    if (!settings_.line_search) return search("lm", ArmijoRule::any_defined());

    const double slope = slope_along_direction();
    const double gradient_norm = gradient_.norm() / gradient_unit();
    const bool suitable = std::abs(slope) / gradient_unit() > settings_.eta1 * step_norm_ * step_norm_ &&
                          step_norm_ >= settings_.eta2 * gradient_norm && step_norm_ <= settings_.eta3 * gradient_norm;
    const double before = merit_;
    const double predicted = merit_ - linearized(compact(direction_)).squaredNorm() / 2;
    const bool descends = suitable && (slope < 0 || (!adaptive() && reverse_direction()));
    const bool moved = descends && ((adaptive() && follow_curvature(predicted)) || search("lm", armijo_rule()));
    may_stretch_ = adaptive() && moved && met_set_ && cut_by_set_;
    if (adaptive() && stretch == 1) adapt_caution(moved ? length_ : 0, (before - merit_) / predicted);
    return moved;
  }

  // Equation (34). The adaptive rules measure each unknown's step against its size, and mind a box's bounds.
  bool find_lm_step() {
    choose_sizes();
    damping_ = std::min(settings_.max_damping, (adaptive() ? caution_ : 1) * residual_.squaredNorm());
    Vector pinned = Vector::Zero(gradient_.size());  // The steps of the unknowns whose size is zero.
    for (int pass = 0;; ++pass) {
      for (Count k = 0; k < jacobian_.size(); ++k)
        trial_jacobian_[k] = jacobian_[k] * sizes_[damped_.compact_pattern()[k].column];
      if (!damped_.solve(trial_jacobian_, linearized(pinned), damping_, compact_step_)) return false;
      const double squared_length = compact_step_.squaredNorm();
      compact_step_ = compact_step_.cwiseProduct(sizes_) + pinned;
      felt_caution_ = std::abs(gradient_.dot(compact_step_ - pinned)) / squared_length / residual_.squaredNorm();
      if (!adaptive() || !has_box() || pass == kMaxPinnings) return true;

      // Where clipping would cost most of the decrease, the clipped unknowns are pinned and the others try again.
      const Vector clipped = clip(compact_step_);
      if (linearized(clipped).squaredNorm() <= merit_ + linearized(compact_step_).squaredNorm() / 2) return true;
      if (clipped == compact_step_) return true;
      pinned = (clipped.array() != compact_step_.array()).select(clipped, pinned);
      sizes_ = (clipped.array() != compact_step_.array()).select(0, sizes_);
    }
  }

  // Where a set takes back most of each step, the iteration crawls as alternating projections do. The length of
  // Barzilai and Borwein, with the LM step for the gradient, makes up for that. direction_ is still the previous
  // step's.
  [[nodiscard]] double spectral_stretch(const Vector& previous_step) const {
    if (!may_stretch_ || kind_ != "lm") return 1;
    const double curvature = compact(direction_).dot(previous_step - compact_step_);
    return curvature > 0 ? std::clamp(length_ * step_norm_ * step_norm_ / curvature, 1.0, kMaxStretch) : 1;
  }

  // Only a box's projection is the same in every scaling, so a step that another set cuts is left unscaled.
  // An unknown that the gradient presses against its bound would only spoil the step for the others.
  void choose_sizes() {
    sizes_.setOnes(gradient_.size());
    if (!adaptive()) return;
    sizes_ = compact(point_.x).cwiseAbs().cwiseMax(1);
    if (met_set_) sizes_.setConstant(max_norm(sizes_));
    if (has_box()) sizes_ = (clip(-gradient_).array() == 0 && gradient_.array() != 0).select(0, sizes_);
  }

  // In a curved valley a long step climbs the wall. Chord steps with the factors at hand bring it back to the floor,
  // as a second-order correction does. True if that has led to a good point.
  bool follow_curvature(double predicted) {
    if (met_set_) return false;
    Vector step = compact(direction_);
    const Vector expected = linearized(step);
    const double length = (sizes_.array() > 0).select(step.cwiseQuotient(sizes_), 0).matrix().norm();
    Vector correction;
    double merit = merit_along_direction(1);
    for (int count = 0; count < kMaxCorrections && std::isfinite(merit); ++count) {
      if (merit_ - merit >= kGoodRatio * predicted) break;
      if (!damped_.solve_again(trial_residual_ - expected, correction) || correction.norm() > length) break;
      step += correction.cwiseProduct(sizes_);
      trial_ = point_.x;
      trial_(damped_.columns()) += step;
      set_.project(trial_, nullptr);
      const double corrected = merit_of_trial();
      if (corrected >= merit) return false;
      merit = corrected;
    }
    if (merit >= merit_ || !armijo_rule().accepts(1, merit) || !differentiate_trial()) return false;
    kind_ = "lm";
    length_ = 1;
    move_to_trial();
    return true;
  }

  // Step 3: inequality (36).
  bool search_along_gradient() {
    const double theta_squared = theta() * theta();
    aim(-cauchy_length() * gradient_, [&](In z) { return theta_squared * (z - point_.x).squaredNorm(); });
    return slope_along_direction() < 0 && search("gradient", armijo_rule());
  }

  /// Sets the direction to the projection of x + step, less x.
  void aim(const Vector& compact_step, const Inexactness& allowed) {
    may_stretch_ = false;
    direction_ = point_.x;
    direction_(damped_.columns()) += compact_step;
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
    const auto merit_at = [&](double length) { return merit_along_direction(length); };
    const std::optional<double> length = backtrack(rule, merit_at, [&] { return differentiate_trial(); });
    if (!length) return false;
    kind_ = kind;
    length_ = *length;
    move_to_trial();
    return true;
  }

  double merit_along_direction(double length) {
    trial_ = point_.x + length * direction_;
    if (has_box()) set_.project(trial_, nullptr);  // Rounding must not cross a bound.
    return trial_ == point_.x ? kInfinity : merit_of_trial();
  }

  [[nodiscard]] ArmijoRule armijo_rule() const { return {reference_merit_, slope_along_direction(), kArmijo}; }

  // As a trust region would: more damping after a step that had to be cut or fell short, less after a good one.
  void adapt_caution(double length, double ratio) {
    if (length < 1) {
      caution_ = std::max(caution_ * kCautionRise, std::isfinite(felt_caution_) ? kFeltShare * felt_caution_ : 0);
    } else if (ratio > kGoodRatio) {
      caution_ /= caution_fall_;
    } else if (ratio < kPoorRatio) {
      caution_ *= kCautionRise;
    }
    caution_fall_ = length < 1 || ratio < kPoorRatio ? kLeastCautionFall : std::min(kCautionFall, 2 * caution_fall_);
    caution_ = std::clamp(caution_, kMinCaution, kMaxCaution);
  }

  // A stationary point may be a saddle or a maximum of |F|, as where the Jacobian vanishes. Those repel, so the
  // iteration is nudged off it once, and the point counts only if that leads to nothing lower.
  Outcome end_at_stationary_point() {
    if (adaptive() && merit_ < (1 - kLowerPoint) * stationary_merit_) {
      stationary_merit_ = merit_;
      stationary_x_ = point_.x;
      Noise noise;
      trial_ = point_.x;
      for (const Index j : damped_.columns()) {
        const double nudge = kNudge * std::max(1.0, std::abs(trial_[j])) * noise.next();
        const bool blocked = has_box() && trial_[j] == (nudge < 0 ? shape_.variables.lower : shape_.variables.upper)[j];
        trial_[j] += blocked ? -nudge : nudge;
      }
      set_.project(trial_, nullptr);
      if (jump_to_trial()) return Outcome::moved;
    } else if (merit_ > stationary_merit_) {
      trial_ = stationary_x_;
      jump_to_trial();
    }
    return Outcome::infeasible;
  }

  [[nodiscard]] bool is_back_from_nudge() const {
    return gain_ < kLowerPoint && std::abs(merit_ - stationary_merit_) < kLowerPoint * merit_;
  }

  bool jump_to_trial() {
    if (!std::isfinite(merit_of_trial()) || !differentiate_trial()) return false;
    kind_ = "nudge";
    length_ = 0;
    gain_ = 1;
    idle_steps_ = 0;
    reference_.clear();
    move_to_trial();
    return true;
  }

  /// The cosine between F and the change in F that the projected gradient can bring about; zero at a stationary point.
  double stationarity(double flatness_weight) {
    if (max_norm(gradient_) == 0) return 0;
    // With a Jacobian that vanishes at the minimizer the cosine stays large, but the gradient no longer counts.
    const Vector flatness =
        flatness_weight * gradient_.cwiseAbs().cwiseProduct(compact(point_.x).cwiseAbs().cwiseMax(1)) / (2 * merit_);
    if (met_set_) {
      const double unit = jacobian_.squaredNorm();
      aim(-gradient_ / unit, [&](In z) { return (z - point_.x).squaredNorm() / 4; });
      return std::min(step_norm_ * std::sqrt(unit) / residual_.norm(), flatness.norm());
    }
    // Column by column, so that a steep unknown does not hide a flat one.
    Vector squares = Vector::Constant(gradient_.size(), std::numeric_limits<double>::min());
    for (Count k = 0; k < jacobian_.size(); ++k)
      squares[damped_.compact_pattern()[k].column] += jacobian_[k] * jacobian_[k];
    const Vector changes = clip(-gradient_.cwiseQuotient(squares)).cwiseAbs().cwiseProduct(squares.cwiseSqrt());
    return max_norm((changes / residual_.norm()).cwiseMin(flatness));
  }

  [[nodiscard]] Vector compact(const Vector& full) const { return full(damped_.columns()); }

  /// The compact step, with each entry stopped at the box.
  [[nodiscard]] Vector clip(const Vector& step) const {
    if (!has_box()) return step;
    const Vector x = compact(point_.x);
    return step.cwiseMax(compact(shape_.variables.lower) - x).cwiseMin(compact(shape_.variables.upper) - x);
  }

  [[nodiscard]] bool has_box() const { return !shape_.variables.is_absent(); }
  [[nodiscard]] double gradient_unit() const { return adaptive() ? 1 / cauchy_length() : 1; }

  /// The length at which the linearized |F| is least along the gradient. The paper takes 1.
  [[nodiscard]] double cauchy_length() const {
    if (!adaptive()) return 1;
    Vector change = Vector::Zero(shape_.m);
    add_product(damped_.compact_pattern(), jacobian_, gradient_, change);
    return max_norm(change) > 0 ? std::pow(gradient_.stableNorm() / change.stableNorm(), 2) : 1;
  }

  [[nodiscard]] Vector linearized(const Vector& compact_step) const {
    Vector values = residual_;
    add_product(damped_.compact_pattern(), jacobian_, compact_step, values);
    return values;
  }

  [[nodiscard]] double slope_along_direction() const { return gradient_.dot(compact(direction_)); }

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

  Vector sizes_;                    ///< What each unknown's step is measured against; zero holds it.
  double caution_ = kFirstCaution;  ///< The damping over |F|^2.
  double caution_fall_ = kCautionFall;
  double felt_caution_ = 0;   ///< The caution that would have shortened the latest step noticeably.
  bool cut_by_set_ = false;   ///< Whether the projection spoiled the latest step.
  bool met_set_ = false;      ///< Whether it ever has, for a set that is no box.
  bool may_stretch_ = false;  ///< Whether direction_ is an LM step that such a set cut, and was taken.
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
