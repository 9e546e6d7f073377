// The nearest point within the bounds and the linear rows, against projections that are known.
#include "methods/lcl/linear_rows.hpp"
#include "support/check.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

constexpr double kTolerance = 1e-8;

/// From `x`, with x_0 + x_1 >= 4, a nonlinear row of which nothing is known, and x <= `upper`.
LinearRowsPoint project(const Eigen::Vector2d& x, const Eigen::Vector2d& upper) {
  Shape shape;
  shape.n = shape.m = 2;
  shape.jacobian = dense_pattern(2, 2);
  shape.variables = {Vector::Constant(2, -kInfinity), upper};
  shape.rows = {Eigen::Vector2d(4, 1), Eigen::Vector2d(kInfinity, 2)};
  shape.linear = {true, false};
  const double nan = std::nan("");
  std::atomic<bool> interrupted = false;
  Budget budget(interrupted);
  AnalysisCache analyses;
  return nearest_on_linear_rows(shape, x, Eigen::Vector2d(x.sum(), nan), Eigen::Vector4d(1, nan, 1, nan),
                                {kTolerance, Vector::Constant(2, kTolerance)}, analyses, budget,
                                {.initial_barrier = 0.1, .bound_push = 0.01, .stabilization = 1e-8});
}

void expect_point(const LinearRowsPoint& found, const Eigen::Vector2d& nearest) {
  assert_false(found.infeasible);
  assert_true(found.x.sum() >= 4 - kTolerance);
  assert_near(max_norm(found.x - nearest), 0, 1e-3);
}

}  // namespace

TEST(a_violated_inequality_is_reached_along_its_normal) { expect_point(project({1, -1}, {9, 9}), {3, 1}); }

TEST(a_bound_turns_the_move_aside) { expect_point(project({1, -1}, {2, 9}), {2, 2}); }

TEST(a_point_that_meets_the_rows_stays) {
  const LinearRowsPoint found = project({5, 1}, {9, 9});
  assert_int_equal(found.iterations, 0);
  assert_true(found.x == Eigen::Vector2d(5, 1));
}

TEST(bounds_that_exclude_the_rows_are_reported) { assert_true(project({0, 0}, {1, 1}).infeasible); }
