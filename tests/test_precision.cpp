// The measurement of noise, and the least-squares problem by which sampled gradients are combined.
#include "linalg/nonnegative_least_squares.hpp"
#include "model/precision.hpp"
#include "support/simulated.hpp"

using keel::In;
using keel::Intervals;
using keel::Matrix;
using keel::Out;
using keel::Precision;
using keel::Vector;

namespace {

/// Measures one function of size 1 around x = 1, and gives whether its error changed.
bool measure(Precision& precision, const std::function<double(double)>& function, bool thorough = false,
             const Intervals& bounds = Intervals::unbounded(1)) {
  const auto values = [&](In x, Out out) {
    assert_true(bounds.contains(x));
    out[0] = function(x[0]);
    return std::isfinite(out[0]);
  };
  const Vector one = Vector::Ones(1);
  return precision.measure(values, bounds, one, one.cwiseMin(bounds.width(0)), one, one,
                           thorough ? Precision::Search::with_rounding : Precision::Search::quick);
}

Vector solve(const Matrix& a, const Vector& b, Vector x) {
  keel::nonnegative_least_squares(a, b, x);
  return x;
}

}  // namespace

// Nine values give the deviation only roughly, so a few draws may miss.
TEST(uniform_noise_is_measured_to_its_order) {
  for (const double noise : {1e-11, 1e-7, 1e-3}) {
    int right = 0;
    for (unsigned seed = 0; seed < 100; ++seed) {
      Draws draws(seed);
      Precision precision(0);
      measure(precision, [&](double x) { return std::sin(x) + draws.between(-noise, noise); });
      const double ratio = precision.error(0, 1) / noise;
      right += precision.is_noisy() && ratio > 0.25 && ratio < 4 ? 1 : 0;
    }
    assert_in_range(right, 90, 100);
  }
}

// At the first spacing all the values are equal. Rounding to a grid errs by up to half of it.
TEST(a_coarse_grid_is_found_by_looking_further) {
  Precision precision(0);
  assert_true(measure(precision, [](double x) { return std::round(1e4 * std::sin(x)) / 1e4; }));
  assert_near(std::log10(precision.error(0, 1) / 5e-5), 0, 0.6);
}

TEST(shape_is_not_taken_for_noise) {
  const std::array<std::function<double(double)>, 5> exact{
      [](double x) { return std::exp(x); }, [](double x) { return std::sin(100 * x); }, [](double) { return 3.0; },
      [](double x) { return std::abs(x - 1); }, [](double x) { return 1 + std::abs(std::abs(x - 1) - 1e-5); }};
  for (const auto& function : exact) {
    for (const bool thorough : {false, true}) {
      Precision precision(0);
      measure(precision, function, thorough);
      assert_true(precision.error(0, 1) < 1e-13);
      assert_false(precision.is_noisy());
    }
  }
}

TEST(values_that_are_all_noise_are_called_wild) {
  Draws draws(1);
  Precision precision(0);
  measure(precision, [&](double) { return draws.between(-1, 1); });
  assert_true(precision.found_wild_values());
  assert_false(precision.is_noisy());
}

TEST(noise_is_measured_beside_a_bound_or_an_undefined_region) {
  for (const double side : {-1.0, 1.0}) {
    Draws draws(2);
    const auto noisy = [&](double x) { return side * (x - 1) < 0 ? std::nan("") : x + draws.between(-1e-6, 1e-6); };
    const Intervals box{Vector::Constant(1, std::min(1.0, 1 + side)), Vector::Constant(1, std::max(1.0, 1 + side))};
    for (const Intervals& bounds : {box, Intervals::unbounded(1)}) {
      Precision precision(0);
      assert_true(measure(precision, noisy, false, bounds));
      assert_near(std::log10(precision.error(0, 1)), -6, 1);
    }
  }
}

TEST(a_stated_precision_is_not_measured) {
  Precision precision(1e-6);
  int calls = 0;
  assert_false(measure(precision, [&](double) { return ++calls; }));
  assert_int_equal(calls, 0);
  assert_near(precision.error(0, 50), 5e-5, 1e-18);
}

// Without the bounds the answer is (2, -1). With the second at 0, the first is the mean of 2 and 1.
TEST(a_negative_weight_is_held_at_zero) {
  const Matrix a{{1, 0}, {1, 1}};
  for (const double start : {0.0, 5.0}) {
    const Vector x = solve(a, Vector{{2, 1}}, Vector::Constant(2, start));
    assert_near({x[0], x[1]}, {1.5, 0}, 1e-9);
  }
}

// The problem is convex, so these conditions prove a minimum, whatever the rank.
TEST(nonnegative_least_squares_meets_the_optimality_conditions) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Draws draws(seed);
    const int rows = 1 + draws.below(6);
    const int columns = 1 + draws.below(12);
    Matrix a = Matrix::NullaryExpr(rows, columns, [&] { return draws.between(-1, 1); });
    if (seed % 3 == 0) a.col(columns - 1) = a.col(0);
    if (seed % 5 == 0) a.col(columns / 2).setZero();
    const Vector b = Vector::NullaryExpr(rows, [&] { return draws.between(-1, 1); });
    const Vector x = solve(a, b, Vector::NullaryExpr(columns, [&] { return seed % 2 * draws.below(2); }));
    const Vector gradient = a.transpose() * (a * x - b);
    assert_true(x.minCoeff() >= 0);
    assert_near(x.cwiseMin(gradient).cwiseAbs().maxCoeff(), 0, 1e-7);
  }
}
