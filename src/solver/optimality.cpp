#include "solver/optimality.hpp"

namespace keel {
namespace {

constexpr double kOverNoise = 3;  // Errors are estimates, and the step that led here had its own.
constexpr double kLeastResidual =
    1e-3;  // Of a fit's terms. Where the residuals vanish, their direction is all rounding.
constexpr double kResidualRounding = 1e-9;  // Likewise: no gain below its square is worth a step.
constexpr double kLongestLever = 100;       // Times the reach of a variable whose column has faded
constexpr double kFadedColumn = 1e-3;       // to this share.
constexpr double kShareOfValue = 1e-2;      // A variable far above its size can go at least this share of its value.
constexpr double kOwnTermsLead = 1e3;  // By how much others' terms may loosen a variable's or a row's complementarity.

/// The distance from `value` to the bound that a multiplier of this sign belongs to, beyond the bound's own rounding.
double room(const Intervals& bounds, Index i, double value, double multiplier) {
  const double bound = multiplier > 0 ? bounds.upper[i] : bounds.lower[i];
  if (!std::isfinite(bound)) return kInfinity;
  return std::max(0.0, (multiplier > 0 ? bound - value : value - bound) - 2 * kEpsilon * std::abs(bound));
}

double distance_outside(const Intervals& bounds, const Vector& values) {
  return (values - values.cwiseMax(bounds.lower).cwiseMin(bounds.upper)).norm();
}

}  // namespace

OptimalityTest::OptimalityTest(CachedModel& model, FitModel* fit, const Scaling& scaling,
                               const Uncertainty& uncertainty)
    : model_(model),
      fit_(fit),
      shape_(model.shape()),
      scaling_(scaling),
      units_(scaling.units()),
      uncertainty_(uncertainty),
      row_units_(units_.rows),
      slopes_(shape_.m) {}

Vector OptimalityTest::row_units() const {
  return units_.rows.cwiseMax(shape_.rows.lower.cwiseAbs().cwiseMin(shape_.rows.upper.cwiseAbs()).cwiseMin(1e20));
}

double OptimalityTest::violation(const Intervals& rows, Index row, double value, double margin) const {
  const double lower = rows.lower[row];
  const double upper = rows.upper[row];
  const double outside = std::max(lower - value, value - upper);
  return (outside + margin) / std::max(row_units_[row], std::abs(std::clamp(value, lower, upper)));
}

Vector OptimalityTest::violations(const Intervals& rows, const Vector& c, double tolerance) const {
  Vector result = Vector::Zero(shape_.m);
  for (Index i = 0; i < c.size(); ++i) {
    if (violation(rows, i, c[i], 0) > tolerance) result[i] = c[i] - std::clamp(c[i], rows.lower[i], rows.upper[i]);
  }
  return result;
}

// A row that was flat at the start may have grown since, and then its terms are its unit.
void OptimalityTest::renew_row_units(const Vector& x) {
  row_units_ = units_.rows;
  if (!has_small_rows()) return;
  for (Count k = 0; k < at_->jacobian.size(); ++k) {
    const auto [i, j] = shape_.jacobian[k];
    if (scaling_.is_row_given(i)) continue;
    row_units_[i] = std::max(row_units_[i], std::min(1.0, std::abs(at_->jacobian[k] * x[j])));
  }
}

// A system needs its Jacobian only for the size of its errors and terms.
bool OptimalityTest::evaluate(const Vector& x) {
  at_ = shape_.has_multipliers ? model_.evaluation(x) : &own_;
  if (shape_.has_multipliers) return at_ != nullptr && (fit_ == nullptr || fit_->return_to(x));
  own_.jacobian.resize(uncertainty_.is_none() && !has_small_rows() ? 0 : entry_count(shape_.jacobian));
  if (own_.jacobian.size() > 0 && !model_.jacobian(x, own_.jacobian)) own_.jacobian.setZero();
  return own_.evaluate_values(model_, x);
}

void OptimalityTest::assess(Assessment& assessment) {
  Point& point = assessment.point;
  point.z.setZero(shape_.has_multipliers ? shape_.n : 0);
  if (!point.y.allFinite()) point.y.setZero();
  if (!evaluate(point.x)) {
    assessment = {std::move(point)};
  } else if (uncertainty_.is_none()) {
    measure(assessment, {});
  } else {
    measure(assessment, uncertainty_.to_count(point, *at_));
  }
}

double OptimalityTest::fit_residual() const {
  const FitModel::Scales& scales = fit_->scales();
  return std::max({scales.residual, kLeastResidual * scales.terms, std::sqrt(std::numeric_limits<double>::min())});
}

double OptimalityTest::objective_unit() const {
  return fit_ != nullptr ? std::pow(fit_residual(), 2) : units_.objective;
}

bool OptimalityTest::is_idle(Index j, double value) const {
  const FitModel::Scales& scales = fit_->scales();
  return scales.columns[j] <= kFadedColumn * scales.peaks[j] &&
         scales.columns[j] * kLongestLever * units_.reach(j, value) < fit_residual();
}

// The move that would change the residuals by their own length. The stationarity is then the cosine between them and
// the variable's column.
double OptimalityTest::lever_in_fit(Index j, double value) const {
  return is_idle(j, value) ? kLongestLever * units_.reach(j, value) : fit_residual() / fit_->scales().columns[j];
}

// For an entry of F it is what makes its unit that of the objective.
double OptimalityTest::lever(Index j, double value) const {
  if (fit_ != nullptr) return lever_in_fit(j, value);
  if (!shape_.symmetric) return units_.objective / units_.slope(j);
  return scaling_.is_enabled() ? units_.reach(j, kShareOfValue * value) : 1;
}

void OptimalityTest::measure(Assessment& assessment, const Errors& margins) {
  Point& point = assessment.point;
  renew_row_units(point.x);
  assessment.objective = at_->f;
  assessment.infeasibility = assessment.sure_infeasibility = assessment.stationarity = assessment.complementarity = 0;
  assessment.residual = assessment.relaxed_residual = distance_outside(shape_.rows, at_->c);
  if (!shape_.has_multipliers) return measure_rows(assessment, margins);

  double gradient_size = 0;
  for (Index j = 0; j < shape_.n; ++j) {
    if (!shape_.variables.is_point(j)) gradient_size = std::max(gradient_size, std::abs(at_->g[j]) * lever(j, 0));
  }
  if (gradient_size == 0) point.y.setZero();  // With nothing to minimize, any feasible point will do.

  residual_ = at_->g;
  terms_ = at_->g.cwiseAbs();
  slopes_.setOnes();
  row_terms_ = at_->c.cwiseAbs().array() + std::numeric_limits<double>::min();
  const double* value = at_->jacobian.data();
  for (const auto [i, j] : shape_.jacobian) {
    residual_[j] += *value * point.y[i];
    terms_[j] += std::abs(*value * point.y[i]);
    row_terms_[i] += std::abs(*value * point.x[j]);
    slopes_[i] = std::max(slopes_[i], std::abs(*value++) * units_.variable(j));
  }
  assessment.relative_violation =
      max_norm((at_->c - at_->c.cwiseMax(shape_.rows.lower).cwiseMin(shape_.rows.upper)).cwiseQuotient(row_terms_));

  assessment.objective_unit = std::max(objective_unit(), std::min(gradient_size, std::abs(at_->f)));
  if (!shape_.pairs.empty()) measure_pairs(assessment);
  measure_rows(assessment, margins);
  measure_variables(assessment, margins, gradient_size);
  if (fit_ != nullptr)
    assessment.objective_unit = std::max(at_->f, std::pow(kResidualRounding * fit_->scales().terms, 2));
  if (!std::isfinite(terms_.sum())) assessment.stationarity = kInfinity;
}

// In a program the product is what the objective could still gain. A variational problem has no objective to bound,
// so one of the two must itself be small.
double OptimalityTest::mismatch(double multiplier, double distance) const {
  const double product = multiplier * distance;
  return shape_.symmetric ? product : std::max(product, std::min(multiplier, distance));
}

// A constant in the objective may raise its unit as far as its steepest slope. That must not excuse a gentle one.
double OptimalityTest::gap_unit(const Assessment& assessment, double terms) const {
  if (!scaling_.is_enabled()) return assessment.objective_unit;
  return std::max(objective_unit(), std::min(assessment.objective_unit, kOwnTermsLead * terms));
}

// Of two bounds, the row's sign says which the variable should be on, unless that is only the sign of an error.
PairReading OptimalityTest::read_pair(Entry pair, const Assessment& assessment) const {
  const auto [i, j] = pair;
  const double above = (assessment.point.x[j] - shape_.variables.lower[j]) / units_.variable(j);
  const double below = (shape_.variables.upper[j] - assessment.point.x[j]) / units_.variable(j);
  const double row = at_->c[i] / row_units_[i];
  const bool by_sign = std::isfinite(above + below) && std::abs(row) > std::min(above, below);
  const double sign = (by_sign ? row > 0 : above <= below) ? 1 : -1;
  return {sign > 0 ? Hold::lower : Hold::upper, sign > 0 ? above : below, sign * row,
          -sign * residual_[j] * lever(j, assessment.point.x[j]) / assessment.objective_unit,
          sign * assessment.point.y[i] * slopes_[i] / assessment.objective_unit};
}

void OptimalityTest::measure_pairs(Assessment& assessment) {
  PairReadings& pairs = assessment.pairs;
  pairs.clear();
  std::vector<bool> is_pinned(shape_.n);  // By a pair whose row is clear of zero.
  for (const Entry& pair : shape_.pairs) {
    const PairReading& reading = pairs.emplace_back(read_pair(pair, assessment));
    if (reading.nearest() != Hold::row && !reading.is_at_corner(PairReading::kNearCorner))
      is_pinned[pair.column] = true;
  }
  double off_bounds = 0;
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    const Index j = shape_.pairs[k].column;
    if (is_pinned[j]) pairs[k].variable_gain = 0;
    if (pairs[k].best() == Hold::row) continue;
    assessment.sure_infeasibility = assessment.infeasibility = std::max(assessment.infeasibility, pairs[k].distance);
    off_bounds = std::hypot(off_bounds, pairs[k].distance * units_.variable(j));
  }
  branch_variables_ = shape_.variables;
  branch_rows_ = shape_.rows;
  restrict_to(branch_of(pairs, &PairReading::best), shape_.pairs, branch_variables_, branch_rows_);
  assessment.residual = std::hypot(off_bounds, distance_outside(branch_rows_, at_->c));
}

