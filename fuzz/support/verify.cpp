#include "support/verify.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "support/callbacks.hpp"

namespace fuzz {
namespace {

constexpr double kSetRounding = 1e-9;

double largest(const Values& values) {
  double size = 0;
  for (const double value : values) size = std::max(size, std::abs(value));
  return size;
}

/// By Cholesky's factorization of the matrix, a little shifted.
bool is_in_spectrahedron(const Values& x, int order) {
  std::vector<Values> a(order, Values(order));
  double trace = 0;
  for (int j = 0, k = 0; j < order; ++j) {
    trace += x[k];
    a[j][j] = x[k++] + kSetRounding;
    for (int i = j + 1; i < order; ++i) a[i][j] = x[k++] / std::numbers::sqrt2;
  }
  for (int k = 0; k < order; ++k) {
    if (!(a[k][k] > 0)) return false;
    for (int i = k + 1; i < order; ++i) {
      for (int j = k + 1; j <= i; ++j) a[i][j] -= a[i][k] * a[j][k] / a[k][k];
    }
  }
  return std::abs(trace - 1) <= kSetRounding;
}

bool is_in_set(const Statement& s, const Values& x) {
  const double slack = kSetRounding * (s.set_size + largest(s.center)) + std::numeric_limits<double>::min();
  switch (s.set) {
    case Set::box:
      return true;
    case Set::ball: {
      long double distance = 0;
      for (int j = 0; j < s.n; ++j)
        distance = std::hypot(distance, static_cast<long double>(x[j]) - (s.center.empty() ? 0 : s.center[j]));
      return distance - slack <= s.set_size;
    }
    case Set::simplex:
      return *std::min_element(x.begin(), x.end()) >= -slack &&
             std::abs(std::accumulate(x.begin(), x.end(), -s.set_size)) <= slack;
    case Set::spectrahedron:
      return is_in_spectrahedron(x, static_cast<int>(s.set_size));
    default:
      return largest(x) <= 1 + kSetRounding;
  }
}

}  // namespace

void verify_domain(const Statement& s, const Values& point) {
  const double* x = point.data();
  require(is_in_set(s, point), "a solved point is in its set");
  require(s.m == 0 || !always_fails_at(s, Callback::rows, x), "the rows are defined at a solved point");
  require(!s.has_objective || (std::isfinite(s.objective.values(x)[0]) && !always_fails_at(s, Callback::objective, x)),
          "the objective is defined at a solved point");
  require(s.kind != Kind::fit || !always_fails_at(s, Callback::function, x),
          "the residuals are defined at a solved point");
}

}  // namespace fuzz
