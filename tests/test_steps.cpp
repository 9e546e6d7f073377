// The remedies of `interior` for short steps, and what it avoids evaluating.
#include <numeric>
#include <set>

#include "support/problems.hpp"

namespace {

/// (x - 3)^2 + (y - 3)^2 + extra(x), under a linear row and bounds that make the way there long.
Program quadratic_plus(const std::function<Jet(const Jet&)>& extra) {
  return {.start = {-5, 0},
          .objective = [extra](const Jets& x) { return square(x[0] - 3) + square(x[1] - 3) + extra(x[0]); },
          .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; },
          .row_upper = {4},
          .lower = {-5, 0},
          .linear_rows = {0}};
}

}  // namespace

// Newton's own step leaves two thirds of the error, and would need 19 iterations.
TEST(a_quartic_is_minimized_in_one_extended_step) {
  const DenseSession session({.start = {0}, .objective = [](const Jets& x) { return square(square(x[0] - 3)); }});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(session.integer("iterations"), 1);
  assert_near(session.x(), {3}, 1e-9);
}

// The first variable calls for a regularization above 100, with which the second moves by under 0.01 a step.
TEST(regularization_in_one_variable_does_not_hold_back_another) {
  const DenseSession session({.start = {0, 1},
                              .objective = [](const Jets& x) { return -50 * square(x[0]) - x[1]; },
                              .lower = {-1, 0},
                              .upper = {1, 100}},
                             "interior", {{"max_iterations", "300"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), -150, 1e-5);
}

// Each variable heads for its bound at another speed, so straight steps would be stopped by one after another.
TEST(variables_in_no_row_stop_at_their_bounds_together) {
  constexpr int kCount = 12;
  const auto pull = [](int j) { return 100 * std::pow(0.5, j); };
  DenseSession session({.start = Values(kCount, 0),
                        .objective =
                            [&](const Jets& x) {
                              Jet value;
                              for (int j = 0; j < kCount; ++j) value = value - pull(j) * x[j];
                              return value;
                            },
                        .lower = Values(kCount, -1),
                        .upper = Values(kCount, 1)},
                       "interior");
  session.record_log();
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_mentions(session.log, "clipped");
  assert_near(session.x(), Values(kCount, 1), 1e-5);
}

// The convex sequence nearest to a concave one is its least-squares line, which for this even function is its mean.
// From the concave one, each step toward the rows runs into the next of them.
TEST(the_barrier_parameter_rises_while_bounds_jam_an_infeasible_point) {
  constexpr int kCount = 41;
  Values data;
  for (int j = 0; j < kCount; ++j) data.push_back(-1000 * std::abs(j - 20));
  const auto distance = [&](const Jets& x) {
    Jet value;
    for (int j = 0; j < kCount; ++j) value = value + square(x[j] - data[j]);
    return value;
  };
  const auto second_differences = [](const Jets& x) {
    Jets rows;
    for (int j = 2; j < kCount; ++j) rows.push_back(x[j] - 2 * x[j - 1] + x[j - 2]);
    return rows;
  };
  const DenseSession session(
      {.start = data, .objective = distance, .rows = second_differences, .row_lower = Values(kCount - 2, 0)},
      "interior");
  assert_int_equal(keel_problem_set_variable_scales(session.problem, Values(kCount, 1).data()), KEEL_OK);
  double highest = 0;
  while (keel_solver_iterate(session.solver) == KEEL_RUNNING) highest = std::max(highest, session.real("barrier"));
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_SOLVED);
  assert_true(highest > 1);  // Probing alone never passes the first value, 0.1.
  assert_true(session.integer("iterations") < kCount / 2);
  assert_near(session.x(), Values(kCount, std::accumulate(data.begin(), data.end(), 0.0) / kCount), 1e-4);
}

TEST(a_constant_hessian_is_evaluated_twice) {
  const DenseSession session(quadratic_plus([](const Jet&) { return Jet(); }));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {2, 2}, 1e-7);
  assert_true(session.integer("iterations") > 2);
  assert_int_equal(session.integer("hessian_evaluations"), 2);
}

// On the row, stationarity is 2 (x - 3) + 3000 (x - 1.9)^2 = 2 (1 - x), so t = x - 1.9 has 3000 t^2 + 4 t = 0.4.
TEST(a_hessian_that_stops_being_constant_is_evaluated_again) {
  const DenseSession session(
      quadratic_plus([](const Jet& x) { return x.value > 1.9 ? 1000 * pow(x - 1.9, 3) : Jet(); }), "interior",
      {{"max_iterations", "30"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x()[0], 1.9 + (std::sqrt(16 + 4800.0) - 4) / 6000, 1e-7);
  assert_true(session.integer("hessian_evaluations") > 2);
}

// The judge alone goes back, to the start and to the points that it grades.
TEST(hardly_a_point_is_evaluated_twice) {
  for (const Solved& known : hock_schittkowski()) {
    std::multiset<Values> points;
    Program program = known.program;
    program.objective = [&](const Jets& x) {
      Values point;
      for (const Jet& entry : x) point.push_back(entry.value);
      if (x[0].gradient.empty()) points.insert(point);
      return known.program.objective(x);
    };
    const DenseSession session(program, "interior");
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_int_equal(points.size(), session.integer("objective_evaluations"));
    assert_in_range(points.size() - std::set(points.begin(), points.end()).size(), 0, 4);
  }
}
