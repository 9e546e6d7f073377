#include "answer.hpp"

#include <algorithm>
#include <cstdio>

#include "failure.hpp"

namespace keel::cli {
namespace {

void print_table(const char* kind, const std::vector<std::string>& names, const std::vector<double>& values,
                 const char* rate_heading, const std::vector<double>& rates) {
  if (values.empty()) return;
  int width = 8;
  for (const std::string& name : names) width = std::max(width, static_cast<int>(name.size()));
  std::printf("\n%-*s %22s %22s\n", width, kind, "value", rate_heading);
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::printf("%-*s %22.14g %22.14g\n", width, names[k].c_str(), values[k], rates[k]);
  }
}

}  // namespace

Answer read_answer(const keel_solver* solver, keel_status status, const NlModel& model) {
  const std::size_t n = model.variable_names().size();
  Answer answer{
      status,
      std::string("Keel ") + keel_version() + ": " + keel_status_name(status) + ": " + keel_solver_message(solver),
      std::vector<double>(n), std::vector<double>(n), std::vector<double>(model.row_names().size())};
  if (keel_solver_get_x(solver, answer.x.data()) != KEEL_OK ||
      keel_solver_get_y(solver, answer.duals.data()) != KEEL_OK ||
      keel_solver_get_z(solver, answer.reduced_costs.data()) != KEEL_OK) {
    throw Failure(keel_solver_message(solver));
  }
  for (double& rate : answer.duals) rate = 0 - rate;
  for (double& rate : answer.reduced_costs) rate = 0 - rate;
  return answer;
}

int result_number(keel_status status) {
  switch (status) {
    case KEEL_SOLVED:
      return 0;
    case KEEL_ACCEPTABLE:
      return 100;
    case KEEL_INFEASIBLE:
      return 200;
    case KEEL_UNBOUNDED:
      return 300;
    case KEEL_ITERATION_LIMIT:
      return 400;
    case KEEL_TIME_LIMIT:
      return 401;
    case KEEL_INTERRUPTED:
      return 402;
    case KEEL_STALLED:
      return 500;
    case KEEL_UNDEFINED_START:
      return 501;
    case KEEL_INVALID_PROBLEM:
      return 502;
    case KEEL_OUT_OF_MEMORY:
      return 503;
    case KEEL_RUNNING:
    case KEEL_LINEAR_SOLVER_FAILED:
    case KEEL_INTERNAL_ERROR:
      break;
  }
  return 504;
}

void print_answer(const Answer& answer, NlModel& model) {
  if (answer.status != KEEL_INVALID_PROBLEM) {
    print_table("variable", model.variable_names(), answer.x, "reduced cost", answer.reduced_costs);
    print_table("row", model.row_names(), model.row_values(answer.x), "dual", answer.duals);
  }
  std::printf("\n%s\n", answer.summary.c_str());
}

}  // namespace keel::cli
