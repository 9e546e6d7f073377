// Functions whose values have few correct digits.
#include <bit>
#include <cstring>

#include "support/problems.hpp"
#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

/// About 100 iterations with central differences in four variables.
constexpr int64_t kFewEvaluations = 1000;

/// In [-1, 1], the same at the same x, and unrelated at any other.
double static_at(const Jets& x) {
  std::uint64_t state = 0;
  for (const Jet& entry : x) {
    state = (state ^ std::bit_cast<std::uint64_t>(entry.value)) * 0x9E3779B97F4A7C15U + 1;
    state = (state ^ (state >> 29U)) * 0xBF58476D1CE4E5B9U;
    state ^= state >> 32U;
  }
  return static_cast<double>(state >> 11U) * 0x1p-52 - 1;
}

/// As read back from a file with so many decimals.
Jet printed(const Jet& a, int decimals) {
  const double shift = std::pow(10.0, decimals);
  return std::round(a.value * shift) / shift;
}

Program in_single_precision(Program program) {
  program.objective = [objective = program.objective](const Jets& x) { return single(objective(x)); };
  program.rows = [rows = program.rows](const Jets& x) {
    Jets values = rows(x);
    for (Jet& value : values) value = single(value);
    return values;
  };
  return program;
}

/// Its least value without the noise is 1, at (1, 2).
Program noisy_bowl(double noise) {
  return {.start = {-1, 0}, .objective = [=](const Jets& x) {
            return exp(x[0] - 1) - x[0] + 1 + square(x[1] - 2 * x[0]) + noise * static_at(x);
          }};
}

double named_noise(const Session& session) {
  const char* lead = "noise of about ";
  const std::string message = session.message();
  assert_mentions(message, lead);
  return std::stod(message.substr(message.find(lead) + std::strlen(lead)));
}

void expect_noisy_ending(const Session& session, const char* counter) {
  assert_string_equal(keel_status_name(session.solve()), keel_status_name(KEEL_ACCEPTABLE));
  assert_mentions(session.message(), "noise");
  assert_in_range(session.integer(counter), 1, kFewEvaluations);
}

}  // namespace

// A bowl of curvature near 1 hides its minimum within about the root of the noise.
TEST(a_noisy_run_ends_acceptable_and_soon_and_names_the_noise) {
  for (const double noise : {1e-8, 1e-6, 1e-4}) {
    const DenseSession session(noisy_bowl(noise), nullptr, {}, Derivatives::none);
    expect_noisy_ending(session, "objective_evaluations");
    assert_mentions(session.message(), "in the objective");
    assert_near(std::log10(named_noise(session) / noise), 0, 1);
    assert_near(session.x(), {1, 2}, 10 * std::sqrt(noise));
  }
}

TEST(exact_gradients_see_through_noisy_values) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first}) {
    const DenseSession session(noisy_bowl(1e-6), nullptr, {}, derivatives);
    assert_solves_or_accepts(session);
    assert_near(session.x(), {1, 2}, 1e-2);
    assert_in_range(session.integer("objective_evaluations"), 1, kFewEvaluations);
  }
}

// Floats near 1000 are 6e-5 apart, so a usual step finds two equal values.
TEST(equal_values_are_no_zero_slope) {
  const DenseSession session({.start = {0}, .objective = [](const Jets& x) { return single(1000 + square(x[0] - 1)); }},
                             nullptr, {}, Derivatives::none);
  expect_noisy_ending(session, "objective_evaluations");
  assert_near(session.x()[0], 1, 3e-2);
}

TEST(published_problems_are_solved_in_single_precision) {
  for (const Solved& known : hock_schittkowski()) {
    const DenseSession session(in_single_precision(known.program), nullptr, {}, Derivatives::none);
    assert_solves_or_accepts(session);
    assert_near(session.real("objective"), known.objective, 1e-4 * std::max(1.0, std::abs(known.objective)));
    assert_true(session.violation() <= 1e-4);
  }
}

TEST(a_root_is_found_from_four_printed_decimals) {
  const FunctionSession session(
      Kind::system, {.start = {1}, .function = [](const Jets& x) { return Jets{printed(square(x[0]) - 2, 4)}; }}, {},
      Derivatives::none);
  assert_solves_or_accepts(session);
  assert_near(session.x()[0], std::sqrt(2.0), 1e-4);
}

