// A row whose terms cancel for every x constrains nothing, though its values and slopes are rounding and not zero.
#include "support/simulated.hpp"

namespace {

constexpr unsigned kStarts = 25;

using RowFormula = std::function<Jet(const Jets&)>;

/// The point nearest to `target` on the plane whose entries sum to 1, with a second row that must equal `value`.
Program on_plane(const Values& start, const Values& target, const RowFormula& row, double value) {
  return {
      .start = start,
      .objective =
          [=](const Jets& x) { return square(x[0] - target[0]) + square(x[1] - target[1]) + square(x[2] - target[2]); },
      .rows =
          [=](const Jets& x) {
            return Jets{x[0] + x[1] + x[2], row(x)};
          },
      .row_lower = {1, value},
      .row_upper = {1, value}};
}

void expect_no_effect(const RowFormula& identity, double value = 0, bool is_linear = false) {
  for (unsigned seed = 0; seed < kStarts; ++seed) {
    Draws draws(seed);
    const auto draw = [&](double most) {
      return Values{draws.between(-most, most), draws.between(-most, most), draws.between(-most, most)};
    };
    const Values target = draw(1);
    const double shift = (1 - target[0] - target[1] - target[2]) / 3;
    Program program = on_plane(draw(seed % 2 == 0 ? 0 : 2), target, identity, value);
    if (is_linear) program.linear_rows = {0, 1};
    for (const Derivatives derivatives : kAllDerivatives) {
      const DenseSession session(program, nullptr, {}, derivatives);
      assert_solves_with(derivatives, session);
      assert_near(session.x(), {target[0] + shift, target[1] + shift, target[2] + shift}, 1e-5);
    }
  }
}

Jet circle(const Jets& x) { return square(sin(x[0])) + square(cos(x[0])); }

}  // namespace

TEST(a_sum_less_its_terms_has_no_effect) {
  for (const bool is_linear : {false, true})
    expect_no_effect([](const Jets& x) { return x[0] + x[1] + x[2] - x[0] - x[1] - x[2]; }, 0, is_linear);
}

TEST(coefficients_that_cancel_but_for_rounding_have_no_effect) {
  for (const bool is_linear : {false, true})
    expect_no_effect([](const Jets& x) { return 0.1 * x[0] + 0.2 * x[0] - 0.3 * x[0]; }, 0, is_linear);
}

TEST(a_nonlinear_identity_has_no_effect) {
  expect_no_effect([](const Jets& x) { return circle(x) - 1; });
  expect_no_effect(circle, 1);
}

TEST(large_terms_that_cancel_have_no_effect) {
  expect_no_effect([](const Jets& x) {
    const Jet rate = 1e6 * (x[0] * x[1] + 0.1);
    return rate * exp(x[2]) / exp(x[2]) - rate;
  });
}

// Both rows hold at the start, and have values as small as an identity's. Near the start both mean x0 = 0.
TEST(a_tiny_row_is_no_identity) {
  for (const RowFormula& tiny : {RowFormula([](const Jets& x) { return 1e-17 * x[0]; }),
                                 RowFormula([](const Jets& x) { return 1e-17 * sin(100 * x[0]); })}) {
    for (const Derivatives derivatives : kAllDerivatives) {
      const DenseSession session(on_plane({0, 1, 0}, {0.01, 0, 0}, tiny, 0), nullptr, {}, derivatives);
      assert_solves(session);
      assert_near(session.x(), {0, 0.5, 0.5}, 1e-6);
    }
  }
}
