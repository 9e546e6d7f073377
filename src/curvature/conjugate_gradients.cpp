#include "curvature/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kLeastCurvature = 1e-12;  // Of the factored matrix's. Less is lost when the remainder cancels that.

}  // namespace

// First the step that meets the rows, and then a descent from there that keeps them.
ConjugateGradients::Ending ConjugateGradients::solve(Vector& b, Goal goal) {
  KEEL_EXPECTS(remainder_.times && remainder_.size <= n_);
  const Index m = index_count(b) - n_;
  residual_ = b.head(n_);
  solved_.resize(b.size());
  descent_.setZero(b.size());
  product_.setZero(n_);
  b.head(n_).setZero();
  if (m > 0 && !kkt_.solve(b)) return Ending::inaccurate;
  if (m > 0 && multiply_remainder(b)) residual_ -= product_;
  const Ending ending = precondition() ? descend(goal) : Ending::inaccurate;
  b += descent_;
  b.tail(m) += solved_.tail(m);  // The multipliers that best balance what is left.
  return ending;
}

// The factored matrix's product with the direction follows the same recurrence as the direction, and so costs nothing.
ConjugateGradients::Ending ConjugateGradients::descend(Goal goal) {
  direction_ = solved_;
  Vector factored_product = residual_;
  double size = residual_.dot(solved_.head(n_));
  const double small_enough = goal.reduction * goal.reduction * size;
  for (int k = 0; size > small_enough; ++k) {
    if (k == goal.max_steps) return Ending::out_of_steps;
    const bool is_defined = multiply_remainder(direction_);
    const double factored_curvature = factored_product.dot(direction_.head(n_));
    curvature_ = factored_curvature + (is_defined ? product_.dot(direction_.head(n_)) : 0);
    // Without a minimum along the direction or a radius, the step goes as far as the factored matrix would take it.
    const bool is_convex = curvature_ > kLeastCurvature * factored_curvature;
    const double longest = length_to(goal.radius);
    const double wanted =
        is_convex ? size / curvature_ : (std::isfinite(longest) ? longest : size / factored_curvature);
    const double length = std::min(wanted, longest);
    descent_ += length * direction_;
    if (!is_defined) return Ending::undefined;
    residual_ -= length * (factored_product + product_);
    if (!precondition()) return Ending::inaccurate;
    if (!is_convex) return Ending::negative_curvature;
    if (length == longest) return Ending::at_radius;
    const double previous = std::exchange(size, residual_.dot(solved_.head(n_)));
    direction_ = solved_ + size / previous * direction_;
    factored_product = residual_ + size / previous * factored_product;
  }
  return Ending::converged;
}

double ConjugateGradients::length_to(double radius) const {
  if (!std::isfinite(radius)) return kInfinity;
  const double speed = direction_.head(n_).squaredNorm();
  const double outward = descent_.head(n_).dot(direction_.head(n_));
  const double room = std::max(radius * radius - descent_.head(n_).squaredNorm(), 0.0);
  return (std::sqrt(outward * outward + speed * room) - outward) / speed;
}

bool ConjugateGradients::multiply_remainder(const Vector& v) {
  return remainder_.times(v.head(remainder_.size), product_.head(remainder_.size));
}

bool ConjugateGradients::precondition() {
  solved_.setZero().head(n_) = residual_;
  return kkt_.solve(solved_, Refinement::rough);
}

}  // namespace keel
