#include "model/kind.hpp"

#include "model/roles.hpp"

namespace keel {

Index Problem::function_size() const {
  if (kind.is_fit()) return residuals;
  return kind.function == ProblemKind::Function::equations ? m : n;
}

void Problem::set_function_pattern(Pattern pattern) {
  (kind.function == ProblemKind::Function::equations ? jacobian_pattern : field_pattern) = std::move(pattern);
}

Roles::Roles(const Problem& problem)
    : objective{problem.objective.values, problem.objective.data, "objective", &EvaluationCounts::objective},
      gradient{problem.objective.derivative, problem.objective.data, "gradient", &EvaluationCounts::gradient},
      rows{problem.constraints.values, problem.constraints.data, "constraints", &EvaluationCounts::constraints},
      jacobian{problem.constraints.derivative, problem.constraints.data, "Jacobian", &EvaluationCounts::jacobian} {
  const Callbacks& f = problem.function;
  const Role function{f.values, f.data, "function", &EvaluationCounts::function};
  switch (problem.kind.function) {
    case ProblemKind::Function::none:
      needs_hessian_callback = true;
      has_second_derivatives = problem.hessian != nullptr;
      break;
    case ProblemKind::Function::equations:
      rows = function;
      jacobian = {f.derivative, f.data, "Jacobian", &EvaluationCounts::jacobian};
      break;
    case ProblemKind::Function::residuals:
      residuals = function;
      residual_jacobian = {f.derivative, f.data, "function's Jacobian", &EvaluationCounts::function_jacobian};
      needs_hessian_callback = true;
      break;
    case ProblemKind::Function::field:
      gradient = function;
      symmetric = false;
      field_jacobian = {f.derivative, f.data, "function's Jacobian", &EvaluationCounts::function_jacobian};
      needs_hessian_callback = problem.has_nonlinear_rows();
      has_second_derivatives = field_jacobian.is_given() && (problem.hessian != nullptr || !needs_hessian_callback);
      break;
  }
}

}  // namespace keel
