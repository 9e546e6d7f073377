// Fits from starts that mislead: a factor of zero, or a rate that is far too high.
#include "fit_session.hpp"
#include "support/simulated.hpp"

namespace {

constexpr int kSamples = 50;

using Curve = std::function<Jet(const Jet& parameter, double t)>;

double time_of(int sample) { return 0.2 * sample; }

/// x0 curve(x1, t) + x2, against its own values at `truth`.
Fit with_factor_and_level(const Curve& curve, const Values& truth, const Values& start) {
  return {.start = start, .residuals = [=](const Jets& x) {
            Jets r(kSamples);
            for (int i = 0; i < kSamples; ++i)
              r[i] = x[0] * curve(x[1], time_of(i)) + x[2] - (truth[0] * curve(truth[1], time_of(i)).value + truth[2]);
            return r;
          }};
}

}  // namespace

// Most samples lie where the curve is below 1e-20, and say nothing of the factor's size.
TEST(the_height_of_a_narrow_curve_may_start_at_zero) {
  const Curve decay = [](const Jet& rate, double t) { return exp(-4 * rate * t); };
  const Curve peak = [](const Jet& centre, double t) { return exp(-square(4 * (t - centre))); };
  for (const Curve& curve : {decay, peak}) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      FitSession session(with_factor_and_level(curve, {3, 5.1, 1}, {0, 5, 0}), derivatives);
      assert_true(session.solves());
      assert_near(session.x(), {3, 5.1, 1}, 1e-6);
    }
  }
}

// The factor falls to nearly 0 at once, with a column of up to 1e40. Keel may fail from there, but must say so.
TEST(a_rate_that_is_far_too_high_gives_no_false_solution) {
  const Curve growth = [](const Jet& rate, double t) { return exp(rate * t); };
  int reached = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    Draws draws(seed);
    const Values start{draws.between(0.5, 8), draws.between(2, 10), static_cast<double>(draws.below(2))};
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      const FitSession session(with_factor_and_level(growth, {3, 0.2, 1}, start), derivatives);
      const keel_status status = session.solve();
      if (status != KEEL_SOLVED && status != KEEL_ACCEPTABLE) continue;
      ++reached;
      assert_close(session.x(), {3, 0.2, 1}, 1e-6);
    }
  }
  assert_in_range(reached, 16, 24);  // Which of them get there depends on the rounding.
}
