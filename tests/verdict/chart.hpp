// A smooth, invertible change from a problem's natural variables u to the coordinates t in which it is written.
// It carries minima, saddles and roots to their like. So a problem that is convex or separable in t is neither in u,
// and yet all its solutions are known.
#pragma once

#include "draws.hpp"

namespace planted {

using Matrix = std::vector<Reals>;

/// An orthogonal matrix that leaves the first `plain` coordinates alone.
Matrix draw_rotation(Draws& draws, int order, int plain = 0);

/// With v = rotation (u - centre), t[k] = v[k] + leans[k] v[k - 1] + bends[k] hyperbola(v[k - 1]).
struct Chart {
  /// No move of u moves t more than this many times as far.
  static constexpr Real kMostStretch = 2;

  /// t = u - centre.
  explicit Chart(Reals middle = {});
  /// The first `plain` coordinates are u - centre, so a bound on one of those variables is a bound on its coordinate.
  Chart(Draws& draws, Reals middle, int plain);

  [[nodiscard]] int size() const { return static_cast<int>(centre.size()); }
  /// Variables beyond the chart's size are ignored.
  [[nodiscard]] Numbers coordinates(Numbers u) const;
  [[nodiscard]] Reals point(Reals t) const;

  Reals centre;
  Matrix rotation;
  Reals leans;
  Reals bends;
};

}  // namespace planted
