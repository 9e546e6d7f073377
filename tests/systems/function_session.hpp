// Small systems and variational problems as formulas, driven through the C API.
#pragma once

#include "support/session.hpp"

using Formula = std::function<Jets(const Jets&)>;

struct Statement {
  Values start;
  Formula function;
  Values lower;
  Values upper;
  Formula rows;  ///< Of a variational problem, as c(x) <= 0 unless the test sets other bounds.
};

enum class Kind { system, variational };

/// Its callbacks are dense, and fail the test if they are called outside the bounds.
class FunctionSession : public Session {
 public:
  FunctionSession(Kind kind, Statement given, const OptionList& options = {},
                  Derivatives derivatives = Derivatives::second);
  ~FunctionSession();
  FunctionSession(const FunctionSession&) = delete;
  FunctionSession& operator=(const FunctionSession&) = delete;

  /// F at the solver's point, computed here from the formula.
  [[nodiscard]] Values f() const;
  /// x - P(x - F(x)) for the projection P onto the bounds, in the maximum norm. It is zero just where x solves the
  /// mixed complementarity problem.
  [[nodiscard]] double natural_residual() const;

  Statement statement;

 private:
  template <Formula Statement::*formula>
  static int values(const double* x, double* out, void* data);
  template <Formula Statement::*formula>
  static int jacobian(const double* x, double* out, void* data);
  static int hessian(const double* x, double weight, const double* y, double* out, void* data);

  [[nodiscard]] double clamp(int j, double value) const;
  void admit(const double* x);

  int n_;
  int calls_outside_bounds_ = 0;
};
