#include "solver/confirmation.hpp"

#include "methods/newton_check.hpp"
#include "methods/second_order_check.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

constexpr double kCurvatureProbe = 1e-2;  // Relative to each variable's reach.
constexpr double kFaintCurvature = 1e-4;  // In the methods' units. Less may all be due to other variables.
constexpr Index kMostDifferencedVariables = 50;

/// A model with another pattern for its Hessian, and perhaps constant values on it.
class WithHessian final : public ModelWrapper {
 public:
  WithHessian(Model& inner, Pattern pattern, Vector values)
      : ModelWrapper(inner), shape_(inner.shape()), values_(std::move(values)) {
    shape_.hessian = std::move(pattern);
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool hessian(In /*x*/, double /*weight*/, In /*y*/, Hessian& out) override {
    out = {values_, {}, {}};
    return true;
  }

 private:
  Shape shape_;
  Vector values_;
};

/// The lower triangle of the Lagrangian's Hessian by differences, in the user's problem and for the methods' objective.
std::optional<Vector> measured_hessian(Formulation& formulation, const Point& point) {
  WithHessian dense(formulation.uncached(), dense_lower_pattern(index_count(point.x)), {});
  DifferencedModel differenced(dense, {.hessian = true}, formulation.sizes(), kEpsilon);
  Hessian hessian;
  if (!differenced.hessian(point.x, 1, point.y, hessian)) return std::nullopt;
  return hessian.values / formulation.sizes().objective;
}

/// The diagonal of the Lagrangian's Hessian, in the user's problem and for the user's objective.
Vector measured_diagonal(Formulation& formulation, const Point& point) {
  DifferencedModel& model = formulation.uncached();
  const Sizes& sizes = formulation.sizes();
  Vector diagonal = model.curvatures(1, point.y, AtKinks::keep);
  if (model.which().costly_gradient() || model.which().jacobian) return diagonal;
  const Intervals& bounds = model.shape().variables;
  const Vector probe = probe_point(bounds, point.x, sizes.reaches(bounds, point.x), kCurvatureProbe);
  Vector here(diagonal.size());
  Vector there(diagonal.size());
  if (!weighted_gradient(formulation.original(), point.x, 1, point.y, here) ||
      !weighted_gradient(model, probe, 1, point.y, there))
    return diagonal;
  for (Index j = 0; j < diagonal.size(); ++j) {
    const double curvature = probe[j] == point.x[j] ? 0 : (there[j] - here[j]) / (probe[j] - point.x[j]);
    diagonal[j] = std::abs(curvature) * sizes.reach(j, point.x[j]) > kFaintCurvature * sizes.slope(j) ? curvature : 0;
  }
  return diagonal;
}

/// `conversion` leads to a model whose objective has this size, and whose rows are as for the methods.
Answers answer(const Questions& questions, const Reformulation& conversion, double objective_size,
               const Point& user_point, Formulation& formulation, AnalysisCache& analyses) {
  SlackModel slacks(conversion.model(), Vector::Zero(conversion.model().shape().m));
  Point point = conversion.convert(user_point);
  Vector errors = Vector::Zero(slacks.shape().n);
  if (Evaluation at; questions.step_length && at.evaluate(formulation.original(), user_point.x))
    errors.head(point.x.size()) =
        conversion.convert_slopes(formulation.uncertainty().to_forgive(user_point, at).gradient);

  KktSystem kkt(slacks.shape(), analyses);
  PinnedSystem system(slacks, kkt);
  Answers answers;
  if (!system.form(slacks.lift(point).x, point.y)) return answers;
  if (questions.step_length) answers.step_length = newton_step_length(system, errors);
  std::optional<Vector> lower;
  if (questions.least_gain > 0) lower = point_down_newton_step(system, questions.least_gain / objective_size);
  if (!lower && questions.saddle) {
    if (std::optional<WayDown> way = SecondOrderCheck(system).run()) lower = std::move(way->x);
    answers.by_curvature = lower.has_value();
  }
  if (!lower) return answers;
  point.x = lower->head(point.x.size());
  conversion.restore(point, answers.lower.emplace(user_point));
  return answers;
}

}  // namespace

Answers confirm(const Questions& questions, const Point& point, Formulation& formulation, AnalysisCache& analyses) {
  const auto answer_as_methods = [&] {
    return answer(questions, formulation.conversion(), formulation.sizes().objective, point, formulation, analyses);
  };
  if (formulation.is_matrix_free()) {
    Answers answers = answer_as_methods();
    if (answers.lower || !formulation.has_exact_hessian()) return answers;
    formulation.use(formulation.sizes());  // The inertia misses no saddle, which is worth one factorization.
  }
  if (formulation.has_true_hessian()) return answer_as_methods();
  Sizes sizes = formulation.sizes();
  const auto answer_with = [&](Model& model, const Questions& asked) {
    return answer(asked, Reformulation(model, sizes), sizes.objective, point, formulation, analyses);
  };
  if (FitModel* fit = formulation.fit(); fit != nullptr && fit->scales().terms > 0) {
    sizes.objective = power_of_two_below(fit->scales().terms * fit->scales().terms);
    WithHessian without_curvature(formulation.original(), {}, {});
    GaussNewtonModel gauss_newton(without_curvature, *fit, false);
    return answer_with(gauss_newton, {false, questions.least_gain, questions.step_length});
  }
  const Index n = formulation.original().shape().n;
  const Differenced& which = formulation.uncached().which();
  const bool asks_saddle =
      questions.saddle && !formulation.uncertainty().is_noisy();  // Noise would pass for a descent.
  const bool gradient_is_cheap = !which.costly_gradient() && !which.jacobian;
  Answers answers;
  if (n <= kMostDifferencedVariables && (questions.step_length || (asks_saddle && gradient_is_cheap))) {
    std::optional<Vector> measured = measured_hessian(formulation, point);
    if (!measured) return {};
    WithHessian dense(formulation.on_branch(), dense_lower_pattern(n), std::move(*measured));
    answers = answer_with(dense, {asks_saddle, questions.least_gain, questions.step_length});
    // Differences of differences turn rounding into curvature, which hides a long and gentle way down.
    if (answers.lower || gradient_is_cheap) return answers;
  }
  // The diagonal is only a guess at the Hessian, but a way down counts only once the values bear it out.
  Vector diagonal = measured_diagonal(formulation, point) / formulation.sizes().objective;
  if (questions.least_gain > 0) {
    WithHessian convex(formulation.on_branch(), diagonal_pattern(n), diagonal.cwiseAbs());
    answers.lower = answer_with(convex, {.least_gain = questions.least_gain}).lower;
  }
  if (answers.lower || !asks_saddle || !(diagonal.array() < 0).any()) return answers;
  // On a ridge it is as large as the step was short, and would promise more than any step gains.
  for (Index j = 0; j < n; ++j) diagonal[j] = std::max(diagonal[j], -std::pow(sizes.variable(j), -2));
  WithHessian indefinite(formulation.on_branch(), diagonal_pattern(n), diagonal);
  Answers by_curvature = answer_with(indefinite, {.saddle = true});
  return by_curvature.lower ? by_curvature : answers;
}

}  // namespace keel
