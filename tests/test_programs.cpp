// Each general method on each shape of program.
#include <numeric>

#include "support/problems.hpp"

namespace {

void expect(const Program& program, const Values& x, const Values& y, const Values& z) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(program, method);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.x(), x, 1e-6);
    assert_near(session.y(), y, 1e-5);
    assert_near(session.z(), z, 1e-5);
  }
}

void expect_optimum(const Solved& known, const OptionList& options = {}) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(known.program, method, options);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), known.objective, 1e-6);
    assert_near(session.lagrangian_gradient(), 0, 1e-6);
    assert_near(session.violation(), 0, 1e-6);
  }
}

Jet distance_from_3_4(const Jets& x) { return square(x[0] - 3) + square(x[1] - 4); }
Jets squared_norm(const Jets& x) { return {square(x[0]) + square(x[1])}; }

}  // namespace

TEST(reaches_published_optima_with_each_setting) {
  for (const Solved& known : hock_schittkowski()) {
    expect_optimum(known);
    expect_optimum(known, {{"linear_solver", "sparse"}});
    expect_optimum(known, {{"interior_barrier_rule", "monotone"}, {"scaling", "no"}});
  }
}

TEST(no_constraints) { expect({.start = {-1.2, 1}, .objective = rosenbrock}, {1, 1}, {}, {0, 0}); }

TEST(bound_multipliers_are_negative_below_and_positive_above) {
  expect({.start = {0, 0}, .objective = distance_from_3_4, .lower = {5, -kInf}, .upper = {kInf, 1}}, {5, 1}, {},
         {-4, 6});
}

// On the circle of radius r the solution is r (3, 4) / 5, with y = 5 / r - 1.
TEST(a_range_binds_at_either_end) {
  Program program{
      .start = {1, 1}, .objective = distance_from_3_4, .rows = squared_norm, .row_lower = {0.25}, .row_upper = {1}};
  expect(program, {0.6, 0.8}, {4}, {0, 0});
  program.row_lower = {100};
  program.row_upper = {400};
  expect(program, {6, 8}, {-0.5}, {0, 0});
}

TEST(a_free_row_has_no_effect) {
  expect({.start = {1, 1}, .objective = distance_from_3_4, .rows = squared_norm, .row_lower = {-kInf}}, {3, 4}, {0},
         {0, 0});
}

TEST(a_fixed_variable_gets_its_true_multiplier) {
  const auto objective = [](const Jets& x) { return x[0] * (3 + square(x[1])); };
  expect({.start = {0, 5}, .objective = objective, .lower = {1, -10}, .upper = {1, 10}}, {1, 0}, {}, {-3, 0});
}

TEST(all_variables_fixed) {
  expect({.start = {0, 0}, .objective = distance_from_3_4, .lower = {1, 2}, .upper = {1, 2}}, {1, 2}, {}, {4, 4});
}

TEST(linear_program) {
  expect({.start = {0, 0},
          .objective = [](const Jets& x) { return -3 * x[0] - 5 * x[1]; },
          .rows =
              [](const Jets& x) {
                return Jets{x[0], 2 * x[1], 3 * x[0] + 2 * x[1]};
              },
          .row_upper = {4, 12, 18},
          .lower = {0, 0},
          .linear_rows = {0, 1, 2}},
         {2, 6}, {0, 1.5, 1}, {0, 0});
}

TEST(maximizing_keeps_the_multiplier_identity) {
  const Program program{.start = {0, 0},
                        .objective = [](const Jets& x) { return 3 * x[0] + 4 * x[1]; },
                        .rows = squared_norm,
                        .row_upper = {1},
                        .maximize = true};
  expect(program, {0.6, 0.8}, {-2.5}, {0, 0});
  expect_optimum({program, 5});
}

TEST(no_objective_and_more_equalities_than_variables) {
  const auto rows = [](const Jets& x) {
    return Jets{x[0] * x[1] - 12, x[0] - x[1] + 1, square(x[0]) + square(x[1]) - 25};
  };
  expect({.start = {1, 1}, .rows = rows}, {3, 4}, {0, 0, 0}, {0, 0});
}

