// Compares an ending with the planted truth, in the problem's natural variables. It looks at no residual, multiplier or
// tolerance, so it cannot share a mistake with Keel's own test of a solution.
#pragma once

#include "solving.hpp"

namespace planted {

enum class Mark { right, gave_up, false_solved, false_acceptable, false_infeasible, false_unbounded, broken_promise };

inline constexpr std::array kMarkNames{
    "right", "gave-up", "false-solved", "false-acceptable", "false-infeasible", "false-unbounded", "broken-promise"};

struct Grade {
  [[nodiscard]] bool is_false() const { return mark > Mark::gave_up; }
  [[nodiscard]] const char* name() const { return kMarkNames.at(static_cast<std::size_t>(mark)); }

  Mark mark = Mark::gave_up;
  Reals point;                    ///< In natural variables.
  Reals solution;                 ///< The nearest, if there is one.
  double error = 0;               ///< The largest, relative to its variable's natural size.
  double estimate = 0;            ///< Keel's, in the same terms.
  bool has_estimates = false;     ///< Keel claims a solution, and there is one to compare with.
  bool is_underestimate = false;  ///< Beyond what x can represent, an error is over 10 times its estimate.
};

Grade grade(const Trial& trial, const Ending& ending);

}  // namespace planted
