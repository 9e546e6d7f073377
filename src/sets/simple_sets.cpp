// The sets whose exact projection is cheap.
#include <algorithm>

#include "sets/convex_set.hpp"

namespace keel {
namespace {

template <typename Projection>
std::unique_ptr<ConvexSet> exact_set(Projection projection) {
  class ExactSet final : public ConvexSet {
   public:
    explicit ExactSet(Projection&& given) : projection_(std::move(given)) {}
    void project(Vector& y, const Inexactness& /*allowed*/) override { projection_(y); }

   private:
    Projection projection_;
  };
  return std::make_unique<ExactSet>(std::move(projection));
}

}  // namespace

double simplex_threshold(In y, double total) {
  Vector sorted = y;
  std::sort(sorted.begin(), sorted.end(), std::greater<>());
  double sum = sorted[0] - total;
  Index count = 1;
  for (; count < sorted.size() && sorted[count] > sum / count; ++count) sum += sorted[count];
  return sum / count;
}

std::unique_ptr<ConvexSet> make_box(const SharedVector& lower, const SharedVector& upper) {
  return exact_set([lower, upper](Vector& y) {
    if (lower.size() > 0) y = y.cwiseMax(lower).cwiseMin(upper);
  });
}

std::unique_ptr<ConvexSet> make_ball(Vector center, double radius) {
  return exact_set([center = std::move(center), radius](Vector& y) mutable {
    if (center.size() == 0) center.setZero(y.size());
    const double distance = (y - center).stableNorm();
    if (distance > radius) y = center + radius / distance * (y - center);
  });
}

std::unique_ptr<ConvexSet> make_simplex(double total) {
  return exact_set([total](Vector& y) {
    y.array() -= y.maxCoeff();  // The projection is the same, and a huge y no longer swallows the total.
    y = (y.array() - simplex_threshold(y, total)).max(0);
  });
}

std::unique_ptr<ConvexSet> make_set_from_projection(PointMap projection) {
  return exact_set([projection = std::move(projection)](Vector& y) { projection(Vector(y), y); });
}

}  // namespace keel
