#include "model/identity_rows.hpp"

#include <array>

namespace keel {
namespace {

// Moves, relative to each variable's reach. At one far point a true constraint may hold by chance, or a sum be exact.
constexpr std::array kLongMoves{0.3, -0.2, 0.1, -0.01};
constexpr double kShortMove = 1e-9;

constexpr int kNearPoints = 12;       // For each far one. Rounding often leaves exactly zero at four points of five.
constexpr double kMostStray = 4;      // Times the jitter.
constexpr double kHopeless = 1e3;     // Likewise, for the jitter seen so far.
constexpr double kMostJitter = 1e-6;  // More may be the noise of a true constraint.

Eigen::ArrayXd distances_to_bounds(const Intervals& rows, In c) {
  return (c - rows.lower).cwiseAbs().cwiseMin((c - rows.upper).cwiseAbs());
}

struct Sample {
  Vector x;
  Vector c;
};

}  // namespace

Vector terms_of_identities(Model& model, In x, In c, const Sizes& sizes,
                           Eigen::Array<bool, Eigen::Dynamic, 1> suspects) {
  const Shape& shape = model.shape();
  Eigen::ArrayXd stray = distances_to_bounds(shape.rows, c);
  Eigen::ArrayXd jitter = Eigen::ArrayXd::Zero(shape.m);
  const auto any_left = [&] {
    suspects = suspects && stray <= kMostStray * kMostJitter && (jitter == 0 || stray <= kHopeless * jitter);
    return suspects.any();
  };
  if (!any_left()) return jitter;

  const Vector reaches = sizes.reaches(shape.variables, x);
  Vector values(shape.m);
  std::vector<Sample> far;
  int seed = 0;
  for (const double move : kLongMoves) {
    Vector probe = probe_point(shape.variables, x, reaches, move, ++seed);
    if (!any_left() || !model.constraints(probe, values)) continue;
    stray = stray.max(distances_to_bounds(shape.rows, values));
    far.push_back({std::move(probe), values});
  }
  if (far.size() < 2) return jitter;
  for (const Sample& centre : far) {
    for (int k = 0; k < kNearPoints && any_left(); ++k) {
      if (model.constraints(probe_point(shape.variables, centre.x, reaches, kShortMove, ++seed), values))
        jitter = jitter.max((values - centre.c).array().abs());
    }
  }
  return (suspects && stray <= kMostStray * jitter).select((jitter / kEpsilon).max(1), 0);
}

}  // namespace keel
