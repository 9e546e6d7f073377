// Seeded fits of every form. Their answers and errors are checked here, from the formulas.
#include <algorithm>
#include <random>

#include "reference.hpp"
#include "support/simulated.hpp"

namespace {

constexpr int kFitSeeds = 96;
constexpr int kUnknowns = 4;
constexpr int kObservations = 14;

Values uniform(std::mt19937& random, int count) {
  Values values(count);
  for (double& value : values) value = static_cast<double>(random() % 20001) / 10000 - 1;
  return values;
}

/// The seed's digits choose the loss, the bounds and the rows.
Fit seeded_fit(int seed) {
  std::mt19937 random(seed);
  const Values a = uniform(random, 6 * kObservations);
  const Values b = uniform(random, 8);
  Values units = uniform(random, kUnknowns);
  for (double& unit : units) unit = std::pow(10, 3 * unit);
  const auto plain = [units](Jets x) {
    for (int j = 0; j < kUnknowns; ++j) x[j] = x[j] / units[j];
    return x;
  };
  const char* const losses[] = {"squares", "huber", "soft-l1", "cauchy"};
  Fit fit{.start = units, .weights = uniform(random, kObservations), .loss = losses[seed % 4], .scale = 1.5};
  for (double& weight : fit.weights) weight += 1.5;
  fit.weights[seed % kObservations] = 0;
  fit.residuals = [=](const Jets& stated) {
    const Jets x = plain(stated);
    Jets r(kObservations);
    for (int i = 0; i < kObservations; ++i) {
      const double* c = &a[6 * i];
      Jet sum;
      for (int j = 0; j < kUnknowns; ++j) sum = sum + c[j] * (x[j] - 1 - b[j] / 2);
      r[i] = sum + sin(sum + c[4]) / 3 + c[5] / 4 + (i == 3 ? 5 : 0);
    }
    return r;
  };
  if (seed / 4 % 2 == 1) {
    fit.lower = {0.9 * units[0], -kInf, 0, -kInf};
    fit.upper = {1.1 * units[0], 1.05 * units[1], kInf, kInf};
  }
  if (seed / 8 % 3 == 0) return fit;
  fit.rows = [=](const Jets& stated) {
    const Jets x = plain(stated);
    return Jets{x[0] + b[4] * x[1] + x[2] - 2 - b[4] + b[5] / 4, square(x[2]) + square(x[3]) + b[6] * x[0] / 4 - 2};
  };
  fit.row_lower = {seed / 8 % 3 == 1 ? 0 : -kInf, -kInf};
  fit.row_upper = {0, 0};
  fit.linear_rows = {0};
  return fit;
}

/// Checks the first-order conditions, and gives the rows and variables that their multipliers hold.
Jets check_conditions(const FitSession& s) {
  const Fit& fit = s.fit;
  const Jets x = variables(s.x().data(), kUnknowns);
  Jet lagrangian = objective_of(fit, s.x());
  Jets held;
  const auto add = [&](const Jet& term, double multiplier, double lower, double upper, double unit) {
    assert_true(term.value >= lower - 1e-7 * unit && term.value <= upper + 1e-7 * unit);
    const double room = std::min(unit, multiplier > 0 ? upper - term.value : term.value - lower);
    assert_near(multiplier * room, 0, 1e-5);
    lagrangian = lagrangian + multiplier * term;
    if (lower == upper || std::abs(multiplier) * unit > std::max(1e-5, room / unit)) held.push_back(term);
  };
  for (std::size_t i = 0; i < fit.row_upper.size(); ++i)
    add(fit.rows(x)[i], s.y()[i], fit.row_lower[i], fit.row_upper[i], 1);
  for (std::size_t j = 0; j < fit.upper.size(); ++j) add(x[j], s.z()[j], fit.lower[j], fit.upper[j], fit.start[j]);
  for (int j = 0; j < kUnknowns; ++j) assert_near(lagrangian.slope(j) * fit.start[j], 0, 1e-5);
  return held;
}

}  // namespace

TEST(seeded_fits_meet_the_conditions_and_the_dense_formula) {
  for (int seed = 0; seed < kFitSeeds; ++seed) {
    FitSession s(seeded_fit(seed), kWithAndWithoutJacobian[seed / 24 % 2]);
    assert_true(s.solves());
    const Values expected = dense_covariance(s.fit, s.x(), check_conditions(s));
    const Values errors = roots_of_diagonal(expected);
    const Values covariance = s.covariance({0, 1, 2, 3});
    for (int i = 0; i < kUnknowns; ++i) {
      assert_near(s.errors()[i], errors[i], 1e-5 * errors[i] + 1e-8 * s.fit.start[i]);
      for (int j = 0; j < kUnknowns; ++j) {
        const double tolerance = 1e-5 * errors[i] * errors[j] + 1e-12 * s.fit.start[i] * s.fit.start[j];
        assert_near(covariance[kUnknowns * i + j], expected[kUnknowns * i + j], tolerance);
      }
    }
  }
}

// A fifth variable occurs only in a product or a sum with the fourth.
TEST(a_redundant_variable_changes_nothing_for_the_others) {
  int too_rough = 0;
  for (int seed = 0; seed < kFitSeeds; ++seed) {
    const Fit fit = seeded_fit(seed);
    const double unit = std::pow(10, seed % 13 - 6);
    const auto fold = [=](Jets x) {
      x[3] = seed % 5 < 2 ? x[3] * x[4] / unit : x[3] + (x[4] / unit - 1) * fit.start[3];
      x.pop_back();
      return x;
    };
    Fit wider = fit;
    wider.start.push_back(unit);
    wider.residuals = [=](const Jets& x) { return fit.residuals(fold(x)); };
    if (fit.rows) wider.rows = [=](const Jets& x) { return fit.rows(fold(x)); };
    if (!fit.lower.empty()) {
      wider.lower.push_back(-kInf);
      wider.upper.push_back(kInf);
    }
    FitSession plain(fit);
    const Derivatives derivatives = kWithAndWithoutJacobian[seed / 24 % 2];
    FitSession s(wider, derivatives);
    assert_true(plain.solves());
    assert_solves_with(derivatives, s);
    assert_close({s.real("objective")}, {plain.real("objective")}, 1e-6);
    // Differences may be too rough to tell a badly determined variable from an undetermined one.
    if (derivatives == Derivatives::none && std::isinf(s.errors()[0]) && std::isfinite(plain.errors()[0])) {
      assert_int_equal(++too_rough, 1);
      continue;
    }
    const Values errors = plain.errors();
    assert_close(s.errors(), {errors[0], errors[1], errors[2], kUndetermined, kUndetermined}, 1e-4);
  }
}
