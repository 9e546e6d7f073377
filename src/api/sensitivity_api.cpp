#include <algorithm>

#include "api/arguments.hpp"
#include "api/handles.hpp"

namespace {

void copy_if_wanted(const keel::Vector& values, double* out) {
  // Adding zero turns -0 into 0.
  if (out != nullptr) std::transform(values.begin(), values.end(), out, [](double value) { return value + 0.0; });
}

}  // namespace

keel_error keel_solver_get_sensitivity(keel_solver* solver, const double* variable_shifts, const double* row_shifts,
                                       double* dx, double* dy, double* dz) {
  return keel::guarded(solver, [&] {
    const keel::Problem& problem = solver->solver.problem();
    const keel::Arguments read(problem.naming.base);
    const keel::Sensitivity::Shifts shifts{read.vector(variable_shifts, problem.n, "variable_shifts"),
                                           read.vector(row_shifts, problem.m, "row_shifts")};
    const keel::Point change = solver->solver.sensitivity().change(shifts);
    copy_if_wanted(change.x, dx);
    copy_if_wanted(change.y, dy);
    copy_if_wanted(change.z, dz);
  });
}

keel_error keel_solver_get_sensitivity_transpose(keel_solver* solver, const double* x_weights, const double* y_weights,
                                                 const double* z_weights, double* variable_gradient,
                                                 double* row_gradient) {
  return keel::guarded(solver, [&] {
    const keel::Problem& problem = solver->solver.problem();
    const keel::Arguments read(problem.naming.base);
    const keel::Point weights{read.vector(x_weights, problem.n, "x_weights"),
                              read.vector(y_weights, problem.m, "y_weights"),
                              read.vector(z_weights, problem.n, "z_weights")};
    const auto gradient = solver->solver.sensitivity().gradient(weights, variable_gradient != nullptr);
    copy_if_wanted(gradient.variables, variable_gradient);
    copy_if_wanted(gradient.rows, row_gradient);
  });
}
