#include "report.hpp"

#include <cstdio>
#include <sstream>

namespace planted {
namespace {

constexpr std::array kKindNames{"program", "system", "variational", "fit"};

void print_scale(const char* name, std::size_t index, const Scale& scale, const char* remark = "") {
  std::printf("%s %zu%s: unit %.3Lg, shift %.3Lg\n", name, index, remark, scale.unit, scale.origin / scale.unit);
}

}  // namespace

std::string summary(const Trial& trial, const Ending& ending, const Grade& found) {
  const Problem& problem = trial.problem;
  Real shift = 0;
  for (const Scale& scale : trial.variables) shift = std::max(shift, std::abs(scale.origin / scale.unit));
  std::ostringstream line;
  line.precision(2);
  line << found.name() << " (" << kKindNames.at(static_cast<std::size_t>(problem.kind)) << ", " << trial.method
       << ", derivatives " << problem.derivatives;
  if (!trial.scaling) line << ", scaling=no";
  if (trial.given_size > 0) line << ", sizes off by " << trial.given_size;
  if (shift > 0) line << ", shift " << shift;
  line << ")";
  if (!found.solution.empty()) line << " error " << found.error;
  if (found.has_estimates) line << ", estimate " << found.estimate << (found.is_underestimate ? " (fails)" : "");
  line << ": " << keel_status_name(ending.status) << ": " << ending.message;
  if (ending.left_bounds) line << "; a point was outside the bounds";
  return line.str();
}

void print_details(const Trial& trial, const Ending& ending, const Grade& found) {
  const Problem& problem = trial.problem;
  std::puts("Keel sees unit (natural + shift). Below, all but x is natural.");
  if (problem.objective) print_scale("objective", 0, trial.objective);
  for (std::size_t i = 0; i < trial.rows.size(); ++i)
    print_scale("row", i, trial.rows[i], problem.rows[i].is_equality ? " = 0" : " <= 0");
  for (std::size_t i = 0; i < trial.function.size(); ++i) print_scale("F", i, trial.function[i]);
  for (std::size_t j = 0; j < trial.variables.size(); ++j) {
    const Scale& scale = trial.variables[j];
    print_scale("variable", j, scale);
    std::printf("  x %.17g, in [%.6Lg, %.6Lg] from %.6Lg to %.17Lg", ending.x[j], problem.lower[j], problem.upper[j],
                scale.natural(trial.start[j]), found.point[j]);
    if (!found.solution.empty()) {
      std::printf(", truth %.17Lg, error %.2Lg, estimate %.2Lg", found.solution[j],
                  std::abs(found.point[j] - found.solution[j]), ending.error_estimates[j] / scale.unit);
    }
    std::puts("");
  }
}

}  // namespace planted
