// Large sparse symmetric matrices whose inertia is known.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "linalg/inertia.hpp"
#include "linalg/pattern.hpp"

struct MeshMatrix {
  keel::Index size = 0;
  keel::Inertia inertia;
  keel::Pattern lower;
  std::vector<double> entries;

  void add(keel::Index i, keel::Index j, double value) {
    lower.push_back({std::max(i, j), std::min(i, j)});
    entries.push_back(value);
  }
  [[nodiscard]] Eigen::Map<const keel::Vector> values() const { return {entries.data(), std::ssize(entries)}; }
  [[nodiscard]] keel::Vector known_solution() const { return keel::Vector::LinSpaced(size, -1, 2); }
  [[nodiscard]] keel::Vector right_side() const {
    keel::Vector b = keel::Vector::Zero(size);
    keel::add_symmetric_product(lower, values(), known_solution(), b);
    return b;
  }
};

/// Calls link(k, earlier) for each two neighbours in a box with these sides. Returns the number of points.
template <typename Link>
keel::Index for_each_link(const std::vector<keel::Index>& sides, const Link& link) {
  keel::Index points = 1;
  for (const keel::Index side : sides) points *= side;
  for (keel::Index k = 0; k < points; ++k) {
    for (keel::Index stride = 1; const keel::Index side : sides) {
      if (k / stride % side > 0) link(k, k - stride);
      stride *= side;
    }
  }
  return points;
}

/// `diagonal` times I, less the adjacency matrix of a box, whose eigenvalues are sums of 2 cos(i pi / (side + 1)).
inline MeshMatrix shifted_mesh(const std::vector<keel::Index>& sides, double diagonal) {
  MeshMatrix matrix;
  matrix.size = for_each_link(sides, [&](keel::Index k, keel::Index earlier) { matrix.add(k, earlier, -1); });
  for (keel::Index k = 0; k < matrix.size; ++k) {
    matrix.add(k, k, diagonal);
    double eigenvalue = diagonal;
    for (keel::Index stride = 1; const keel::Index side : sides) {
      const keel::Index wave = k / stride % side + 1;
      eigenvalue -= 2 * std::cos(wave * std::numbers::pi / (side + 1));
      stride *= side;
    }
    matrix.inertia.count(eigenvalue);
  }
  return matrix;
}

/// [tI 0 A; 0 I tI; A tI -tI] for states, controls and rows, with A a box's Laplacian plus I and t = 1e-12. It is
/// quasidefinite and well conditioned, but no state or row is a stable pivot on its own.
inline MeshMatrix control_on_mesh(const std::vector<keel::Index>& sides) {
  constexpr double kTiny = 1e-12;
  const keel::Index points = for_each_link(sides, [](keel::Index /*k*/, keel::Index /*earlier*/) {});
  const keel::Index first_row = 2 * points;
  MeshMatrix matrix{3 * points, {2 * points, points, 0}};
  for_each_link(sides, [&](keel::Index k, keel::Index earlier) {
    matrix.add(first_row + k, earlier, -1);
    matrix.add(first_row + earlier, k, -1);
  });
  for (keel::Index k = 0; k < points; ++k) {
    matrix.add(k, k, kTiny);
    matrix.add(points + k, points + k, 1);
    matrix.add(first_row + k, k, 2.0 * keel::index_count(sides) + 1);
    matrix.add(first_row + k, points + k, kTiny);
    matrix.add(first_row + k, first_row + k, -kTiny);
  }
  return matrix;
}
