// A host's own linear solver: every method and kind of problem uses it, and its failures end the solve.
#include <stdexcept>

#include "fits/fit_session.hpp"
#include "support/control.hpp"
#include "support/lapack_host.hpp"
#include "support/problems.hpp"
#include "systems/function_session.hpp"

namespace {

using Task = LapackHost::Task;

void assert_all_released(const LapackHost& host) {
  assert_int_equal(host.alive(), 0);
  assert_int_equal(host.broken_promises, 0);
}

/// With a host that serves the solve, and then with one that fails: a method that had another way would not notice.
void solve_through_host(const Session& session, const std::function<void()>& check_answer) {
  LapackHost host;
  assert_ok(host.serve(session.solver));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  check_answer();
  assert_true(host.factorizations > 0 && host.solves > 0);
  assert_all_released(host);

  host.before = [](Task task, const char**) { return task == Task::factor ? 1 : 0; };
  assert_int_equal(session.solve(), KEEL_LINEAR_SOLVER_FAILED);
  assert_int_equal(session.integer("iterations"), 0);
  assert_all_released(host);
}

void solve_program(const Solved& known, const char* method, Derivatives derivatives = Derivatives::second) {
  const DenseSession session(known.program, method, {}, derivatives);
  solve_through_host(session, [&] {
    assert_near(session.real("objective"), known.objective, 1e-6);
    assert_near(session.violation(), 0, 1e-6);  // The tolerance is relative to the rows' sizes, up to 40.
  });
}

/// The point of the line x + y = b nearest to the origin, which is (b, b) / 2. Here b is 2.
Program nearest_on_line() {
  return {.start = {3, 0},
          .objective = [](const Jets& x) { return square(x[0]) + square(x[1]); },
          .rows = [](const Jets& x) { return Jets{x[0] + x[1] - 2}; }};
}

keel_error shift_line(const Session& session, Values& dx) {
  const double shift = 1;
  dx.assign(2, 0);
  return keel_solver_get_sensitivity(session.solver, nullptr, &shift, dx.data(), nullptr, nullptr);
}

}  // namespace

TEST(the_general_methods_solve_programs) {
  for (const char* method : kGeneralMethods) {
    for (const Solved& known : {hs6(), hs14(), hs39(), hs43(), hs71()}) solve_program(known, method);
    solve_program(hs71(), method, Derivatives::none);
  }
}

TEST(every_method_solves_a_program_with_dependent_rows) {
  for (const char* method : {"auto", "interior", "lcl", "ssqp", "lm-penalty", "lm-residual", "lm-affine"}) {
    const ControlSession session({.steps = 20, .repeat_every = 3, .start_as_row = true}, method);
    solve_through_host(session, [&] { assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-4); });
  }
}

TEST(a_system) {
  const auto circle_and_diagonal = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - 2, x[0] - x[1]}; };
  const FunctionSession session(Kind::system, {.start = {3, 2}, .function = circle_and_diagonal, .lower = {0, 0}});
  solve_through_host(session, [&] { assert_near(session.x(), {1, 1}, 1e-7); });
}

TEST(a_variational_problem) {
  const auto field = [](const Jets& x) { return Jets{2 * x[0] + x[1] - 2, x[1] - x[0] + 3}; };
  const FunctionSession session(Kind::variational, {.start = {3, 2}, .function = field, .lower = {0, 0}});
  solve_through_host(session, [&] { assert_near(session.x(), {1, 0}, 1e-7); });
}

// The line through (0, 0), (1, 1) and (2, 3) by least squares is -1/6 + 3t/2.
TEST(a_fit) {
  const auto misfits = [](const Jets& x) { return Jets{x[0], x[0] + x[1] - 1, x[0] + 2 * x[1] - 3}; };
  const FitSession session({.start = {1, 1}, .residuals = misfits});
  solve_through_host(session, [&] { assert_near(session.x(), {-1.0 / 6, 1.5}, 1e-7); });
}

// Of the two axes, x's is the nearer to (2, 1).
TEST(a_program_with_complementarity) {
  const DenseSession session({.start = {2, 0.5},
                              .objective = [](const Jets& x) { return square(x[0] - 2) + square(x[1] - 1); },
                              .rows = [](const Jets& x) { return Jets{x[1]}; },
                              .lower = {0, -kInf}});
  const int32_t first = 0;
  assert_ok(keel_problem_set_complementarity(session.problem, 1, &first, &first));
  solve_through_host(session, [&] { assert_near(session.x(), {2, 0}, 1e-6); });
}

TEST(the_inertia_leads_away_from_a_maximum) {
  const DenseSession session(
      {.start = {1e-3, 1}, .objective = [](const Jets& x) { return square(square(x[0]) - 1) + square(x[1]); }});
  solve_through_host(session, [&] { assert_near(session.x(), {1, 0}, 1e-7); });
}

TEST(a_singular_matrix_is_no_failure_and_needs_no_count_of_negatives) {
  LapackHost host;
  const DenseSession session(hs71().program, "interior");
  host.after_factor = [&](int32_t& negative, int32_t& zero) {
    if (host.factorizations % 3 == 1) negative = -1, zero = 1;
  };
  assert_ok(host.serve(session.solver));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), hs71().objective, 1e-6);
  assert_true(host.singular > 0);
  assert_all_released(host);
}

TEST(it_wins_over_the_option_and_gets_several_right_hand_sides_at_once) {
  LapackHost host;
  const ControlSession session({.steps = 40, .derivatives = Derivatives::first}, nullptr, {{"linear_solver", "dense"}});
  assert_ok(host.serve(session.solver));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true(host.most_columns > 1);
}

