// Owners of the handles of keel.h.
#pragma once

#include <keel/keel.h>

#include <memory>

namespace keel::ipopt {

struct FreeHandle {
  void operator()(keel_problem* problem) const { keel_problem_free(problem); }
  void operator()(keel_solver* solver) const { keel_solver_free(solver); }
};

using ProblemHandle = std::unique_ptr<keel_problem, FreeHandle>;
using SolverHandle = std::unique_ptr<keel_solver, FreeHandle>;

}  // namespace keel::ipopt
