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
};

Answer read_answer(const keel_solver* solver, keel_status status, const NlModel& model);

/// AMPL's solve_result_num.
int result_number(keel_status status);

void print_answer(const Answer& answer, NlModel& model);

}  // namespace keel::cli
