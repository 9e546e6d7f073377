#include "solving.hpp"

#include <memory>
#include <stdexcept>

namespace planted {
namespace {

/// These keep the solves that fail short.
constexpr int kMostIterations = 500;
constexpr int kMostEvaluations = 10000;

using ProblemHandle = std::unique_ptr<keel_problem, decltype(&keel_problem_free)>;
using SolverHandle = std::unique_ptr<keel_solver, decltype(&keel_solver_free)>;

void require_ok(keel_error error) {
  if (error != KEEL_OK) throw std::logic_error(keel_error_message(error));
}

enum class Part { objective, rows, function };

/// What the callbacks share.
struct Evaluator {
  explicit Evaluator(const Trial& given) : trial(given), n(given.problem.variable_count()) {
    for (int j = 0; j < n; ++j) {
      lower.push_back(trial.variables[j].shown(trial.problem.lower[j]));
      upper.push_back(trial.variables[j].shown(trial.problem.upper[j]));
    }
  }

  void note_point(const double* x) {
    for (int j = 0; j < n; ++j) left_bounds = left_bounds || !(x[j] >= lower[j] && x[j] <= upper[j]);
  }

  /// With derivatives in x up to this order.
  Numbers coordinates(const double* x, int order) {
    note_point(x);
    Numbers u(n);
    for (int j = 0; j < n; ++j) {
      const Scale& scale = trial.variables[j];
      u[j] = Number::variable(scale.natural(x[j]), 1 / scale.unit, j, n, order);
    }
    return trial.problem.chart.coordinates(std::move(u));
  }

  /// In Keel's units.
  [[nodiscard]] Numbers evaluate(Part part, const Numbers& t) const {
    const auto shown = [](const Scale& scale, const Number& value) { return scale.unit * value + scale.origin; };
    const Problem& problem = trial.problem;
    if (part == Part::objective) return {shown(trial.objective, problem.objective(t))};
    Numbers values = part == Part::function ? problem.function(t) : Numbers(problem.rows.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = part == Part::function ? shown(trial.function[i], values[i])
                                         : shown(trial.rows[i], problem.rows[i].formula(t));
    }
    return values;
  }

