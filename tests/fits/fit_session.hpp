// Fits, driven through the C API.
#pragma once

#include "support/session.hpp"

inline constexpr Derivatives kWithAndWithoutJacobian[] = {Derivatives::first, Derivatives::none};

/// Reads the results that only a fit has.
class FitResults : public Session {
 public:
  [[nodiscard]] Values residuals() const;
  [[nodiscard]] Values errors() const;
  [[nodiscard]] Values covariance(const std::vector<int32_t>& chosen) const;
  [[nodiscard]] std::string diagnosis() const;
  /// Solves, and prints the log unless the status is KEEL_SOLVED.
  [[nodiscard]] bool solves();
};

/// A small fit as formulas. Empty members are the API's defaults.
struct Fit {
  using Formulas = std::function<Jets(const Jets&)>;

  Values start;
  Formulas residuals;
  Values weights;
  std::string loss = "squares";
  double scale = 1;
  Values lower;
  Values upper;
  Formulas rows;
  Values row_lower;
  Values row_upper;
  std::vector<int32_t> linear_rows;
};

/// Its callbacks are dense, and fail the test if they are called outside the bounds.
class FitSession : public FitResults {
 public:
  explicit FitSession(Fit given, Derivatives derivatives = Derivatives::first, const OptionList& options = {});
  ~FitSession();
  FitSession(const FitSession&) = delete;
  FitSession& operator=(const FitSession&) = delete;

  Fit fit;
  /// Called with each evaluation; its code is what the callback returns.
  std::function<int(const double* x)> on_evaluation;

 private:
  template <Fit::Formulas Fit::*formulas>
  static int values(const double* x, double* out, void* data);
  template <Fit::Formulas Fit::*formulas>
  static int jacobian(const double* x, double* out, void* data);

  int admit(const double* x);

  int n_;
  int calls_outside_bounds_ = 0;
};

/// Each value is within a share of the expected one. So 0 and infinity must be met exactly.
void check_close(const Values& actual, const Values& expected, double share, const char* file, int line);
#define assert_close(...) check_close(__VA_ARGS__, __FILE__, __LINE__)
