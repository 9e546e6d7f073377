#pragma once

#include <array>
#include <string_view>

namespace keel {

/// What a fit charges for a weighted residual r. Each is r^2 / 2 well within `scale`, and the robust ones grow more
/// slowly beyond.
struct Loss {
  enum class Kind { squares, huber, soft_l1, cauchy };
  static constexpr auto kNames = std::to_array<std::string_view>({"squares", "huber", "soft-l1", "cauchy"});

  Kind kind = Kind::squares;
  double scale = 1;

  /// The number, of the sign of r, whose half square is the charge. That makes every fit one by least squares.
  [[nodiscard]] double root(double r) const;
  [[nodiscard]] double root_slope(double r) const;
  // The charge's derivatives.
  [[nodiscard]] double slope(double r) const;
  [[nodiscard]] double curvature(double r) const;
};

}  // namespace keel
