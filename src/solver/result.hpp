// What a solve has reached so far, as the user may read it.
#pragma once

#include <string>

#include "methods/method.hpp"
#include "model/roles.hpp"
#include "solver/optimality.hpp"

namespace keel {

/// The values are those of keel_status.
enum class Status {
  running = -1,
  solved = 0,
  acceptable = 1,
  infeasible = 2,
  unbounded = 3,
  stalled = 4,
  iteration_limit = 5,
  time_limit = 6,
  interrupted = 7,
  undefined_start = 8,
  invalid_problem = 9,
  out_of_memory = 10,
  internal_error = 11,
  linear_solver_failed = 12,
};

const char* status_name(Status status);

struct Result {
  Status status = Status::running;
  std::string message;
  Assessment at;
  double sense = 1;  ///< -1 when maximizing. `at` is of the minimized problem.
  Vector errors;     ///< Each variable's distance from a solution. Empty unless the point is solved or acceptable.
  double error_estimate = kInfinity;  ///< The largest of them, relative to its variable's size.
  StepReport step;
  std::string_view stationarity_kind = "none";
  Count iterations = 0;
  EvaluationCounts evaluations;
  Count analyses = 0;
  double seconds = 0;

  // Each throws InputError for an unknown name.
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] Count integer(std::string_view name) const;
  [[nodiscard]] std::string_view text(std::string_view name) const;
};

}  // namespace keel