TEST(subproblems_of_one_pattern_share_an_analysis) {
  LapackHost host;
  const DenseSession session(hs39().program, "lcl", {{"lcl_rules", "paper"}});
  assert_ok(host.serve(session.solver));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true(host.analyses < session.integer("iterations"));
}

TEST(a_failure_of_any_call_ends_the_solve_and_releases_every_system) {
  for (const char* method : {"auto", "lcl"}) {
    LapackHost host;
    const DenseSession session(with_dependent_rows(hs39().program), method);
    assert_ok(host.serve(session.solver));
    int calls = 0;
    int failing = 0;
    Task failed{};
    host.before = [&](Task task, const char**) { return failed = task, ++calls == failing ? 42 : 0; };
    assert_int_equal(session.solve(), KEEL_SOLVED);
    const int all = calls;
    for (failing = 1; failing <= all; failing += 1 + failing / 16) {
      calls = 0;
      assert_int_equal(session.solve(), KEEL_LINEAR_SOLVER_FAILED);
      assert_int_equal(calls, failing);
      assert_mentions(session.message(), failed == Task::analyse  ? "failed to analyse a matrix of order"
                                         : failed == Task::factor ? "failed to factor a matrix of order"
                                                                  : "failed to solve with a matrix of order");
      assert_mentions(session.message(), "it returned 42");
      for (const double value : session.x()) assert_true(std::isfinite(value));
      assert_all_released(host);
    }
  }
}

TEST(the_message_gives_the_reason_or_the_impossible_inertia) {
  LapackHost host;
  const DenseSession session(nearest_on_line());
  assert_ok(host.serve(session.solver));
  host.after_factor = [](int32_t& negative, int32_t&) { negative = 1000; };
  assert_int_equal(session.solve(), KEEL_LINEAR_SOLVER_FAILED);
  assert_mentions(session.message(), "it counted 1000 negative and 0 zero eigenvalues");
  host.after_factor = [](int32_t& negative, int32_t&) { negative = -1; };
  assert_int_equal(session.solve(), KEEL_LINEAR_SOLVER_FAILED);
  host.before = [](Task, const char** reason) { return *reason = "the licence has expired", -1; };
  assert_int_equal(session.solve(), KEEL_LINEAR_SOLVER_FAILED);
  assert_mentions(session.message(), "the licence has expired");
  assert_string_equal(keel_status_name(KEEL_LINEAR_SOLVER_FAILED), "linear solver failed");
  host.before = [](Task task, const char**) { return task == Task::analyse ? 0 : throw std::runtime_error("thrown"); };
  assert_int_equal(session.solve(), KEEL_INTERNAL_ERROR);
  assert_all_released(host);
}

TEST(wrong_solutions_raise_the_pivot_threshold_and_make_no_false_answer) {
  for (const double garbage : {std::nan(""), 1.0}) {
    LapackHost host;
    const DenseSession session(hs71().program, nullptr, {{"max_iterations", "50"}});
    host.after_solve = [&](double& first) { first = garbage; };
    assert_ok(host.serve(session.solver));
    if (session.solve() == KEEL_SOLVED) assert_true(session.violation() + session.lagrangian_gradient() < 1e-6);
    assert_near(host.highest_threshold, 1e-2, 0);
    assert_all_released(host);
  }
}

TEST(other_endings_and_a_dropped_solve_release_every_system) {
  LapackHost host;
  DenseSession session(hs71().program);
  assert_ok(host.serve(session.solver));
  const auto begin = [&] {
    assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
    assert_true(host.alive() > 0);
  };
  begin();
  keel_solver_interrupt(session.solver);
  assert_int_equal(session.solve(), KEEL_INTERRUPTED);
  assert_all_released(host);
  session.set({{"max_iterations", "2"}});
  assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
  assert_all_released(host);
  session.set({{"max_iterations", "100"}});
  begin();
  assert_ok(keel_solver_set_start(session.solver, session.program.start.data(), nullptr, nullptr));
  assert_all_released(host);
  begin();
  keel_solver_free(std::exchange(session.solver, nullptr));
  assert_all_released(host);
}

TEST(sensitivities_use_the_solver_that_is_set_and_report_its_failure) {
  LapackHost host;
  const DenseSession session(nearest_on_line());
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_ok(host.serve(session.solver));
  Values dx;
  assert_ok(shift_line(session, dx));
  assert_near(dx, {0.5, 0.5}, 1e-8);
  assert_int_equal(host.alive(), 1);

  host.before = [](Task, const char** reason) { return *reason = "a node went down", 1; };
  assert_int_equal(shift_line(session, dx), KEEL_ERROR_WRONG_STATE);
  assert_mentions(session.message(), "a node went down");

  assert_ok(keel_solver_set_linear_solver(session.solver, nullptr, nullptr, nullptr, nullptr, nullptr));
  assert_all_released(host);
  assert_ok(shift_line(session, dx));
  assert_near(dx, {0.5, 0.5}, 1e-8);
  assert_int_equal(session.solve(), KEEL_SOLVED);
}

TEST(it_is_set_whole_and_between_solves) {
  LapackHost host;
  const DenseSession session(hs71().program);
  const keel_release_fn release = [](void*, void*) {};
  assert_int_equal(host.serve(nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_set_linear_solver(session.solver, nullptr, nullptr, nullptr, release, nullptr),
                   KEEL_ERROR_NULL_ARGUMENT);
  assert_mentions(session.message(), "the callback analyse");
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_int_equal(host.serve(session.solver), KEEL_ERROR_WRONG_STATE);
  assert_mentions(session.message(), "while a solve is under way");
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(host.analyses, 0);
}
