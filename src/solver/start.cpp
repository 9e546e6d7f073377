#include "solver/start.hpp"

#include "methods/lcl/linear_rows.hpp"
#include "model/differences.hpp"
#include "model/reformulation.hpp"

namespace keel {
namespace {

constexpr double kStartPush = 0.01;  // As a cold start of `interior` would move anyway.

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
  DifferencedModel differenced(linear, {.jacobian = context.callbacks.roles().lacks_jacobian()});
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

// A model is often undefined only on a bound, as log(x) is at 0, or only outside a linear row that guards it.
void move_to_defined_point(const StartContext& context, Vector& x, Evaluation& at) {
  if (at.evaluate(context.model, x)) return;
  x = context.problem.variables.push_inside(x, kStartPush);
  if (at.evaluate(context.model, x)) return;
  const std::string why = context.callbacks.last_failure();
  if (move_to_linear_rows(context, x) && at.evaluate(context.model, x)) return;
  throw Stop(Stop::Cause::undefined_start,
             concat("the model is undefined at the start: ", why.empty() ? "its numbers overflow" : why));
}

}  // namespace

Start find_start(const StartContext& context, const GivenStart& given, Evaluation& at) {
  const Problem& problem = context.problem;
  Start start{.warm = context.set == nullptr && (given.y.size() > 0 || given.z.size() > 0)};
  Point& point = start.point;
  point.x = problem.variables.clamp(given.x.size() > 0 ? given.x : Vector::Zero(problem.n));
  if (context.set != nullptr) context.set->bring_in(point.x);
  // Section 4.4 of lcl's paper evaluates nothing nonlinear until the linear rows hold.
  const bool as_published = context.settings.method == MethodName::lcl && context.settings.lcl.rules == LclRules::paper;
  if (as_published) move_to_linear_rows(context, point.x);
  move_to_defined_point(context, point.x, at);

  point.y.setZero(problem.m);
  if (context.set != nullptr) return start;
  const double sense = problem.maximize ? -1 : 1;
  point.z.setZero(problem.n);
  if (given.y.size() > 0) point.y = sense * given.y;
  if (given.z.size() > 0) {
    point.z = sense * given.z;
  } else if (start.warm) {
    at.lagrangian_gradient(context.model.shape(), point.y, point.z);
    point.z = -point.z;
  }
  return start;
}

}  // namespace keel
