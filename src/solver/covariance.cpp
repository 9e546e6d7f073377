#include "solver/covariance.hpp"

namespace keel {
namespace {

// An active row is a residual of this weight, beside columns of length 1. That leaks a variance of about its inverse
// square, which a second factorization with half the weight measures, so that it can be taken off.
constexpr double kRowWeight = 1e5;
constexpr double kLeakResolution = 1e-4;  // The share of the leak that is rounding, or of second order.
constexpr double kLeastPush = 1e-6;       // A multiplier below this, as a cosine, holds nothing.
constexpr int kMostSweeps = 12;
constexpr double kLongestLead = 10;             // Of the largest term of a row over the next one.
constexpr double kLeastThreshold = 1e-12;       // For a column's distance from the span of the others.
constexpr double kDifferencedThreshold = 1e-9;  // The error bars leave out the truncation of central differences.
constexpr double kWeightRounding = 1e-14;       // Of a row's weight.
constexpr double kThresholdOverError = 10;
constexpr double kLeastResponse = 2;  // Times its error: a shorter column is only noise.
constexpr Index kLongRow = 300;
constexpr Index kPieceLength = 30;
constexpr Index kMostReported = 20;

struct Term {
  Index variable;
  double value;
};
using Row = std::vector<Term>;

/// Without repeats or zeros.
std::vector<Row> rows_of(const Shape& shape, const Vector& jacobian) {
  const MergedPattern merged = merge_repeats(shape.jacobian, shape.m, shape.n);
  Vector values = Vector::Zero(entry_count(merged.pattern));
  for (Count k = 0; k < jacobian.size(); ++k) values[merged.slot[k]] += jacobian[k];
  std::vector<Row> rows(shape.m);
  for (Count k = 0; k < values.size(); ++k) {
    if (values[k] != 0) rows[merged.pattern[k].row].push_back({merged.pattern[k].column, values[k]});
  }
  return rows;
}

// A variable's unit is about the inverse of its error. It is 0 if the variable is held, and a negative guess while
// nothing is known of it.

/// A row determines its loosest variable as well as the others are known, and holds it if there are none.
bool tighten_unit(const Row& row, Vector& units) {
  const Term* leader = nullptr;
  double lead = 0;
  double next = 0;
  for (const Term& term : row) {
    const double unit = units[term.variable];
    if (unit == 0) continue;
    const double size = unit < 0 ? kInfinity : std::abs(term.value) / unit;
    next = std::max(next, std::min(lead, size));
    if (size > lead) leader = &term;
    lead = std::max(lead, size);
  }
  if (!(lead > kLongestLead * next)) return false;
  const double unit = next > 0 ? std::abs(leader->value) / next : 0;
  units[leader->variable] = std::isfinite(unit) ? unit : 0;
  return true;
}

void tighten_units(const std::vector<Row>& rows, Vector& units) {
  bool has_changed = true;
  for (int sweep = 0; has_changed && sweep < kMostSweeps; ++sweep) {
    has_changed = false;
    for (std::size_t k = 0; k < rows.size(); ++k)
      has_changed = tighten_unit(rows[sweep % 2 == 0 ? k : rows.size() - 1 - k], units) || has_changed;
  }
}

double largest_term(const Row& row, const Vector& units) {
  double largest = 0;
  for (const auto [j, value] : row) largest = std::max(largest, units[j] > 0 ? std::abs(value) / units[j] : 0);
  return largest;
}

/// Variables that only several rows together can determine get the least unit that one of them suggests.
void complete_units(const std::vector<Row>& rows, Vector& units) {
  for (int sweep = 0; sweep < kMostSweeps && units.minCoeff() < 0; ++sweep) {
    const Vector known = units;
    for (const Row& row : rows) {
      const double largest = largest_term(row, known);
      for (const auto [j, value] : row) {
        if (known[j] < 0 && largest > 0)
          units[j] = std::min(std::abs(value) / largest, units[j] < 0 ? kInfinity : units[j]);
      }
    }
  }
  units = units.cwiseAbs();
}

double room(const Intervals& bounds, Index k, double value) {
  return std::min(value - bounds.lower[k], bounds.upper[k] - value);
}

/// Gives the rows that hold at the answer, and puts 0 in `units` for the variables that are held. A bound or an
/// inequality counts only if it pushes: merely touching one does not keep other values from fitting as well.
std::vector<Row> find_active(const Shape& shape, const Evaluation& at, const Assessment& answer, const FitModel& fit,
                             const OptimalityTest& test, Vector& units) {
  std::vector<Row> rows = rows_of(shape, at.jacobian);
  std::vector<Row> active;
  for (Index j = 0; j < shape.n; ++j) units[j] = shape.variables.is_point(j) ? 0 : units[j];
  for (Index i = 0; i < shape.m; ++i) {
    if (shape.rows.is_point(i)) active.push_back(std::move(rows[i]));
  }
  tighten_units(active, units);

  // As cosines, where `span` is how far the data let the bounded value go. A multiplier that is smaller than the
  // distance to its bound is only what is left of the gradient, and is negated.
  const double residual = test.fit_residual();
  double least_push = std::max(kLeastPush * fit.scales().residual / residual,
                               kThresholdOverError * std::max(answer.stationarity, fit.residual_error() / residual));
  const auto push_of = [&](const Intervals& bounds, Index k, double value, double multiplier, double span) {
    const double push = std::abs(multiplier) * (span / residual) / residual;
    return push > room(bounds, k, value) / std::min(span, bounds.width(k)) ? push : -push;
  };
  const Point& point = answer.point;
  const Vector sizes = units.cwiseAbs();
  Vector pushes = Vector::Zero(shape.n);
  for (Index j = 0; j < shape.n; ++j) {
    if (sizes[j] > 0) pushes[j] = push_of(shape.variables, j, point.x[j], point.z[j], residual / sizes[j]);
  }
  least_push = std::max(least_push, -kThresholdOverError * pushes.minCoeff());
  units = (pushes.array() > least_push).select(0, units);
  for (Index i = 0; i < shape.m; ++i) {
    if (!shape.rows.is_point(i) &&
        push_of(shape.rows, i, at.c[i], point.y[i], residual * largest_term(rows[i], sizes)) > least_push)
      active.push_back(std::move(rows[i]));
  }
  tighten_units(active, units);
  complete_units(active, units);
  std::erase_if(active, [&](const Row& row) { return largest_term(row, units) == 0; });
  return active;
}

/// The transpose of a matrix that is given row by row, with a row of its own for each variable.
class Transposed {
 public:
  /// Each variable's entries are divided by its unit, or left out if that is 0. `units` is kept.
  Transposed(const Vector& units, const std::vector<Row>& active, double row_weight)
      : units_(units), variables_(static_cast<Index>(units.size())), row_weight_(row_weight) {
    for (const Row& row : active) add_row(row, row_weight / largest_term(row, units));
  }

