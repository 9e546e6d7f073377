// A problem in its natural variables, together with the truth about it.
#pragma once

#include <functional>
#include <limits>

#include "chart.hpp"

namespace planted {

inline constexpr double kNoBound = std::numeric_limits<double>::infinity();

enum class Kind { program, system, variational, fit };
enum class Truth { has_solutions, at_infinity, infeasible, unbounded };

/// All formulas take the chart's coordinates.
using Formula = std::function<Number(const Numbers& t)>;
using Formulas = std::function<Numbers(const Numbers& t)>;

/// formula <= 0, or formula = 0.
struct Row {
  Formula formula;
  bool is_equality = false;
};

/// Unless `sizes` says otherwise, its numbers are near 1 and its functions bend over distances near 1.
/// If it is feasible, its violation has no local minimum but 0, whatever the rows' units are.
struct Problem {
  /// Takes the chart, and leaves its variables free.
  void set_chart(const Chart& given) {
    chart = given;
    lower.assign(chart.size(), -kNoBound);
    upper.assign(chart.size(), kNoBound);
    sizes.assign(chart.size(), 1);
  }

  [[nodiscard]] int variable_count() const { return static_cast<int>(sizes.size()); }

  Kind kind = Kind::program;
  Chart chart;
  Formula objective;
  std::vector<Row> rows;
  Formulas function;  ///< The F of a system, a variational problem or a fit.
  int function_size = 0;
  Reals lower;
  Reals upper;
  Reals start;          ///< Empty if any will do.
  int derivatives = 2;  ///< The highest order that Keel is given.

  Truth truth = Truth::has_solutions;
  /// The coordinates of the local solution that is nearest to t. At first t = 0 is the only one.
  std::function<Reals(Reals t)> nearest = [](const Reals& t) { return Reals(t.size()); };
  /// Of an infimum or a root at infinity: the part of the objective or of F that never quite vanishes.
  Formula remainder;
  Reals sizes;               ///< What each variable's error is measured against.
  bool is_singular = false;  ///< The error grows as a root of the residual.
  bool is_isolated = true;
  bool has_saddles = false;
  Real decades_of_shift = 9;
  bool keeps_origin = false;  ///< The point of the problem would be lost in a shift.
};

}  // namespace planted
