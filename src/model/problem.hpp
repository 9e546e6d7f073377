// A problem as its user stated it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "linalg/pattern.hpp"
#include "linalg/shared_vector.hpp"
#include "model/kind.hpp"
#include "model/loss.hpp"

namespace keel {

using EvalFunction = int (*)(const double* x, double* out, void* data);
using HessianFunction = int (*)(const double* x, double objective_weight, const double* y, double* values, void* data);
using HessianProductFunction = int (*)(const double* x, double objective_weight, const double* y, const double* v,
                                       double* out, void* data);
enum EvalCode { kEvalOk = 0, kEvalUndefined = 1, kEvalAbort = -1 };

/// A function and its first derivative. Either may be missing.
struct Callbacks {
  EvalFunction values = nullptr;
  EvalFunction derivative = nullptr;
  void* data = nullptr;
};

/// Lower and upper bounds, with true infinities where there is none. The variables of a system without any have
/// empty vectors, since there may be tens of millions.
struct Intervals {
  SharedVector lower;
  SharedVector upper;

  static Intervals unbounded(Index size) {
    return {Vector::Constant(size, -kInfinity), Vector::Constant(size, kInfinity)};
  }
  static Intervals zero(Index size) {
    const SharedVector zeros = Vector::Zero(size);
    return {zeros, zeros};
  }

  void set(Index i, double lowest, double highest) {
    lower.edit()[i] = lowest;
    upper.edit()[i] = highest;
  }
  /// Appends intervals with these bounds, until there are `size`.
  void extend(Index size, double lowest, double highest);

  [[nodiscard]] bool is_absent() const { return lower.size() == 0; }
  [[nodiscard]] bool are_zero() const { return lower.isZero(0) && upper.isZero(0); }
  [[nodiscard]] bool is_point(Index i) const { return !is_absent() && lower[i] == upper[i]; }
  [[nodiscard]] bool is_free(Index i) const { return lower[i] == -kInfinity && upper[i] == kInfinity; }
  [[nodiscard]] double width(Index i) const { return is_absent() ? kInfinity : upper[i] - lower[i]; }
  /// Never true of an infinity or a NaN.
  [[nodiscard]] bool contains(In v) const {
    if (is_absent()) return std::isfinite(v.sum());
    return (v.cwiseMax(lower).cwiseMin(upper) - v).lpNorm<1>() == 0;
  }
  [[nodiscard]] Vector clamp(In v) const { return is_absent() ? Vector(v) : v.cwiseMax(lower).cwiseMin(upper); }

  /// A distance to keep from one of interval i's bounds: `fraction` of its size (at least 1) or of the width.
  [[nodiscard]] double margin(Index i, double bound, double fraction) const;
  /// The nearest point to v that keeps those margins.
  [[nodiscard]] Vector push_inside(In v, double fraction) const;
};

/// How messages speak of variables and rows: by the user's names and in the user's index base.
struct Naming {
  Index base = 0;
  std::vector<std::string> variables;
  std::vector<std::string> rows;

  [[nodiscard]] std::string variable(Index j) const;
  [[nodiscard]] std::string row(Index i) const;
  [[nodiscard]] std::string residual(Index i) const;
};

/// The convex set of a system, where that is not the box of its variables' bounds.
struct Domain {
  enum class Kind { box, ball, simplex, spectrahedron, projection, linear_oracle };

  Kind kind = Kind::box;
  Vector center;
  double size = 0;  ///< A ball's radius, a simplex's total or a spectrahedron's order.
  Callbacks map;    ///< The projection or the oracle.
};

/// The typical sizes that the user gave. A zero, or an empty vector, leaves it to us.
struct GivenSizes {
  Vector variables;
  Vector rows;
  double objective = 0;
};

struct Problem {
  Problem(const ProblemKind& problem_kind, Index variable_count, Index row_count, Index residual_count = 0);

  /// Throws Stop unless everything that a solve needs is there.
  void check_complete() const;
  [[nodiscard]] bool has_objective() const { return objective.values != nullptr || kind.is_fit(); }
  [[nodiscard]] bool has_nonlinear_rows() const;
  /// How many values F has.
  [[nodiscard]] Index function_size() const;
  void set_function_pattern(Pattern pattern);

  ProblemKind kind;
  Index n;
  Index m;
  Index residuals;  ///< Of a fit.
  Intervals variables;
  Intervals rows;
  bool maximize = false;

  Callbacks objective;
  Callbacks constraints;
  Callbacks function;  ///< F
  Vector weights;      ///< Of the residuals. Empty if all are 1.
  Loss loss;
  Domain domain;
  HessianFunction hessian = nullptr;
  void* hessian_data = nullptr;
  HessianProductFunction hessian_product = nullptr;
  void* hessian_product_data = nullptr;
  bool thread_safe = false;  ///< Whether `objective`, `constraints` and `function` may be called at once.

  std::optional<SharedPattern> jacobian_pattern;  ///< Of the rows, whether they are c or F. Absent: dense.
  std::optional<SharedPattern> hessian_pattern;   ///< Mirrored into the lower triangle. Absent: dense.
  std::optional<SharedPattern> field_pattern;     ///< Of an F that is no rows. Absent: dense.
  std::vector<bool> linear;                       ///< By row.
  Pattern pairs;  ///< Each row that is complementary to a variable, with that variable for its column.
  GivenSizes given_sizes;
  Naming naming;
};

}  // namespace keel
