// The functions of one variable that problems are made of. Each is 0 at 0, and is computed without cancellation.
#pragma once

#include <cmath>

#include "draws.hpp"

namespace planted {

using Curve = Number (*)(const Number&);

inline Number line(const Number& t) { return t; }
inline Number cube(const Number& t) { return t * square(t); }
inline Number fourth_power(const Number& t) { return square(square(t)); }

/// sqrt(1 + t^2) - 1.
inline Number hyperbola(const Number& t) {
  const Real root = std::sqrt(1 + t.value * t.value);
  return composed(t, t.value * t.value / (1 + root), t.value / root, 1 / (root * root * root));
}

inline Number steep_bowl(const Number& t) { return square(t) + 0.25 * fourth_power(t); }
inline Number lopsided_bowl(const Number& t) { return square(t) + 0.5 * cube(t) + 0.25 * fourth_power(t); }
inline Number steep_ramp(const Number& t) { return t + 0.5 * cube(t); }

inline Number gentle_ramp(const Number& t) {
  const Real root = std::sqrt(1 + t.value * t.value);
  return composed(t, std::asinh(t.value), 1 / root, -t.value / (root * root * root));
}

inline Number wavy_ramp(const Number& t) {
  const Real wave = std::sin(t.value) / 2;
  return composed(t, t.value + wave, 1 + std::cos(t.value) / 2, -wave);
}

/// Strictly convex, and least at 0.
inline Curve draw_bowl(Draws& draws) { return draws.pick<Curve>({square, hyperbola, steep_bowl, lopsided_bowl}); }

/// With a positive slope everywhere, and onto all numbers.
inline Curve draw_ramp(Draws& draws) { return draws.pick<Curve>({line, steep_ramp, gentle_ramp, wavy_ramp}); }

/// One curve for each of the first coordinates.
struct Curves {
  Curves(Draws& draws, int count, Curve (*draw)(Draws&)) : weights(draws.several(count, 0.5, 2)) {
    for (int k = 0; k < count; ++k) shapes.push_back(draw(draws));
  }

  [[nodiscard]] Numbers each(const Numbers& t) const {
    Numbers values;
    values.reserve(shapes.size());
    for (std::size_t k = 0; k < shapes.size(); ++k) values.push_back(shapes[k](t[k]));
    return values;
  }

  [[nodiscard]] Number sum(const Numbers& t) const { return dot(weights, each(t)); }

  Reals weights;
  std::vector<Curve> shapes;
};

}  // namespace planted
