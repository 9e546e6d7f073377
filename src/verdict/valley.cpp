#include "verdict/valley.hpp"

#include <utility>

namespace keel {
namespace {

using Reading = Conditions::Reading;

constexpr int kMostCorrections = 10;

/// The floor of a valley along which K is singular.
class ValleyFloor {
 public:
  ValleyFloor(Conditions& conditions, Corrector& corrector, const Reading& at)
      : conditions_(conditions), corrector_(corrector), at_(at) {}

  /// How much higher the Lagrangian is after this step and some corrections back to the floor. Zero if that is lost in
  /// its errors, and nothing if the corrections do not settle.
  std::optional<double> rise_after(const Vector& step) {
    Vector w = conditions_.moved(at_.w, step);
    double before = kInfinity;
    for (int k = 0; k < kMostCorrections; ++k) {
      const std::optional<Reading> there = conditions_.read(w);
      if (!there) break;
      const double rise = lagrangian(*there) - lagrangian(at_);
      const double margin = rounding(at_) + rounding(*there);
      if (std::abs(rise) <= margin) return 0;
      const Vector residual = conditions_.of_equations(there->residual);
      const Vector correction = corrector_.without_flat_part(corrector_.solve(-residual));
      const double unsettled = 4 * residual.cwiseAbs().dot(correction.cwiseAbs());
      if (std::abs(rise) > margin + unsettled) return rise;
      if (!(unsettled < std::exchange(before, unsettled) / 2)) break;
      w = conditions_.moved(w, correction);
    }
    return std::nullopt;
  }

  /// Whether the Lagrangian rises far more along this step than against it.
  bool is_tail(const Vector& step) {
    const auto is_within_bounds = [&](const Vector& w) {
      return conditions_.bounds().contains(w.head(conditions_.shape().n));
    };
    if (!is_within_bounds(at_.w + step) || !is_within_bounds(at_.w - step)) return false;
    const std::optional<Reading> ahead = conditions_.read(at_.w - step);
    const std::optional<Reading> behind = conditions_.read(at_.w + step);
    return ahead && behind &&
           kSmall * kSmall * (lagrangian(*behind) - lagrangian(at_)) >
               (rounding(at_) + rounding(*behind) + std::abs(lagrangian(*ahead) - lagrangian(at_)));
  }

  [[nodiscard]] double rounding(const Reading& at) const {
    const Index m = conditions_.shape().m;
    const Vector of_rows = 2 * kEpsilon * at.own_terms.tail(m) + at.noise.tail(m);
    return conditions_.objective_rounding(at) + 4 * at.w.tail(m).cwiseAbs().dot(of_rows) +
           of_rows.tail(conditions_.problem().residuals).squaredNorm();
  }

 private:
  [[nodiscard]] double lagrangian(const Reading& at) const {
    const Index m = conditions_.shape().m;
    return at.objective + at_.w.tail(m).dot(at.residual.tail(m));
  }

  Conditions& conditions_;
  Corrector& corrector_;
  const Reading& at_;
};

}  // namespace

Valley probe_flat_direction(Conditions& conditions, Corrector& corrector, const Reading& at, const Vector& step,
                            Vector& errors) {
  const Case& problem = conditions.problem();
  const Index n = conditions.user_variables();
  const auto length = [&](const Vector& v) { return max_norm(v.head(n).cwiseQuotient(at.sizes.head(n))); };
  if (!conditions.minimizes() || conditions.hessian().remainder.times || n == 0) return Valley::none;
  // The errors of a sampled Hessian must not pass for curvature.
  if (problem.hessian_error > 0 ? !corrector.factor(at, problem.hessian_error)
                                : problem.residuals == 0 && !(length(errors) > kRoundingLevel / kSmall))
    return Valley::none;
  const Vector direction = corrector.flat_direction(at);
  if (direction.size() == 0) return Valley::none;
  const double slope_error = std::abs(conditions.of_equations(at.residual).dot(direction)) +
                             conditions.of_equations(at.error_bars()).dot(direction.cwiseAbs());

  ValleyFloor floor(conditions, corrector, at);
  double distance = 0;  // To the minimum along the direction.
  int rising_sides = 0;
  int open_sides = 0;  // Level, with no bound in the way.
  const auto unsettle = [&] {
    errors = (direction.head(n).array().abs() > problem.tolerance * at.sizes.head(n).array()).select(kInfinity, errors);
    return Valley::falls;
  };
  for (const double sign : {1.0, -1.0}) {
    double room = kInfinity;
    double known = kInfinity;  // The step that moves a variable by its start.
    for (Index j = 0; j < conditions.shape().n; ++j) {
      const double to_bound =
          sign * direction[j] > 0 ? conditions.bounds().upper[j] - at.w[j] : at.w[j] - conditions.bounds().lower[j];
      if (to_bound > std::sqrt(problem.tolerance) * at.sizes[j])
        room = std::min(room, to_bound / std::abs(direction[j]) / 2);
      if (j < n)
        known = std::min(known, (problem.start[j] != 0 ? std::abs(problem.start[j]) : 1) / std::abs(direction[j]));
    }
    const auto rise_at = [&](double far) { return floor.rise_after(sign * far * direction); };
    double far = std::min(kSmall, room);
    std::optional<double> rise = rise_at(far);
    // Near zero, a share of a variable's size may be no way at all.
    for (double further = far / kSmall; rise == 0 && further < std::min(room, kSmall * known); further /= kSmall) {
      const std::optional<double> there = rise_at(further);
      if (there && *there < 0) rise = there;
      if (there != 0) break;
    }
    while (!rise && far > problem.tolerance) rise = rise_at(far /= 10);
    if (!rise || *rise < 0) return unsettle();
    open_sides += *rise == 0 && room > kSmall ? 1 : 0;
    if (*rise == 0) continue;
    // Two rises give the power of the distance that they grow with. The slope is lost within this distance.
    ++rising_sides;
    const double nearer = rise_at(far / 4).value_or(0);
    const double power = std::clamp(std::log2(*rise / std::max(nearer, floor.rounding(at))) / 2, 2.0, 20.0);
    distance =
        std::max(distance, nearer < 0 ? far : far * std::pow(slope_error * far / (power * *rise), 1 / (power - 1)));
  }
  if (rising_sides > 0) {
    errors = errors.cwiseMax(distance * direction.head(n).cwiseAbs());
    return open_sides > 0 ? unsettle() : Valley::none;
  }
  // A tail whose fall is lost in rounding is level too, but rises toward the start.
  const Vector scaled = direction.head(n).cwiseQuotient(at.sizes.head(n));
  const Vector back =
      direction * scaled.dot((problem.start - at.w.head(n)).cwiseQuotient(at.sizes.head(n))) / scaled.squaredNorm();
  if (open_sides == 2 && floor.is_tail(back)) return unsettle();
  errors = (corrector.without_flat_part(step).cwiseAbs() + corrector.error_bars(at, Corrector::FlatDirections::ignore))
               .head(n);
  return Valley::level;
}

}  // namespace keel
