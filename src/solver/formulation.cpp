#include "solver/formulation.hpp"

#include "solver/auto_settings.hpp"
#include "solver/methods.hpp"

namespace keel {
namespace {

bool seeks_root_in_set(const Problem& problem, const Settings& settings) {
  return problem.kind.takes_set || (settings.method == MethodName::lm_projected && !problem.kind.is_fit());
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
  if (settings.hessian == HessianSource::gauss_newton && !problem.kind.is_fit())
    throw Stop(Stop::Cause::invalid_problem,
               "hessian=gauss-newton needs a fit: call keel_problem_create_least_squares");
  const bool has_products = problem.hessian_product != nullptr;
  if (settings.hessian == HessianSource::products && !has_products && !(given && problem.kind.is_program())) {
    throw Stop(Stop::Cause::invalid_problem,
               "hessian=products needs a program with second derivatives: call keel_problem_set_hessian_product");
  }
  const HessianSource approximate = problem.kind.is_fit() ? HessianSource::gauss_newton : HessianSource::quasi_newton;
  HessianSource source = settings.hessian;
  const bool is_huge = !problem.hessian_pattern && problem.n > kAuto.most_full_variables;
  if (source == HessianSource::automatic && has_products && (!given || is_huge)) source = HessianSource::products;
  if (source == HessianSource::automatic) source = given ? HessianSource::exact : approximate;
  const bool too_rough = source != HessianSource::exact && needs_true_hessian(settings.method, problem);
  return too_rough ? HessianSource::differences : source;
}

}  // namespace

Formulation::Formulation(const Problem& problem, const Settings& settings, const GivenStart& given,
                         AnalysisCache& analyses, CurvatureHistory& history, Budget& budget)
    : hessian_(hessian_source(problem, settings)),
      seeks_root_(seeks_root_in_set(problem, settings)),
      quasi_newton_memory_(settings.quasi_newton_memory),
      history_(history),
      scaling_(problem, {settings.scaling, is_true(hessian_), seeks_root_, hessian_ == HessianSource::products}),
      callbacks_(problem, is_true(hessian_) || (hessian_ == HessianSource::products && !problem.hessian_product),
                 budget),
      fit_(problem.kind.is_fit()
               ? std::make_optional<FitModel>(problem, callbacks_, scaling_.sizes(), settings.function_precision)
               : std::nullopt),
      differenced_(fit_ ? static_cast<Model&>(*fit_) : callbacks_,
                   {.gradient = callbacks_.roles().lacks_gradient(),
                    .jacobian = callbacks_.roles().lacks_jacobian(),
                    .hessian = hessian_ == HessianSource::differences,
                    .below = fit_ && fit_->differences().which().jacobian},
                   scaling_.sizes(), settings.function_precision, callbacks_.foresights()),
      cached_(differenced_),
      quadratic_(cached_),
      uncertainty_(differenced_, fit(), cached_, scaling_.sizes(), settings.function_precision),
      set_(seeks_root_ ? callbacks_.make_domain() : nullptr) {
  try {
    const FoundStart found =
        find_start({problem, settings, scaling_.sizes(), callbacks_, cached_, set_.get(), analyses, budget}, given);
    start_ = found.start.warm ? found.start : Start{{found.start.point.x, {}, {}}};
    objective_at_start_ = found.at.f;
    scaling_.find(differenced_, fit(), start_.point.x, found.stated_x, found.at);
  } catch (const Stop& stop) {
    const Vector x = problem.variables.clamp(given.x.size() > 0 ? given.x : Vector::Zero(problem.n));
    throw StopAtStart(stop, callbacks_.counts(), cached_.known_objective(x));
  }
  if (settings.hessian == HessianSource::quasi_newton && !cached_.shape().symmetric) secant_.emplace(cached_, sizes_);
  use(scaling_.sizes());
}

Start Formulation::start() const {
  if (start_.warm) return start_;
  return {{start_x(), Vector::Zero(cached_.shape().m), Vector::Zero(seeks_root_ ? 0 : cached_.shape().n)}};
}

bool Formulation::hessian_keeps_refusing() const { return callbacks_.hessian_refusals() >= kAuto.hessian_refusals; }

void Formulation::use(const Sizes& sizes, HessianSource wanted) {
  if (wanted == HessianSource::quasi_newton && hessian_keeps_refusing()) hessian_ = wanted;
  if (wanted == HessianSource::automatic) wanted = hessian_;
  const bool by_products = wanted == HessianSource::products;
  const bool wants_quasi_newton = (by_products || wanted == HessianSource::quasi_newton) && !seeks_root_;
  const bool has_wanted_hessian = wants_quasi_newton == quasi_newton_.has_value() && by_products == is_matrix_free();
  if (reformulation_ && sizes == sizes_ && (gauss_newton_ || has_wanted_hessian)) return;
  scaled_box_.reset();
  residuals_.reset();
  reformulation_.reset();
  sizes_ = sizes;
  Model& model = with_hessian(wants_quasi_newton, by_products);
  reformulation_.emplace(branch_.empty() ? model : methods_branch_.emplace(model, branch_), sizes_, !seeks_root_);
  const Intervals& box = for_methods().shape().variables;
  if (seeks_root_ && sizes_.variables.size() > 0) scaled_box_ = make_box(box.lower, box.upper);
}

void Formulation::choose(Branch branch) {
  reformulation_.reset();
  branch_ = std::move(branch);
  if (branch_.empty()) return original_branch_.reset();
  original_branch_.emplace(cached_, branch_);
}

// Gauss and Newton know nothing of the rows' curvature, so that is left to a quasi-Newton matrix.
Model& Formulation::with_hessian(bool quasi_newton, bool matrix_free) {
  if (gauss_newton_) return *gauss_newton_;
  if (secant_) return *secant_;
  const bool of_fit = hessian_ == HessianSource::gauss_newton;
  if (of_fit) quasi_newton = std::ranges::count(cached_.shape().linear, false) > 0;
  matrix_free_.reset();
  if (!quasi_newton) quasi_newton_.reset();
  if (quasi_newton && !quasi_newton_)
    quasi_newton_.emplace(cached_, differenced_, quasi_newton_memory_, sizes_, history_);
  if (matrix_free) return matrix_free_.emplace(*quasi_newton_, quadratic_, callbacks_);
  Model& model = quasi_newton_ ? static_cast<Model&>(*quasi_newton_) : quadratic_;
  return of_fit ? gauss_newton_.emplace(model, *fit_, true) : model;
}

RootSearch Formulation::root_search() {
  if (!fit_ || cached_.shape().m > 0) return {.set = scaled_box_ ? scaled_box_.get() : set_.get()};
  if (!residuals_)
    residuals_.emplace(fit_->weighted(), Sizes{1, Vector::Ones(fit_->weighted().shape().m), sizes_.variables, {}});
  return {.residuals = &residuals_->model()};
}

ValueNoise Formulation::noise_at(const Point& point) {
  Evaluation at;
  const double residuals = fit_ ? fit_->residual_error() : 0;
  if (!uncertainty_.is_noisy() || !at.evaluate(cached_, point.x))
    return {.objective = fit_ ? residuals * fit_->scales().residual / sizes_.objective : 0, .residuals = residuals};
  const Errors errors = uncertainty_.to_forgive(point, at);
  return {errors.objective / sizes_.objective, conversion().convert_rows(errors.rows).norm(),
          max_norm(conversion().convert_slopes(errors.gradient)), residuals};
}

void Formulation::forget_latest_derivatives() {
  if (quasi_newton_) quasi_newton_->forget_latest();
}

}  // namespace keel
