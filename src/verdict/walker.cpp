#include "verdict/walker.hpp"

namespace keel {
namespace {

using Reading = Conditions::Reading;
using Variables = std::vector<Index>;

constexpr double kFurthest = 1e19;  // Times a variable's value, or 1 if that is more.
constexpr int kHalvings = 12;
constexpr std::size_t kMostWalks = 50;

/// Moves some variables away from a point, and watches the objective and the rows that bind there.
class Walker {
 public:
  /// A point counts as lower if it gains more than `least_gain` and changes no such row.
  Walker(const Conditions& conditions, const Reading& at, double least_gain)
      : case_(conditions.problem()),
        x_(at.w.head(conditions.user_variables())),
        margins_(at.noise.tail(conditions.shape().m)),
        margin_(at.objective_noise),
        least_gain_(least_gain + kRoundingLevel * std::abs(at.objective) + 10 * conditions.objective_rounding(at)),
        watches_slopes_(!case_.has_differences) {
    const Index last_slack = conditions.shape().n - case_.residuals;
    for (const auto [i, j] : conditions.shape().jacobian) {
      if (j >= x_.size() && j < last_slack && !conditions.is_held(j)) margins_[i] = kInfinity;
    }
  }

  [[nodiscard]] bool binds(Index row) const { return margins_[row] < kInfinity; }
  [[nodiscard]] const std::optional<Vector>& lower() const { return lower_; }

  /// What the distances of variable j are multiples of.
  [[nodiscard]] double unit(Index j) const {
    const double start = std::abs(case_.start[j]);
    return std::abs(x_[j]) > case_.tolerance * start ? std::abs(x_[j]) : start > 0 ? start : 1;
  }

  /// How far these variables go in one direction before something stops them: 0 for a bound, infinity for nothing.
  double walk(const Variables& variables, double sign) {
    if (here_.c.size() != margins_.size() || here_.g.size() == 0) here_.evaluate(case_.model, x_);
    const auto moved = [&](double distance) {
      Vector x = x_;
      for (const Index j : variables) x[j] += sign * distance * unit(j);
      return x;
    };
    dip_.reset();
    double largest_unit = 0;
    for (const Index j : variables) largest_unit = std::max(largest_unit, std::min(1.0, unit(j)));
    for (double far = kSmall * case_.tolerance; far * std::max(largest_unit, kEpsilon) < kFurthest && !lower_;
         far /= kSmall) {
      const Vector x = moved(far);
      const bool is_stopped = stops_at(x);
      const bool is_bounded = variables.size() == 1 && !case_.model.shape().variables.contains(x);
      if (!is_stopped && !is_bounded) continue;
      if (!lower_) lower_ = dip_;
      if (!is_stopped) return 0;
      // A long stride may have jumped over a dip before the wall.
      double near = 0;
      for (int k = 0; k < kHalvings && far > std::sqrt(case_.tolerance) && !lower_; ++k)
        (stops_at(moved((near + far) / 2)) ? far : near) = (near + far) / 2;
      if (!lower_) lower_ = dip_;
      return far;
    }
    has_tail_ = has_tail_ || dip_;
    return kInfinity;
  }

  bool differs_at_start(const Variables& variables) {
    Vector x = x_;
    x(variables) = case_.start(variables);
    return stops_at(x) || lower_ || has_tail_;
  }

 private:
  bool stops_at(const Vector& target) {
    const Vector x = case_.model.shape().variables.clamp(target);
    Evaluation there;
    if (x == x_) return false;
    if (!(watches_slopes_ ? there.evaluate(case_.model, x) : there.evaluate_values(case_.model, x))) return true;
    const auto has_changed = (there.c - here_.c).array().abs() > margins_.array();
    if (has_changed.head(here_.c.size() - case_.residuals).any()) return true;
    const double rise = case_.objective(there) - case_.objective(here_);
    if (-rise > least_gain_) dip_ = x;
    if (-rise > least_gain_ + case_.acceptable_tolerance * std::abs(case_.objective(here_))) lower_ = x;
    return rise > margin_ || (watches_slopes_ && (there.g - here_.g).dot(x - x_) > 0 && there.g.dot(x - x_) > 0);
  }

  const Case& case_;
  Vector x_;
  Vector margins_;  ///< By row: the least change that is one. Infinite if the row does not bind.
  double margin_;
  double least_gain_;
  bool watches_slopes_;
  Evaluation here_;
  bool has_tail_ = false;
  std::optional<Vector> dip_;  ///< A point that is lower by too little to count, unless the way ends.
  std::optional<Vector> lower_;
};

}  // namespace

std::optional<Vector> probe_unsettled_variables(const Conditions& conditions, const Reading& at, double least_gain,
                                                Vector& errors) {
  const Index n = conditions.user_variables();
  if (conditions.problem().project) return std::nullopt;  // Such a set ties its variables together.
  Walker walker(conditions, at, least_gain);
  std::vector<bool> is_flat(n, true);
  conditions.for_each_entry([&](Index k, Index u, double value) {
    const bool counts = k < conditions.first_row() || walker.binds(k - conditions.first_row());
    if (u < n && value != 0 && counts) is_flat[u] = false;
  });
  Variables flat;
  Variables loose;
  for (Index j = 0; j < n; ++j) {
    if (conditions.is_held(j)) continue;
    if (is_flat[j]) flat.push_back(j);
    if (!is_flat[j] && errors[j] > std::sqrt(conditions.problem().tolerance) * walker.unit(j)) loose.push_back(j);
  }

  const auto error_of = [&](const Variables& variables) {
    const double ahead = walker.walk(variables, 1);
    const double behind = walker.walk(variables, -1);
    const auto is_open = [](double distance) { return distance == 0 || distance == kInfinity; };
    return is_open(ahead) && is_open(behind) && !walker.differs_at_start(variables) ? 0 : std::max(ahead, behind);
  };
  const double together = flat.size() > 1 ? error_of(flat) : kInfinity;
  for (const Index j : flat)
    errors[j] = walker.unit(j) * (together == 0 || flat.size() > kMostWalks ? together : error_of({j}));
  for (std::size_t k = 0; conditions.minimizes() && k < std::min(loose.size(), kMostWalks); ++k) error_of({loose[k]});
  return walker.lower();
}

}  // namespace keel
