// How the complementarity pairs stand at a point, and what their multipliers make of it.
#pragma once

#include <string_view>
#include <vector>

#include "model/pairs.hpp"

namespace keel {

/// One pair, in the units of the gauge. Its variable is measured from one of its bounds, and the signs are
/// such that neither side of a pair that holds is negative.
struct PairReading {
  /// Sides that are both below this may both be zero at the solution that an iterate is near to.
  static constexpr double kNearCorner = 1e-3;

  Hold bound;  ///< The one that the variable is measured from.
  double distance;
  double row;
  // How fast the objective would fall if that side alone were to grow, going by its multiplier. Negative if it rises.
  double variable_gain;
  double row_gain;

  [[nodiscard]] double violation() const { return std::abs(std::min(distance, row)); }
  /// Whether both sides are this near to zero, so that two branches meet.
  [[nodiscard]] bool is_at_corner(double radius) const { return std::max(distance, std::abs(row)) <= radius; }
  [[nodiscard]] Hold nearest() const { return distance <= row ? bound : Hold::row; }
  /// The one with which the point is nearer to being stationary.
  [[nodiscard]] Hold best() const {
    if (!is_at_corner(kNearCorner)) return nearest();
    return std::max(distance, row_gain) <= std::max(std::abs(row), variable_gain) ? bound : Hold::row;
  }
  [[nodiscard]] Hold other() const { return best() == Hold::row ? bound : Hold::row; }
  /// What the other branch promises.
  [[nodiscard]] double other_gain() const { return best() == Hold::row ? row_gain : variable_gain; }
};

using PairReadings = std::vector<PairReading>;

inline Branch branch_of(const PairReadings& readings, Hold (PairReading::*choice)() const) {
  Branch branch;
  for (const PairReading& reading : readings) branch.push_back((reading.*choice)());
  return branch;
}

}  // namespace keel