  /// Leaves out the variables that do not respond.
  void add_residuals(const WeightedResiduals& weights, const Vector& jacobian, const std::vector<bool>& responds) {
    const Shape& shape = weights.shape();
    const Groups by_row = group_by(shape.jacobian, &Entry::row, shape.m);
    Row row;
    for (Index i = 0; i < shape.m; ++i) {
      row.clear();
      for (Count p = by_row.start[i]; p < by_row.start[i + 1]; ++p) {
        const Count k = by_row.members[p];
        const Index j = shape.jacobian[k].column;
        if (responds[j] && jacobian[k] != 0) row.push_back({j, jacobian[k]});
      }
      if (weights.root_of_weight(i) > 0) add_row(row, weights.root_of_weight(i));
    }
  }

  [[nodiscard]] bool has_cuts() const { return variables_ > units_.size(); }
  [[nodiscard]] RowRank factor(double threshold) const {
    return {pattern_, Eigen::Map<const Vector>(values_.data(), entry_count(pattern_)), variables_, rows_, threshold};
  }

 private:
  // In a large sparse fit, one long row would make the factor dense. So it is cut into pieces, which new variables
  // for the partial sums tie together.
  void add_row(const Row& row, double weight) {
    const double largest = largest_term(row, units_);
    if (largest == 0) return;
    const bool cuts = index_count(row) > kLongRow && cuts_left_-- > 0;
    std::span<const Term> terms = row;
    for (Index carried = -1; !terms.empty(); ++rows_) {
      const bool is_last = !cuts || index_count(terms) <= kPieceLength;
      const std::size_t length = is_last ? terms.size() : kPieceLength;
      const double factor = is_last ? weight * largest : row_weight_;
      for (const auto [j, value] : terms.first(length)) {
        if (units_[j] > 0) add(j, factor * (value / units_[j] / largest));
      }
      if (carried >= 0) add(carried, factor);
      if (!is_last) add(carried = variables_++, -factor);
      terms = terms.subspan(length);
    }
  }

