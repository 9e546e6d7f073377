// Degenerate programs with a quadratic objective and quadratic equalities, for the tests and the benchmark.
#pragma once

#include <random>

#include "support/session.hpp"

/// b'x + x'Ax / 2
struct Form {
  Values b;
  Values a;  ///< Symmetric, stored in full.

  [[nodiscard]] double value(const double* x) const;
  [[nodiscard]] double slope(const double* x, int j) const;
};

/// Its primal-dual points are w = (x, y).
struct Quadratic {
  Form objective;
  std::vector<Form> rows;
  Values solution;  ///< x = 0 and, if there is one, a multiplier for it.

  [[nodiscard]] int n() const { return static_cast<int>(objective.b.size()); }
  [[nodiscard]] int m() const { return static_cast<int>(rows.size()); }

  [[nodiscard]] Values constraints(const double* x) const;
  /// By columns.
  void jacobian(const double* x, double* out) const;
  void hessian(double weight, const double* y, double* out) const;
  /// Phi(w) = (grad f + J'y, c)
  [[nodiscard]] Values residual(const Values& w) const;
};

double norm(const Values& v);

// Small cases. The numbered ones are from the paper on stabilized SQP.
Quadratic example_5_1();            ///< x^2 with x^2 = 0. Every y is a multiplier, and -1 alone is critical.
Quadratic example_6_1();            ///< x^2 / 2 with x = 0, which is regular.
Quadratic partly_degenerate();      ///< |x|^2 / 2 with x1 = x1 + x2^2 = 0. y = (-t, t), critical at t = -1/2.
Quadratic nonisolated_solutions();  ///< x1^2 with x1 x2 = 0.
Quadratic without_multiplier();     ///< x with x^2 = 0.

/// n variables and l rows, whose Jacobian has rank r at the solution.
struct Triple {
  int n;
  int l;
  int r;
};

/// Gives the same numbers with every standard library.
class Generator {
 public:
  explicit Generator(uint64_t seed) : engine_(seed) {}

  /// Entries are at most 100 in size. A convex objective is strongly convex.
  Quadratic problem(Triple triple, bool convex = false);
  Values point_near(Values center, double half_width);

 private:
  Values uniform(int count, double half_width);
  Values symmetric(int n);
  Values product(int rows, int columns, int rank, bool gram);

  std::mt19937_64 engine_;
};

/// The options for a paper's algorithm and parameters, followed by `more`. Only rounding ends such a run as solved, so
/// that the caller can apply the papers' stopping rule.
OptionList as_published(const OptionList& more = {});

class QuadraticSession : public Session {
 public:
  QuadraticSession(Quadratic statement, const Values& start, const char* method, const OptionList& options);

  /// One iteration of the papers' loop. False, without a step, once |Phi| <= 1e-8, after 500 iterations, or after the
  /// solver's own ending.
  bool advance();
  /// Advances to the end, and returns has_converged().
  bool run();

  [[nodiscard]] bool has_converged() const { return residual() <= 1e-8; }
  [[nodiscard]] double residual() const { return norm(quadratic.residual(w)); }

  Quadratic quadratic;
  Values w;
  int iterations = 0;

 private:
  keel_status status_ = KEEL_RUNNING;
};
