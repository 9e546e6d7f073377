#include "model/loss.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace keel {

double Loss::root(double r) const {
  const double u = std::abs(r) / scale;
  if (kind == Kind::squares || u * u < std::numeric_limits<double>::epsilon()) return r;
  if (kind == Kind::soft_l1) return r * std::sqrt(2 / (1 + std::hypot(1, u)));
  if (kind == Kind::huber) return u <= 1 ? r : std::copysign(scale * std::sqrt(2 * u - 1), r);
  return std::copysign(scale * std::sqrt(u < 1 ? std::log1p(u * u) : 2 * std::log(std::hypot(1, u))), r);
}

double Loss::root_slope(double r) const { return kind == Kind::squares || r == 0 ? 1 : slope(r) / root(r); }

double Loss::slope(double r) const {
  const double u = r / scale;
  if (kind == Kind::huber) return std::clamp(r, -scale, scale);
  if (kind == Kind::soft_l1) return r / std::hypot(1, u);
  return kind == Kind::cauchy ? r / (1 + u * u) : r;
}

double Loss::curvature(double r) const {
  const double u = r / scale;
  const double fall = 1 / (1 + u * u);
  if (kind == Kind::huber) return std::abs(u) <= 1 ? 1 : 0;
  if (kind == Kind::soft_l1) return fall * std::sqrt(fall);
  return kind == Kind::cauchy ? fall * (2 * fall - 1) : 1;
}

}  // namespace keel
