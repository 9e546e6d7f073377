#include "solver/small_rows.hpp"

namespace keel {
namespace {

constexpr double kSmallValue = 1e-2;     // Of a variable's size.
constexpr double kLargeShare = 0.1;      // Of a row's terms.
constexpr double kDataRounding = 1e-12;  // A linear row with smaller terms mostly has a constant such as 2e-16 for 0.
constexpr int kPasses = 5;

using Flags = Eigen::Array<bool, Eigen::Dynamic, 1>;

Eigen::ArrayXd violations(const Intervals& rows, const Vector& c) {
  return (c - c.cwiseMax(rows.lower).cwiseMin(rows.upper)).cwiseAbs();
}

/// The largest of each row's terms, going by its derivatives and its value.
Eigen::ArrayXd terms(const Shape& shape, const Vector& jacobian, const Vector& x, const Vector& c) {
  Eigen::ArrayXd largest = c.cwiseMax(shape.rows.lower).cwiseMin(shape.rows.upper).cwiseAbs();
  for (Count k = 0; k < jacobian.size(); ++k) {
    const auto [i, j] = shape.jacobian[k];
    largest[i] = std::max(largest[i], std::abs(jacobian[k] * x[j]));
  }
  return largest;
}

/// Of the `candidates`, the variables that have a part in one of the `rows`.
Flags variables_in(const Shape& shape, const Flags& rows, const Flags& candidates) {
  Flags found = Flags::Constant(shape.n, false);
  for (const auto [i, j] : shape.jacobian) found[j] = found[j] || (rows[i] && candidates[j]);
  return found;
}

}  // namespace

SmallRows find_small_rows(Model& model, const Vector& x, const Evaluation& at, const Sizes& sizes, double resolution) {
  const Shape& shape = model.shape();
  const Eigen::ArrayXd own_terms = terms(shape, at.jacobian, x, at.c);
  Flags counts(shape.m);
  for (Index i = 0; i < shape.m; ++i)
    counts[i] = !shape.linear[i] || own_terms[i] > kDataRounding * std::min(1.0, sizes.rows[i]);
  Flags unresolved = counts && violations(shape.rows, at.c) > resolution * own_terms;
  if (!unresolved.any()) return {};

  Flags small(shape.n);
  for (Index j = 0; j < shape.n; ++j)
    small[j] = x[j] != 0 && std::abs(x[j]) < kSmallValue * sizes.variable(j) && !shape.variables.is_point(j);
  // A row whose terms do not cancel holds a constant, such as a total, and so sets a scale.
  Vector sums = Vector::Zero(shape.m);
  add_product(shape.jacobian, at.jacobian, x, sums);
  Flags negligible = small;
  for (int pass = 0; pass < kPasses && negligible.any(); ++pass) {
    const Vector zeroed = shape.variables.clamp(negligible.select(0, x));
    Vector c(shape.m);
    if (!model.constraints(zeroed, c)) break;
    add_product(shape.jacobian, at.jacobian, negligible.select(-zeroed, 0), c);  // A tiny bound stands for zero.
    const Eigen::ArrayXd left = violations(shape.rows, c);
    const Flags broken = counts && !unresolved && left.min(sums.array().abs()) > kLargeShare * own_terms;
    const Count before = negligible.count();
    for (Count k = 0; k < at.jacobian.size(); ++k) {
      const auto [i, j] = shape.jacobian[k];
      if (broken[i] && std::abs(at.jacobian[k] * x[j]) > kLargeShare * own_terms[i]) negligible[j] = false;
    }
    if (negligible.count() < before && pass + 1 < kPasses) continue;
    unresolved = unresolved && left > resolution * terms(shape, at.jacobian, zeroed, c);
    break;
  }
  small = variables_in(shape, unresolved, small);
  SmallRows found{unresolved.any(), {}};
  for (Index j = 0; j < shape.n; ++j) {
    if (small[j]) found.variables.push_back(j);
  }
  return found;
}

}  // namespace keel
