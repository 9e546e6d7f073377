#pragma once

#include "solver/formulation.hpp"

namespace keel {

/// The derivative of the Lagrangian's gradient at a solution, with both triangles. It is never a quasi-Newton one.
struct SolutionHessian {
  Pattern pattern;
  Vector values;
  Vector errors;    ///< Empty unless the gradient is itself differenced or noisy.
  Pattern missing;  ///< The entries that could only be had by moving a fixed variable.
  bool differenced = false;
};

/// Throws InputError if it is undefined, or dense and too large; and Stop.
SolutionHessian hessian_at_solution(const Problem& problem, Formulation& formulation, const Point& point);

}  // namespace keel