TEST(dependent_equalities) {
  for (const Solved& known : {hs6(), hs7(), hs39()})
    expect_optimum({with_dependent_rows(known.program), known.objective});
}

// The barrier keeps x the root of mu away from such a bound. The minimizer (1, 1) lies on the circle.
TEST(a_row_that_is_active_without_a_multiplier_is_approached_closely) {
  const DenseSession session({.start = {0, 0},
                              .objective = rosenbrock,
                              .rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1])}; },
                              .row_lower = {-kInf},
                              .row_upper = {2}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {1, 1}, 1e-5);
}

/// A chain of slack links between two hooks: a linear objective under convex rows. The start violates the last.
Program hanging_chain(int joints, double span) {
  const auto heights = [=](const Jets& x) { return std::accumulate(x.begin() + joints, x.end(), Jet(0)); };
  const auto links = [=](const Jets& x) {
    Jets lengths{square(x[0]) + square(x[joints]), square(x[joints - 1] - span) + square(x.back())};
    for (int k = 1; k < joints; ++k)
      lengths.push_back(square(x[k] - x[k - 1]) + square(x[joints + k] - x[joints + k - 1]));
    return lengths;
  };
  return {Values(2 * joints, 0), heights, links, Values(joints + 1, -kInf), Values(joints + 1, 1)};
}

TEST(the_hessian_of_a_convex_program_is_never_regularized) {
  const DenseSession session(hanging_chain(40, 31), "interior");
  keel_status status = KEEL_RUNNING;
  while (status == KEEL_RUNNING) {
    status = keel_solver_iterate(session.solver);
    assert_near(session.real("regularization"), 0, 1e-8);
  }
  assert_int_equal(status, KEEL_SOLVED);
}

TEST(inequalities_with_no_interior) {
  for (const Solved& known : {hs6(), hs7(), hs39()}) expect_optimum({with_split_rows(known.program), known.objective});
}

TEST(complementarity_constraint) {
  expect_optimum({{.start = {1, 2},
                   .objective = distance_from_3_4,
                   .rows = [](const Jets& x) { return Jets{x[0] * x[1]}; },
                   .lower = {0, 0}},
                  9});
}

// Waechter and Biegler, Mathematical Programming 88 (2000): plain line-search interior methods fail from here.
TEST(infeasible_linearizations) {
  expect({.start = {-2, 3, 1},
          .objective = [](const Jets& x) { return x[0]; },
          .rows =
              [](const Jets& x) {
                return Jets{square(x[0]) - x[1] - 1, x[0] - x[2] - 0.5};
              },
          .lower = {-kInf, 0, 0}},
         {1, 0, 0.5}, {-0.5, 0}, {0, -0.5, 0});
}

TEST(the_units_of_the_objective_and_rows_do_not_change_the_answer) {
  for (const char* method : kGeneralMethods) {
    for (const double objective_unit : {1e-12, 1.0, 1e12}) {
      for (const double row_unit : {1e-12, 1.0, 1e12}) {
        const DenseSession session({.start = {1, 0},
                                    .objective = [=](const Jets& x) { return objective_unit * distance_from_3_4(x); },
                                    .rows = [=](const Jets& x) { return Jets{row_unit * squared_norm(x)[0]}; },
                                    .row_upper = {4 * row_unit}},
                                   method);
        assert_int_equal(session.solve(), KEEL_SOLVED);
        assert_near(session.x(), {1.2, 1.6}, 1e-6);
      }
    }
  }
}

TEST(a_steep_variable_does_not_excuse_a_gentle_one) {
  const DenseSession session({.start = {1, 0},
                              .objective = [](const Jets& x) { return 1e12 * x[0] + square(x[1] - 1); },
                              .lower = {0, -kInf}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {0, 1}, 1e-7);
}