void OptimalityTest::measure_rows(Assessment& assessment, const Errors& margins) {
  const Intervals& rows = this->rows();
  for (Index i = 0; i < shape_.m; ++i) {
    const double c = at_->c[i];
    assessment.infeasibility = std::max(assessment.infeasibility, violation(rows, i, c, margins.of_row(i)));
    if (assessment.infeasibility > assessment.sure_infeasibility) {
      assessment.sure_infeasibility =
          std::max(assessment.sure_infeasibility, violation(rows, i, c, -kOverNoise * std::abs(margins.of_row(i))));
    }
    if (rows.is_point(i)) continue;
    const double y = assessment.point.y[i];
    const double multiplier = std::abs(y) * slopes_[i];
    const double distance = std::min(1.0, (room(rows, i, c, y) + std::min(0.0, margins.of_row(i))) / slopes_[i]);
    const double unit = gap_unit(assessment, multiplier);
    const double gap = mismatch(multiplier / unit, distance) + std::min(0.0, margins.objective) / unit;
    assessment.complementarity = std::max(assessment.complementarity, gap);
  }
}

void OptimalityTest::measure_variables(Assessment& assessment, const Errors& margins, double gradient_size) {
  Point& point = assessment.point;
  for (Index j = 0; j < shape_.n; ++j) {
    const double reach = lever(j, point.x[j]);
    const double excess = std::max(0.0, std::abs(residual_[j]) + margins.of_slope(j)) * reach;
    const double terms = terms_[j] * reach;
    // Relative to this entry's own terms, so that a steep variable does not excuse the others, and never to more than
    // the objective's gradient, so that large multipliers excuse nothing.
    const double without_z = excess / std::max(objective_unit(), std::min(gradient_size, terms));
    const bool sign_is_known = std::abs(residual_[j]) >= margins.of_slope(j) || variables().is_point(j);
    const double span = shape_.symmetric ? reach : units_.variable(j);
    const double distance = sign_is_known ? room(variables(), j, point.x[j], -residual_[j]) / span : kInfinity;
    const double unit = gap_unit(assessment, terms);
    const double with_z =
        distance < 1 ? mismatch(excess / unit, distance) + std::min(0.0, margins.objective) / unit : kInfinity;
    if (with_z < without_z || distance == 0) {
      point.z[j] = 0 - residual_[j];
      assessment.complementarity = std::max(assessment.complementarity, with_z);
    } else {
      assessment.stationarity = std::max(assessment.stationarity, without_z);
    }
  }
}

