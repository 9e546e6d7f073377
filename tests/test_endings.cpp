// Every status, with its message and the point that it leaves.
#include <algorithm>
#include <stdexcept>
#include <thread>

#include "support/problems.hpp"

TEST(infeasible_ends_at_the_least_violation) {
  for (const char* method : kGeneralMethods) {
    // Two unit discs with centres 4 apart: the violations balance midway.
    const DenseSession session({.start = {0, 3},
                                .objective = [](const Jets& x) { return x[0] + x[1]; },
                                .rows =
                                    [](const Jets& x) {
                                      return Jets{square(x[0]) + square(x[1]), square(x[0] - 4) + square(x[1])};
                                    },
                                .row_upper = {1, 1}},
                               method);
    assert_int_equal(session.solve(), KEEL_INFEASIBLE);
    assert_near(session.x(), {2, 0}, 1e-4);
    assert_near(session.real("infeasibility"), 3, 1e-3);
    assert_mentions(session.message(), "no feasible point");
  }
}

TEST(linear_rows_that_contradict_the_bounds_are_infeasible) {
  for (const char* method : kGeneralMethods) {
    Program program{.start = {0, 0},
                    .objective = rosenbrock,
                    .rows = [](const Jets& x) { return Jets{x[0] + x[1] - 3}; },
                    .upper = {1, 1},
                    .linear_rows = {0}};
    assert_int_equal(DenseSession(program, method).solve(), KEEL_INFEASIBLE);
    program.lower = program.upper;
    assert_int_equal(DenseSession(program, method).solve(), KEEL_INFEASIBLE);
  }
}

// The rounding of a huge x, which a step along the null space could reach, must not pass for feasibility.
TEST(inconsistent_rows_of_low_rank_are_infeasible) {
  const auto rows = [](const Jets& x) {
    const Jet sum = x[0] + 2 * x[1] + 3 * x[2] + 4 * x[3];
    return Jets{sum - 1, 2 * sum - 1, 3 * sum - 1, 0.7 * sum - 1, 5 * sum - 1, 6.1 * sum - 1};
  };
  for (const char* method : kGeneralMethods) {
    assert_int_equal(DenseSession({.start = {1, 1, 1, 1}, .rows = rows}, method).solve(), KEEL_INFEASIBLE);
  }
}

TEST(unbounded) {
  for (const char* method : kGeneralMethods) {
    const DenseSession linear({.start = {1, 1},
                               .objective = [](const Jets& x) { return -x[0] - x[1]; },
                               .rows = [](const Jets& x) { return Jets{x[0] - x[1]}; },
                               .lower = {0, 0},
                               .linear_rows = {0}},
                              method);
    assert_int_equal(linear.solve(), KEEL_UNBOUNDED);
    const DenseSession concave({.start = {1}, .objective = [](const Jets& x) { return -square(x[0]); }}, method);
    assert_int_equal(concave.solve(), KEEL_UNBOUNDED);
    assert_mentions(concave.message(), "without bound");
  }
}

TEST(a_tolerance_below_rounding_is_acceptable_and_not_solved) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(hs71().program, method, {{"tolerance", "1e-30"}});
    assert_int_equal(session.solve(), KEEL_ACCEPTABLE);
    assert_true(session.integer("hessian_evaluations") < 3000);  // It gives up well within the default limit.
    assert_near(session.real("objective"), hs71().objective, 1e-6);
  }
}

TEST(a_wrong_gradient_stalls_and_is_not_solved) {
  const DenseSession session({.start = {1}, .objective = [](const Jets& x) { return square(x[0]); }}, "interior");
  const auto value = [](const double* x, double* out, void*) { return *out = x[0] * x[0], 0; };
  const auto wrong = [](const double*, double* out, void*) { return *out = -1, 0; };
  assert_ok(keel_problem_set_objective(session.problem, value, wrong, nullptr));
  assert_int_equal(session.solve(), KEEL_STALLED);
  assert_near(session.x(), {1}, 1e-9);
}

TEST(iteration_limit) {
  for (const char* method : kGeneralMethods) {
    for (const int limit : {0, 1, 2}) {
      const DenseSession session(hs71().program, method, {{"max_iterations", std::to_string(limit)}});
      assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
      assert_int_equal(session.integer("iterations"), limit);
      assert_mentions(session.message(), "max_iterations");
    }
  }
}

