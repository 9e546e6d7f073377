#include "ipopt/run.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <string_view>

#include "ipopt/journal.hpp"
#include "support/text.hpp"

namespace keel::ipopt {
namespace {

template <int (Callbacks::*evaluate)(const double*, double*)>
int relay(const double* x, double* out, void* callbacks) {
  return (static_cast<Callbacks*>(callbacks)->*evaluate)(x, out);
}

int relay_hessian(const double* x, double weight, const double* y, double* out, void* callbacks) {
  return static_cast<Callbacks*>(callbacks)->hessian(x, weight, y, out);
}

/// A factor brings its quantity near 1. A factor of 0 gives the size 0, which Keel then finds.
double size_of(double factor) { return factor != 0 ? 1 / std::abs(factor) : 0; }

std::vector<double> sizes_of(std::vector<double> factors) {
  std::ranges::transform(factors, factors.begin(), size_of);
  return factors;
}

const double* unless_empty(const std::vector<double>& values) { return values.empty() ? nullptr : values.data(); }

const double* unless_zero(const double* values, int count) {
  return values != nullptr && std::count(values, values + count, 0.0) < count ? values : nullptr;
}

/// A multiplier times the distance to its bound. Without a bound it is 0.
double product(double multiplier, double distance) { return std::isfinite(distance) ? multiplier * distance : 0; }

}  // namespace

Run::Run(const Statement& statement, const Options& options, void* user_data)
    : statement_(statement), options_(options), callbacks_(statement, user_data) {}

ApplicationReturnStatus Run::solve(const PointArrays& point, double* objective) {
  request_.drop_infinite(x_lower_, x_upper_);
  request_.drop_infinite(rows_.lower, rows_.upper);
  Journal journal(options_);
  if (const std::string cause = crossing(); !cause.empty()) {
    journal.conclude({KEEL_INFEASIBLE, cause});
    return Infeasible_Problem_Detected;
  }
  describe();
  options_.apply(solver_.get(), rows_);
  set_start(point);
  journal.attach(solver_.get());
  const auto monitor = [](const keel_solver*, void* self) { return static_cast<Run*>(self)->report_iteration(); };
  if (statement_.intermediate != nullptr) keel_solver_set_monitor(solver_.get(), monitor, this);

  keel_status status = keel_solver_solve(solver_.get());
  if (status == KEEL_INVALID_PROBLEM) throw Refusal(Invalid_Problem_Definition, keel_solver_message(solver_.get()));
  if (objective != nullptr) keel_solver_get_real(solver_.get(), "objective", objective);
  std::vector<double> g(statement_.m, std::nan(""));
  read_point({point.x, callbacks_.has_thrown() ? nullptr : g.data(), point.y, point.z_lower, point.z_upper});
  if (point.g != nullptr) std::ranges::copy(g, point.g);
  if (const std::optional<Verdict> lowered = rows_.review(status, g, request_)) {
    status = lowered->status;
    journal.conclude(*lowered);
  }
  if (callbacks_.has_no_hessian()) journal.note("eval_h has returned false at every point.");
  return translated(status, g);
}

bool Run::maximizes() const { return request_.reverses_sense != (uses_factors() && statement_.objective_factor < 0); }

std::string Run::crossing() const {
  const auto first = [&](const char* kind, const std::vector<double>& lower, const std::vector<double>& upper) {
    for (std::size_t k = 0; k < lower.size(); ++k) {
      if (lower[k] > upper[k]) return crossing_of(concat(kind, k + statement_.index_base), lower[k], upper[k]);
    }
    return std::string();
  };
  const std::string of_variable = first("variable ", x_lower_, x_upper_);
  return of_variable.empty() ? first("row ", rows_.lower, rows_.upper) : of_variable;
}

void Run::check(keel_error error) const {
  if (error == KEEL_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
  if (error == KEEL_OK) return;
  throw Refusal(Invalid_Problem_Definition, solver_    ? keel_solver_message(solver_.get())
                                            : problem_ ? keel_problem_message(problem_.get())
                                                       : keel_error_message(error));
}

void Run::describe() {
  keel_problem* problem = nullptr;
  check(keel_problem_create_program(statement_.n, statement_.m, &problem));
  problem_.reset(problem);
  check(keel_problem_set_index_base(problem, statement_.index_base));
  check(keel_problem_set_variable_bounds(problem, x_lower_.data(), x_upper_.data()));
  check(keel_problem_set_constraint_bounds(problem, rows_.lower.data(), rows_.upper.data()));
  check(keel_problem_set_maximize(problem, maximizes() ? 1 : 0));
  describe_functions();
  if (uses_factors()) describe_sizes();
  keel_solver* solver = nullptr;
  check(keel_solver_create(problem, nullptr, &solver));
  solver_.reset(solver);
}

void Run::describe_functions() {
  keel_problem* problem = problem_.get();
  const keel_eval_fn gradient = request_.differenced_gradient ? nullptr : relay<&Callbacks::gradient>;
  const keel_eval_fn jacobian = request_.differenced_jacobian ? nullptr : relay<&Callbacks::jacobian>;
  check(keel_problem_set_objective(problem, relay<&Callbacks::objective>, gradient, &callbacks_));
  check(keel_problem_set_constraints(problem, relay<&Callbacks::rows>, jacobian, &callbacks_));
  jacobian_ = callbacks_.jacobian_pattern();
  check(keel_problem_set_jacobian_pattern(problem, statement_.jacobian_size, jacobian_.rows.data(),
                                          jacobian_.columns.data()));

  // With limited-memory, eval_h is often a stub that must not be called.
  const std::string source = options_.value_of("hessian");
  if (statement_.hessian == nullptr || source == "quasi-newton" || source == "differences") return;
  const Triplets hessian = callbacks_.hessian_pattern();
  check(
      keel_problem_set_hessian_pattern(problem, statement_.hessian_size, hessian.rows.data(), hessian.columns.data()));
  check(keel_problem_set_hessian(problem, relay_hessian, &callbacks_));
}

// The objective's factor cannot be left out, so there 1 means "none".
void Run::describe_sizes() {
  const double factor = statement_.objective_factor;
  rows_.sizes = sizes_of(statement_.g_factors);
  check(keel_problem_set_variable_scales(problem_.get(), unless_empty(sizes_of(statement_.x_factors))));
  check(keel_problem_set_constraint_scales(problem_.get(), unless_empty(rows_.sizes)));
  check(keel_problem_set_objective_scale(problem_.get(), std::abs(factor) == 1 ? 0 : size_of(factor)));
}

void Run::set_start(const PointArrays& point) {
  if (!request_.warm_start.value_or(false))
    return check(keel_solver_set_start(solver_.get(), point.x, nullptr, nullptr));
  // A multiplier of a bound that does not exist is not read, and may hold anything.
  std::vector<double> z(statement_.n);
  for (int j = 0; j < statement_.n; ++j) {
    if (point.z_upper != nullptr && std::isfinite(x_upper_[j])) z[j] += point.z_upper[j];
    if (point.z_lower != nullptr && std::isfinite(x_lower_[j])) z[j] -= point.z_lower[j];
  }
  check(keel_solver_set_start(solver_.get(), point.x, unless_zero(point.y, statement_.m),
                              unless_zero(z.data(), statement_.n)));
}

int Run::report_iteration() {
  const keel_solver* solver = solver_.get();
  const auto real = [&](const char* name) {
    double value = 0;
    return keel_solver_get_real(solver, name, &value) == KEEL_OK ? value : 0;
  };
  const auto count = [&](const char* name) {
    int64_t value = 0;
    return keel_solver_get_integer(solver, name, &value) == KEEL_OK ? static_cast<int>(value) : 0;
  };
  const char* kind = "";
  keel_solver_get_string(solver, "step_kind", &kind);
  const int mode = std::string_view(kind) == "restoration" ? RestorationPhaseMode : RegularMode;
  is_paused_ = true;
  const int outcome = callbacks_.outcome_of([&](void* data) {
    return statement_.intermediate == nullptr ||
           statement_.intermediate(mode, count("iterations"), real("objective"), real("infeasibility"),
                                   real("stationarity"), real("barrier"), real("step_norm"), real("regularization"),
                                   real("dual_step_length"), real("step_length"), count("trial_points"), data);
  });
  is_paused_ = false;
  was_stopped_ |= outcome != KEEL_EVAL_OK;
  return was_stopped_ || callbacks_.has_thrown() ? 1 : 0;
}

bool Run::read_point(const PointArrays& out) {
  std::vector<double> x(statement_.n);
  std::vector<double> z(statement_.n);
  keel_solver_get_x(solver_.get(), x.data());
  keel_solver_get_z(solver_.get(), z.data());
  if (out.x != nullptr) std::ranges::copy(x, out.x);
  if (out.y != nullptr) keel_solver_get_y(solver_.get(), out.y);
  const double sense = maximizes() ? -1 : 1;
  for (int j = 0; j < statement_.n; ++j) {
    if (out.z_lower != nullptr) out.z_lower[j] = sense * z[j] < 0 && std::isfinite(x_lower_[j]) ? -z[j] : 0;
    if (out.z_upper != nullptr) out.z_upper[j] = sense * z[j] > 0 && std::isfinite(x_upper_[j]) ? z[j] : 0;
  }
  if (out.g == nullptr) return true;
  std::fill_n(out.g, statement_.m, 0.0);
  if (callbacks_.rows(x.data(), out.g) == KEEL_EVAL_OK) return true;
  std::fill_n(out.g, statement_.m, std::nan(""));
  return false;
}

bool Run::read_violations(const ViolationArrays& out) {
  std::vector<double> x(statement_.n);
  std::vector<double> z_lower(statement_.n);
  std::vector<double> z_upper(statement_.n);
  std::vector<double> g(statement_.m);
  std::vector<double> y(statement_.m);
  const bool needs_rows = out.row_violations != nullptr || out.row_products != nullptr;
  const PointArrays at{x.data(), needs_rows ? g.data() : nullptr, y.data(), z_lower.data(), z_upper.data()};
  if (!read_point(at)) return false;
  const auto put = [](double* values, int k, double value) {
    if (values != nullptr) values[k] = value;
  };
  for (int j = 0; j < statement_.n; ++j) {
    put(out.below_lower, j, 0);
    put(out.above_upper, j, 0);
    put(out.lower_products, j, product(z_lower[j], x[j] - x_lower_[j]));
    put(out.upper_products, j, product(z_upper[j], x_upper_[j] - x[j]));
  }
  for (int i = 0; i < statement_.m; ++i) {
    const bool is_of_upper = (y[i] > 0) != maximizes();
    put(out.row_violations, i, rows_.violation(i, g[i]));
    put(out.row_products, i, product(y[i], (is_of_upper ? rows_.upper[i] : rows_.lower[i]) - g[i]));
  }
  return out.lagrangian_gradient == nullptr || read_lagrangian_gradient(at, out.lagrangian_gradient);
}

bool Run::read_lagrangian_gradient(const PointArrays& at, double* out) {
  if (request_.differenced_gradient || request_.differenced_jacobian) return false;
  std::vector<double> values(statement_.jacobian_size);
  std::fill_n(out, statement_.n, 0.0);
  if (callbacks_.gradient(at.x, out) != KEEL_EVAL_OK || callbacks_.jacobian(at.x, values.data()) != KEEL_EVAL_OK)
    return false;
  const int base = statement_.index_base;
  for (std::size_t k = 0; k < values.size(); ++k)
    out[jacobian_.columns[k] - base] += values[k] * at.y[jacobian_.rows[k] - base];
  for (int j = 0; j < statement_.n; ++j) out[j] += at.z_upper[j] - at.z_lower[j];
  return true;
}

// A stop counts even at a solved point, as in Ipopt: wrappers use it to report that their own callbacks have failed.
ApplicationReturnStatus Run::translated(keel_status status, const std::vector<double>& g) const {
  if (callbacks_.has_thrown()) return NonIpopt_Exception_Thrown;
  if (was_stopped_) return User_Requested_Stop;
  if (callbacks_.has_no_hessian()) return Invalid_Number_Detected;
  switch (status) {
    case KEEL_SOLVED:
      return Solve_Succeeded;
    case KEEL_ACCEPTABLE:
      return Solved_To_Acceptable_Level;
    case KEEL_INFEASIBLE:
      return Infeasible_Problem_Detected;
    case KEEL_UNBOUNDED:
      return Diverging_Iterates;
    case KEEL_STALLED:
      return rows_.review(KEEL_SOLVED, g, request_) ? Restoration_Failed : Error_In_Step_Computation;
    case KEEL_ITERATION_LIMIT:
      return Maximum_Iterations_Exceeded;
    case KEEL_TIME_LIMIT:
      return request_.cpu_seconds < request_.wall_seconds ? Maximum_CpuTime_Exceeded : Maximum_WallTime_Exceeded;
    case KEEL_UNDEFINED_START:
      return Invalid_Number_Detected;
    case KEEL_OUT_OF_MEMORY:
      return Insufficient_Memory;
    default:
      return Internal_Error;
  }
}

}  // namespace keel::ipopt