double OptimalityTest::error_beyond_noise(const Point& point) {
  Assessment assessment{point};
  if (!evaluate(point.x)) return kInfinity;
  Errors errors = uncertainty_.to_forgive(point, *at_);
  errors = {kOverNoise * errors.objective, kOverNoise * errors.rows, kOverNoise * errors.gradient};
  for (Index j = 0; j < errors.gradient.size(); ++j) {
    // An error bar above the objective's typical slope leaves nothing known.
    const double typical = fit_ != nullptr ? objective_unit() / lever(j, point.x[j]) : scaling_.sizes().slope(j);
    if (errors.gradient[j] > std::max(typical, std::abs(at_->g[j]))) errors.gradient[j] = 0;
  }
  measure(assessment, {-errors.objective, -errors.rows, -errors.gradient});
  return assessment.error();
}

// Near the end of a barrier method, one of a multiplier and its distance is far below the other.
Point OptimalityTest::with_active_multipliers(const Assessment& assessment) {
  Assessment at = assessment;
  if (!shape_.has_multipliers || !evaluate(at.point.x)) return at.point;
  measure(at, {});
  Point& point = at.point;
  const double unit = objective_unit();
  for (Index j = 0; j < shape_.n; ++j) {
    const double reach = lever(j, point.x[j]);
    const double span = shape_.symmetric ? reach : units_.variable(j);
    const bool is_active =
        room(variables(), j, point.x[j], -residual_[j]) / span < std::min(1.0, std::abs(residual_[j]) * reach / unit);
    point.z[j] = is_active ? -residual_[j] : 0;
  }
  for (Index i = 0; i < shape_.m; ++i) {
    const double distance = room(rows(), i, at_->c[i], point.y[i]) / slopes_[i];
    if (!rows().is_point(i) && !(distance < std::min(1.0, std::abs(point.y[i]) * slopes_[i] / unit))) point.y[i] = 0;
  }
  return point;
}

}  // namespace keel
