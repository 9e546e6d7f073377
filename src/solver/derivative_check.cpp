#include "solver/derivative_check.hpp"

#include "model/callback_model.hpp"
#include "model/residuals.hpp"
#include "model/stencil.hpp"
#include "solver/check_point.hpp"
#include "solver/derivative_claim.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr std::size_t kMaxErrorsListed = 50;
constexpr double kRelativeError = 1e-5;
constexpr double kDifferenceNoise = 1e-8;  // Relative to a row's terms: its rounding over the step, with a margin.
constexpr double kPrecisionMargin = 8;     // On the error of a difference that a stated precision implies.
constexpr double kShareOfColumn = 0.1;     // Terms that cancel may be as large as this share of a column's entries.

class Checker {
 public:
  Checker(const Problem& problem, const Vector& start, double precision, Budget& budget)
      : problem_(problem),
        model_(problem, Roles(problem).has_second_derivatives, budget),
        roles_(model_.roles()),
        shape_(model_.shape()),
        bounds_(problem.variables.is_absent() ? Intervals::unbounded(problem.n) : problem.variables),
        precision_(std::max(precision, kEpsilon)),
        step_(std::cbrt(precision_)),
        at_(check_point_near(start)) {}

  DerivativeReport run() {
    require(Evaluation().evaluate(model_, at_.x));
    if (problem_.objective.derivative != nullptr) check("gradient", gradient_claim(model_, sense()));
    if (roles_.residuals.is_given()) check("Jacobian of F", residual_claim(model_, problem_.naming));
    if (shape_.m > 0) check("Jacobian", jacobian_claim(model_, problem_.naming));
    // Differences of wrong or missing first derivatives say nothing about second ones.
    if (report_.errors == 0 && roles_.has_second_derivatives) check_hessians();
    report_.lines.insert(report_.lines.begin(), concat("Derivative check: ", report_.errors, " wrong of ", compared_,
                                                       compared_ == 1 ? " entry" : " entries"));
    return report_;
  }

 private:
  CheckPoint check_point_near(const Vector& start) {
    const auto find = [&](Model&& model) {
      return find_check_point(model, bounds_, start, problem_.given_sizes.variables, precision_);
    };
    return roles_.residuals.is_given() ? find(ResidualCallbacks(problem_, model_)) : find(ModelWrapper(model_));
  }

  [[nodiscard]] double sense() const { return problem_.maximize ? -1 : 1; }

  void check_hessians() {
    Vector y = Vector::Zero(shape_.m);
    if (problem_.objective.derivative != nullptr) check_hessian("Hessian of the objective", sense(), y);
    if (roles_.field_jacobian.is_given()) check_hessian("Jacobian of F", 1, y);
    Noise noise;
    for (double& multiplier : y) multiplier = 1 + noise.next() / 2;
    if (shape_.m > 0 && roles_.jacobian.is_given()) check_hessian("Hessian of a sum of the rows", 0, y);
  }

  void check_hessian(std::string_view name, double weight, const Vector& y) {
    check(name, hessian_claim(model_, problem_.naming, weight, y), shape_.symmetric);
  }

  void check(std::string_view name, const Claim& claim, bool symmetric = false) {
    const bool pattern_only = !claim.derivative;
    Vector values = Vector::Zero(entry_count(claim.pattern));
    require(pattern_only || claim.derivative(at_.x, values));
    const Groups by_column = group_by(claim.pattern, &Entry::column, shape_.n);
    Vector at_x(claim.rows);
    require(claim.function(at_.x, at_x));
    // A row is rounded as its terms are, even where they cancel.
    Vector sizes = at_x.cwiseAbs();
    add_product(claim.pattern, values.cwiseAbs(), at_.x.cwiseAbs(), sizes);
    for (Index j = 0; j < shape_.n; ++j) {
      if (bounds_.is_point(j)) continue;
      const Vector estimate = estimate_column(claim, j);
      Vector given = Vector::Zero(claim.rows);
      std::vector<bool> listed(claim.rows);
      for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
        const Count k = by_column.members[p];
        given[claim.pattern[k].row] += values[k];
        listed[claim.pattern[k].row] = true;
      }
      const Vector allowed = allowed_gaps(given, estimate, sizes / at_.reaches[j], symmetric);
      for (Index i = symmetric ? j : 0; i < claim.rows; ++i) {
        if (listed[i] && pattern_only) continue;
        ++compared_;
        if (std::abs(given[i] - estimate[i]) <= allowed[i] || ++report_.errors > static_cast<Count>(kMaxErrorsListed))
          continue;
        report_.lines.push_back(
            concat("  ", name, ", ", claim.row_name(i), " by ", problem_.naming.variable(j), ": ",
                   listed[i] ? concat("given ", scientific(given[i], 6)) : "missing from the pattern",
                   ", differences give ", scientific(estimate[i], 6)));
      }
    }
  }

  /// For one column. `slopes` has each row's terms over the variable's reach. The entries of a Hessian's column are
  /// comparable only in their variables' units.
  [[nodiscard]] Vector allowed_gaps(In given, In estimate, In slopes, bool symmetric) const {
    const double stated = kPrecisionMargin * precision_ / step_;
    const Vector units = symmetric ? at_.reaches : Vector::Ones(given.size());
    const double largest = max_norm(given.cwiseProduct(units));
    const Vector neighbours = (units.array() > 0).select(kShareOfColumn * largest / units.array(), largest);
    return std::max(kRelativeError, stated) * given.cwiseAbs().cwiseMax(estimate.cwiseAbs()) +
           std::max(kDifferenceNoise, stated) * slopes + kDifferenceNoise * neighbours;
  }

  /// Second-order differences by variable j, within its bounds.
  Vector estimate_column(const Claim& claim, Index j) {
    Vector moved = at_.x;
    const auto along = [&](In value, Out values) {
      moved[j] = value[0];
      return claim.function(moved, values);
    };
    const Intervals bounds{bounds_.lower.segment(j, 1), bounds_.upper.segment(j, 1)};
    Stencil stencil(dense_pattern(claim.rows, 1), claim.rows, 1, bounds);
    const Vector step = step_ * at_.reaches.segment(j, 1);
    Vector estimate(claim.rows);
    require(stencil.differentiate(along, at_.x.segment(j, 1), step, true, estimate));
    return estimate;
  }

  void require(bool defined) const {
    if (defined) return;
    throw Stop(Stop::Cause::undefined_start,
               concat("derivatives cannot be checked near the start: ", model_.last_failure()));
  }

  const Problem& problem_;
  CallbackModel model_;
  const Roles& roles_;
  const Shape& shape_;
  Intervals bounds_;
  double precision_;
  double step_;  ///< Relative to a reach. It balances the errors of rounding and of truncation.
  CheckPoint at_;
  DerivativeReport report_;
  Count compared_ = 0;
};

}  // namespace

DerivativeReport check_derivatives(const Problem& problem, const Vector& start, double precision, Budget& budget) {
  problem.check_complete();
  return Checker(problem, start, precision, budget).run();
}

}  // namespace keel