TEST(time_limit) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(hs71().program, method, {{"max_seconds", "0"}});
    assert_int_equal(session.solve(), KEEL_TIME_LIMIT);
    assert_mentions(session.message(), "max_seconds");
    assert_true(std::isfinite(session.real("objective")));
  }
}

TEST(an_abort_at_any_call_ends_the_solve_at_once) {
  for (const char* method : kGeneralMethods) {
    for (int allowed = 0; allowed < 30; ++allowed) {
      DenseSession session(hs71().program, method);
      int calls = 0;
      session.before_evaluation = [&](const Values&) { return calls++ < allowed ? KEEL_EVAL_OK : KEEL_EVAL_ABORT; };
      assert_int_equal(session.solve(), KEEL_INTERRUPTED);
      assert_int_equal(calls, allowed + 1);
      assert_mentions(session.message(), "callback asked to abort");
      assert_near(session.x(), {3, 3, 3, 3}, 2);
    }
  }
}

TEST(the_monitor_sees_each_iteration_and_a_stop_leaves_the_best_point) {
  const DenseSession session({.start = {-1.2, 1}, .objective = rosenbrock});
  Values seen;
  const auto monitor = [](const keel_solver* solver, void* data) {
    Values& objectives = *static_cast<Values*>(data);
    keel_solver_get_real(solver, "objective", &objectives.emplace_back());
    return objectives.size() == 6 ? 1 : 0;
  };
  assert_ok(keel_solver_set_monitor(session.solver, monitor, &seen));
  assert_int_equal(session.solve(), KEEL_INTERRUPTED);
  assert_int_equal(session.integer("iterations"), 5);
  assert_near(seen.front(), 24.2, 1e-12);
  assert_near(rosenbrock(constants(session.x().data(), 2)).value, *std::min_element(seen.begin(), seen.end()), 0);
}

TEST(interruption_from_another_thread_ends_one_solve) {
  DenseSession session(hs71().program);
  int calls = 0;
  session.before_evaluation = [&](const Values&) {
    if (++calls == 20) std::thread(keel_solver_interrupt, session.solver).join();
    return KEEL_EVAL_OK;
  };
  assert_int_equal(session.solve(), KEEL_INTERRUPTED);
  assert_int_equal(session.solve(), KEEL_SOLVED);
}

TEST(steps_back_from_where_the_model_is_undefined) {
  const Program program{.start = {10}, .objective = [](const Jets& x) { return x[0] - log(x[0]); }};
  for (const char* method : kGeneralMethods) {
    for (const bool by_code : {false, true}) {
      DenseSession session(program, method);
      int undefined = 0;
      session.before_evaluation = [&](const Values& x) {
        undefined += x[0] <= 0 ? 1 : 0;
        return by_code && x[0] <= 0 ? KEEL_EVAL_UNDEFINED : KEEL_EVAL_OK;
      };
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.x(), {1}, 1e-7);
      assert_true(undefined > 0);
    }
  }
}

TEST(a_start_on_a_bound_where_the_model_is_undefined_moves_inside) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(
        {.start = {0}, .objective = [](const Jets& x) { return x[0] * log(x[0]); }, .lower = {0}}, method);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.x(), {std::exp(-1.0)}, 1e-6);
  }
}

TEST(an_undefined_start_names_the_row_and_leaves_the_solver_usable) {
  const DenseSession session({.start = {1, -1}, .rows = [](const Jets& x) { return Jets{x[0] - 2, log(x[1])}; }});
  const std::array names{"level", "entropy %s"};
  assert_ok(keel_problem_set_constraint_names(session.problem, names.data()));
  assert_int_equal(session.solve(), KEEL_UNDEFINED_START);
  assert_mentions(session.message(), "constraints callback gave NaN for row 1 (entropy %s)");
  assert_near(session.x(), {1, -1}, 0);
  assert_ok(keel_solver_set_start(session.solver, Values{1, 3}.data(), nullptr, nullptr));
  assert_int_equal(session.solve(), KEEL_SOLVED);
}

TEST(an_exception_from_a_callback_stays_inside) {
  DenseSession session(hs71().program);
  session.before_evaluation = [](const Values&) -> int { throw std::runtime_error("from the user"); };
  assert_int_equal(session.solve(), KEEL_INTERNAL_ERROR);
  assert_mentions(session.message(), "from the user");
}
