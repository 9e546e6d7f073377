// The nonlinear regressions of NIST's Statistical Reference Datasets, read from NIST's own files.
#pragma once

#include <string>
#include <vector>

struct Regression {
  using Values = std::vector<double>;

  std::string name;
  /// Of the parameters and one observation's predictors.
  double (*model)(const double* b, const double* x) = nullptr;
  std::vector<Values> starts{2};
  Values certified;
  Values deviations;
  std::vector<Values> observations;  ///< The response, then the predictors.

  void residuals(const double* b, double* out) const;
};

/// All 27. Throws std::runtime_error if a file is missing.
std::vector<Regression> read_regressions(const std::string& folder);
