// What the fuzzers have found, each in its plainest form.
#include "support/problems.hpp"

namespace {

/// Minimize (x - 3)^2.
Program parabola() {
  return {.start = {0}, .objective = [](const Jets& x) { return square(x[0] - 3); }};
}

keel_status iterate_to_the_end(const Session& session) {
  keel_status status = KEEL_RUNNING;
  while (status == KEEL_RUNNING) status = keel_solver_iterate(session.solver);
  return status;
}

}  // namespace

TEST(a_refused_option_does_not_make_iterate_begin_again) {
  const DenseSession session(hs71().program);
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(keel_solver_set_option(session.solver, "tolerance", "-1"), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_SOLVED);
}

TEST(a_change_to_the_problem_during_a_solve_makes_iterate_begin_again_after_it) {
  const DenseSession session(parabola(), nullptr, {{"hessian", "quasi-newton"}});
  assert_ok(keel_problem_set_variable_bounds(session.problem, nullptr, Values{2}.data()));
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_ok(keel_problem_set_variable_bounds(session.problem, nullptr, Values{1}.data()));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {2}, 1e-7);
  assert_int_equal(iterate_to_the_end(session), KEEL_SOLVED);
  assert_near(session.x(), {1}, 1e-7);
}

TEST(a_callback_that_changes_the_problem_during_the_check_of_derivatives_leaves_that_solve_alone) {
  DenseSession session(parabola(), nullptr, {{"check_derivatives", "yes"}});
  session.record_log();
  session.before_evaluation = [&](const Values&) {
    return keel_problem_set_variable_bounds(session.problem, nullptr, Values{1}.data());
  };
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {3}, 1e-7);
}

TEST(a_check_of_derivatives_that_cannot_be_made_does_not_end_the_solve) {
  DenseSession session({.start = {3}, .objective = parabola().objective}, nullptr, {{"check_derivatives", "yes"}});
  session.record_log();
  session.before_evaluation = [](const Values& x) { return x[0] == 3 ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; };
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_mentions(session.log, "derivatives cannot be checked");
}

TEST(lm_affine_takes_a_variational_problem_whose_variables_are_all_fixed) {
  struct Bare : Session {
  } session;
  const keel_eval_fn five = [](const double*, double* out, void*) { return *out = 5, 0; };
  const double bound = 2;
  assert_ok(keel_problem_create_variational(1, 1, &session.problem));
  assert_ok(keel_problem_set_function(session.problem, five, nullptr, nullptr));
  assert_ok(keel_problem_set_constraints(session.problem, five, nullptr, nullptr));
  assert_ok(keel_problem_set_variable_bounds(session.problem, &bound, &bound));
  assert_ok(keel_problem_set_constraint_bounds(session.problem, &bound, nullptr));
  assert_ok(keel_solver_create(session.problem, nullptr, &session.solver));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.z(), {-5}, 0);
}

// No point meets the row, so auto tries starts that lie up to 8 times as far out as the given one.
TEST(another_start_does_not_overflow) {
  const DenseSession session({.start = {0, 1.7e308}, .rows = [](const Jets& x) { return Jets{square(x[0]) + 1}; }});
  const keel_monitor_fn stop_if_infinite = [](const keel_solver* solver, void*) {
    Values x(2);
    return keel_solver_get_x(solver, x.data()) == KEEL_OK && std::isfinite(x[1]) ? 0 : 1;
  };
  assert_ok(keel_solver_set_monitor(session.solver, stop_if_infinite, nullptr));
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
}

// Each row is finite, but their sum is not, and so a method finds the start undefined that the driver has accepted.
TEST(methods_survive_a_start_at_which_their_own_numbers_overflow) {
  const Program out_of_reach{.start = {0}, .objective = parabola().objective, .rows = [](const Jets& x) {
                               return Jets(2, square(x[0]) + 1.7e308);
                             }};
  for (const char* method : {"auto", "interior", "lcl", "ssqp", "lm-penalty", "lm-residual", "lm-affine"}) {
    const DenseSession session(out_of_reach, method, {{"scaling", "no"}});
    const keel_status status = session.solve();
    assert_true(status == KEEL_STALLED || status == KEEL_INFEASIBLE);
    assert_true(std::isfinite(session.x()[0]));
  }
}

TEST(a_bound_that_only_stands_for_zero_is_no_size) {
  const auto objective = [](const Jets& x) { return square(100 * x[0] + 2) + square(x[1] / 10 - 1) + 1e9; };
  const DenseSession session({.start = {0, 0}, .objective = objective, .upper = {2e-18, kInf}}, nullptr, {},
                             Derivatives::first);
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {-0.02, 10}, 1e-5);
}

// Rounding keeps the first slope above the tolerance, and the second variable has 1e-16 of the first one's curvature.
TEST(a_newton_step_confirms_a_minimum_whose_curvature_is_faint) {
  const auto objective = [](const Jets& x) {
    const Jet u = 1e4 * x[0];
    const Jet v = x[1] / 1e4;
    return 1e7 * (1.5 * square(u) + 0.1 * square(square(u)) - 3.3 * u + 0.3 * u * v + square(v) - 2 * v);
  };
  const DenseSession session({.start = {2e-4, 3e3}, .objective = objective});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  const double u = 1e4 * session.x()[0];
  const double v = session.x()[1] / 1e4;
  assert_near({3 * u + 0.4 * u * u * u + 0.3 * v, 0.3 * u + 2 * v}, {3.3, 2}, 1e-8);
}

// The least value is a hundredth of the terms, and so is rounded by a hundred units in its last place.
TEST(differences_end_at_the_rounding_of_terms_that_cancel) {
  for (const double a : {1.1, 1.7, 1.8, 1.9, 2.2, 2.3}) {
    const double first = 1 / (a - 0.0225);
    const auto objective = [=](const Jets& x) {
      return 1e9 * (a * square(x[0]) - 2 * x[0] + 0.3 * x[0] * x[1] + square(x[1]) + 1.01 * first);
    };
    const DenseSession session({.start = {0, 0}, .objective = objective}, nullptr, {}, Derivatives::none);
    assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
    assert_near(session.x(), {first, -0.15 * first}, 1e-5);
  }
}
