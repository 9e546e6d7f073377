#include "verdict/kink_check.hpp"

#include <array>
#include <span>

#include "linalg/nonnegative_least_squares.hpp"
#include "model/reformulation.hpp"
#include "model/stencil.hpp"

namespace keel {
namespace {

constexpr std::array kRadii{1e-8, 1e-7, 1e-6, 1e-5, 1e-4};  // Relative.
constexpr double kFurther = 30;
constexpr double kGrowthMargin = 5;  // About the root of that, which lies midway between a kink and a smooth function.
constexpr double kLeastJump = 1e-3;  // Of the slope.
constexpr double kAboveNoise = 100;
constexpr double kSteepestSample = 100;  // Over the first gradient. A wall nearby must not excuse everything.
constexpr Count kMostDenseEntries = 100'000;
constexpr double kSampleStep = 1e-3;  // Of the radius, for differences.
constexpr double kStraddling = 1e-2;  // The share by which their slopes may differ from side to side.
constexpr Index kSpareSamples = 20;

Vector reaches(const Shape& shape, const Vector& x) { return Sizes().reaches(shape.variables, x); }

/// The gradients that have been sampled: of the objective, whose weights add up to 1, and of what is active.
class Bundle {
 public:
  Bundle(const Shape& shape, const Point& centre, const Evaluation& at, double radius)
      : shape_(shape), y_(centre.y), reach_(reaches(shape, centre.x)), sides_(shape.m, 2), columns_(shape.n + 1, 0) {
    Vector spans = Vector::Zero(shape.m);
    add_product(shape.jacobian, at.jacobian.cwiseAbs(), radius * reach_, spans);
    sides_.col(0) = (at.c - shape.rows.lower).array() <= spans.array();
    sides_.col(1) = (shape.rows.upper - at.c).array() <= spans.array();
    for (Index j = 0; j < shape.n; ++j) {
      if (centre.x[j] - shape.variables.lower[j] <= radius * reach_[j]) add(-Vector::Unit(shape.n, j), 0);
      if (shape.variables.upper[j] - centre.x[j] <= radius * reach_[j]) add(Vector::Unit(shape.n, j), 0);
    }
  }

  [[nodiscard]] bool is_full() const { return columns_.size() > kMostDenseEntries; }

  // After the first sample an equality keeps the sign of its multiplier: with both, its samples would span everything.
  void add(const Evaluation& at) {
    const bool is_first = unit_ == 0;
    if (is_first) unit_ = std::max(max_norm(at.g.cwiseProduct(reach_)), kEpsilon);
    add(at.g.cwiseProduct(reach_) / unit_, 1);
    Matrix rows = Matrix::Zero(shape_.n, shape_.m);
    for (Count k = 0; k < at.jacobian.size(); ++k) {
      const auto [i, j] = shape_.jacobian[k];
      rows(j, i) += at.jacobian[k] * reach_[j];
    }
    for (Index i = 0; i < shape_.m; ++i) {
      if (!is_first && shape_.linear[i]) continue;
      const bool any_sign = is_first || !(sides_(i, 0) && sides_(i, 1));
      if (sides_(i, 0) && (any_sign || y_[i] < 0)) add(-rows.col(i).normalized(), 0);
      if (sides_(i, 1) && (any_sign || y_[i] > 0)) add(rows.col(i).normalized(), 0);
    }
  }

  /// The shortest combination, over the size of the objective's largest gradient.
  Vector shortest() {
    nonnegative_least_squares(columns_, Vector::Unit(shape_.n + 1, shape_.n), weights_);
    const Vector sum = columns_ * weights_;
    return sum.head(shape_.n) / (sum[shape_.n] * std::min(largest_, std::max(kSteepestSample, 1 / unit_)));
  }

  [[nodiscard]] const Vector& reach() const { return reach_; }

 private:
  void add(const Vector& column, double weight) {
    if (is_full()) return;
    if (weight > 0) largest_ = std::max(largest_, max_norm(column));
    columns_.conservativeResize(Eigen::NoChange, columns_.cols() + 1);
    columns_.rightCols<1>() << column, weight;
    weights_.conservativeResizeLike(Vector::Zero(columns_.cols()));
  }

