#include "solver/optimality.hpp"

#include "methods/method.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr int kRoundingSamples = 4;
constexpr double kRoundingUlps = 8;
// An x so large that rounding moves it by more than this is no excuse: anything would pass out there.
constexpr double kMaxRoundingMove = 1e-7;
constexpr double kMaxMultiplierRounding = 1e-4;

/// The distance from `value` to the bound that a multiplier of this sign belongs to, beyond the bound's own rounding.
double room(const Intervals& bounds, Index i, double value, double multiplier) {
  const double bound = multiplier > 0 ? bounds.upper[i] : bounds.lower[i];
  if (!std::isfinite(bound)) return kInfinity;
  return std::max(0.0, (multiplier > 0 ? bound - value : value - bound) - 2 * kEpsilon * std::abs(bound));
}

}  // namespace

OptimalityTest::OptimalityTest(Model& model, const Sizes& sizes)
    : model_(model),
      shape_(model.shape()),
      objective_size_(sizes.objective),
      objective_unit_(std::min(1.0, sizes.objective)),
      row_units_(sizes.rows.cwiseMin(1)),
      no_allowance_{Vector::Zero(shape_.m), Vector::Zero(shape_.has_multipliers ? shape_.n : 0)},
      slopes_(shape_.m) {}

Vector OptimalityTest::row_units() const {
  return row_units_.cwiseMax(shape_.rows.lower.cwiseAbs().cwiseMin(shape_.rows.upper.cwiseAbs()).cwiseMin(1e20));
}

double OptimalityTest::violation(Index row, double value, double allowance) const {
  const double nearest = std::clamp(value, shape_.rows.lower[row], shape_.rows.upper[row]);
  return (std::abs(value - nearest) - allowance) / std::max(row_units_[row], std::abs(nearest));
}

Vector OptimalityTest::violations(const Vector& c, double tolerance) const {
  Vector result = Vector::Zero(shape_.m);
  for (Index i = 0; i < c.size(); ++i) {
    if (violation(i, c[i], 0) > tolerance)
      result[i] = c[i] - std::clamp(c[i], shape_.rows.lower[i], shape_.rows.upper[i]);
  }
  return result;
}

void OptimalityTest::assess(Assessment& assessment) { measure(assessment, no_allowance_); }

void OptimalityTest::measure(Assessment& assessment, const Allowance& allowance) {
  Point& point = assessment.point;
  point.z.setZero(shape_.has_multipliers ? shape_.n : 0);
  if (!point.y.allFinite()) point.y.setZero();
  if (!(shape_.has_multipliers ? at_.evaluate(model_, point.x) : at_.evaluate_values(model_, point.x))) {
    assessment = {std::move(point)};
    return;
  }
  assessment.objective = at_.f;
  assessment.residual = (at_.c - at_.c.cwiseMax(shape_.rows.lower).cwiseMin(shape_.rows.upper)).norm();
  assessment.infeasibility = assessment.stationarity = assessment.complementarity = 0;
  if (!shape_.has_multipliers) return measure_rows(assessment, allowance, 1);

  double gradient_size = 0;
  for (Index j = 0; j < shape_.n; ++j) {
    if (!shape_.variables.is_point(j)) gradient_size = std::max(gradient_size, std::abs(at_.g[j]));
  }
  if (gradient_size == 0) point.y.setZero();  // With nothing to minimize, any feasible point will do.

  residual_ = at_.g;
  terms_ = at_.g.cwiseAbs();
  slopes_.setOnes();
  const double* value = at_.jacobian.data();
  for (const auto [i, j] : shape_.jacobian) {
    residual_[j] += *value * point.y[i];
    terms_[j] += std::abs(*value * point.y[i]);
    slopes_[i] = std::max(slopes_[i], std::abs(*value++));
  }

  const double gap_unit = std::max(objective_unit_, std::min(gradient_size, std::abs(at_.f)));
  measure_rows(assessment, allowance, gap_unit);
  measure_variables(assessment, allowance, gradient_size, gap_unit);
  if (!std::isfinite(terms_.sum())) assessment.stationarity = kInfinity;
}

// In a program the product is what the objective could still gain. A variational problem has no objective to bound,
// so one of the two must itself be small.
double OptimalityTest::mismatch(double multiplier, double distance) const {
  const double product = multiplier * distance;
  return shape_.symmetric ? product : std::max(product, std::min(multiplier, distance));
}

