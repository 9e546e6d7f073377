#include "solver/covariance.hpp"

namespace keel {
namespace {

constexpr double kActiveShare = 1e-4;  // Of how far the data let a variable go.
// An active row is a residual of this weight, beside columns of length 1. That leaves a variance of its inverse square.
constexpr double kRowWeight = 1e5;
constexpr double kLeastThreshold = 1e-12;       // For a column's distance from the span of the others.
constexpr double kDifferencedThreshold = 1e-9;  // The error bars leave out the truncation of central differences.
constexpr double kThresholdOverError = 10;
constexpr Index kLongRow = 300;
constexpr Index kPieceLength = 30;
constexpr Index kMostReported = 20;

/// The transpose of a matrix that is given row by row, with a row of its own for each variable.
class Transposed {
 public:
  explicit Transposed(Index variables) : given_variables_(variables), variables_(variables) {}

  /// Divides each variable's entries by its unit, and leaves it out unless that is positive. `weight_of` takes a row
  /// and its largest entry.
  void add_rows(const Pattern& pattern, In values, Index rows, const Vector& units, auto weight_of) {
    const Groups by_row = group_by(pattern, &Entry::row, rows);
    std::vector<Term> terms;
    for (Index i = 0; i < rows; ++i) {
      terms.clear();
      for (Count p = by_row.start[i]; p < by_row.start[i + 1]; ++p) {
        const Count k = by_row.members[p];
        const Index j = pattern[k].column;
        if (units[j] > 0 && values[k] != 0) terms.push_back({j, values[k] / units[j]});
      }
      double largest = 0;
      for (const Term& term : terms) largest = std::max(largest, std::abs(term.value));
      if (const double weight = largest > 0 ? weight_of(i, largest) : 0; weight > 0) add_row(terms, largest, weight);
    }
  }

  [[nodiscard]] std::unique_ptr<RowRank> factor(double threshold) const {
    return std::make_unique<RowRank>(pattern_, Eigen::Map<const Vector>(values_.data(), entry_count(pattern_)),
                                     variables_, rows_, threshold);
  }
  /// Of the rows as they were given.
  [[nodiscard]] Index rank(double threshold) const { return given_variables_ - factor(threshold)->dependent_count(); }

 private:
  struct Term {
    Index variable;
    double value;
  };

  // In a large sparse fit, one long row would make the factor dense. So it is cut into pieces, which new variables
  // for the partial sums tie together.
  void add_row(std::span<const Term> terms, double largest, double weight) {
    const bool cuts = index_count(terms) > kLongRow && cuts_left_-- > 0;
    for (Index carried = -1; !terms.empty(); ++rows_) {
      const bool is_last = !cuts || index_count(terms) <= kPieceLength;
      const std::size_t length = is_last ? terms.size() : kPieceLength;
      const double factor = is_last ? weight * largest : kRowWeight;
      for (const Term& term : terms.first(length)) add(term.variable, factor * term.value / largest);
      if (carried >= 0) add(carried, factor);
      if (!is_last) add(carried = variables_++, -factor);
      terms = terms.subspan(length);
    }
  }

  void add(Index variable, double value) {
    pattern_.push_back({variable, rows_});
    values_.push_back(value);
  }

