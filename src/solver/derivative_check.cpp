#include "solver/derivative_check.hpp"

#include "model/callback_model.hpp"
#include "model/sizes.hpp"
#include "model/stencil.hpp"
#include "solver/derivative_claim.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr std::size_t kMaxErrorsListed = 50;
constexpr double kRelativeError = 1e-5;
constexpr double kDifferenceNoise = 1e-8;  // Relative to a row's terms: its rounding over the step, with a margin.
constexpr double kDistance = 0.01;         // From the start, where many a wrong term happens to vanish.

class Checker {
 public:
  Checker(const Problem& problem, const Vector& start, Budget& budget)
      : problem_(problem),
        model_(problem, Roles(problem).has_second_derivatives, budget),
        roles_(model_.roles()),
        shape_(model_.shape()),
        bounds_(problem.variables.is_absent() ? Intervals::unbounded(problem.n) : problem.variables),
        x_(bounds_.clamp(start.size() > 0 ? start : Vector::Zero(problem.n))) {
    x_ = probe_point(bounds_, x_, Sizes().reaches(bounds_, x_), kDistance);
  }

  DerivativeReport run() {
    require(Evaluation().evaluate(model_, x_));
    if (problem_.objective.derivative != nullptr) check("gradient", gradient_claim(model_, sense()));
    if (shape_.m > 0) check("Jacobian", jacobian_claim(model_, problem_.naming));
    // Differences of wrong or missing first derivatives say nothing about second ones.
    if (report_.errors == 0 && roles_.has_second_derivatives) check_hessians();
    report_.lines.insert(report_.lines.begin(),
                         concat("Derivative check: ", report_.errors, " wrong of ", compared_, " entries"));
    return report_;
  }

 private:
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
    require(pattern_only || claim.derivative(x_, values));
    const Groups by_column = group_by(claim.pattern, &Entry::column, shape_.n);
    Vector at_x(claim.rows);
    require(claim.function(x_, at_x));
    // A row is rounded as its terms are, even where they cancel.
    Vector sizes = at_x.cwiseAbs();
    add_product(claim.pattern, values.cwiseAbs(), x_.cwiseAbs(), sizes);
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
      const double reach = std::min(std::max(1.0, std::abs(x_[j])), 1e2 * (bounds_.upper[j] - bounds_.lower[j]));
      for (Index i = symmetric ? j : 0; i < claim.rows; ++i) {
        if (listed[i] && pattern_only) continue;
        ++compared_;
        const double allowed = kRelativeError * std::max(std::abs(given[i]), std::abs(estimate[i])) +
                               kDifferenceNoise * (sizes[i] / reach + 0.1 * max_norm(given));
        if (std::abs(given[i] - estimate[i]) <= allowed || ++report_.errors > static_cast<Count>(kMaxErrorsListed))
          continue;
        report_.lines.push_back(
            concat("  ", name, ", ", claim.row_name(i), " by ", problem_.naming.variable(j), ": ",
                   listed[i] ? concat("given ", scientific(given[i], 6)) : "missing from the pattern",
                   ", differences give ", scientific(estimate[i], 6)));
      }
    }
  }

  Vector estimate_column(const Claim& claim, Index j) {
    const Intervals bounds{bounds_.lower.segment(j, 1), bounds_.upper.segment(j, 1)};
    Vector moved = x_;
    const auto along = [&](In t, Out values) {
      moved[j] = t[0];
      return claim.function(moved, values);
    };
    Vector estimate(claim.rows);
    Stencil stencil(dense_pattern(claim.rows, 1), claim.rows, 1, bounds);
    require(stencil.differentiate(
        along, x_.segment(j, 1),
        Vector::Constant(1, 6e-6 * std::min(std::max(1.0, std::abs(x_[j])), 1e2 * bounds_.width(j))), true, estimate));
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
  Vector x_;
  DerivativeReport report_;
  Count compared_ = 0;
};

}  // namespace

DerivativeReport check_derivatives(const Problem& problem, const Vector& start, Budget& budget) {
  problem.check_complete();
  return Checker(problem, start, budget).run();
}

}  // namespace keel
