#include "solver/start.hpp"

#include <array>

#include "methods/lcl/linear_rows.hpp"
#include "model/differences.hpp"
#include "model/reformulation.hpp"

namespace keel {
namespace {

constexpr double kStartPush = 0.01;  // As a cold start of `interior` would move anyway.
constexpr std::array kKinkSteps{1e-2, -1e-2, 1e-5};

/// The linear rows alone. The others read zero, and may be undefined.
class LinearRowsModel final : public ModelWrapper {
 public:
  using ModelWrapper::ModelWrapper;

  bool constraints(In x, Out values) override {
    inner().constraints(x, values);
    for (Index i = 0; i < shape().m; ++i) values[i] = shape().linear[i] ? values[i] : 0;
    return values.allFinite();
  }

  bool jacobian(In x, Out values) override {
    inner().jacobian(x, values);
    for (Count k = 0; k < values.size(); ++k) values[k] = shape().linear[shape().jacobian[k].row] ? values[k] : 0;
    return values.allFinite();
  }
};

/// Evaluates no objective. False if there are no linear rows to go to, or none can be read at x.
bool move_to_linear_rows(const StartContext& context, Vector& x) {
  const Problem& problem = context.problem;
  if (context.set != nullptr || std::ranges::count(problem.linear, true) == 0) return false;
  LinearRowsModel linear(context.callbacks);
  DifferencedModel differenced(linear, {.jacobian = context.callbacks.roles().lacks_jacobian()}, context.sizes,
                               context.settings.function_precision);
  const Reformulation form(differenced, Sizes::ones(linear.shape()));
  const Shape& shape = form.model().shape();
  Point point = form.convert({x, Vector::Zero(problem.m), Vector::Zero(problem.n)});
  Vector c(shape.m);
  Vector jacobian(entry_count(shape.jacobian));
  if (!form.model().constraints(point.x, c) || !form.model().jacobian(point.x, jacobian)) return false;

  const double tolerance = context.settings.tolerance;
  point.x = nearest_on_linear_rows(shape, point.x, c, jacobian, {tolerance, Vector::Constant(shape.m, tolerance)},
                                   context.analyses, context.budget, context.settings.interior)
                .x;
  Point restored;
  form.restore(point, restored);
  x = std::move(restored.x);
  return true;
}

/// Moves the variables that lie on a bound, or all that lie near one. The first spares those that are merely small.
Vector pushed_inside(const StartContext& context, const Vector& x, bool only_from_bounds) {
  const Intervals& bounds = context.problem.variables;
  Vector inside = x;
  for (Index j = 0; j < bounds.lower.size(); ++j) {
    const double push = kStartPush * std::min(context.sizes.reach(j, x[j]), bounds.width(j));
    if (only_from_bounds && x[j] != bounds.lower[j] && x[j] != bounds.upper[j]) continue;
    inside[j] = std::min(std::max(x[j], bounds.lower[j] + push), bounds.upper[j] - push);
  }
  return inside;
}

/// For where only a derivative is undefined, as that of a norm is at zero.
bool step_off_kink(const StartContext& context, Vector& x, Evaluation& at) {
  if (!at.evaluate_values(context.model, x)) return false;
  const Intervals& bounds = context.problem.variables;
  const Vector reaches = (x.array() != 0).select(x.cwiseAbs(), kInfinity).cwiseMin(context.sizes.reaches(bounds, x));
  for (const double distance : kKinkSteps) {
    Vector nearby = probe_point(bounds, x, reaches, distance);
    if (context.set != nullptr) context.set->bring_in(nearby);
    if (!at.evaluate(context.model, nearby)) continue;
    x = std::move(nearby);
    return true;
  }
  return false;
}

// A model is often undefined only on a bound, as log(x) is at 0, or only outside a linear row that guards it.
void move_to_defined_point(const StartContext& context, Vector& x, Evaluation& at) {
  if (at.evaluate(context.model, x)) return;
  for (const bool only_from_bounds : {true, false}) {
    Vector inside = pushed_inside(context, x, only_from_bounds);
    if (inside == x) continue;
    x = std::move(inside);
    if (at.evaluate(context.model, x)) return;
  }
  const std::string why = context.callbacks.last_failure();
  if (step_off_kink(context, x, at)) return;
  if (move_to_linear_rows(context, x) && at.evaluate(context.model, x)) return;
  throw Stop(Stop::Cause::undefined_start,
             concat("the model is undefined at the start: ", why.empty() ? "its numbers overflow" : why));
}

}  // namespace

FoundStart find_start(const StartContext& context, const GivenStart& given) {
  const Problem& problem = context.problem;
  FoundStart found;
  auto& [start, at, stated_x] = found;
  start.warm = context.set == nullptr && (given.y.size() > 0 || given.z.size() > 0);
  Point& point = start.point;
  point.x = problem.variables.clamp(given.x.size() > 0 ? given.x : Vector::Zero(problem.n));
  if (context.set != nullptr) context.set->bring_in(point.x);
  if (problem.domain.kind == Domain::Kind::box) stated_x = point.x;
  // Section 4.4 of lcl's paper evaluates nothing nonlinear until the linear rows hold.
  const bool as_published = context.settings.method == MethodName::lcl && context.settings.lcl.rules == LclRules::paper;
  if (as_published) move_to_linear_rows(context, point.x);
  move_to_defined_point(context, point.x, at);

  point.y.setZero(problem.m);
  if (context.set != nullptr) return found;
  const double sense = problem.maximize ? -1 : 1;
  point.z.setZero(problem.n);
  if (given.y.size() > 0) point.y = sense * given.y;
  if (given.z.size() > 0) {
    point.z = sense * given.z;
  } else if (start.warm) {
    at.lagrangian_gradient(context.model.shape(), point.y, point.z);
    point.z = -point.z;
  }
  return found;
}

}  // namespace keel
