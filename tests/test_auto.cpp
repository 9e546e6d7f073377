// The default method on the kinds of problem that users of other solvers report.
#include "support/problems.hpp"

namespace {

Program concave_on_a_triangle() {
  return {.start = {2, 2},
          .objective = [](const Jets& x) { return -square(x[0]) - square(x[1]); },
          .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; },
          .row_upper = {10},
          .lower = {0, 0},
          .upper = {100, 100}};
}

}  // namespace

TEST(more_equalities_than_variables_from_a_singular_start) {
  const DenseSession session({.start = {0, 0}, .objective = rosenbrock, .rows = [](const Jets& x) {
                                return Jets{x[0] + x[1] - 10, x[0] * x[1] - 20, x[0] * x[1] - 20};
                              }});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  // The feasible set is two points, so either is a local solution.
  const double root = std::copysign(std::sqrt(5.0), session.x()[1] - 5);
  assert_near(session.x(), {5 - root, 5 + root}, 1e-6);
}

TEST(a_symmetric_path_to_a_saddle_goes_on_to_a_minimizer) {
  const DenseSession session(concave_on_a_triangle());
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), -100, 1e-5);
  const DenseSession staying(concave_on_a_triangle(), nullptr, {{"leave_saddles", "no"}});
  assert_int_equal(staying.solve(), KEEL_SOLVED);
  assert_near(staying.x(), {5, 5}, 1e-5);
}

TEST(a_start_on_a_saddle_or_a_constrained_maximum_is_left) {
  const DenseSession free(
      {.start = {0, 0}, .objective = [](const Jets& x) { return square(x[0]) + square(square(x[1]) - 1); }});
  assert_int_equal(free.solve(), KEEL_SOLVED);
  assert_near(free.real("objective"), 0, 1e-12);
  const DenseSession on_circle({.start = {1, 0},
                                .objective = [](const Jets& x) { return x[0]; },
                                .rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - 1}; }});
  assert_int_equal(on_circle.solve(), KEEL_SOLVED);
  assert_near(on_circle.x(), {-1, 0}, 1e-6);
}

TEST(a_steep_objective_on_a_tiny_interval) {
  const DenseSession session({.start = {1e-12},
                              .objective = [](const Jets& x) { return 1e12 * x[0]; },
                              .lower = {0.5e-12},
                              .upper = {1.5e-12}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true(session.x()[0] >= 0.5e-12);
  assert_near(session.real("objective"), 0.5, 1e-7);
}

TEST(an_unconstrained_objective_in_extreme_units) {
  for (const double unit : {1e-12, 1e12}) {
    const DenseSession session({.start = {-1.2, 1}, .objective = [=](const Jets& x) { return unit * rosenbrock(x); }});
    assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
    assert_near(session.x(), {1, 1}, 1e-5);
  }
}

TEST(an_equality_in_extreme_units) {
  for (const double unit : {1e-12, 1e12}) {
    Program program = hs7().program;
    program.rows = [unit, rows = program.rows](const Jets& x) { return Jets{unit * rows(x)[0]}; };
    const DenseSession session(program);
    assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
    assert_near(session.x(), {0, std::sqrt(3.0)}, 1e-6);
  }
}

TEST(an_infinite_hessian_at_the_start) {
  const DenseSession session({.start = {0, 0}, .objective = rosenbrock, .rows = [](const Jets& x) {
                                return Jets{x[0] + pow(x[1], 1.5) - 10};
                              }});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.violation(), 0, 1e-8);
  assert_near(session.lagrangian_gradient(), 0, 1e-6);
}

TEST(a_vanishing_jacobian_is_no_evidence_of_infeasibility) {
  const auto circle = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - 1}; };
  const auto cubic = [](const Jets& x) { return Jets{x[0] * x[1] * (x[0] + x[1]) - 2}; };
  const auto norm = [](const Jets& x) { return square(x[0]) + 2 * square(x[1]); };
  for (const Program& program :
       {Program{.start = {0, 0}, .rows = circle}, Program{.start = {0, 0}, .objective = norm, .rows = circle},
        Program{.start = {0, 0}, .rows = cubic}, Program{.start = {0, 0}, .objective = norm, .rows = cubic}}) {
    const DenseSession session(program);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.violation(), 0, 1e-8);
  }
}

