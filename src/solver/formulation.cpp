#include "solver/formulation.hpp"

namespace keel {
namespace {

HessianSource hessian_source(const Problem& problem, HessianSource asked) {
  problem.check_complete();
  if (asked == HessianSource::exact && problem.hessian == nullptr) {
    throw Stop(Stop::Cause::invalid_problem, "hessian=exact needs a Hessian callback: call keel_problem_set_hessian");
  }
  if (asked != HessianSource::automatic) return asked;
  return problem.hessian != nullptr ? HessianSource::exact : HessianSource::quasi_newton;
}

bool lacks_derivative(const Callbacks& callbacks) {
  return callbacks.values != nullptr && callbacks.derivative == nullptr;
}

}  // namespace

Formulation::Formulation(const Problem& problem, const Settings& settings, const GivenStart& given, Budget& budget)
    : hessian_(hessian_source(problem, settings.hessian)),
      callbacks_(problem, hessian_ != HessianSource::quasi_newton, budget),
      differenced_(callbacks_, {.gradient = lacks_derivative(problem.objective),
                                .jacobian = lacks_derivative(problem.constraints),
                                .hessian = hessian_ == HessianSource::differences}),
      cached_(differenced_),
      start_(find_start(problem, given)),
      scaling_(find_scaling(settings.scaling)),
      scaled_(cached_, scaling_) {
  if (hessian_ == HessianSource::quasi_newton) quasi_newton_.emplace(scaled_, settings.quasi_newton_memory);
}

// A model is often undefined only on a bound, as log(x) is at 0, so a start there gets a second chance inside.
Start Formulation::find_start(const Problem& problem, const GivenStart& given) {
  const auto given_or_zero = [](const Vector& v, Index size) { return v.size() > 0 ? v : Vector::Zero(size); };
  const double sense = problem.maximize ? -1 : 1;
  Start start{{problem.variables.clamp(given_or_zero(given.x, problem.n)), sense * given_or_zero(given.y, problem.m),
               sense * given_or_zero(given.z, problem.n)},
              given.y.size() > 0 || given.z.size() > 0};
  Evaluation at;
  if (!at.evaluate(cached_, start.point.x)) {
    start.point.x = problem.variables.push_inside(start.point.x, 0.01);
    if (!at.evaluate(cached_, start.point.x)) {
      const std::string& why = callbacks_.last_failure();
      throw Stop(Stop::Cause::undefined_start,
                 concat("the model is undefined at the start: ", why.empty() ? "its numbers overflow" : why));
    }
  }
  if (start.warm && given.z.size() == 0) {
    at.lagrangian_gradient(cached_.shape(), start.point.y, start.point.z);
    start.point.z = -start.point.z;
  }
  return start;
}

Scaling Formulation::find_scaling(bool wanted) {
  Evaluation at;
  if (!wanted || !at.evaluate(cached_, start_.point.x)) return Scaling::none(cached_.shape().m);
  return Scaling::from_gradients(cached_, start_.point.x, at);
}

}  // namespace keel
