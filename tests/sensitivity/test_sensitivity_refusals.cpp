// Where there is no sensitivity, the call says why and leaves its outputs alone.
#include <algorithm>

#include "queries.hpp"
#include "support/problems.hpp"
#include "systems/function_session.hpp"

TEST(there_must_be_a_solution) {
  const DenseSession s(hs71().program);
  assert_refused(try_change(s, {}, {}), "until a solve has ended");
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
  assert_refused(try_gradient(s, {}), "until a solve has ended");
  s.set({{"max_iterations", "2"}});
  assert_int_equal(s.solve(), KEEL_ITERATION_LIMIT);
  assert_refused(try_change(s, {}, {}), "iteration limit");
  s.set({{"max_iterations", "200"}});
  solve(s);
  change(s, {}, {1, 1});
  assert_ok(keel_solver_set_start(s.solver, nullptr, nullptr, nullptr));
  assert_refused(try_change(s, {}, {}), "until a solve has ended");
}

TEST(a_kink_has_none) {
  const DenseSession s({.start = {3, 2}, .objective = [](const Jets& x) {
                          const Jet gap = x[0] - 0.3 * x[1] - 0.1;
                          return (gap.value < 0 ? -gap : 2 * gap) + square(x[1] - 1);
                        }});
  assert_int_equal(s.solve(), KEEL_ACCEPTABLE);
  assert_refused(try_change(s, {}, {}), "lies at a kink, where");
}

TEST(a_system_must_be_in_a_box) {
  const FunctionSession s(Kind::system, {.start = {0}, .function = [](const Jets& x) { return Jets{x[0] - 1}; }});
  solve(s);
  assert_near(change(s, {}, {1}).x, {1}, 1e-9);
  assert_ok(keel_problem_set_ball(s.problem, nullptr, 2));
  solve(s);
  assert_refused(try_change(s, {}, {1}), "is a box");
}

TEST(a_solution_must_be_isolated) {
  const std::function<Jet(const Jets&)> valleys[] = {
      [](const Jets& x) { return square(x[0] + 2 * x[1] - 1) + 5; },
      [](const Jets& x) { return square(square(x[0]) + square(x[1]) - 1); },
      [](const Jets& x) { return exp(x[0] * x[1]) - 2 * x[0] * x[1]; },
  };
  for (const auto& valley : valleys) {
    for (const Derivatives derivatives : {Derivatives::second, Derivatives::first, Derivatives::none}) {
      const DenseSession s({.start = {0.7, 0.9}, .objective = valley}, nullptr, {}, derivatives);
      solve(s);
      assert_refused(try_change(s, {}, {}), "not isolated");
      assert_refused(try_gradient(s, {1, 0}), "not isolated");
    }
  }
}

TEST(the_undetermined_variable_is_named) {
  const FunctionSession s(Kind::system, {.start = {0, 0}, .function = [](const Jets& x) { return Jets{x[0] - 1}; }});
  const char* names[] = {"used", "idle"};
  assert_ok(keel_problem_set_variable_names(s.problem, names));
  solve(s);
  assert_refused(try_change(s, {}, {1}), "idle");
}

TEST(shifts_must_agree_with_dependent_rows) {
  Program program = projection();
  program.rows = [](const Jets& x) { return Jets{x[0] + x[1], 2 * (x[0] + x[1])}; };
  program.row_lower = program.row_upper = {3, 6};
  const DenseSession s(program);
  const char* names[] = {"mass", "twice"};
  assert_ok(keel_problem_set_constraint_names(s.problem, names));
  solve(s);
  for (const char* part : {"contradict", "mass", "twice"}) assert_refused(try_change(s, {}, {1, 1}), part);
  assert_refused(try_gradient(s, {}, {1, 0}), "not unique");
  assert_near(change(s, {}, {1, 2}).x, {0.5, 0.5, 0}, 1e-9);
  assert_near(gradient(s, {}, {1, 2}).x[2], 0.5, 1e-6);

  const FunctionSession system(Kind::system, {.start = {0}, .function = [](const Jets& x) {
                                                return Jets{x[0] - 1, 3 * x[0] - 3};
                                              }});
  solve(system);
  assert_refused(try_change(system, {}, {1, 1}), "contradict");
  assert_near(change(system, {}, {1, 3}).x, {1}, 1e-9);
}

// x0 = max(0, p) at p = x2 = 0, whether by a bound or by a row, and x1 = x3.
TEST(a_doubt_is_an_error_only_where_it_matters) {
  const Program by_bound{.start = {1, 0, 0, 1},
                         .objective = [](const Jets& x) { return square(x[0] - x[2]) + square(x[1] - x[3]); },
                         .lower = {0, -kInf, 0, 1},
                         .upper = {kInf, kInf, 0, 1}};
  Program by_row = by_bound;
  by_row.lower[0] = -kInf;
  by_row.rows = [](const Jets& x) { return Jets{x[0]}; };
  by_row.row_lower = {0};
  for (const Program& program : {by_bound, by_row}) {
    for (const char* method : kGeneralMethods) {
      const DenseSession s(program, method);
      solve(s);
      const std::string doubt =
          program.rows ? "in doubt whether the bound of row 0" : "in doubt whether the bound of variable 0";
      assert_refused(try_change(s, {0, 0, 1, 0}, {}), doubt);
      assert_refused(try_gradient(s, {1, 0, 0, 0}), doubt);
      assert_near(change(s, {0, 0, 0, 1}, {}).x, {0, 1, 0, 1}, 1e-9);
      assert_near(change(s, {1, 0, 1, 0}, program.rows ? Values{1} : Values()).x, {1, 0, 1, 0}, 1e-9);
      assert_near(gradient(s, {0, 1, 0, 0}).x, {0, 0, 0, 1}, 1e-9);
    }
  }
}

