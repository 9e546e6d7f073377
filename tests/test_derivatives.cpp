// Solving with fewer derivatives than the methods use.
#include "support/control.hpp"
#include "support/problems.hpp"

TEST(missing_derivatives_are_approximated_within_the_bounds) {
  for (const Solved& known : hock_schittkowski()) {
    for (const char* method : kGeneralMethods) {
      for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
        for (const char* hessian : {"auto", "differences"}) {
          const DenseSession session(known.program, method, {{"hessian", hessian}}, derivatives);
          assert_in_range(session.solve(), KEEL_SOLVED,
                          derivatives == Derivatives::none ? KEEL_ACCEPTABLE : KEEL_SOLVED);
          assert_near(session.real("objective"), known.objective, 1e-6);
          assert_near(session.lagrangian_gradient(), 0, 1e-5);
        }
      }
    }
  }
}

TEST(quasi_newton_never_calls_the_hessian) {
  const DenseSession session(hs71().program, nullptr, {{"hessian", "quasi-newton"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(session.integer("hessian_evaluations"), 0);
}

TEST(differences_fit_into_a_narrow_interval) {
  const DenseSession session({.start = {0, 0},
                              .objective = [](const Jets& x) { return square(x[0] - 1) + square(x[1] - 2); },
                              .lower = {0, 0},
                              .upper = {1e-7, kInf}},
                             nullptr, {}, Derivatives::none);
  assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
  assert_near(session.x(), {1e-7, 2}, 1e-7);
}

// Each row has three entries, so a handful of colours cover all 4,001 columns.
TEST(sparse_differences_are_coloured) {
  const ControlSession session({.steps = 2000, .derivatives = Derivatives::none}, "interior",
                               {{"hessian", "differences"}});
  assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
  assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-6);
  assert_true(session.integer("constraint_evaluations") < 2000);
}

TEST(quasi_newton_stays_low_rank_on_a_large_problem) {
  const ControlSession session({.steps = 20000, .derivatives = Derivatives::first});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-6);
}
