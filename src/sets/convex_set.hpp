#pragma once

#include <functional>
#include <memory>

#include "linalg/shared_vector.hpp"

namespace keel {

/// How inexact a projection may be. A point z of the set is an eps-projection of y if (y - z)'(v - z) <= eps for every
/// v in the set. This gives the eps that is allowed to a candidate z; null asks for the exact projection.
using Inexactness = std::function<double(In z)>;

/// A closed convex set. An object serves one solve, and may remember what makes its next projection cheaper.
class ConvexSet {
 public:
  ConvexSet() = default;
  ConvexSet(const ConvexSet&) = delete;
  ConvexSet& operator=(const ConvexSet&) = delete;
  virtual ~ConvexSet() = default;

  /// Replaces y by a point of the set: its projection, or one as good as `allowed`.
  virtual void project(Vector& y, const Inexactness& allowed) = 0;

  /// Projects a start exactly. A set may have a cheaper way to see that it is inside already.
  virtual void bring_in(Vector& x) { project(x, nullptr); }
};

/// Maps one point to another. It may throw Stop.
using PointMap = std::function<void(In in, Out out)>;

/// Empty bounds stand for the whole space.
std::unique_ptr<ConvexSet> make_box(const SharedVector& lower, const SharedVector& upper);
/// An empty centre is the origin.
std::unique_ptr<ConvexSet> make_ball(Vector center, double radius);
/// x >= 0 with sum(x) = total.
std::unique_ptr<ConvexSet> make_simplex(double total);
/// The positive semidefinite matrices of trace 1, packed as in linalg/eigenpairs.hpp.
std::unique_ptr<ConvexSet> make_spectrahedron(Index order);
std::unique_ptr<ConvexSet> make_set_from_projection(PointMap projection);
/// A compact set, from a map that gives a minimizer of d'v over it for each direction d.
std::unique_ptr<ConvexSet> make_set_from_oracle(PointMap linear_minimizer);

/// The t for which max(y - t, 0) sums to `total`, which makes that the projection onto the simplex.
double simplex_threshold(In y, double total);

}  // namespace keel
