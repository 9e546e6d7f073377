#include "solver/formulation.hpp"

#include "solver/methods.hpp"

namespace keel {
namespace {

bool seeks_root_in_set(const Problem& problem, const Settings& settings) {
  return problem.kind.takes_set || settings.method == MethodName::lm_projected;
}

HessianSource hessian_source(const Problem& problem, const Settings& settings) {
  problem.check_complete();
  check_method_fits(settings.method, problem);
  // That asks nothing of the callbacks, and none is ever formed.
  if (seeks_root_in_set(problem, settings)) return HessianSource::quasi_newton;
  const bool given = Roles(problem).has_second_derivatives;
  if (settings.hessian == HessianSource::exact && !given) {
    throw Stop(Stop::Cause::invalid_problem, "hessian=exact needs a Hessian callback: call keel_problem_set_hessian");
  }
  HessianSource source = settings.hessian;
  if (source == HessianSource::automatic) source = given ? HessianSource::exact : HessianSource::quasi_newton;
  const bool too_rough = source == HessianSource::quasi_newton && needs_true_hessian(settings.method, problem);
  return too_rough ? HessianSource::differences : source;
}

}  // namespace

Formulation::Formulation(const Problem& problem, const Settings& settings, const GivenStart& given,
                         AnalysisCache& analyses, Budget& budget)
    : hessian_(hessian_source(problem, settings)),
      callbacks_(problem, has_true_hessian(), budget),
      differenced_(callbacks_, {.gradient = callbacks_.roles().lacks_gradient(),
                                .jacobian = callbacks_.roles().lacks_jacobian(),
                                .hessian = hessian_ == HessianSource::differences}),
      cached_(differenced_),
      quadratic_(cached_),
      set_(seeks_root_in_set(problem, settings) ? callbacks_.make_domain() : nullptr) {
  Evaluation at_start;
  start_ = find_start({problem, settings, callbacks_, cached_, set_.get(), analyses, budget}, given, at_start);
  sizes_ =
      settings.scaling ? Sizes::from_gradients(differenced_, start_.point.x, at_start) : Sizes::ones(cached_.shape());
  if (set_) return;
  reformulation_.emplace(quadratic_, sizes_);
  if (!has_true_hessian()) quasi_newton_.emplace(reformulation_->model(), settings.quasi_newton_memory);
}

Model& Formulation::for_methods() {
  if (quasi_newton_) return *quasi_newton_;
  return reformulation_ ? reformulation_->model() : cached_;
}

Point Formulation::to_methods(Point point) const {
  return reformulation_ ? reformulation_->convert(std::move(point)) : std::move(point);
}

void Formulation::from_methods(const Point& methods_point, Point& point) const {
  if (reformulation_) {
    reformulation_->restore(methods_point, point);
  } else {
    point = methods_point;
  }
}

Vector Formulation::rows_to_methods(const Vector& values) const {
  return reformulation_ ? reformulation_->convert_rows(values) : values;
}

}  // namespace keel