TEST(a_noisy_system_ends_acceptable_and_names_a_row) {
  const auto function = [](const Jets& x) {
    return Jets{square(x[0]) + square(x[1]) - 25 + 1e-4 * static_at(x), x[1] - x[0] - 1};
  };
  const FunctionSession session(Kind::system, {.start = {1, 1}, .function = function, .lower = {0, 0}}, {},
                                Derivatives::none);
  expect_noisy_ending(session, "function_evaluations");
  assert_mentions(session.message(), "row 0");
  assert_near(session.x(), {3, 4}, 1e-3);
}

TEST(a_noisy_variational_problem_ends_acceptable) {
  const auto function = [](const Jets& x) { return Jets{exp(x[0]) - 2 + x[1] + 1e-4 * static_at(x), 2 + x[1] - x[0]}; };
  const FunctionSession session(Kind::variational, {.start = {3, 3}, .function = function, .lower = {0, 0}}, {},
                                Derivatives::none);
  expect_noisy_ending(session, "function_evaluations");
  assert_near(session.x(), {std::log(2.0), 0}, 1e-3);
}

// The data leave the line 1 + 2 t by a pattern that is orthogonal to 1 and t, so that line fits best.
TEST(a_line_is_fitted_in_single_precision) {
  const auto misfits = [](const Jets& x) {
    Jets result(48);
    for (int i = 0; i < 48; ++i) {
      const double t = i / 47.0;
      result[i] = single(single(x[0]) + single(x[1] * t) - single(1 + 2 * t + (i % 4 % 3 == 0 ? 0.4 : -0.4)));
    }
    return result;
  };
  const FunctionSession session(Kind::system, {.start = {-1, -1}, .function = misfits}, {}, Derivatives::none);
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_near(session.x(), {1, 2}, 1e-2);
}

TEST(noise_does_not_excuse_rows_that_contradict_each_other) {
  const DenseSession session({.start = {0},
                              .objective = [](const Jets& x) { return single(square(x[0])); },
                              .rows =
                                  [](const Jets& x) {
                                    return Jets{single(x[0] - 1), single(x[0] - 1.01)};
                                  }},
                             nullptr, {}, Derivatives::none);
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
}

// The values are exact, so only the option can tell Keel that they are not. The least of them is 1.
TEST(a_stated_precision_is_believed) {
  assert_solves(DenseSession(noisy_bowl(0), nullptr, {}, Derivatives::none));
  const DenseSession session(noisy_bowl(0), nullptr, {{"function_precision", "1e-5"}}, Derivatives::none);
  expect_noisy_ending(session, "objective_evaluations");
  assert_near(std::log10(named_noise(session)), -5, 1);
  assert_near(session.x(), {1, 2}, 3e-2);
}

TEST(a_stated_precision_serves_for_real_noise) {
  const DenseSession session(noisy_bowl(1e-5), nullptr, {{"function_precision", "1e-5"}}, Derivatives::none);
  expect_noisy_ending(session, "objective_evaluations");
  assert_near(session.x(), {1, 2}, 3e-2);
}

// Noise asks for steps of about 0.05, which is wider than these boxes. The session counts calls outside them.
TEST(long_steps_stay_within_narrow_bounds) {
  for (const double width : {1e-2, 1e-6, 0.0}) {
    for (const char* precision : {"0", "1e-4"}) {
      Program program = noisy_bowl(1e-4);
      program.lower = {1, -kInf};
      program.upper = {1 + width, 1.5};
      const DenseSession session(program, nullptr, {{"function_precision", precision}}, Derivatives::none);
      assert_solves_or_accepts(session);
      assert_near(session.x()[1], 1.5, 1e-2);
    }
  }
}

// The first variable cannot move far enough to show its slope. That says nothing about the second.
TEST(a_narrow_box_does_not_excuse_another_variable) {
  Program program = noisy_bowl(1e-4);
  program.lower = {1, -kInf};
  program.upper = {1 + 1e-10, 1.5};
  const DenseSession session(program, nullptr, {{"function_precision", "1e-4"}}, Derivatives::none);
  assert_solves_or_accepts(session);
  assert_near(session.x()[1], 1.5, 1e-2);
}

// Everything is 0 at the start, where floats are dense. Near the least value, -44, they are 4e-6 apart.
TEST(noise_that_the_start_hides_is_found) {
  const DenseSession session(in_single_precision(hs43().program), nullptr, {}, Derivatives::none);
  expect_noisy_ending(session, "objective_evaluations");
  assert_near(std::log10(named_noise(session) / 2e-6), 0, 1);
}