void OptimalityTest::measure_rows(Assessment& assessment, const Allowance& allowance, double gap_unit) {
  const Intervals& rows = shape_.rows;
  for (Index i = 0; i < shape_.m; ++i) {
    const double c = at_.c[i];
    assessment.infeasibility = std::max(assessment.infeasibility, violation(i, c, allowance.rows[i]));
    if (rows.is_point(i)) continue;
    const double y = assessment.point.y[i];
    const double distance = std::min(1.0, (room(rows, i, c, y) - allowance.rows[i]) / slopes_[i]);
    assessment.complementarity =
        std::max(assessment.complementarity, mismatch(std::abs(y) * slopes_[i] / gap_unit, distance));
  }
}

void OptimalityTest::measure_variables(Assessment& assessment, const Allowance& allowance, double gradient_size,
                                       double gap_unit) {
  Point& point = assessment.point;
  for (Index j = 0; j < shape_.n; ++j) {
    const double excess = std::max(0.0, std::abs(residual_[j]) - allowance.gradient[j]);
    // Relative to this entry's own terms, so that a steep variable does not excuse the others, and never to more than
    // the objective's gradient, so that large multipliers excuse nothing.
    const double without_z = excess / std::max(objective_unit_, std::min(gradient_size, terms_[j]));
    const double distance = room(shape_.variables, j, point.x[j], -residual_[j]);
    const double with_z = distance < 1 ? mismatch(excess / gap_unit, distance) : kInfinity;
    if (with_z < without_z || distance == 0) {
      point.z[j] = 0 - residual_[j];
      assessment.complementarity = std::max(assessment.complementarity, with_z);
    } else {
      assessment.stationarity = std::max(assessment.stationarity, without_z);
    }
  }
}

OptimalityTest::Allowance OptimalityTest::sample_rounding(const Point& point, double max_move) {
  Allowance allowance{Vector::Zero(shape_.m), Vector::Zero(shape_.n)};
  if (!at_.evaluate(model_, point.x)) return allowance;
  const double cap = kMaxMultiplierRounding * std::max(objective_unit_, max_norm(at_.g));
  const Vector moves = (kRoundingUlps * kEpsilon * point.x.cwiseAbs()).cwiseMin(max_move);
  Vector from_rows = Vector::Zero(shape_.n);
  add_transposed_product(shape_.jacobian, at_.jacobian.cwiseAbs(), kRoundingUlps * kEpsilon * point.y.cwiseAbs(),
                         from_rows);
  add_product(shape_.jacobian, at_.jacobian.cwiseAbs(), moves / kRoundingUlps, allowance.rows);

  Noise noise;
  Evaluation nearby;
  for (int sample = 0; sample < kRoundingSamples; ++sample) {
    Vector x = point.x;
    for (Index j = 0; j < shape_.n; ++j) x[j] += std::copysign(moves[j], noise.next());
    if (!nearby.evaluate(model_, shape_.variables.clamp(x))) continue;
    Vector change = Vector::Zero(shape_.n);
    add_transposed_product(shape_.jacobian, nearby.jacobian - at_.jacobian, point.y, change);
    from_rows = from_rows.cwiseMax(change.cwiseAbs());
    allowance.gradient = allowance.gradient.cwiseMax((nearby.g - at_.g).cwiseAbs());
    allowance.rows = allowance.rows.cwiseMax((nearby.c - at_.c).cwiseAbs());
  }
  allowance.gradient += from_rows.cwiseMin(cap);
  return allowance;
}

bool OptimalityTest::is_limited_by_rounding(const Point& point, double tolerance) {
  Assessment forgiving{point};
  measure(forgiving, sample_rounding(point, kMaxRoundingMove));
  return forgiving.error() <= tolerance;
}

bool OptimalityTest::shows_unbounded(const Assessment& assessment, double tolerance) {
  const bool far = max_norm(assessment.point.x) > kDiverged;
  if (!(assessment.objective / objective_size_ < -(far ? 1e-10 : 1) * kDiverged)) return false;
  Assessment forgiving{assessment.point};
  measure(forgiving, sample_rounding(assessment.point, kInfinity));
  return forgiving.infeasibility <= tolerance;
}

}  // namespace keel