  const Trial& trial;
  int n;
  Doubles lower;
  Doubles upper;
  bool left_bounds = false;
};

template <Part kPart>
int give_values(const double* x, double* out, void* data) {
  auto& evaluator = *static_cast<Evaluator*>(data);
  for (const Number& number : evaluator.evaluate(kPart, evaluator.coordinates(x, 0)))
    *out++ = static_cast<double>(number.value);
  return KEEL_EVAL_OK;
}

template <Part kPart>
int give_slopes(const double* x, double* out, void* data) {
  auto& evaluator = *static_cast<Evaluator*>(data);
  const Numbers numbers = evaluator.evaluate(kPart, evaluator.coordinates(x, 1));
  for (int j = 0; j < evaluator.n; ++j) {
    for (const Number& number : numbers) *out++ = static_cast<double>(number.slope(j));
  }
  return KEEL_EVAL_OK;
}

int give_hessian(const double* x, double weight, const double* y, double* out, void* data) {
  auto& evaluator = *static_cast<Evaluator*>(data);
  const Numbers t = evaluator.coordinates(x, 2);
  const Numbers rows = evaluator.evaluate(Part::rows, t);
  Number sum = dot(Reals(y, y + rows.size()), rows);
  if (evaluator.trial.problem.objective) sum = sum + weight * evaluator.evaluate(Part::objective, t)[0];
  for (int i = 0; i < evaluator.n; ++i) {
    for (int j = 0; j <= i; ++j) out[i + j * evaluator.n] = static_cast<double>(sum.curvature(i, j));
  }
  return KEEL_EVAL_OK;
}

ProblemHandle create_problem(const Problem& problem) {
  const int n = problem.variable_count();
  const int m = static_cast<int>(problem.rows.size());
  keel_problem* created = nullptr;
  if (problem.kind == Kind::program) require_ok(keel_problem_create_program(n, m, &created));
  if (problem.kind == Kind::system) require_ok(keel_problem_create_system(n, problem.function_size, &created));
  if (problem.kind == Kind::variational) require_ok(keel_problem_create_variational(n, m, &created));
  if (problem.kind == Kind::fit) require_ok(keel_problem_create_least_squares(n, problem.function_size, m, &created));
  return {created, keel_problem_free};
}

template <Part kPart>
void set_callbacks(decltype(&keel_problem_set_function) set, keel_problem* handle, Evaluator& evaluator) {
  const bool has_slopes = evaluator.trial.problem.derivatives > 0;
  require_ok(set(handle, give_values<kPart>, has_slopes ? give_slopes<kPart> : nullptr, &evaluator));
}

void set_row_bounds(keel_problem* handle, const Trial& trial) {
  Doubles lower;
  Doubles upper;
  for (std::size_t i = 0; i < trial.rows.size(); ++i) {
    const Scale& scale = trial.rows[i];
    const double other_side = scale.shown(trial.problem.rows[i].is_equality ? 0 : -kNoBound);
    lower.push_back(std::min(scale.origin, other_side));
    upper.push_back(std::max(scale.origin, other_side));
  }
  require_ok(keel_problem_set_constraint_bounds(handle, lower.data(), upper.data()));
}

void set_sizes(keel_problem* handle, const Trial& trial) {
  const auto size_of = [&](const Scale& scale) { return static_cast<double>(trial.given_size * std::abs(scale.unit)); };
  if (trial.problem.objective) require_ok(keel_problem_set_objective_scale(handle, size_of(trial.objective)));
  Doubles sizes;
  for (const Scale& scale : trial.problem.kind == Kind::system ? trial.function : trial.rows)
    sizes.push_back(size_of(scale));
  if (!sizes.empty()) require_ok(keel_problem_set_constraint_scales(handle, sizes.data()));
}

ProblemHandle state_problem(Evaluator& evaluator) {
  const Trial& trial = evaluator.trial;
  const Problem& problem = trial.problem;
  ProblemHandle owner = create_problem(problem);
  keel_problem* handle = owner.get();
  require_ok(keel_problem_set_variable_bounds(handle, evaluator.lower.data(), evaluator.upper.data()));
  if (problem.objective) {
    set_callbacks<Part::objective>(keel_problem_set_objective, handle, evaluator);
    require_ok(keel_problem_set_maximize(handle, trial.objective.unit < 0 ? 1 : 0));
  }
  if (problem.function) set_callbacks<Part::function>(keel_problem_set_function, handle, evaluator);
  if (!problem.rows.empty()) {
    set_callbacks<Part::rows>(keel_problem_set_constraints, handle, evaluator);
    set_row_bounds(handle, trial);
  }
  if (problem.derivatives > 1 && (problem.objective || !problem.rows.empty()))
    require_ok(keel_problem_set_hessian(handle, give_hessian, &evaluator));
  if (trial.given_size > 0) set_sizes(handle, trial);
  return owner;
}

}  // namespace

Ending solve(const Trial& trial, keel_log_fn log) {
  Evaluator evaluator(trial);
  const ProblemHandle problem = state_problem(evaluator);
  keel_solver* solver = nullptr;
  require_ok(keel_solver_create(problem.get(), trial.method.c_str(), &solver));
  const SolverHandle owner(solver, keel_solver_free);
  require_ok(keel_solver_set_option(solver, "scaling", trial.scaling ? "yes" : "no"));
  require_ok(keel_solver_set_option_integer(solver, "max_iterations", kMostIterations));
  require_ok(keel_solver_set_option_integer(solver, "max_evaluations", kMostEvaluations));
  require_ok(keel_solver_set_start(solver, trial.start.data(), nullptr, nullptr));
  require_ok(keel_solver_set_log(solver, log, nullptr));

  Ending ending;
  ending.status = keel_solver_solve(solver);
  ending.message = keel_solver_message(solver);
  ending.x = ending.error_estimates = Doubles(evaluator.n);
  require_ok(keel_solver_get_x(solver, ending.x.data()));
  require_ok(keel_solver_get_error_estimates(solver, ending.error_estimates.data()));
  evaluator.note_point(ending.x.data());
  ending.left_bounds = evaluator.left_bounds;
  return ending;
}

}  // namespace planted
