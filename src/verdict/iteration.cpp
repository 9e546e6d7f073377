#include "verdict/iteration.hpp"
#include "model/sizes.hpp"

namespace keel {
namespace {

using Reading = Conditions::Reading;

constexpr double kFastRatio = 0.2;   // Of two corrections. A larger one shows a singular solution,
constexpr double kSlowRatio = 0.95;  // and this one a root of multiplicity 20. Beyond it they do not shrink.
constexpr double kSliver = 1e-6;     // Of a step.

double largest_ratio(const Vector& values, const Vector& sizes) {
  return max_norm((sizes.array() > 0).select(values.cwiseQuotient(sizes), 0).matrix());
}

}  // namespace

bool Iteration::begin() {
  std::optional<Reading> at = conditions_.linearize(conditions_.first_w());
  if (!at) return false;
  at_ = std::move(*at);
  return correct();
}

bool Iteration::sharpen() {
  if (!conditions_.has_variable_below_floor(at_.w)) return false;
  conditions_.lower_floors();
  std::optional<Reading> at = conditions_.read(at_.w);
  if (!at) return false;
  at_ = std::move(*at);
  previous_.resize(0);
  if (conditions_.problem().is_large) factorizations_ = conditions_.problem().effort;  // Only the old factors.
  return correct();
}

// Factors that are nearly right serve, since the correction is refined against K itself.
bool Iteration::correct() {
  is_steady_ = factorizations_ > 0 && corrector_.is_current();
  if (is_steady_) correction_ = corrector_.correct(at_);
  if (is_steady_ && (correction_.is_complete || !conditions_.has_multipliers())) return true;
  correction_.is_complete = false;
  if (factorizations_++ >= conditions_.problem().effort || !corrector_.factor(at_)) return false;
  correction_ = corrector_.correct(at_);
  return true;
}

bool Iteration::settle_active_set() {
  while (conditions_.revise_held(at_, correction_.to_take())) {
    previous_.resize(0);
    has_fading_push_ = !conditions_.step_to_bounds(at_.w).isZero(0);  // Until a step shows otherwise.
    conditions_.measure(at_);
    if (!correct()) return false;
  }
  return true;
}

bool Iteration::step() {
  std::optional<Reading> there = read_at_zeros();
  if (!there) there = read_at_limit();
  const bool has_leapt = there.has_value();
  if (!has_leapt) there = read_after(correction_.to_take());
  if (!there || there->w == at_.w || !(has_leapt || gains(*there))) return false;
  there = conditions_.linearize(there->w);
  if (!there) return false;

  const Vector short_of_bounds = conditions_.step_to_bounds(there->w);
  has_fading_push_ = false;
  for (Index j = 0; j < conditions_.first_row(); ++j) {
    const double before = conditions_.push(at_.residual, j);
    if (short_of_bounds[j] != 0 && conditions_.push(there->residual, j) < kSlowRatio * before) has_fading_push_ = true;
  }
  previous_ = has_leapt || correction_.cautious.size() > 0 ? Vector() : correction_.step;
  at_ = std::move(*there);
  correct();
  return true;
}

// The test is of the next correction (Deuflhard, 2004), or of the residuals. A step toward a bound always counts.
bool Iteration::gains(const Reading& there) {
  if (is_higher(there)) return false;
  if (backward_error(there.residual) < backward_error(at_.residual) / 2) return true;
  if (!conditions_.step_to_bounds(at_.w).isZero(0)) return true;
  if (holds_within(0)) return false;
  if (backward_error(there.residual) <= 1) return true;
  if (length(corrector_.solve(conditions_.of_equations(there.residual))) < length(correction_.step)) return true;
  // A short step along a curved valley must first leave its floor.
  return correction_.is_complete && length(correction_.step) < kSmall && uphill_steps_++ == 0;
}

// A value that the step cancels is put at zero, since it would shrink for ever. A function may be undefined there or on
// a bound, and then the step stops just short.
std::optional<Reading> Iteration::read_after(Vector step) {
  const auto is_cancelled = (at_.w + step).array().abs() <= kSliver * step.array().abs();
  const Vector target = conditions_.moved(at_.w, is_cancelled.select(-at_.w, step));
  std::optional<Reading> there = conditions_.read(target);
  if (there &&
      !((is_cancelled && at_.w.array() != 0).head(conditions_.user_variables()).any() && leaves_constant(*there)))
    return there;
  const Intervals& bounds = conditions_.bounds();
  for (Index j = 0; j < conditions_.shape().n; ++j) {
    if (there ? target[j] == 0 && !conditions_.is_held(j)
              : target[j] == 0 || target[j] == bounds.lower[j] || target[j] == bounds.upper[j])
      step[j] = (1 - kSliver) * (target[j] - at_.w[j]);
  }
  return conditions_.read(conditions_.moved(at_.w, step));
}

// Newton's method heads for a maximum or a plateau as readily as for a minimum.
bool Iteration::is_higher(const Reading& there) const {
  if (!conditions_.minimizes()) return false;
  const Index m = conditions_.shape().m;
  const Vector multipliers = at_.w.tail(m).cwiseAbs() + there.w.tail(m).cwiseAbs();
  const double of_rows =
      multipliers.dot(at_.residual.tail(m).cwiseAbs() + there.residual.tail(m).cwiseAbs() + at_.negligible().tail(m));
  const Index n = conditions_.shape().n;
  const double of_slopes = (at_.residual.head(n).cwiseAbs() + at_.negligible().head(n))
                               .dot((there.w - at_.w).head(n).cwiseAbs().cwiseMin(kSliver * at_.sizes.head(n)));
  return there.objective - at_.objective > 2 * (of_rows + of_slopes + at_.objective_noise) +
                                               conditions_.problem().tolerance * std::abs(at_.objective) &&
         length(there.w - at_.w) > kSmall;
}

// x y = 0 holds at zero, but x y = 1e-30 is left there with nothing but its constant.
bool Iteration::leaves_constant(const Reading& there) const {
  const auto residual = conditions_.of_equations(there.residual).array().abs().eval();
  const Index m = conditions_.shape().m;
  return (residual > kNoiseMargin * there.noise.array() && 3 * residual > there.own_terms.array()).tail(m).any();
}

// Variables that every step shrinks by a good share may be heading for a singular solution at zero.
std::optional<Reading> Iteration::read_at_zeros() {
  if (previous_.size() == 0) return std::nullopt;
  const Index n = conditions_.user_variables();
  const Eigen::ArrayXd x = at_.w.head(n);
  const Eigen::ArrayXd start = conditions_.problem().start.array().abs();
  const auto is_vanishing =
      correction_.step.head(n).array().abs() > kSmall * x.abs() && (x.abs() < kSmall * start || start == 0) && x != 0;
  if (!is_vanishing.any()) return std::nullopt;
  Vector step = correction_.step;
  step.head(n) = is_vanishing.select(-x, step.head(n));
  // A fit's residuals, which are also their own multipliers, vanish with them.
  const Index residuals = conditions_.problem().residuals;
  for (const Index end : {conditions_.shape().n, conditions_.unknowns()}) {
    const auto values = at_.w.segment(end - residuals, residuals).array();
    auto moves = step.segment(end - residuals, residuals).array();
    moves = (moves.abs() > kSmall * values.abs()).select(-values, moves);
  }
  std::optional<Reading> there = conditions_.read(conditions_.moved(at_.w, step));
  return there && !leaves_constant(*there) && backward_error(there->residual) < kSliver * backward_error(at_.residual)
             ? there
             : std::nullopt;
}

// Toward a singular solution the corrections shrink by a steady ratio r, and so add up to d / (1 - r).
std::optional<Reading> Iteration::read_at_limit() {
  if (previous_.size() == 0) return std::nullopt;
  const Eigen::ArrayXd ratios = correction_.step.cwiseQuotient(previous_);
  const auto is_slow = ratios > kFastRatio && ratios < kSlowRatio;
  if (!is_slow.head(conditions_.user_variables()).any()) return std::nullopt;
  std::optional<Reading> there = read_after(is_slow.select(correction_.step.array() / (1 - ratios), correction_.step));
  return there && backward_error(there->residual) < kFastRatio * backward_error(at_.residual) ? there : std::nullopt;
}

// Where K is steady the conditions are linear, and corrections that do not shrink are errors of the functions.
Vector Iteration::distances() const {
  const Eigen::ArrayXd lengths = correction_.step.cwiseAbs();
  if (!correction_.is_complete) return Vector::Constant(lengths.size(), kInfinity);
  if (holds_within(0)) return lengths;
  const Eigen::ArrayXd ratios = previous_.size() > 0 ? Eigen::ArrayXd(lengths / previous_.array().abs()) : lengths + 1;
  if (is_steady_ && previous_.size() > 0) return (ratios < 1).select(lengths / (1 - ratios.min(kSlowRatio)), lengths);
  const auto is_lost = lengths <= kRoundingLevel * at_.sizes.array();
  return (ratios < kSlowRatio).select(lengths / (1 - ratios), is_lost.select(lengths, kInfinity));
}

bool Iteration::is_linear_to_zero(const Vector& values) {
  Vector step = Vector::Zero(conditions_.unknowns());
  step.head(values.size()) = -values;
  const Vector target = conditions_.moved(at_.w, step);
  if (target == at_.w) return true;
  const std::optional<Reading> there = conditions_.read(target);
  if (!there) return true;
  step = target - at_.w;
  Vector allowed = at_.negligible() + there->negligible();
  conditions_.for_each_entry([&](Index k, Index u, double value) { allowed[k] += std::abs(value * step[u]); });
  const Vector misfit = conditions_.of_equations(there->residual - at_.residual) - conditions_.times(step);
  return (misfit.array().abs() <= allowed.array()).all();
}

// Beside a kink the Hessian is huge, and its terms would excuse any residual. But they hold over no distance.
bool Iteration::has_true_terms() {
  if (!conditions_.minimizes() || conditions_.problem().hessian_error > 0) return true;  // A sample has shown it.
  const Index n = conditions_.user_variables();
  Vector step = Vector::Zero(conditions_.unknowns());
  step.head(n) = probe_point(conditions_.problem().model.shape().variables, at_.w.head(n), at_.w.head(n).cwiseAbs(),
                             100 * kRoundingLevel) -
                 at_.w.head(n);
  const Vector predicted = conditions_.times(step);
  Vector allowed = at_.negligible();
  conditions_.for_each_entry([&](Index k, Index u, double value) { allowed[k] += std::abs(value * step[u]) / 2; });
  if (conditions_.hessian().remainder.times) allowed.array() += max_norm(predicted) / 2;  // For the unknown entries.
  const std::optional<Reading> there =
      step.isZero(0) || conditions_.problem().has_differences ? std::nullopt : conditions_.read(at_.w + step);
  if (!there) return true;
  const Vector change = conditions_.of_equations(there->residual - at_.residual);
  return (predicted.array().abs() <= 2 * change.array().abs() + allowed.array()).all();
}

bool Iteration::holds_within(double share) const {
  Vector residual = conditions_.of_equations(at_.residual);
  if (const Vector step = conditions_.step_to_bounds(at_.w); !step.isZero(0)) residual += conditions_.times(step);
  return (residual.array().abs() <= (share * at_.terms + at_.negligible()).array()).all();
}

double Iteration::length(const Vector& step) const { return largest_ratio(step, at_.sizes); }

double Iteration::backward_error(const Vector& residual) const {
  return largest_ratio(conditions_.of_equations(residual), at_.negligible());
}

}  // namespace keel
