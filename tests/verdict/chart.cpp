#include "chart.hpp"

#include <numbers>
#include <utility>

#include "curves.hpp"

namespace planted {
namespace {

Matrix identity(int order) {
  Matrix matrix(order, Reals(order));
  for (int k = 0; k < order; ++k) matrix[k][k] = 1;
  return matrix;
}

}  // namespace

Matrix draw_rotation(Draws& draws, int order, int plain) {
  Matrix matrix = identity(order);
  for (int i = plain; i < order; ++i) {
    for (int k = i + 1; k < order; ++k) {
      const Real angle = draws.between(0, 2 * std::numbers::pi);
      const Real cosine = std::cos(angle);
      const Real sine = std::sin(angle);
      for (int j = plain; j < order; ++j) {
        const Real old = matrix[i][j];
        matrix[i][j] = cosine * old - sine * matrix[k][j];
        matrix[k][j] = sine * old + cosine * matrix[k][j];
      }
    }
  }
  return matrix;
}

Chart::Chart(Reals middle) : centre(std::move(middle)), rotation(identity(size())), leans(size()), bends(size()) {}

Chart::Chart(Draws& draws, Reals middle, int plain) : Chart(std::move(middle)) {
  if (draws.chance(0.15)) return;
  rotation = draw_rotation(draws, size(), plain);
  const bool is_curved = draws.chance(0.6);
  for (int k = std::max(plain, 1); k < size(); ++k) {
    leans[k] = draws.between(-0.5, 0.5);
    if (is_curved) bends[k] = draws.between(-0.5, 0.5);
  }
}

Numbers Chart::coordinates(Numbers u) const {
  for (int j = 0; j < size(); ++j) u[j].value -= centre[j];
  Numbers t;
  t.reserve(size());
  for (const Reals& row : rotation) t.push_back(dot(row, u));
  for (int k = size() - 1; k > 0; --k) {
    if (leans[k] != 0) t[k] = t[k] + leans[k] * t[k - 1];
    if (bends[k] != 0) t[k] = t[k] + bends[k] * hyperbola(t[k - 1]);
  }
  return t;
}

Reals Chart::point(Reals t) const {
  for (int k = 1; k < size(); ++k) t[k] -= leans[k] * t[k - 1] + bends[k] * hyperbola(t[k - 1]).value;
  Reals u = centre;
  for (int k = 0; k < size(); ++k) {
    for (int j = 0; j < size(); ++j) u[j] += rotation[k][j] * t[k];
  }
  return u;
}

}  // namespace planted