  void add(Index variable, double value) {
    pattern_.push_back({variable, rows_});
    values_.push_back(value);
  }

  const Vector& units_;
  Index variables_;
  double row_weight_;
  Index rows_ = 0;
  int cuts_left_ = 20;  ///< With more long rows than this, the factor is dense anyway.
  Pattern pattern_;
  std::vector<double> values_;
};

/// By Huber's formula (Robust Statistics, 1981, section 7.6), which for squares is the usual one.
double deviation_of(const Vector& residuals, const WeightedResiduals& weights, const Loss& loss, Count counted,
                    Count freedom) {
  double slopes = 0;
  double curvatures = 0;
  for (Index i = 0; i < residuals.size(); ++i) {
    if (weights.root_of_weight(i) == 0) continue;
    const double r = weights.root_of_weight(i) * residuals[i];
    slopes += loss.slope(r) * loss.slope(r);
    curvatures += loss.curvature(r);
  }
  if (freedom <= 0 || curvatures <= 0) return kInfinity;
  return std::sqrt(slopes / static_cast<double>(freedom)) * static_cast<double>(counted) / curvatures;
}

/// What the leak would be at the full weight, from values at that and at half of it.
Vector leak_of(const Vector& full, const Vector& half) { return (half - full) / 3; }

}  // namespace

// A QR factorization without pivoting can miss a dependence, which then shows in a variance.
Vector Covariance::Factor::variances(double threshold) const {
  Vector result = inverse.diagonal();
  for (double& variance : result) variance = variance * threshold * threshold < 1 ? variance : kInfinity;
  for (Index k = 0; k < rank.dependent_count(); ++k) {
    result[rank.dependent_row(k)] = kInfinity;
    for (const Index source : rank.sources(k)) result[source] = kInfinity;
  }
  return result;
}

Covariance::Covariance(const Problem& problem, Model& program, FitModel& fit, OptimalityTest& test,
                       const Assessment& answer) {
  const Vector& x = answer.point.x;
  const Shape& shape = program.shape();
  const Shape& of_f = fit.residuals().shape();
  Evaluation at;
  Vector residuals(of_f.m);
  Vector jacobian(entry_count(of_f.jacobian));
  if (!at.evaluate(program, x) || !fit.gradient(x, at.g) || !fit.residuals().constraints(x, residuals) ||
      !fit.residuals().jacobian(x, jacobian))
    throw Stop(Stop::Cause::undefined_start, "the model is no longer defined at the answer");

  const WeightedResiduals& weights = fit.weighted();
  std::vector<bool> responds(shape.n);
  units_.setZero(shape.n);
  for (Count k = 0; k < jacobian.size(); ++k)
    units_[of_f.jacobian[k].column] += std::pow(weights.root_of_weight(of_f.jacobian[k].row) * jacobian[k], 2);
  double threshold = fit.differences().which().jacobian ? kDifferencedThreshold : kLeastThreshold;
  for (Index j = 0; j < shape.n; ++j) {
    // To leave out a column that is real, however rough, would make the errors of the others too small.
    const double error = fit.column_errors()[j];
    responds[j] = fit.scales().columns[j] > kLeastResponse * error;
    if (responds[j]) threshold = std::max(threshold, kThresholdOverError * error / fit.scales().columns[j]);
    units_[j] = responds[j] ? std::sqrt(units_[j]) : -test.fit_residual() / test.lever(j, x[j]);
  }

  const std::vector<Row> active = find_active(shape, at, answer, fit, test, units_);
  Transposed stack(units_, active, kRowWeight);
  Index held_by_rows = 0;
  if (!active.empty()) {
    const bool is_differenced = problem.constraints.derivative == nullptr;
    threshold = std::max(threshold, kRowWeight * (is_differenced ? kDifferencedThreshold : kWeightRounding));
    held_by_rows = shape.n - stack.factor(threshold * kThresholdOverError).dependent_count();
  }
  stack.add_residuals(weights, jacobian, responds);
  if (stack.has_cuts()) threshold = std::max(threshold, kRowWeight * kWeightRounding);
  factor_ = std::make_unique<Factor>(stack.factor(threshold));
  if (!active.empty()) {
    Transposed lighter(units_, active, kRowWeight / 2);
    lighter.add_residuals(weights, jacobian, responds);
    at_half_weight_ = std::make_unique<Factor>(lighter.factor(threshold));
  }

  const Count counted = problem.weights.size() > 0 ? (problem.weights.array() > 0).count() : of_f.m;
  freedom_ = counted - (shape.n - factor_->rank.dependent_count() - held_by_rows);
  deviation_ = deviation_of(residuals, weights, problem.loss, counted, freedom_);
  find_errors(threshold);
}

void Covariance::find_errors(double rank_threshold) {
  const Vector variances = factor_->variances(rank_threshold);
  const Vector leaks = leak_of(variances, at_half_weight_ ? at_half_weight_->variances(rank_threshold) : variances);
  errors_.setZero(units_.size());
  for (Index j = 0; j < units_.size(); ++j) {
    if (units_[j] == 0) continue;
    const double variance = variances[j] - leaks[j];
    if (!std::isfinite(variance)) {
      errors_[j] = kInfinity;
      undetermined_.push_back(j);
    } else if (variance > kLeakResolution * std::abs(leaks[j])) {
      errors_[j] = deviation_ * std::sqrt(variance) / units_[j];
    }
  }
}

Vector Covariance::column_of(Index variable) const {
  Vector column = factor_->inverse.column(variable);
  if (at_half_weight_) column -= leak_of(column, at_half_weight_->inverse.column(variable));
  return column;
}

std::vector<std::string> Covariance::report(const Naming& naming, const Vector& x) const {
  std::vector<std::string> lines{
      concat("Residual deviation: ", scientific(deviation_, 4), " on ", counted(freedom_, "degree"), " of freedom")};
  for (Index j = 0; x.size() <= kMostReported && j < x.size(); ++j)
    lines.push_back(concat("  ", naming.variable(j), " = ", scientific(x[j], 6), " +- ", scientific(errors_[j], 2)));
  if (undetermined_.empty()) return lines;
  std::string& line = lines.emplace_back("The data cannot determine ");
  for (Index k = 0; k < std::min(index_count(undetermined_), kMostReported); ++k)
    line += concat(k > 0 ? ", " : "", naming.variable(undetermined_[k]));
  if (index_count(undetermined_) > kMostReported)
    line += concat(" and ", index_count(undetermined_) - kMostReported, " more");
  line += undetermined_.size() == 1 ? ": the residuals do not depend on it." : ": other values of them fit as well.";
  return lines;
}

Matrix Covariance::among(std::span<const Index> variables) const {
  const Index count = index_count(variables);
  Matrix result = Matrix::Zero(count, count);
  for (Index b = 0; b < count; ++b) {
    const Index j = variables[b];
    const Vector column = std::isnormal(errors_[j]) ? column_of(j) : Vector();
    for (Index a = b; a < count; ++a) {
      const Index i = variables[a];
      if (errors_[i] == 0 || errors_[j] == 0) continue;
      const bool is_known = std::isnormal(errors_[i]) && std::isnormal(errors_[j]);
      result(a, b) = result(b, a) = i == j     ? errors_[j] * errors_[j]
                                    : is_known ? deviation_ / units_[i] * column[i] * deviation_ / units_[j]
                                               : std::numeric_limits<double>::quiet_NaN();
    }
  }
  return result;
}

}  // namespace keel
