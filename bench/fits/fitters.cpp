#include "fitters.hpp"

#include <ceres/ceres.h>
#include <cminpack.h>

#include "../systems/run.hpp"

namespace {

// The peers' defaults stop short of four digits on many of the regressions, so they get Keel's tolerance.
constexpr double kTolerance = 1e-8;
constexpr int kMostEvaluations = 20000;

int length(const std::vector<double>& values) { return static_cast<int>(values.size()); }

}  // namespace

Fitted fit_by_keel(const FitTask& task, const std::vector<std::string>& options, bool with_errors) {
  const auto call = [](const double* x, double* out, void* data) {
    static_cast<const FitTask*>(data)->residuals(x, out);
    return 0;
  };
  keel_problem* problem = nullptr;
  require(keel_problem_create_least_squares(length(task.start), task.count, 0, &problem));
  require(keel_problem_set_function(problem, call, nullptr, const_cast<FitTask*>(&task)));
  keel_solver* solver = make_solver(problem, options);
  require(keel_solver_set_start(solver, task.start.data(), nullptr, nullptr));
  Fitted fitted{keel_solver_solve(solver) == KEEL_SOLVED, task.start, {}};
  require(keel_solver_get_x(solver, fitted.x.data()));
  if (with_errors && fitted.converged) {
    fitted.errors = fitted.x;
    require(keel_solver_get_standard_errors(solver, fitted.errors.data()));
  }
  keel_solver_free(solver);
  return fitted;
}

// With the scaling and the first radius of lmdif1.
Fitted fit_by_minpack(const FitTask& task) {
  const auto call = [](void* data, int, int, const double* x, double* out, int) {
    static_cast<const FitTask*>(data)->residuals(x, out);
    return 0;
  };
  const int n = length(task.start);
  Fitted fitted{false, task.start, {}};
  std::vector<double> jacobian(task.count * task.start.size());
  std::vector<std::vector<double>> work(7, std::vector<double>(task.count));
  std::vector<int> pivots(n);
  int evaluations = 0;
  const int ending =
      lmdif(call, const_cast<FitTask*>(&task), task.count, n, fitted.x.data(), work[0].data(), kTolerance * kTolerance,
            kTolerance, kTolerance, kMostEvaluations, 0, work[1].data(), 1, 100, 0, &evaluations, jacobian.data(),
            task.count, pivots.data(), work[2].data(), work[3].data(), work[4].data(), work[5].data(), work[6].data());
  fitted.converged = ending > 0 && ending != 5;
  return fitted;
}

Fitted fit_by_ceres(const FitTask& task) {
  const auto call = [&task](const double* const* x, double* out) {
    task.residuals(*x, out);
    return true;
  };
  using Cost = ceres::DynamicNumericDiffCostFunction<decltype(call), ceres::FORWARD>;
  auto cost = std::make_unique<Cost>(&call, ceres::DO_NOT_TAKE_OWNERSHIP);
  cost->AddParameterBlock(length(task.start));
  cost->SetNumResiduals(task.count);
  Fitted fitted{false, task.start, {}};
  ceres::Problem problem;
  problem.AddResidualBlock(cost.release(), nullptr, fitted.x.data());
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.logging_type = ceres::SILENT;
  options.function_tolerance = options.gradient_tolerance = kTolerance * kTolerance;
  options.parameter_tolerance = kTolerance;
  options.max_num_iterations = kMostEvaluations / length(task.start);
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  fitted.converged = summary.termination_type == ceres::CONVERGENCE;
  return fitted;
}
