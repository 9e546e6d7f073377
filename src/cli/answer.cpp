#include "answer.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "failure.hpp"
#include "support/text.hpp"

namespace keel::cli {
namespace {

constexpr std::size_t kLinesOnTerminal = 20;

void print_table(const char* kind, const std::vector<std::string>& names, const std::vector<double>& values,
                 const char* rate_heading, const std::vector<double>& rates, bool is_cut) {
  if (values.empty()) return;
  const std::size_t shown = is_cut ? std::min(names.size(), kLinesOnTerminal) : names.size();
  int width = 8;
  for (std::size_t k = 0; k < shown; ++k) width = std::max(width, static_cast<int>(names[k].size()));
  std::printf("\n%-*s %22s %22s\n", width, kind, "value", rate_heading);
  for (std::size_t k = 0; k < shown; ++k) {
    std::printf("%-*s %22.14g %22.14g\n", width, names[k].c_str(), values[k], rates[k]);
  }
  if (shown < names.size()) std::printf("... and %zu more; --all prints them\n", names.size() - shown);
}

}  // namespace

void set_verdict(Answer& answer, const ipopt::Verdict& verdict) {
  answer.status = verdict.status;
  answer.summary =
      std::string("Keel ") + keel_version() + ": " + keel_status_name(verdict.status) + ": " + verdict.message;
  if (verdict.status != KEEL_SOLVED && verdict.status != KEEL_ACCEPTABLE) answer.error_estimates.clear();
  if (!answer.error_estimates.empty()) answer.summary += "; error estimate " + scientific(answer.error_estimate, 1);
}

Answer answer_at_start(const ipopt::Verdict& verdict, const NlModel& model) {
  Answer answer{.x = model.initial_point(),
                .reduced_costs = std::vector<double>(model.variable_names().size()),
                .duals = std::vector<double>(model.row_names().size()),
                .error_estimates = {}};
  set_verdict(answer, verdict);
  return answer;
}

Answer read_answer(keel_solver* solver, keel_status status, const NlModel& model) {
  const ipopt::Verdict verdict{status, keel_solver_message(solver)};
  Answer answer = answer_at_start(verdict, model);
  if (answer.x.empty()) return answer;
  answer.error_estimates.resize(answer.x.size());
  if (keel_solver_get_x(solver, answer.x.data()) != KEEL_OK ||
      keel_solver_get_y(solver, answer.duals.data()) != KEEL_OK ||
      keel_solver_get_z(solver, answer.reduced_costs.data()) != KEEL_OK ||
      keel_solver_get_error_estimates(solver, answer.error_estimates.data()) != KEEL_OK ||
      keel_solver_get_real(solver, "error_estimate", &answer.error_estimate) != KEEL_OK) {
    throw Failure(keel_solver_message(solver));
  }
  for (double& rate : answer.duals) rate = 0 - rate;
  for (double& rate : answer.reduced_costs) rate = 0 - rate;
  set_verdict(answer, verdict);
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

void print_answer(const Answer& answer, NlModel& model, const Printout& printout) {
  const bool has_point = answer.status != KEEL_INVALID_PROBLEM && model.crossing().empty();
  const bool is_cut = !printout.is_whole && isatty(STDOUT_FILENO) != 0;
  if (has_point && printout.variables)
    print_table("variable", model.variable_names(), answer.x, "reduced cost", answer.reduced_costs, is_cut);
  if (has_point && printout.rows)
    print_table("row", model.row_names(), model.row_values(answer.x), "dual", answer.duals, is_cut);
  if (printout.summary) std::printf("\n%s\n", answer.summary.c_str());
}

}  // namespace keel::cli
