#include "model/fischer_burmeister.hpp"

#include <cmath>
#include <numbers>

namespace keel {
namespace {

/// Without the cancellation of the plain formula where one argument dwarfs the other.
double fischer_burmeister(double a, double b, double smoothing) {
  const double radius = std::hypot(a, b, smoothing);
  const double sum = radius + a + b;
  return a + b > 0 ? smoothing * (smoothing / sum) - 2 * a * (b / sum) : radius - a - b;
}

}  // namespace

template <typename Visit>
void FischerBurmeisterSystem::for_each_entry(const Iterate& at, const Vector& by_gap, const Vector& by_multiplier,
                                             Visit visit) const {
  const Index first = first_side();
  const double* value = hessian_.values.data();
  for (const auto [i, j] : shape_.hessian) {
    if (shape_.symmetric && i != j) visit(j, i, *value);
    visit(i, j, *value++);
  }
  value = at.jacobian.data();
  for (const auto [i, j] : shape_.jacobian) {
    if (equality_of_[i] >= 0) {
      visit(j, equality_of_[i], *value);
      visit(equality_of_[i], j, *value);
    }
    for (Index s = row_sides_[i]; s < row_sides_[i + 1]; ++s) {
      visit(j, first + s, -sides_[s].sign * *value);
      visit(first + s, j, by_gap[s] * sides_[s].sign * *value);
    }
    ++value;
  }
  for (Index s = 0; s < index_count(sides_); ++s) {
    visit(first + s, first + s, by_multiplier[s]);
    if (s < row_sides_.back()) continue;
    visit(sides_[s].index, first + s, -sides_[s].sign);
    visit(first + s, sides_[s].index, by_gap[s] * sides_[s].sign);
  }
}

FischerBurmeisterSystem::FischerBurmeisterSystem(Model& model)
    : model_(model), shape_(model.shape()), row_sides_{0}, equality_of_(shape_.m, -1) {
  const auto add_sides = [&](const Intervals& intervals, Index k) {
    if (std::isfinite(intervals.lower[k])) sides_.push_back({k, 1, intervals.lower[k]});
    if (std::isfinite(intervals.upper[k])) sides_.push_back({k, -1, intervals.upper[k]});
  };
  for (Index i = 0; i < shape_.m; ++i) {
    if (shape_.rows.is_point(i)) {
      equality_of_[i] = first_side();
      equalities_.push_back(i);
    } else {
      add_sides(shape_.rows, i);
    }
    row_sides_.push_back(index_count(sides_));
  }
  for (Index j = 0; j < shape_.n; ++j) add_sides(shape_.variables, j);

  bounds_ = shape_.variables;
  bounds_.extend(first_side(), -kInfinity, kInfinity);
  bounds_.extend(first_side() + index_count(sides_), 0, kInfinity);

  Iterate blank;
  blank.jacobian.setZero(entry_count(shape_.jacobian));
  hessian_.values.setZero(entry_count(shape_.hessian));
  const Vector zeros = Vector::Zero(index_count(sides_));
  for_each_entry(blank, zeros, zeros, [&](Index i, Index j, double) { pattern_.push_back({i, j}); });
}

double FischerBurmeisterSystem::steepness(const Iterate& at) const {
  if (shape_.n == 0) return 0;  // Every variable is fixed.
  Vector rows = Vector::Zero(shape_.n);
  row_maxima(shape_.hessian, hessian_.values, rows);
  return std::max(rows.mean() / at.weight, at.g.cwiseAbs().mean() / size_of_x(at));
}

double FischerBurmeisterSystem::size_of_x(const Iterate& at) const {
  return std::max(1.0, max_norm(at.w.head(shape_.n)));
}

Vector FischerBurmeisterSystem::unknowns_of(const Point& point) const {
  Vector w(bounds_.lower.size());
  w.head(shape_.n) = point.x;
  for (const Index i : equalities_) w[equality_of_[i]] = point.y[i];
  for (Index s = 0; s < index_count(sides_); ++s) {
    const Vector& multipliers = s < row_sides_.back() ? point.y : point.z;
    w[first_side() + s] = std::max(0.0, -sides_[s].sign * multipliers[sides_[s].index]);
  }
  return w;
}

bool FischerBurmeisterSystem::evaluate(Iterate& at) const {
  if (!at.evaluate(model_, at.w.head(shape_.n))) return false;
  at.y.setZero(shape_.m);
  at.gap.resize(index_count(sides_));
  at.residual.resize(at.w.size());
  at.residual.head(shape_.n) = at.weight * at.g;
  for (const Index i : equalities_) {
    at.y[i] = at.w[equality_of_[i]];
    at.residual[equality_of_[i]] = at.c[i] - shape_.rows.lower[i];
  }
  for (Index s = 0; s < index_count(sides_); ++s) {
    const auto [index, sign, bound] = sides_[s];
    const bool of_row = s < row_sides_.back();
    const double z = at.w[first_side() + s];
    (of_row ? at.y : at.residual)[index] -= sign * z;
    at.gap[s] = sign * ((of_row ? at.c : at.w)[index] - bound);
  }
  smooth(at, at.smoothing);
  add_transposed_product(shape_.jacobian, at.jacobian, at.y, at.residual.head(shape_.n));
  return std::isfinite(at.residual.squaredNorm());
}

void FischerBurmeisterSystem::smooth(Iterate& at, double smoothing) const {
  at.smoothing = smoothing;
  for (Index s = 0; s < at.gap.size(); ++s) {
    at.residual[first_side() + s] = fischer_burmeister(at.gap[s], at.w[first_side() + s], smoothing);
  }
}

bool FischerBurmeisterSystem::differentiate(Iterate& at) {
  if (!model_.hessian(at.w.head(shape_.n), at.weight, at.y, hessian_)) return false;
  assemble_derivative(at);
  return true;
}

void FischerBurmeisterSystem::assemble_derivative(Iterate& at) const {
  Vector by_gap(at.gap.size());
  Vector by_multiplier(at.gap.size());
  for (Index s = 0; s < at.gap.size(); ++s) {
    const double z = at.w[first_side() + s];
    const double radius = std::hypot(at.gap[s], z, at.smoothing);
    // At the kink any point of the unit disc will do; this one favours neither side.
    by_gap[s] = (radius > 0 ? at.gap[s] / radius : 1 / std::numbers::sqrt2) - 1;
    by_multiplier[s] = (radius > 0 ? z / radius : 1 / std::numbers::sqrt2) - 1;
  }
  at.derivative.resize(entry_count(pattern_));
  double* next = at.derivative.data();
  for_each_entry(at, by_gap, by_multiplier, [&](Index, Index, double value) { *next++ = value; });
}

}  // namespace keel
