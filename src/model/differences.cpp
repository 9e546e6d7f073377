#include "model/differences.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace keel {
namespace {

// The steps that balance truncation against rounding for each order.
constexpr double kFirstOrderStep = 1e-7;
constexpr double kSecondOrderStep = 6e-6;

/// A greedy partition of the columns into groups in which no two share a row.
std::vector<std::vector<Index>> colour_columns(const Pattern& pattern, const Groups& by_column, Index rows) {
  std::vector<std::vector<Index>> colours;
  std::vector<std::vector<Index>> colours_in_row(rows);
  std::vector<Index> barred_for;
  for (Index j = 0; j + 1 < index_count(by_column.start); ++j) {
    const Count begin = by_column.start[j];
    const Count end = by_column.start[j + 1];
    if (begin == end) continue;
    // A row that holds every colour settles it, and spares a dense row the quadratic search.
    bool all_barred = false;
    for (Count p = begin; p < end && !all_barred; ++p) {
      const std::vector<Index>& present = colours_in_row[pattern[by_column.members[p]].row];
      all_barred = present.size() == colours.size();
      if (all_barred) break;
      for (const Index colour : present) barred_for[colour] = j;
    }
    const auto open = all_barred ? barred_for.end()
                                 : std::find_if(barred_for.begin(), barred_for.end(), [j](Index k) { return k != j; });
    const auto colour = static_cast<Index>(open - barred_for.begin());
    if (open == barred_for.end()) {
      colours.emplace_back();
      barred_for.push_back(j);
    }
    colours[colour].push_back(j);
    for (Count p = begin; p < end; ++p) {
      std::vector<Index>& present = colours_in_row[pattern[by_column.members[p]].row];
      if (present.empty() || present.back() != colour) present.push_back(colour);
    }
  }
  return colours;
}

}  // namespace

SparseDifferences::SparseDifferences(Pattern pattern, Index rows, Intervals bounds)
    : pattern_(std::move(pattern)),
      bounds_(std::move(bounds)),
      by_column_(group_by(pattern_, &Entry::column, index_count(bounds_.lower))),
      colours_(colour_columns(pattern_, by_column_, rows)),
      stencils_(bounds_.lower.size()),
      stored_for_(rows),
      at_x_(rows),
      at_near_(rows),
      at_far_(rows) {}

bool SparseDifferences::estimate(const Function& function, In x, Order order, Out values) {
  if (!function(x, at_x_)) return false;
  values.setZero();
  std::fill(stored_for_.begin(), stored_for_.end(), -1);
  for (const std::vector<Index>& columns : colours_) {
    const auto works = [&](Side side) { return sample(function, x, columns, order, side); };
    if (!works(Side::best) && !works(Side::above) && !works(Side::below)) return false;
    store(columns, order, values);
  }
  return values.allFinite();
}

SparseDifferences::Stencil SparseDifferences::stencil(Index j, double x, Order order, Side side) const {
  const double above = bounds_.upper[j] - x;
  const double below = x - bounds_.lower[j];
  const double size = std::min(std::max(1.0, std::abs(x)), 1e2 * (above + below));
  const double wanted = (order == Order::first ? kFirstOrderStep : kSecondOrderStep) * size;
  if (side == Side::best && std::min(above, below) >= wanted) return {wanted, -wanted};
  const bool upward = side == Side::above   ? above >= 2 * wanted
                      : side == Side::below ? below < 2 * wanted
                                            : above >= below;
  const double step = upward ? std::min(wanted, above / 2) : -std::min(wanted, below / 2);
  return {step, 2 * step};
}

bool SparseDifferences::sample(const Function& function, In x, const std::vector<Index>& columns, Order order,
                               Side side) {
  for (const Index j : columns) stencils_[j] = stencil(j, x[j], order, side);
  const auto evaluate = [&](double Stencil::*offset, Vector& values) {
    moved_ = x;
    for (const Index j : columns) {
      moved_[j] = std::clamp(x[j] + stencils_[j].*offset, bounds_.lower[j], bounds_.upper[j]);
      stencils_[j].*offset = moved_[j] - x[j];  // The step as rounded.
    }
    return function(moved_, values);
  };
  return evaluate(&Stencil::near, at_near_) && (order == Order::first || evaluate(&Stencil::far, at_far_));
}

void SparseDifferences::store(const std::vector<Index>& columns, Order order, Out values) {
  for (const Index j : columns) {
    const auto [near, far] = stencils_[j];
    if (near == 0) continue;
    for (Count p = by_column_.start[j]; p < by_column_.start[j + 1]; ++p) {
      const Count k = by_column_.members[p];
      const Index i = pattern_[k].row;
      if (std::exchange(stored_for_[i], j) == j) continue;
      values[k] = (at_near_[i] - at_x_[i]) / near;
      if (order == Order::first || far == near || far == 0) continue;
      // The slope at x of the parabola through the three samples.
      values[k] = (far * values[k] - near * (at_far_[i] - at_x_[i]) / far) / (far - near);
    }
  }
}

DifferencedModel::DifferencedModel(Model& inner, Differenced which) : ModelWrapper(inner) {
  const Shape& s = inner.shape();
  if (which.gradient) gradient_.emplace(dense_pattern(1, s.n), 1, s.variables);
  if (which.jacobian)
    jacobian_.emplace(s.jacobian, s.m, s.variables.is_absent() ? Intervals::unbounded(s.n) : s.variables);
  if (which.hessian) hessian_.emplace(s.symmetric ? both_triangles(s.hessian) : s.hessian, s.n, s.variables);
}

bool DifferencedModel::gradient(In x, Out values) {
  if (!gradient_) return inner().gradient(x, values);
  return gradient_->estimate([&](In at, Out f) { return inner().objective(at, f[0]); }, x,
                             SparseDifferences::Order::second, values);
}

bool DifferencedModel::jacobian(In x, Out values) {
  if (!jacobian_) return inner().jacobian(x, values);
  return jacobian_->estimate([&](In at, Out c) { return inner().constraints(at, c); }, x,
                             SparseDifferences::Order::second, values);
}

bool DifferencedModel::hessian(In x, double weight, In y, Hessian& out) {
  if (!hessian_) return inner().hessian(x, weight, y, out);
  const auto lagrangian_gradient = [&](In at, Out values) { return weighted_gradient(*this, at, weight, y, values); };
  // Differences of differences need the longer step of the second order to rise above their noise.
  const auto order = gradient_ || jacobian_ ? SparseDifferences::Order::second : SparseDifferences::Order::first;
  const Pattern& lower = shape().hessian;
  out.values.resize(entry_count(lower));
  if (!shape().symmetric)
    return hessian_->estimate(lagrangian_gradient, x, SparseDifferences::Order::second, out.values);
  Vector full(2 * entry_count(lower));
  if (!hessian_->estimate(lagrangian_gradient, x, order, full)) return false;
  out.values = full.head(entry_count(lower));
  const double* mirrored = full.data() + entry_count(lower);
  for (Count k = 0; k < entry_count(lower); ++k) {
    if (lower[k].row != lower[k].column) out.values[k] = (out.values[k] + *mirrored++) / 2;
  }
  return true;
}

}  // namespace keel