  Index given_variables_;
  Index variables_;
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

double room(const Intervals& bounds, Index k, double value) {
  return std::min(value - bounds.lower[k], bounds.upper[k] - value);
}

}  // namespace

Covariance::Covariance(const Problem& problem, Model& program, FitModel& fit, OptimalityTest& test, const Vector& x) {
  const Shape& shape = program.shape();
  const Shape& of_f = fit.residuals().shape();
  Evaluation at;
  Vector residuals(of_f.m);
  Vector jacobian(entry_count(of_f.jacobian));
  if (!at.evaluate(program, x) || !fit.gradient(x, at.g) || !fit.residuals().constraints(x, residuals) ||
      !fit.residuals().jacobian(x, jacobian))
    throw Stop(Stop::Cause::undefined_start, "the model is no longer defined at the answer");

  const WeightedResiduals& weights = fit.weighted();
  Vector levers(shape.n);
  units_.setZero(shape.n);
  for (Count k = 0; k < jacobian.size(); ++k)
    units_[of_f.jacobian[k].column] += std::pow(weights.root_of_weight(of_f.jacobian[k].row) * jacobian[k], 2);
  double threshold = fit.differences().which().jacobian ? kDifferencedThreshold : kLeastThreshold;
  for (Index j = 0; j < shape.n; ++j) {
    levers[j] = test.lever(j, x[j]);
    const double error = kThresholdOverError * fit.column_errors()[j];
    const bool responds = fit.scales().columns[j] > error;
    if (responds) threshold = std::max(threshold, error / fit.scales().columns[j]);
    // A negative unit is for the rows alone.
    units_[j] = responds ? std::sqrt(units_[j]) : -test.fit_residual() / levers[j];
    if (room(shape.variables, j, x[j]) <= kActiveShare * std::min(levers[j], shape.variables.width(j))) units_[j] = 0;
  }

  Transposed stack(shape.n);
  Vector spans = Vector::Zero(shape.m);
  add_product(shape.jacobian, at.jacobian.cwiseAbs(), kActiveShare * levers, spans);
  bool has_rows = false;
  stack.add_rows(shape.jacobian, at.jacobian, shape.m, units_.cwiseAbs(), [&](Index i, double largest) {
    const bool is_active = room(shape.rows, i, at.c[i]) <= spans[i];
    has_rows = has_rows || is_active;
    return is_active ? kRowWeight / largest : 0;
  });
  const double row_error = problem.constraints.derivative == nullptr ? kDifferencedThreshold : kLeastThreshold / 100;
  if (has_rows) threshold = std::max(threshold, kRowWeight * row_error);
  const Index held_by_rows = has_rows ? stack.rank(threshold * kThresholdOverError) : 0;
  stack.add_rows(of_f.jacobian, jacobian, of_f.m, units_, [&](Index i, double) { return weights.root_of_weight(i); });
  units_ = units_.cwiseAbs();
  rank_ = stack.factor(threshold);
  inverse_ = std::make_unique<GramInverse>(*rank_);

  const Count counted = problem.weights.size() > 0 ? (problem.weights.array() > 0).count() : of_f.m;
  freedom_ = counted - (shape.n - rank_->dependent_count() - held_by_rows);
  deviation_ = deviation_of(residuals, weights, problem.loss, counted, freedom_);
  find_errors(threshold, has_rows);
}

// A QR factorization without pivoting can miss a dependence, which then shows in a variance.
void Covariance::find_errors(double rank_threshold, bool has_rows) {
  Vector variances = inverse_->diagonal();
  for (Index k = 0; k < rank_->dependent_count(); ++k) {
    variances[rank_->dependent_row(k)] = kInfinity;
    for (const Index source : rank_->sources(k)) variances[source] = kInfinity;
  }
  errors_.setZero(units_.size());
  for (Index j = 0; j < units_.size(); ++j) {
    if (units_[j] == 0 || (has_rows && variances[j] * kRowWeight * kRowWeight < kThresholdOverError)) continue;
    const bool is_determined = variances[j] * rank_threshold * rank_threshold < 1;
    errors_[j] = is_determined ? deviation_ * std::sqrt(variances[j]) / units_[j] : kInfinity;
    if (!is_determined) undetermined_.push_back(j);
  }
}

std::vector<std::string> Covariance::report(const Naming& naming, const Vector& x) const {
  std::vector<std::string> lines{
      concat("Residual deviation: ", scientific(deviation_, 4), " on ", freedom_, " degrees of freedom")};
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
    const Vector column = std::isnormal(errors_[j]) ? inverse_->column(j) : Vector();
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
