// The suffixes of a .nl file that Keel reads, and those of a .sol file that it writes.
#pragma once

#include <array>
#include <string>
#include <vector>

struct ASL;

namespace keel::cli {

/// A variable's set: "sosno" as a user states it, and "sos" as AMPL does for a piecewise-linear term.
inline constexpr std::array kSetSuffixes{"sosno", "sos"};

/// The reader skips the suffixes that were not declared to it. It takes one declaration only, so this has them all.
void declare_suffixes(ASL* asl);

/// Typical sizes, with 0 where the model gives none.
struct Sizes {
  std::vector<double> variables;
  std::vector<double> rows;
  double objective = 0;  ///< Of the first.
};

/// The sizes that the suffix scaling_factor states. Throws Failure, with the name, for a factor that gives no size.
Sizes read_sizes(ASL* asl, const std::vector<std::string>& variable_names, const std::vector<std::string>& row_names);

/// Whether the first objective's scaling_factor is negative.
bool has_negative_objective_factor(ASL* asl);

/// The reduced costs to start from: the sum of ipopt_zL_in and ipopt_zU_in or, if there is neither, rc. Empty if there
/// are none.
std::vector<double> initial_reduced_costs(ASL* asl);

/// Has the solution carry rc, and ipopt_zL_out and ipopt_zU_out, which are its parts at the lower and the upper bounds.
void return_reduced_costs(ASL* asl, const std::vector<double>& reduced_costs, bool maximizes);

/// Has the solution carry error_estimate, unless there are no estimates.
void return_error_estimates(ASL* asl, const std::vector<double>& estimates);

}  // namespace keel::cli
