#include "model/problem.hpp"

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

std::string label(std::string_view noun, const std::vector<std::string>& names, Index i, Index base) {
  return names.empty() ? concat(noun, " ", i + base) : concat(noun, " ", i + base, " (", names[i], ")");
}

}  // namespace

void Intervals::extend(Index size, double lowest, double highest) {
  const auto extended = [size](In bounds, double value) {
    Vector result = Vector::Constant(size, value);
    result.head(bounds.size()) = bounds;
    return result;
  };
  if (size > lower.size()) *this = {extended(lower, lowest), extended(upper, highest)};
}

double Intervals::margin(Index i, double bound, double fraction) const {
  return fraction * std::min(std::max(1.0, std::abs(bound)), upper[i] - lower[i]);
}

Vector Intervals::push_inside(In v, double fraction) const {
  Vector inside = v;
  for (Index i = 0; i < lower.size(); ++i) {
    if (std::isfinite(lower[i])) inside[i] = std::max(inside[i], lower[i] + margin(i, lower[i], fraction));
    if (std::isfinite(upper[i])) inside[i] = std::min(inside[i], upper[i] - margin(i, upper[i], fraction));
  }
  return inside;
}

std::string Naming::variable(Index j) const { return label("variable", variables, j, base); }

std::string Naming::row(Index i) const { return label("row", rows, i, base); }

std::string Naming::residual(Index i) const { return label("residual", {}, i, base); }

Problem::Problem(const ProblemKind& problem_kind, Index variable_count, Index row_count, Index residual_count)
    : kind(problem_kind),
      n(variable_count),
      m(row_count),
      residuals(residual_count),
      variables(kind.takes_set ? Intervals() : Intervals::unbounded(n)),
      rows(Intervals::zero(m)),
      linear(m) {}

void Problem::check_complete() const {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw Stop(Stop::Cause::invalid_problem, message);
  };
  require(!kind.takes_function() || function.values != nullptr,
          "the problem has no callback for F: call keel_problem_set_function");
  require(!kind.takes_rows || m == 0 || constraints.values != nullptr,
          "the problem has rows but no constraints callback: call keel_problem_set_constraints");
  require(kind.takes_function() || m > 0 || has_objective(),
          "the problem has neither rows nor an objective callback: call keel_problem_set_objective");
  require(domain.kind == Domain::Kind::box || variables.is_absent(),
          "the system has both variable bounds and another set; for their intersection, give its projection");
}

bool Problem::has_nonlinear_rows() const { return std::find(linear.begin(), linear.end(), false) != linear.end(); }

}  // namespace keel