TEST(a_root_on_a_bound_is_in_doubt) {
  const FunctionSession s(Kind::system, {.start = {1, 1},
                                         .function =
                                             [](const Jets& x) {
                                               return Jets{x[0], x[1] - 2};
                                             },
                                         .lower = {0, 0}});
  solve(s);
  assert_refused(try_change(s, {}, {1, 0}), "in doubt");
  assert_refused(try_gradient(s, {1, 0}), "in doubt");
  assert_near(change(s, {}, {0, 1}).x, {0, 1}, 1e-9);
  assert_near(gradient(s, {0, 1}).y, {0, 1}, 1e-9);
}

TEST(differences_cannot_move_a_fixed_variable) {
  const DenseSession s(projection(), nullptr, {}, Derivatives::none);
  solve(s);
  assert_refused(try_change(s, {0, 0, 1}, {}), "variable 2 is fixed");
  assert_refused(try_gradient(s, {1, 0, 0}), "variable_gradient must be NULL");
  assert_refused(try_gradient(s, {}, {}, {0, 0, 1}), "z_weights must be 0");
  double by_row = 0;
  assert_ok(
      keel_solver_get_sensitivity_transpose(s.solver, Values{1, 0, 0}.data(), nullptr, nullptr, nullptr, &by_row));
  assert_near(by_row, 0.5, 1e-5);
}

TEST(a_dense_hessian_may_be_too_large) {
  constexpr int kSize = 6000;
  struct Bowl : Session {
    Bowl() = default;
  } s;
  const auto value = [](const double* x, double* out, void*) {
    for (int j = 0; j < kSize; ++j) *out += x[j] * x[j] / 2;
    return 0;
  };
  const auto slope = [](const double* x, double* out, void*) { return std::copy_n(x, kSize, out), 0; };
  assert_ok(keel_problem_create_program(kSize, 0, &s.problem));
  assert_ok(keel_problem_set_objective(s.problem, value, slope, nullptr));
  assert_ok(keel_solver_create(s.problem, nullptr, &s.solver));
  solve(s);
  assert_refused(try_change(s, {}, {}), "keel_problem_set_hessian_pattern");
}

TEST(a_failing_callback_is_an_error_that_can_be_retried) {
  DenseSession s(projection(), nullptr, {}, Derivatives::first);
  solve(s);
  s.before_evaluation = [](const Values&) { return KEEL_EVAL_ABORT; };
  assert_refused(try_change(s, {}, {1}), "asked to abort");
  s.before_evaluation = [&](const Values& x) { return x == s.x() ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; };
  assert_refused(try_change(s, {}, {1}), "undefined");
  s.before_evaluation = nullptr;
  assert_near(change(s, {}, {1}).x, {0.5, 0.5, 0}, 1e-8);
}

TEST(callbacks_cannot_reenter) {
  DenseSession s(projection());
  solve(s);
  int calls = 0;
  s.before_evaluation = [&](const Values&) {
    ++calls;
    assert_refused(try_change(s, {}, {1}), "own callback");
    assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
    return KEEL_EVAL_OK;
  };
  assert_near(change(s, {}, {1}).x, {0.5, 0.5, 0}, 1e-9);
  assert_true(calls > 0);
}

// The row x / 10 = b moves x by 10 times the shift of b.
TEST(an_answer_that_overflows_is_refused) {
  const DenseSession s({.start = {1},
                        .objective = [](const Jets& x) { return square(x[0]); },
                        .rows = [](const Jets& x) { return Jets{x[0] / 10}; },
                        .row_lower = {1},
                        .row_upper = {1}});
  solve(s);
  assert_refused(try_change(s, {}, {1e308}), "too large", KEEL_ERROR_INVALID_VALUE);
  assert_refused(try_gradient(s, {1e308}), "too large", KEEL_ERROR_INVALID_VALUE);
}

TEST(bad_input_is_named) {
  assert_int_equal(keel_solver_get_sensitivity(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
                   KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_sensitivity_transpose(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
                   KEEL_ERROR_NULL_ARGUMENT);
  const DenseSession s(projection());
  solve(s);
  const double nan = std::nan("");
  assert_refused(try_change(s, {0, nan, 0}, {}), "variable_shifts[1] is NaN", KEEL_ERROR_INVALID_VALUE);
  assert_refused(try_change(s, {}, {HUGE_VAL}), "row_shifts[0] is infinite", KEEL_ERROR_INVALID_VALUE);
  assert_refused(try_gradient(s, {nan, 0, 0}), "x_weights[0]", KEEL_ERROR_INVALID_VALUE);
  assert_refused(try_gradient(s, {}, {nan}), "y_weights[0]", KEEL_ERROR_INVALID_VALUE);
  assert_refused(try_gradient(s, {}, {}, {0, 0, nan}), "z_weights[2]", KEEL_ERROR_INVALID_VALUE);
  assert_ok(keel_solver_get_sensitivity(s.solver, nullptr, nullptr, nullptr, nullptr, nullptr));
}
