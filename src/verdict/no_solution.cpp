#include "verdict/no_solution.hpp"

#include "model/sizes.hpp"
#include "verdict/iteration.hpp"
#include "verdict/judge.hpp"

namespace keel {
namespace {

constexpr double kBeyondBounds = 1e20;  // A bound of this size is none.
constexpr double kStride = 10;
constexpr double kSlight = 1e-3;  // A relative move or gain.

Vector violations(const Shape& shape, const Vector& c) { return c - shape.rows.clamp(c); }

/// By row: how far rounding may take it from its value, with a wide margin.
Vector rounding_of_rows(const Shape& shape, const Evaluation& at, const Vector& x) {
  Vector terms = at.c.cwiseAbs();
  add_product(shape.jacobian, at.jacobian.cwiseAbs(), x.cwiseAbs(), terms);
  return kRoundingLevel * terms;
}

/// Whether a violated row has ceased to respond on one side of x, though it is no constant. Then the violation is not
/// least, but only level.
bool is_on_plateau(const Case& problem, const Vector& x, const Evaluation& at, const Vector& errors) {
  const Shape& shape = problem.model.shape();
  Evaluation start;
  Evaluation there;
  if (!start.evaluate_values(problem.model, problem.start)) return false;
  const Eigen::ArrayXd outside = violations(shape, at.c).cwiseAbs();
  const auto is_suspect = outside > kStride * errors.array() && (start.c - at.c).array().abs() > errors.array() &&
                          errors.array() < 2 * kRoundingLevel * at.c.array().abs();
  const Vector reaches = x.cwiseAbs().cwiseMax(problem.start.cwiseAbs());
  return is_suspect.any() && std::ranges::any_of(std::array{-kSlight, kSlight}, [&](double distance) {
           return there.evaluate_values(problem.model, probe_point(shape.variables, x, reaches, distance)) &&
                  (is_suspect && (there.c - at.c).array().abs() <= errors.array()).any();
         });
}

/// Where the linearized rows can be met, only their curvature can keep the violation from falling. Then Newton's step
/// toward a root must raise it, weighted as it is at the point, before it lowers it.
bool falls_toward_root(Case problem, const Vector& x) {
  problem.residuals = 0;
  problem.seeks_root = true;
  const Shape& shape = problem.model.shape();
  Evaluation at;
  if (!at.evaluate(problem.model, x)) return true;
  const Vector outside = violations(shape, at.c);
  Iteration newton(problem, {x, outside, Vector::Zero(shape.n)});
  if (!newton.begin() || !newton.settle_active_set() || !newton.correction().is_complete) return false;
  const Vector errors = newton.at().negligible();
  const Vector weights = (outside.array().abs() > errors.array()).select(outside, 0);
  const Vector step = newton.correction().step.head(shape.n);
  const double length =
      max_norm(step.cwiseQuotient(x.cwiseAbs().cwiseMax(kEpsilon * step.cwiseAbs())).unaryExpr([](double v) {
        return std::isnan(v) ? 0 : v;
      }));
  Evaluation there;
  double share = std::min(1.0, 1 / length) * std::sqrt(kEpsilon);
  while (share > 0 && share < kStride) {
    if (!there.evaluate_values(problem.model, shape.variables.clamp(x + std::min(share, 1.0) * step))) return false;
    const double change = weights.dot(there.c - at.c);
    if (std::abs(change) > weights.cwiseAbs().dot(errors)) return change < 0;
    share *= kStride;
  }
  return false;
}

bool is_open(const Intervals& bounds, const Vector& direction) {
  return ((direction.array() <= 0 || !bounds.upper.array().isFinite()) &&
          (direction.array() >= 0 || !bounds.lower.array().isFinite()))
      .all();
}

}  // namespace

Ruling find_infeasible(const Case& violation, const Vector& x) {
  const Shape& shape = violation.model.shape();
  Evaluation at;
  if (!at.evaluate(violation.model, x)) return {};
  Point point{x, violations(shape, at.c), Vector::Zero(shape.n)};
  const Vector errors = rounding_of_rows(shape, at, x) + violation.errors(point).rows;
  if ((point.y.array().abs() <= kStride * errors.array()).all() || is_on_plateau(violation, x, at, errors)) return {};

  // A variable is held where the violation would gain less by taking it onto its bound than by its whole value.
  add_transposed_product(shape.jacobian, at.jacobian, -point.y, point.z);
  for (Index j = 0; j < shape.n; ++j) {
    const double room = point.z[j] > 0 ? shape.variables.upper[j] - x[j] : x[j] - shape.variables.lower[j];
    if (!(std::abs(point.z[j]) * room <= violation.acceptable_tolerance * point.y.squaredNorm() &&
          room <= kSlight * std::max(1.0, std::abs(x[j]))))
      point.z[j] = 0;
  }
  const Verdict verdict = judge(violation, point);
  for (const std::optional<Point>& other : {verdict.better, verdict.point}) {
    if (other && at.evaluate_values(violation.model, other->x) &&
        violations(shape, at.c).norm() <
            (1 - (verdict.limit == Verdict::Limit::saddle ? kSlight * kSlight : kSlight)) * point.y.norm())
      return {false, other->x};
  }
  // More rows than variables may have their least violation at infinity, as a fit may.
  const bool is_least = verdict.has_converged || (verdict.limit == Verdict::Limit::flat && shape.m > shape.n);
  return {is_least && !(verdict.has_converged && falls_toward_root(violation, verdict.point ? verdict.point->x : x)),
          {}};
}

// The objective must fall at each stride by no less than at the one before, until nothing can be represented. Where
// the ray leaves the feasible set, the point itself must be beyond all bounds.
Ruling find_unbounded(Model& model, const Vector& from, const Vector& x, double tolerance) {
  const Shape& shape = model.shape();
  Evaluation at;
  const auto is_feasible = [&](const Vector& point) {
    if (!at.evaluate_values(model, point)) return false;
    const Vector outside = violations(shape, at.c).cwiseAbs();
    return max_norm(outside) <= tolerance ||
           (at.evaluate(model, point) &&
            (outside.array() <= tolerance + rounding_of_rows(shape, at, point).array()).all());
  };
  if (!is_feasible(x)) return {};
  Ruling ruling;
  Vector last = x;
  double lowest = at.f;
  double fall = 0;
  for (double length = kStride; max_norm(last) < kBeyondBounds * kBeyondBounds; length *= kStride) {
    const Vector next = shape.variables.clamp(from + length * (x - from));
    if (!is_feasible(next)) {
      const bool has_overflown = at.f == -kInfinity && is_open(shape.variables, x - from);
      ruling.holds = has_overflown || max_norm(last) >= kBeyondBounds * std::max(1.0, max_norm(from));
      return ruling;
    }
    if (at.f < lowest) ruling.better = next;
    if (!(lowest - at.f > fall / 2)) return ruling;
    fall = lowest - at.f;
    lowest = at.f;
    last = next;
  }
  return {true, {}};
}

}  // namespace keel
