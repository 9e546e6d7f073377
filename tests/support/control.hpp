#pragma once

#include "support/session.hpp"

/// A sparse program of any size, through patterns that count from 1 and repeat entries:
///
///     minimize the integral over [0, 1] of (s^2 + u^2) / 2, with s' = u and s(0) = 1,
///
/// by the midpoint rule. Its limit is s(t) = cosh(1 - t) / cosh(1), with the value tanh(1) / 2.
/// The variables are s_0..s_steps, then u_1..u_steps.
class ControlSession : public Session {
 public:
  struct Form {
    int steps = 0;
    int repeat_every = 0;       ///< If not 0, every such row is stated twice.
    bool dense_row = false;     ///< Adds the inactive row sum(u) <= 0.
    bool start_as_row = false;  ///< States s(0) = 1 as a row, so that there are no bounds.
    Derivatives derivatives = Derivatives::second;
  };

  explicit ControlSession(const Form& form, const char* method = nullptr, const OptionList& options = {});

  static double optimal_value() { return std::tanh(1.0) / 2; }

 private:
  struct Term {
    int32_t row;
    int32_t column;
    double value;
  };

  static int objective(const double* x, double* out, void* data);
  static int gradient(const double* x, double* out, void* data);
  static int rows(const double* x, double* out, void* data);
  static int jacobian(const double* x, double* out, void* data);
  static int hessian(const double* x, double weight, const double* y, double* out, void* data);

  std::vector<Term> jacobian_;
  std::vector<Term> hessian_;  ///< Upper triangle.
};
