// The calls that only a fit has.
#include <algorithm>

#include "api/arguments.hpp"
#include "api/handles.hpp"

using keel::guarded;
using keel::required;

keel_error keel_solver_get_residuals(keel_solver* solver, double* residuals) {
  return guarded(solver, [&] {
    required(residuals, "residuals");
    const keel::Vector values = solver->solver.residuals();
    std::copy(values.begin(), values.end(), residuals);
  });
}

keel_error keel_solver_get_standard_errors(keel_solver* solver, double* errors) {
  return guarded(solver, [&] {
    required(errors, "errors");
    const keel::Vector& values = solver->solver.covariance().standard_errors();
    std::copy(values.begin(), values.end(), errors);
  });
}

keel_error keel_solver_get_covariance(keel_solver* solver, int32_t count, const int32_t* variables, double* matrix) {
  return guarded(solver, [&] {
    const keel::Problem& problem = solver->solver.problem();
    const auto chosen = keel::Arguments(problem.naming.base).list(count, variables, problem.n, "variables");
    if (count > 0) required(matrix, "matrix");
    const keel::Matrix values = solver->solver.covariance().among(chosen);
    std::copy_n(values.data(), values.size(), matrix);
  });
}
