#include "model/stencil.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace keel {
namespace {

// What to multiply a step by, in turn, while the functions are undefined there.
constexpr std::array kNearTries{1.0, -1.0, 1e-3, -1e-3, 1e-6, -1e-6};

}  // namespace

Stencil::Stencil(const Pattern& pattern, Index rows, Index columns, const Intervals& bounds, Foresight foresight)
    : bounds_(&bounds), foresight_(std::move(foresight)), starts_{0}, there_(rows) {
  const Groups by_column = group_by(pattern, &Entry::column, columns);
  colours_ = colour_columns(pattern, by_column, rows);
  members_.reserve(pattern.size());
  std::vector<Index> listed_in(rows, -1);
  for (Index j = 0; j < columns; ++j) {
    for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
      const Member member{by_column.members[p], pattern[by_column.members[p]].row};
      if (std::exchange(listed_in[member.row], j) != j) members_.push_back(member);
    }
    starts_.push_back(static_cast<Count>(members_.size()));
  }
  near_ = far_ = {Vector::Zero(columns), Vector::Zero(entry_count(pattern))};
}

void Stencil::centre(In x, In values) {
  moved_ = x_ = x;
  values_ = values;
  near_.offsets.setZero();
  far_.offsets.setZero();
}

double Stencil::room(Index j, double direction) const {
  if (bounds_->is_absent()) return kInfinity;
  return direction > 0 ? bounds_->upper[j] - x_[j] : x_[j] - bounds_->lower[j];
}

template <typename OffsetOf>
bool Stencil::move(const std::vector<Index>& colour, OffsetOf offset_of, Vector& point) const {
  bool moves = false;
  for (const Index j : colour) {
    point[j] = x_[j] + offset_of(j);
    if (!bounds_->is_absent()) point[j] = std::clamp(point[j], bounds_->lower[j], bounds_->upper[j]);
    moves = moves || point[j] != x_[j];
  }
  return moves;
}

template <typename OffsetOf, typename SampleColour>
bool Stencil::for_each_colour(OffsetOf first_offset, SampleColour sample_colour) {
  if (foresight_.calls.empty()) return std::ranges::all_of(colours_, sample_colour);
  const Count capacity = Lookahead::Batch::capacity(foresight_.calls, index_count(x_));
  for (auto next = colours_.begin(); next != colours_.end();) {
    const auto first = next;
    std::vector<Vector> points;
    for (; next != colours_.end() && std::ssize(points) < capacity; ++next) {
      if (Vector point = x_; move(*next, first_offset, point)) points.push_back(std::move(point));
    }
    const Lookahead::Batch batch(*foresight_.lookahead, foresight_.calls, std::move(points));
    if (!std::all_of(first, next, sample_colour)) return false;
  }
  return true;
}

template <typename OffsetOf>
bool Stencil::sample(const VectorFunction& function, const std::vector<Index>& colour, OffsetOf offset_of,
                     Samples& samples) {
  const bool defined = !move(colour, offset_of, moved_) || function(moved_, there_);
  for (const Index j : colour) {
    const double offset = std::exchange(moved_[j], x_[j]) - x_[j];
    if (!defined || offset == 0) continue;
    samples.offsets[j] = offset;
    for (const auto [entry, i] : column(j)) samples.changes[entry] = there_[i] - values_[i];
  }
  return defined;
}

bool Stencil::sample_near(const VectorFunction& function, In steps) {
  far_.offsets = (steps.array() > 0).select(0, far_.offsets);
  // Away from a bound that is close, and short enough to leave room for a second step.
  const auto offset = [&](Index j, double factor) {
    const double step = std::abs(factor) * steps[j];
    const double preferred = std::min(room(j, 1), room(j, -1)) >= step || room(j, 1) >= room(j, -1) ? 1 : -1;
    const double side = factor < 0 && room(j, -preferred) >= step ? -preferred : preferred;
    return side * (room(j, -side) >= step ? std::min(step, room(j, side)) : std::min(step, room(j, side) / 2));
  };
  const auto first_try = [&](Index j) { return offset(j, kNearTries[0]); };
  return for_each_colour(first_try, [&](const std::vector<Index>& colour) {
    return std::ranges::any_of(kNearTries, [&](double factor) {
      return sample(
          function, colour, [&](Index j) { return offset(j, factor); }, near_);
    });
  });
}

bool Stencil::sample_far(const VectorFunction& function) {
  const auto best = [&](Index j) {
    return has_far(j) ? 0 : room(j, -step(j)) >= std::abs(step(j)) ? -step(j) : 2 * step(j);
  };
  const auto halfway = [&](Index j) { return has_far(j) ? 0 : step(j) / 2; };
  const bool defined = for_each_colour(best, [&](const std::vector<Index>& colour) {
    return sample(function, colour, best, far_) || sample(function, colour, halfway, far_);
  });
  far_.offsets = (far_.offsets.array() == near_.offsets.array()).select(0, far_.offsets);  // Rounding merged them.
  return defined;
}

bool Stencil::differentiate(const VectorFunction& function, In x, In steps, bool second_order, Out slopes) {
  if (!function(x, there_)) return false;
  centre(x, there_);
  if (!sample_near(function, steps) || (second_order && !sample_far(function))) return false;
  slopes.setZero();
  for (Index j = 0; j < x.size(); ++j) {
    const Parabola samples = parabola(j);
    for (const Member& member : column(j)) slopes[member.entry] = samples.slope(member.entry);
  }
  return slopes.allFinite();
}

Stencil::Parabola::Parabola(const Stencil& stencil, Index j)
    : near_(stencil.near_.changes.data()),
      far_(stencil.far_.changes.data()),
      per_near_(stencil.step(j) == 0 ? 0 : 1 / stencil.step(j)),
      per_far_(stencil.has_far(j) ? 1 / stencil.far_.offsets[j] : 0),
      bend_(stencil.has_far(j) ? 2 / (stencil.far_.offsets[j] - stencil.step(j)) : 0),
      half_step_(stencil.step(j) / 2) {}

// Half the sum of the weights: errors are bounds, and seldom all at their worst.
double Stencil::slope_sensitivity(Index j) const {
  if (step(j) == 0) return 0;
  const double ratio = far_.offsets[j] / step(j);
  return (ratio == 0 ? 1 : ratio < 0 ? 0.5 : ratio > 1 ? 2 : 4) / std::abs(step(j));
}

double Stencil::curvature_sensitivity(Index j) const {
  return has_far(j) ? 4 / std::pow(std::min(std::abs(step(j)), std::abs(far_.offsets[j])), 2) : kInfinity;
}

}  // namespace keel