// Freudenstein and Roth's equations have the root (5, 4), and a local minimum of the residual near the usual start.
TEST(a_local_minimum_of_the_violation_gets_a_second_opinion) {
  DenseSession session(
      {.start = {0.5, -2}, .rows = [](const Jets& x) {
         return Jets{x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1], x[0] - 29 + ((x[1] + 1) * x[1] - 14) * x[1]};
       }});
  session.record_log();
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {5, 4}, 1e-6);
  assert_mentions(session.log, "Next method: ");
}

TEST(the_methods_share_one_budget) {
  DenseSession session({.start = {1},
                        .objective = [](const Jets& x) { return x[0]; },
                        .rows = [](const Jets& x) { return Jets{square(x[0]) + 1}; }},
                       nullptr, {{"max_iterations", "30"}});
  session.record_log();
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_mentions(session.log, "Next method: lm-projected");
  assert_true(session.integer("iterations") <= 30);
}

TEST(linear_rows_that_contradict_each_other_need_no_other_start) {
  DenseSession session({.start = {1, 5},
                        .objective = [](const Jets& x) { return 4 * x[1] - x[0]; },
                        .rows =
                            [](const Jets& x) {
                              return Jets{x[1] - x[0], x[0] - x[1]};
                            },
                        .row_lower = {1, 0},
                        .lower = {-5, -5},
                        .upper = {5, 5},
                        .linear_rows = {0, 1}});
  session.record_log();
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_near(session.x()[1] - session.x()[0], 0.5, 1e-6);
  assert_int_equal(session.log.find("start", session.log.find("Note: ")), std::string::npos);
}

// The equations are Q'Q = I and Q'DQ = A for a diagonal A. With Q >= 0 each root has most of Q on its bound.
TEST(equations_whose_roots_lie_on_bounds_go_to_projections) {
  constexpr int kOrder = 4;
  constexpr int kSize = kOrder * (kOrder + 1);
  Program program{.start = Values(kSize, 0), .lower = Values(kSize, 0)};
  for (int k = 0; k < kOrder; ++k) program.start[k] = program.start[kOrder + k * (kOrder + 1)] = 1;
  program.rows = [](const Jets& x) {
    Jets rows;
    for (int j = 0; j < kOrder; ++j) {
      for (int i = 0; i <= j; ++i) {
        Jet overlap = i == j ? -1 : 0;
        Jet entry = i == j ? -20 * (j + 1) : 0;
        for (int k = 0; k < kOrder; ++k) {
          const Jet product = x[kOrder * (i + 1) + k] * x[kOrder * (j + 1) + k];
          overlap = overlap + product;
          entry = entry + x[k] * product;
        }
        rows.insert(rows.end(), {overlap, entry});
      }
    }
    return rows;
  };
  DenseSession session(program);
  session.record_log();
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true(session.violation() < 1e-7);
  assert_mentions(session.log, "Next method: lm-projected");
}

TEST(steep_rows_are_also_tried_in_their_own_units) {
  DenseSession session({.start = {1},
                        .objective = [](const Jets& x) { return x[0]; },
                        .rows = [](const Jets& x) { return Jets{1e4 * (square(x[0]) + 1)}; }});
  session.record_log();
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_mentions(session.log, "steep constraints left unscaled");
  assert_near(session.x(), {0}, 1e-4);
}

// Newton's method follows this valley in hundreds of short steps, each of which lowers the objective.
TEST(a_long_slow_descent_is_handed_over_and_still_solved) {
  const DenseSession session({.start = {-1.2, 1}, .objective = [](const Jets& x) {
                                return 1e8 * square(x[1] - square(x[0])) + square(1 - x[0]);
                              }});
  std::string log;
  const auto append = [](const char* line, void* text) { *static_cast<std::string*>(text) += line; };
  assert_ok(keel_solver_set_log(session.solver, append, &log));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {1, 1}, 1e-6);
  assert_mentions(log, "trying another method from the best point");
}

// This winding valley falls for ever. The Newton steps within lcl's subproblems do not count as iterations.
TEST(an_endless_descent_reaches_the_iteration_limit_in_few_evaluations) {
  const DenseSession session(
      {.start = {1, 0}, .objective = [](const Jets& x) { return 1e4 * square(x[1] - sin(x[0])) - x[0] / 1000; }},
      nullptr, {{"max_iterations", "200"}, {"max_evaluations", "50000"}});
  assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
  assert_mentions(session.message(), "max_iterations");
}