  const Shape& shape_;
  const Vector& y_;
  Vector reach_;
  Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>
      sides_;  ///< Whether a row's lower, and its upper, bound is active.
  Matrix columns_;
  Vector weights_;
  double unit_ = 0;
  double largest_ = 1;
};

/// Differences with these steps. False if they straddle a kink.
bool differentiate_one_side(Model& model, const Vector& x, const Vector& steps, Evaluation& at) {
  const Shape& shape = model.shape();
  Pattern pattern = shape.jacobian;
  for (Index j = 0; j < shape.n; ++j) pattern.push_back({shape.m, j});
  const auto values = [&](In p, Out v) {
    return model.constraints(p, v.head(shape.m)) && model.objective(p, v[shape.m]);
  };
  Stencil stencil(pattern, shape.m + 1, shape.n, shape.variables);
  Vector slopes(entry_count(pattern));
  Vector steepest(shape.m + 1);
  if (!stencil.differentiate(values, x, steps, true, slopes)) return false;
  row_maxima(pattern, slopes, steepest);
  for (Index j = 0; j < shape.n; ++j) {
    for (const auto [entry, i] : stencil.column(j)) {
      if (std::abs(stencil.parabola(j).curvature(entry)) * steps[j] > kStraddling * steepest[i]) return false;
    }
  }
  at.g = slopes.tail(shape.n);
  at.jacobian = slopes.head(entry_count(shape.jacobian));
  return true;
}

// Whether an average of the gradients within `radius` of the point is balanced by the rows and bounds that are active
// there, up to the share `tolerance` of their size. That is Clarke's condition for a minimizer, tested by gradient
// sampling (Burke, Lewis and Overton, 2005). False for a problem too large for dense matrices. With `by_values` the
// model's own derivatives are not used, since differences across a kink belong to neither side.
// Each sample lies in the direction that the bundle so far takes to be downhill, where it has most to learn.
bool is_stationary_within(double radius, double tolerance, Model& model, bool by_values, const Point& point) {
  const Shape& shape = model.shape();
  Evaluation at;
  if (Count{shape.n} * std::max(shape.m, 1) > kMostDenseEntries || !at.evaluate(model, point.x)) return false;
  Bundle bundle(shape, point, at, radius);
  Vector rest = Vector::Zero(shape.n);
  for (Index sample = 0; sample < 2 * shape.n + kSpareSamples && !bundle.is_full(); ++sample) {
    const Vector downhill = point.x - radius * rest.normalized().cwiseProduct(bundle.reach());
    const Vector x = probe_point(shape.variables, shape.variables.clamp(downhill), bundle.reach(), radius / 4, sample);
    if (!(by_values ? differentiate_one_side(model, x, kSampleStep * radius * bundle.reach(), at)
                    : at.evaluate_derivatives(model, x)))
      continue;
    bundle.add(at);
    rest = bundle.shortest();
    if (!rest.allFinite() || max_norm(rest) <= tolerance) return rest.allFinite();
  }
  return false;
}

/// A variable's is its value, unless that is less than the share `vanished` of its start. A function's is its steepest
/// slope.
Sizes sizes_at(const Case& problem, const Vector& x, const Evaluation& at, double vanished) {
  const Shape& shape = problem.with_kinks->shape();
  Sizes sizes = Sizes::ones(shape);
  for (Index j = 0; j < shape.n; ++j) {
    const double known = problem.start[j] != 0 ? std::abs(problem.start[j]) : std::min(1.0, max_norm(x));
    const double size =
        std::max(std::abs(x[j]) <= vanished * known ? known : std::abs(x[j]), problem.given.variables[j]);
    if (size > 0) sizes.set_variable(j, size, shape.n);
  }
  const Vector reaches = sizes.reaches(Intervals(), x);
  Vector slopes = at.jacobian;
  for (Count k = 0; k < slopes.size(); ++k) slopes[k] *= reaches[shape.jacobian[k].column];
  row_maxima(shape.jacobian, slopes, sizes.rows);
  const auto unit = [](double slope) { return slope > 0 ? power_of_two_below(slope) : 1; };
  sizes.rows = sizes.rows.unaryExpr(unit);
  sizes.objective = unit(max_norm(at.g.cwiseProduct(reaches)));
  return sizes;
}

std::optional<Verdict> judge_kink_with(double vanished, const Case& problem, const Point& point) {
  Model& model = *problem.with_kinks;
  Evaluation at;
  if (!at.evaluate(model, point.x)) return std::nullopt;
  const Errors errors = problem.errors(point);
  const Index m = model.shape().m;
  const Sizes sizes = sizes_at(problem, point.x, at, vanished);
  if (vanished < kLeastJump &&
      sizes.reaches(Intervals(), point.x) == sizes_at(problem, point.x, at, kLeastJump).reaches(Intervals(), point.x))
    return std::nullopt;
  const Reformulation scaled(model, sizes, false);
  const Point centre = scaled.convert({point.x, point.y.head(m), Vector::Zero(point.x.size())});
  const Vector violations = (at.c - model.shape().rows.clamp(at.c)).cwiseAbs() - errors.rows.head(m);
  if (!(violations.array() <= problem.acceptable_tolerance * sizes.rows.array().min(1)).all()) return std::nullopt;
  const double noise = errors.objective / sizes.objective + errors.rows.head(m).cwiseQuotient(sizes.rows).norm();
  // Differences need room on one side of the kink.
  for (const double radius : problem.has_differences ? std::span(kRadii).last(2) : std::span(kRadii).first(4)) {
    if (has_kink_within(radius, noise, scaled.model(), centre) &&
        is_stationary_within(radius, problem.acceptable_tolerance, scaled.model(), problem.has_differences, centre)) {
      const Vector reaches = sizes.reaches(Intervals(), point.x);
      return Verdict{Verdict::Grade::acceptable, Verdict::Limit::kink, false, {}, {}, radius * reaches, reaches};
    }
  }
  return std::nullopt;
}

}  // namespace

// Across a kink the functions leave their chord in proportion to the distance. Smooth ones do so with its square, and
// noise or a short wave not at all.
bool has_kink_within(double radius, double noise, Model& model, const Point& point) {
  const Shape& shape = model.shape();
  const Vector& x = point.x;
  const Vector weights = point.y.cwiseAbs().cwiseMax(1);
  Vector direction = probe_point(Intervals(), Vector::Zero(shape.n), reaches(shape, x), 1);
  const Vector room = (x - shape.variables.lower).cwiseMin(shape.variables.upper - x);
  direction = (room.array() > kFurther * radius * direction.array().abs()).select(direction, 0);
  Evaluation here;
  if (!here.evaluate_values(model, x)) return false;
  double slope = 1;
  const auto bend_over = [&](double distance) {
    Evaluation ahead;
    Evaluation behind;
    if (!ahead.evaluate_values(model, x + distance * direction) ||
        !behind.evaluate_values(model, x - distance * direction))
      return std::numeric_limits<double>::quiet_NaN();
    slope = std::max(slope, std::abs(ahead.f - behind.f) / distance);
    return std::abs(ahead.f + behind.f - 2 * here.f) + weights.dot((ahead.c + behind.c - 2 * here.c).cwiseAbs());
  };
  const double near = bend_over(radius);
  const double rounding = kEpsilon * (std::abs(here.f) + weights.dot(here.c.cwiseAbs()));
  if (!(near > std::max(kLeastJump * slope * radius, kAboveNoise * (noise + rounding)))) return false;
  const double growth = bend_over(kFurther * radius) / near;
  return growth > kFurther / kGrowthMargin && growth < kFurther * kGrowthMargin;
}

// A small value may be a kink at zero, or just small.
std::optional<Verdict> judge_kink(const Case& problem, const Point& point) {
  const std::optional<Verdict> verdict = judge_kink_with(kLeastJump, problem, point);
  return verdict ? verdict : judge_kink_with(problem.tolerance, problem, point);
}

}  // namespace keel
