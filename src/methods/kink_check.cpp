#include "methods/kink_check.hpp"

#include "linalg/nonnegative_least_squares.hpp"
#include "model/sizes.hpp"
#include "model/stencil.hpp"

namespace keel {
namespace {

constexpr double kFurther = 30;      // A smooth gradient changes so many times as much out there,
constexpr double kJumpGrowth = 4;    // and one that jumps by less than this.
constexpr double kLeastJump = 1e-3;  // Of the gradient's size, so that rounding is not taken for one.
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
      if (std::abs(stencil.curvature(j, entry)) * steps[j] > kStraddling * steepest[i]) return false;
    }
  }
  at.g = slopes.tail(shape.n);
  at.jacobian = slopes.head(entry_count(shape.jacobian));
  return true;
}

}  // namespace

bool has_kink_within(double radius, double noise, Model& model, const Point& point) {
  const Shape& shape = model.shape();
  const Vector reach = reaches(shape, point.x);
  const Vector weights = point.y.cwiseAbs().cwiseMax(1);
  Evaluation here;
  if (!here.evaluate_values(model, point.x)) return false;
  struct Change {
    double slope;
    double gradient;  ///< From one side to the other.
    double value;     ///< Beyond a straight line.
  };
  const auto change_over = [&](double distance) -> std::optional<Change> {
    Evaluation ahead;
    Evaluation behind;
    if (!ahead.evaluate(model, probe_point(shape.variables, point.x, reach, distance)) ||
        !behind.evaluate(model, probe_point(shape.variables, point.x, reach, -distance)))
      return std::nullopt;
    Vector change = (ahead.g - behind.g).cwiseAbs();
    add_transposed_product(shape.jacobian, (ahead.jacobian - behind.jacobian).cwiseAbs(), weights, change);
    return Change{
        max_norm(ahead.g.cwiseProduct(reach)), max_norm(change.cwiseProduct(reach)),
        std::abs(ahead.f + behind.f - 2 * here.f) + weights.dot((ahead.c + behind.c - 2 * here.c).cwiseAbs())};
  };
  const std::optional<Change> near = change_over(radius);
  if (!near || !(near->gradient > std::max(kLeastJump * near->slope, kAboveNoise * noise))) return false;
  // A short wave, too, has the same gradients further out. But its values do not go on rising.
  const std::optional<Change> far = change_over(kFurther * radius);
  return far && far->gradient < kJumpGrowth * near->gradient && far->value > kJumpGrowth * near->value;
}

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

}  // namespace keel
