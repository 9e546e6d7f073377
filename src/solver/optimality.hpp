// The one test of a solution, made on the user's own problem for every method. docs/results.md states it.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/model.hpp"
#include "model/sizes.hpp"

namespace keel {

/// A point of the user's problem, with how far it is from a solution.
struct Assessment {
  Point point;
  double objective = std::numeric_limits<double>::quiet_NaN();  ///< As minimized.
  double infeasibility = kInfinity;
  double stationarity = kInfinity;
  double complementarity = kInfinity;
  double residual = kInfinity;  ///< The Euclidean norm of the rows' violations, in their own units.

  [[nodiscard]] double error() const { return std::max({infeasibility, stationarity, complementarity}); }
};

class OptimalityTest {
 public:
  /// Functions that were scaled up are measured in their own small units, which only makes the test stricter.
  OptimalityTest(Model& model, const Sizes& sizes);

  /// Measures x and y, and sets the z that suits them best.
  void assess(Assessment& assessment);

  /// Whether each residual is within `tolerance` or no larger than the change from moving x by a few units in its last
  /// place. Only the objective's own rounding can excuse much: that of huge multipliers cannot.
  bool is_limited_by_rounding(const Point& point, double tolerance);

  /// Whether the point is feasible as far as its size lets one tell, and it or its objective is beyond all bounds.
  bool shows_unbounded(const Assessment& assessment, double tolerance);

  /// How far each of these values is above its row's upper bound or, negated, below its lower one; 0 within tolerance.
  [[nodiscard]] Vector violations(const Vector& c, double tolerance) const;
  /// The violation of each row that counts as an infeasibility of 1.
  [[nodiscard]] Vector row_units() const;

 private:
  /// What to forgive in each row's value and in each entry of the Lagrangian's gradient.
  struct Allowance {
    Vector rows;
    Vector gradient;
  };

  [[nodiscard]] double violation(Index row, double value, double allowance) const;
  [[nodiscard]] double mismatch(double multiplier, double distance) const;
  void measure(Assessment& assessment, const Allowance& allowance);
  void measure_rows(Assessment& assessment, const Allowance& allowance, double gap_unit);
  void measure_variables(Assessment& assessment, const Allowance& allowance, double gradient_size, double gap_unit);
  Allowance sample_rounding(const Point& point, double max_move);

  Model& model_;
  const Shape& shape_;
  double objective_size_;
  double objective_unit_;
  Vector row_units_;
  Allowance no_allowance_;
  Evaluation at_;
  Vector residual_;
  Vector terms_;
  Vector slopes_;
};

}  // namespace keel
