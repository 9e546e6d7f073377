#pragma once

#include "model/lagrange_system.hpp"

namespace keel {

/// The smooth primal-dual exact penalty function of Di Pillo and Grippo (1979):
///
///     phi(x, y) = L(x, y) + c1/2 |c(x)|^2 + c2/2 |grad L(x, y)|^2
struct ExactPenalty {
  /// The three terms of phi's derivative along a direction, before they are weighted.
  struct Slope {
    double lagrangian;
    double feasibility;
    double stationarity;
  };

  [[nodiscard]] double value(const LagrangePoint& at) const {
    return at.f + at.y().dot(at.c) + c1 / 2 * at.c.squaredNorm() + c2 / 2 * at.lagrangian_gradient().squaredNorm();
  }

  /// Requires the point's Hessian.
  [[nodiscard]] Vector gradient(const LagrangeSystem& system, const LagrangePoint& at) const {
    Vector weighted(at.residual.size());
    weighted << c2 * at.lagrangian_gradient(), c1 * at.c;
    return at.residual + system.derivative_times(at, weighted);
  }

  /// `change` is the derivative of the residual along `direction`.
  static Slope slope_terms(const LagrangePoint& at, const Vector& direction, const Vector& change) {
    const auto n = at.g.size();
    return {at.residual.dot(direction), at.c.dot(change.tail(at.c.size())),
            at.lagrangian_gradient().dot(change.head(n))};
  }

  [[nodiscard]] double slope(const Slope& terms) const {
    return terms.lagrangian + c1 * terms.feasibility + c2 * terms.stationarity;
  }

  // The least c1, or c2, at which the slope is `wanted`. The term that it weights must be negative.
  [[nodiscard]] double c1_for(const Slope& terms, double wanted) const {
    return c1 + (wanted - slope(terms)) / terms.feasibility;
  }
  [[nodiscard]] double c2_for(const Slope& terms, double wanted) const {
    return c2 + (wanted - slope(terms)) / terms.stationarity;
  }

  double c1;
  double c2;
};

}  // namespace keel
