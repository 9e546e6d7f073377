// The end of a solve, in AMPL's terms.
#pragma once

#include <keel/keel.h>

#include <string>
#include <vector>

#include "nl_model.hpp"

namespace keel::cli {

/// Duals and reduced costs are the objective's rates of change with the bounds: the negatives of Keel's multipliers.
struct Answer {
  keel_status status;
  std::string summary;
  std::vector<double> x;
  std::vector<double> reduced_costs;
  std::vector<double> duals;
  std::vector<double> error_estimates;  ///< Empty unless the status is solved or acceptable.
  double error_estimate = 0;            ///< The largest relative one, if there are any.
};

/// The answer to a model that needs no solve: its start, and no multipliers.
Answer answer_at_start(const ipopt::Verdict& verdict, const NlModel& model);

Answer read_answer(keel_solver* solver, keel_status status, const NlModel& model);

/// Sets the status and the summary. A status that claims no solution drops the error estimates.
void set_verdict(Answer& answer, const ipopt::Verdict& verdict);

/// AMPL's solve_result_num.
int result_number(keel_status status);

/// The parts of an answer to print.
struct Printout {
  bool variables = true;
  bool rows = true;
  bool summary = true;
  bool is_whole = false;  ///< Otherwise a terminal gets only the start of a long table.
};

void print_answer(const Answer& answer, NlModel& model, const Printout& printout);

}  // namespace keel::cli
