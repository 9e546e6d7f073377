#include "linalg/nonnegative_least_squares.hpp"

#include <algorithm>
#include <vector>

#include "linalg/lapack.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kDependentColumn = 1e-13;

/// The least-squares solution in these columns alone. Zero if LAPACK fails.
Vector solve_in(const std::vector<Index>& columns, const Matrix& a, const Vector& b) {
  const auto rows = static_cast<Index>(a.rows());
  const Index count = index_count(columns);
  Matrix part = a(Eigen::indexing::all, columns);
  Vector solution = Vector::Zero(std::max(rows, count));
  solution.head(rows) = b;
  std::vector<lapack_int> pivots(count);
  Vector work(4 * solution.size() + 2 * count + 1);
  lapack_int rank = 0;
  const lapack_int failure = lapack::dgelsy(rows, count, 1, part.data(), rows, solution.data(), index_count(solution),
                                            pivots.data(), kDependentColumn, &rank, work.data(), index_count(work));
  return failure == 0 ? Vector(solution.head(count)) : Vector::Zero(count);
}

/// Moves x toward the solution in the free columns, and drops each column whose entry reaches zero on the way.
void settle(const Matrix& a, const Vector& b, std::vector<Index>& free, Vector& x) {
  while (!free.empty()) {
    const Vector target = solve_in(free, a, b);
    double length = 1;
    Index blocking = -1;
    for (Index k = 0; k < target.size(); ++k) {
      const double reach = x[free[k]] > 0 ? x[free[k]] / (x[free[k]] - target[k]) : 0;
      if (target[k] > 0 || reach > length) continue;
      length = reach;
      blocking = k;
    }
    x(free) = (x(free) + length * (target - x(free))).cwiseMax(0).eval();
    if (blocking < 0) return;
    x[free[blocking]] = 0;
    free.erase(free.begin() + blocking);
  }
}

}  // namespace

void nonnegative_least_squares(const Matrix& a, const Vector& b, Vector& x) {
  KEEL_EXPECTS(a.rows() == b.size() && a.cols() == x.size() && a.size() > 0 && (x.array() >= 0).all());
  std::vector<Index> free;
  for (Index k = 0; k < x.size(); ++k) {
    if (x[k] > 0) free.push_back(k);
  }
  double residual = kInfinity;
  for (;;) {
    settle(a, b, free, x);
    const Vector left = b - a * x;
    if (!(left.norm() < residual)) return;  // Each round gains, but for rounding.
    residual = left.norm();
    Vector pull = a.transpose() * left;
    for (const Index k : free) pull[k] = 0;
    Index strongest = 0;
    if (!(pull.maxCoeff(&strongest) > 0)) return;
    free.push_back(strongest);
  }
}

}  // namespace keel
