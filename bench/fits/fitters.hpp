// Keel and its peers on one callback that gives residuals and no derivatives.
#pragma once

#include <functional>
#include <string>
#include <vector>

struct FitTask {
  std::function<void(const double* x, double* out)> residuals;
  int count;
  std::vector<double> start;
};

struct Fitted {
  bool converged = false;  ///< By the solver's own word.
  std::vector<double> x;
  std::vector<double> errors;  ///< From Keel alone, and only if asked for.
};

/// Each option is name=value. The option verbosity turns the log on.
Fitted fit_by_keel(const FitTask& task, const std::vector<std::string>& options, bool with_errors);
Fitted fit_by_minpack(const FitTask& task);
Fitted fit_by_ceres(const FitTask& task);
