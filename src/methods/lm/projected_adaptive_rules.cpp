// Our rules for G-LMM-IP. Their iterates do not depend on the units of F.
#include "methods/lm/least_residual.hpp"
#include "methods/lm/projected_rules.hpp"
#include "methods/lm/sized_step.hpp"

namespace keel {
namespace {

class AdaptiveProjectedRules final : public ProjectedRules, ProjectedParts {
  using Move = ProjectedSearch::Move;

 public:
  explicit AdaptiveProjectedRules(const ProjectedParts& parts)
      : ProjectedParts(parts), lm_(parts), damping_(settings.damping), nudging_(at, search, settings) {}

  std::optional<Outcome> before_step() override {
    merit_before_ = at.merit();
    tests_damping_ = false;
    slope_before_.reset();
    if (!gained_poorly()) return std::nullopt;
    if (nudging_.has_returned(gain_) || stationarity(at, search, settings.strict_flatness) <= settings.stationary)
      return end_at_stationary_point();
    search.be_monotone();  // Near a least residual, going uphill only makes it oscillate.
    return std::nullopt;
  }

  [[nodiscard]] bool tries_gradient_first() const override {
    return gained_poorly() && search.was_cut() && search.latest_move() == Move::lm;
  }

  [[nodiscard]] double damping_factor() const override { return settings.adapt_damping ? damping_.factor() : 1; }

  bool aim_at_lm_step(double damping) override {
    const Vector previous_step = lm_.step();
    if (!solve_within_limit(damping)) return false;
    const double stretch = spectral_stretch(previous_step);
    search.aim_at_lm_step(lm_.step(), stretch);
    predicted_ = at.merit() - at.linearized(search.compact_direction()).squaredNorm() / 2;
    const bool is_hidden = std::abs(predicted_) < at.merit_error();
    tests_damping_ = settings.line_search && stretch == 1 && !is_hidden;
    if (is_hidden && !search.has_met_set()) slope_before_ = stationarity(at, search, 1);
    return true;
  }

  [[nodiscard]] double gradient_length() const override { return settings.cauchy_steps ? at.cauchy_length() : 1; }
  bool make_descending() override { return search.slope() < 0; }

  bool search_along(Move move) override {
    return (move == Move::lm && lm_.follow_curvature(predicted_)) ||
           search.backtrack_and_move(move, search.armijo_rule());
  }
  [[nodiscard]] bool falls_back_on_gradient() const override { return true; }

  Outcome after_step(bool moved) override {
    if (tests_damping_) adapt_damping(moved && search.latest_move() == Move::lm && search.length() == 1);
    // The errors of differences push a step along any direction that the data leave open, and only damping holds it.
    if (slope_before_ && stationarity(at, search, 1) >= *slope_before_) damping_.raise();
    gain_ = std::abs(1 - at.merit() / merit_before_);
    // The merit is flat near its least value, so noise hides a slope of about its own root.
    const double noise = at.merit() > 0 ? at.merit_error() / at.merit() : 0;
    const double hidden_slope = std::clamp(std::sqrt(noise), settings.nearly_stationary, settings.most_hidden_slope);
    idle_steps_ = gain_ <= std::max(settings.no_gain, noise) ? idle_steps_ + 1 : 0;
    if (moved && idle_steps_ < settings.max_idle_steps) return Outcome::moved;
    const bool is_stationary = nudging_.has_found_nothing_lower() || stationarity(at, search, 1) <= hidden_slope;
    return is_stationary ? end_at_stationary_point() : Outcome::stalled;
  }

 private:
  [[nodiscard]] bool gained_poorly() const { return settings.review_poor_gains && gain_ < settings.poor_gain; }

  bool solve_within_limit(double damping) {
    const double squares = 2 * at.merit();
    for (was_limited_ = false; lm_.solve(damping); was_limited_ = true) {
      if (lm_.longest_entry() <= step_limit_) {
        if (was_limited_) damping_.raise(damping / squares / settings.damping.rise);
        return true;
      }
      damping = std::max(
          {settings.damping.rise * damping, lm_.halving_factor() * squares, std::numeric_limits<double>::min()});
    }
    return false;
  }

  // Where a set takes back most of each step, the iteration crawls as alternating projections do. The length of
  // Barzilai and Borwein, with the Levenberg-Marquardt step for the gradient, makes up for that.
  [[nodiscard]] double spectral_stretch(const Vector& previous_step) const {
    const bool took_cut_step = search.has_followed_direction() && search.latest_move() == Move::lm && search.was_cut();
    if (!settings.stretch_cut_steps || !settings.line_search || !took_cut_step || !search.has_met_set()) return 1;
    const double curvature = search.compact_direction().dot(previous_step - lm_.step());
    const double spectral = search.length() * search.direction_norm() * search.direction_norm() / curvature;
    return curvature > 0 ? std::clamp(spectral, 1.0, settings.max_stretch) : 1;
  }

  void adapt_damping(bool took_full_step) {
    const double ratio = (merit_before_ - at.merit()) / predicted_;
    if (!took_full_step) {
      damping_.raise(std::isfinite(lm_.halving_factor()) ? settings.halving_share * lm_.halving_factor() : 0);
    } else if (ratio > settings.good_ratio) {
      damping_.lower_gradually();
      if (was_limited_) step_limit_ *= settings.step_limit_growth;
    } else if (ratio < settings.poor_ratio) {
      damping_.raise();
    } else {
      damping_.keep();
    }
  }

  Outcome end_at_stationary_point() {
    gain_ = 1;
    idle_steps_ = 0;
    return nudging_.leave_or_end();
  }

  SizedStep lm_;
  AdaptiveDamping damping_;
  Nudging nudging_;
  double merit_before_ = 0;     ///< At the start of this iteration.
  double predicted_ = 0;        ///< The decrease of the linearized merit along the Levenberg-Marquardt direction.
  bool tests_damping_ = false;  ///< Whether the fate of that direction says anything about the damping.
  std::optional<double> slope_before_;  ///< The stationarity, where the merit's error hides what the step may gain.
  double gain_ = 1;                     ///< The latest step's relative change in the merit.
  int idle_steps_ = 0;
  double step_limit_ = settings.first_step_limit;
  bool was_limited_ = false;
};

}  // namespace

std::unique_ptr<ProjectedRules> make_adaptive_rules(const ProjectedParts& parts) {
  return std::make_unique<AdaptiveProjectedRules>(parts);
}

}  // namespace keel
