// The gauge: residuals in the sizes that Keel has found. It ranks iterates, fills the log, and says when to ask the
// judge. It grants nothing.
#pragma once

#include <algorithm>
#include <cmath>

#include "solver/pair_reading.hpp"
#include "solver/scaling.hpp"
#include "solver/uncertainty.hpp"

namespace keel {

/// A point of the user's problem, with how far it is from a solution.
struct Assessment {
  Point point;
  double objective = std::numeric_limits<double>::quiet_NaN();  ///< As minimized.
  double infeasibility = kInfinity;
  double stationarity = kInfinity;
  double complementarity = kInfinity;
  double residual = kInfinity;            ///< The Euclidean norm of the rows' violations, in their own units.
  double relaxed_residual = kInfinity;    ///< The same, if both sides of a pair may be positive.
  double sure_infeasibility = kInfinity;  ///< The part of the infeasibility that noise cannot explain.
  double relative_violation = kInfinity;  ///< The largest, over the sum of its row's terms.
  double objective_unit = 1;              ///< The change of the objective that counts as a complementarity of 1.
  PairReadings pairs;                     ///< The other figures are for the branch that suits these best.

  [[nodiscard]] double error() const { return std::max({infeasibility, stationarity, complementarity}); }
};

class OptimalityTest {
 public:
  /// The references are kept, so the test follows each change of the units or the noise.
  OptimalityTest(CachedModel& model, FitModel* fit, const Scaling& scaling, const Uncertainty& uncertainty);

  /// Measures x and y, and sets the z that suits them best. The error bars of differences count against the point.
  void assess(Assessment& assessment);

  /// The error that is left if every residual is forgiven what noise and differences may have added to it.
  double error_beyond_noise(const Point& point);

  /// The point, with multipliers only for the bounds and inequalities that seem to be active.
  Point with_active_multipliers(const Assessment& assessment);

  /// How far each of these values is above its row's upper bound or, negated, below its lower one; 0 within tolerance.
  [[nodiscard]] Vector violations(const Intervals& rows, const Vector& c, double tolerance) const;
  /// The violation of each row that counts as an infeasibility of 1.
  [[nodiscard]] Vector row_units() const;

  // For a fit these are at the point of its latest gradient.
  /// How far variable j can go from this value, which turns a slope into a change of the objective.
  [[nodiscard]] double lever(Index j, double value) const;
  /// The norm of a fit's residuals, or what stands in for it where they vanish.
  [[nodiscard]] double fit_residual() const;
  /// Whether a fit's residuals have all but ceased to depend on variable j.
  [[nodiscard]] bool is_idle(Index j, double value) const;

 private:
  // The bounds that a point is measured against: the model's or, with pairs, those of the point's branch.
  [[nodiscard]] const Intervals& rows() const { return shape_.pairs.empty() ? shape_.rows : branch_rows_; }
  [[nodiscard]] const Intervals& variables() const {
    return shape_.pairs.empty() ? shape_.variables : branch_variables_;
  }
  [[nodiscard]] bool has_small_rows() const { return (units_.rows.array() < 1).any(); }
  [[nodiscard]] double lever_in_fit(Index j, double value) const;
  void renew_row_units(const Vector& x);
  bool evaluate(const Vector& x);
  [[nodiscard]] double violation(const Intervals& rows, Index row, double value, double margin) const;
  [[nodiscard]] double mismatch(double multiplier, double distance) const;
  [[nodiscard]] double objective_unit() const;
  /// `margins` are added to the residuals at the evaluated point. Negative ones forgive.
  void measure(Assessment& assessment, const Errors& margins);
  [[nodiscard]] PairReading read_pair(Entry pair, const Assessment& assessment) const;
  void measure_pairs(Assessment& assessment);
  void measure_rows(Assessment& assessment, const Errors& margins);
  void measure_variables(Assessment& assessment, const Errors& margins, double gradient_size);
  [[nodiscard]] double gap_unit(const Assessment& assessment, double terms) const;

  CachedModel& model_;
  FitModel* fit_;
  const Shape& shape_;
  const Scaling& scaling_;
  const Sizes& units_;
  const Uncertainty& uncertainty_;
  Intervals branch_rows_;
  Intervals branch_variables_;
  const Evaluation* at_ = nullptr;  ///< The cache's, or `own_`.
  Evaluation own_;
  Vector residual_;
  Vector terms_;
  Vector row_units_;
  Vector row_terms_;
  Vector slopes_;
};

}  // namespace keel
