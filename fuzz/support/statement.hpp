// The target's own record of a problem: what it has told Keel, and how its callbacks misbehave.
#pragma once

#include "support/formula.hpp"
#include "support/loss.hpp"

namespace fuzz {

enum class Kind { program, system, variational, fit };

/// The sets that are given by a callback are both the cube [-1, 1]^n.
enum class Set { box, ball, simplex, spectrahedron, projection, oracle };

enum class Callback { objective, gradient, rows, jacobian, function, function_jacobian, hessian, set, any };

/// With true infinities where there is no bound.
struct Bounds {
  Bounds(int size, double low, double high) : lower(size, low), upper(size, high) {}

  [[nodiscard]] bool contain(const double* x) const {
    for (std::size_t j = 0; j < lower.size(); ++j) {
      if (!(std::isfinite(x[j]) && x[j] >= lower[j] && x[j] <= upper[j])) return false;
    }
    return true;
  }

  Values lower;
  Values upper;
};

/// Makes a callback return a code, or else overwrite one entry of its output. It strikes in some calls of a solve or,
/// if there are none, where one variable is above a threshold.
struct Fault {
  Callback callback = Callback::any;
  int code = 0;
  double value = 0;
  int entry = 0;
  int64_t first_call = 0;
  int64_t calls = 0;
  int variable = 0;
  double threshold = 0;
};

/// A system's F is its `rows`.
struct Statement {
  Statement(Kind problem_kind, int variables, int row_count) : kind(problem_kind), n(variables), m(row_count) {}

  [[nodiscard]] Entries hessian(const double* x, double weight, const double* y) const {
    Entries entries;
    objective.add_hessian(x, &weight, entries);
    rows.add_hessian(x, y, entries);
    return entries;
  }

  [[nodiscard]] int function_size() const { return static_cast<int>(function.constants.size()); }

  /// Of a fit, with its weight.
  [[nodiscard]] long double weighted(int residual, double value) const {
    return weights.empty() ? value : value * std::sqrt(static_cast<long double>(weights[residual]));
  }

  [[nodiscard]] long double sum_of_losses(const double* x) const {
    const Values residuals = function.values(x);
    long double sum = 0;
    for (int i = 0; i < function_size(); ++i) sum += loss.value(weighted(i, residuals[i]));
    return sum;
  }

  Kind kind;
  int n;
  int m;
  Formula objective;
  Formula rows;
  Formula function;
  std::vector<Fault> faults;

  Bounds variable_bounds{n, -kInfinity, kInfinity};
  Bounds row_bounds{m, 0, 0};
  Entries pairs;  ///< Each has a row, and its variable for the column.
  Set set = Set::box;
  Values center;
  double set_size = 0;  ///< The radius, total or order.

  Values weights;  ///< Empty for ones.
  Loss loss;

  // As given. Keel finds those that are 0.
  Values variable_sizes = Values(n);
  Values row_sizes = Values(m);
  double objective_size = 0;

  bool maximize = false;
  bool has_objective = false;
  bool has_gradient = false;
  bool has_jacobian = false;
  bool has_function_jacobian = false;
  bool has_jacobian_pattern = false;
  bool has_function_pattern = false;
  bool has_hessian_pattern = false;
  bool thread_safe = false;
  int base = 0;
  int revision = 0;  ///< How many changes Keel has accepted.
};

}  // namespace fuzz
