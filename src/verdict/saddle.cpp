#include "verdict/saddle.hpp"

#include "curvature/second_order_check.hpp"
#include "model/reformulation.hpp"

namespace keel {
namespace {

constexpr int kMostShortenings = 12;

}  // namespace

// A bound without a multiplier hides negative curvature from the factors, and so does a Hessian that is only products.
std::optional<Vector> point_below_saddle(const Conditions& conditions, const Corrector& corrector,
                                         const Conditions::Reading& at, double within_errors) {
  const Shape& shape = conditions.shape();
  if (!conditions.minimizes()) return std::nullopt;
  bool is_strict = corrector.is_convex();
  const Vector negligible = at.negligible();
  for (Index j = 0; j < shape.n && !conditions.hessian().values.isZero(0); ++j)
    is_strict = is_strict && (!conditions.is_held(j) || conditions.push(at.residual, j) > negligible[j]);
  if (is_strict) return std::nullopt;

  // In these units no entry of K exceeds 1, whatever the objective's unit is. That only sets the first step's length.
  Evaluation start;
  const double fall = start.evaluate_values(conditions.problem().model, conditions.problem().start)
                          ? std::abs(conditions.problem().objective(start) - at.objective)
                          : 0;
  Vector gradient(shape.n);
  if (!conditions.model().gradient(at.w.head(shape.n), gradient)) return std::nullopt;
  const double terms = std::abs(at.objective) + gradient.cwiseProduct(at.w.head(shape.n)).lpNorm<1>();
  const double unit = terms + fall > 0 ? std::max(terms, std::sqrt(kEpsilon) * fall) : 1;
  const auto size_of = [&](Index u) {
    const double scale = std::sqrt(at.sizes[u] / at.terms[u]);
    return std::isnormal(scale) ? scale : 1;
  };
  Sizes sizes{power_of_two_below(unit), Vector(shape.m), Vector(shape.n), {}};
  for (Index j = 0; j < shape.n; ++j) sizes.variables[j] = power_of_two_below(std::sqrt(unit) * size_of(j));
  for (Index i = 0; i < shape.m; ++i) sizes.rows[i] = power_of_two_below(std::sqrt(unit) / size_of(shape.n + i));

  const Reformulation scaled(conditions.model(), sizes, false);
  Point point = scaled.convert({at.w.head(shape.n), at.w.tail(shape.m), Vector::Zero(shape.n)});
  KktSystem kkt(scaled.model().shape(), conditions.problem().analyses);
  PinnedSystem system(scaled.model(), kkt);
  const double of_rows = at.w.tail(shape.m).cwiseAbs().dot(negligible.tail(shape.m));
  const double least_gain =
      (kRoundingLevel * terms + conditions.problem().tolerance / 10 * (terms - std::abs(at.objective)) + of_rows +
       within_errors + conditions.objective_rounding(at)) /
          unit +
      kEpsilon * kEpsilon;
  std::optional<WayDown> way;
  if (system.form(point.x, point.y)) way = SecondOrderCheck(system, least_gain).run();
  if (!way) return std::nullopt;
  const Vector x = at.w.head(conditions.user_variables());
  Vector step = way->x.cwiseProduct(sizes.variables).head(x.size()) - x;
  // The Lagrangian takes a fit's residuals to be linear along the way, so they have the last word.
  const Case& problem = conditions.problem();
  if (problem.residuals == 0) return problem.model.shape().variables.clamp(x + step);
  const Index rows = shape.m - problem.residuals;
  const auto lagrangian = [&](const Evaluation& e) {
    return problem.objective(e) + at.w.segment(shape.n, rows).dot(e.c.head(rows));
  };
  Evaluation here;
  if (!here.evaluate_values(problem.model, x)) return std::nullopt;
  for (int k = 0; k < kMostShortenings; ++k, step /= 4) {
    Vector lower = problem.model.shape().variables.clamp(x + step);
    Evaluation there;
    if (there.evaluate_values(problem.model, lower) && lagrangian(there) < lagrangian(here) - least_gain * unit)
      return lower;
  }
  return std::nullopt;
}

}  // namespace keel
