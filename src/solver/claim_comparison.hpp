// A claimed derivative beside differences whose error is known.
#pragma once

#include <cmath>
#include <optional>

#include "solver/derivative_claim.hpp"
#include "solver/probe_ray.hpp"

namespace keel {

/// Each row's derivative along a direction.
struct Slopes {
  Vector value;
  Vector error;  ///< A generous bound.
};

/// One entry of a matrix.
struct ClaimReading {
  double given = 0;
  double differenced = 0;
  double doubt = 0;      ///< A gap that proves nothing.
  bool is_flat = false;  ///< All the values were equal.

  [[nodiscard]] double gap() const { return differenced - given; }
  [[nodiscard]] bool disagrees() const { return std::abs(gap()) > doubt; }
};

/// A claim at the center of one step length. It gives nothing where the claim is undefined, and must not outlive the
/// claim or the ray.
class Comparison {
 public:
  /// Long enough to show the trend of values that have few digits.
  static constexpr double kLongStep = 2e-2;
  /// A gap in a row, relative to the sum of its entries.
  static constexpr double kWorthFollowing = 1e-7;

  Comparison(const Claim& claim, const Ray& ray, double step, double precision);

  [[nodiscard]] std::optional<Slopes> differences(In along) const;
  /// The differenced slopes less the given ones.
  [[nodiscard]] std::optional<Slopes> gaps(In along) const;
  [[nodiscard]] std::optional<ClaimReading> read(Entry entry) const;

 private:
  [[nodiscard]] Vector node(std::size_t k, In along) const;
  [[nodiscard]] std::optional<double> bend_of(Entry entry, In along) const;
  [[nodiscard]] double value_of(Entry entry, const Vector& values) const;

  const Claim& claim_;
  const Ray& ray_;
  double step_;
  double precision_;
  Vector center_;
  Vector values_;
  Vector given_;
  bool is_defined_;
  Vector terms_;
};

}  // namespace keel
