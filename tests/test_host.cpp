// What a host program may rely on: reproducibility, threads, nesting, silence and lifetimes.
#include <unistd.h>

#include <cfenv>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "support/control.hpp"
#include "support/problems.hpp"

TEST(iterating_gives_the_same_bits_as_solving) {
  for (const char* method : kGeneralMethods) {
    const DenseSession whole(hs71().program, method);
    const DenseSession stepped(hs71().program, method);
    assert_int_equal(whole.solve(), KEEL_SOLVED);
    int64_t calls = 1;
    for (; keel_solver_iterate(stepped.solver) == KEEL_RUNNING; ++calls) {
      assert_int_equal(stepped.integer("iterations"), calls);
      assert_near(stepped.x(), {3, 3, 3, 3}, 2);
    }
    assert_int_equal(keel_solver_iterate(stepped.solver), KEEL_SOLVED);
    assert_int_equal(calls, whole.integer("iterations"));
    assert_near(stepped.x(), whole.x(), 0);
    assert_near(stepped.y(), whole.y(), 0);
  }
}

#ifdef __GLIBC__
// The first step from 50 ends below 0, where the logarithm is NaN.
TEST(a_host_keeps_its_floating_point_traps_and_none_fires) {
  const DenseSession session({.start = {50}, .objective = [](const Jets& x) { return x[0] - log(x[0]); }});
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  const int traps = fegetexcept();
  const keel_status status = session.solve();
  const keel_error refusal = keel_solver_set_option_real(session.solver, "tolerance", NAN);
  const int flags = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  assert_int_equal(fedisableexcept(FE_ALL_EXCEPT), traps);
  assert_int_equal(flags, 0);
  assert_int_equal(refusal, KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(status, KEEL_SOLVED);
  assert_near(session.x(), {1}, 1e-7);
}
#endif

TEST(a_second_solve_gives_the_same_bits_without_a_new_analysis) {
  const ControlSession session({.steps = 200, .dense_row = true});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(session.integer("analyses"), 1);
  const Values first = session.x();
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(session.integer("analyses"), 0);
  assert_near(session.x(), first, 0);
}

TEST(bounds_may_change_between_solves) {
  DenseSession session({.start = {0, 0},
                        .objective = [](const Jets& x) { return square(x[0] - 3) + square(x[1] - 3); },
                        .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; }});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), {0, 0}, 1e-7);
  assert_ok(keel_problem_set_constraint_bounds(session.problem, nullptr, Values{4}.data()));
  assert_ok(keel_problem_set_variable_bounds(session.problem, nullptr, Values{1, kInf}.data()));
  while (keel_solver_iterate(session.solver) == KEEL_RUNNING) {
  }
  assert_near(session.x(), {1, 3}, 1e-6);
  assert_int_equal(session.integer("analyses"), 0);
}

TEST(solvers_on_separate_threads_give_the_serial_results) {
  constexpr int kThreads = 8;
  const auto make = [](int k) {
    return std::make_unique<ControlSession>(
        ControlSession::Form{.steps = 100 + 50 * k, .repeat_every = 7, .dense_row = true},
        kGeneralMethods.at(k % kGeneralMethods.size()));
  };
  std::vector<std::unique_ptr<ControlSession>> sessions(kThreads);
  for (int k = 0; k < kThreads; ++k) sessions[k] = make(k);
  std::vector<std::thread> threads(kThreads);
  for (int k = 0; k < kThreads; ++k) threads[k] = std::thread(keel_solver_solve, sessions[k]->solver);
  for (std::thread& thread : threads) thread.join();
  for (int k = 0; k < kThreads; ++k) {
    const auto serial = make(k);
    assert_int_equal(serial->solve(), KEEL_SOLVED);
    assert_near(sessions[k]->x(), serial->x(), 0);
  }
}

TEST(a_callback_may_run_another_solver_but_not_its_own) {
  DenseSession outer(hs7().program);
  const DenseSession inner(hs35().program);
  outer.before_evaluation = [&](const Values&) {
    const bool refused = outer.solve() == KEEL_INVALID_PROBLEM &&
                         keel_solver_set_start(outer.solver, nullptr, nullptr, nullptr) == KEEL_ERROR_WRONG_STATE;
    return refused && inner.solve() == KEEL_SOLVED ? KEEL_EVAL_OK : KEEL_EVAL_ABORT;
  };
  assert_int_equal(outer.solve(), KEEL_SOLVED);
  assert_near(outer.real("objective"), hs7().objective, 1e-7);
  assert_near(inner.real("objective"), hs35().objective, 1e-7);
}

TEST(a_solver_keeps_its_problem_alive) {
  DenseSession session(hs71().program);
  keel_problem_free(std::exchange(session.problem, nullptr));
  assert_int_equal(session.solve(), KEEL_SOLVED);
}

TEST(the_library_prints_nothing_and_leaves_signals_alone) {
  DenseSession session(hs71().program, nullptr, {{"linear_solver", "sparse"}});
  const auto handler_of = [](int signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    return action.sa_handler;
  };
  const auto before = handler_of(SIGINT);
  session.before_evaluation = [&](const Values&) {
    return handler_of(SIGINT) == before ? KEEL_EVAL_OK : KEEL_EVAL_ABORT;
  };
  std::fflush(nullptr);
  std::FILE* capture = std::tmpfile();
  const std::array saved{dup(STDOUT_FILENO), dup(STDERR_FILENO)};
  dup2(fileno(capture), STDOUT_FILENO);
  dup2(fileno(capture), STDERR_FILENO);
  const keel_status status = session.solve();
  std::fflush(nullptr);
  dup2(saved[0], STDOUT_FILENO);
  dup2(saved[1], STDERR_FILENO);
  assert_int_equal(status, KEEL_SOLVED);
  assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
  std::fclose(capture);
}

TEST(the_log_follows_the_verbosity) {
  for (const int verbosity : {0, 1, 2}) {
    DenseSession session(hs71().program, "interior", {{"verbosity", std::to_string(verbosity)}});
    session.record_log();
    assert_int_equal(session.solve(), KEEL_SOLVED);
    const std::string last_iteration = "\n   " + std::to_string(session.integer("iterations")) + "  1.70140";
    assert_int_equal(session.log.find("solved") != std::string::npos, verbosity >= 1);
    assert_int_equal(session.log.find(last_iteration) != std::string::npos, verbosity == 2);
  }
}

TEST(the_counts_are_those_of_the_callbacks) {
  DenseSession session(hs71().program);
  int64_t calls = 0;
  session.before_evaluation = [&](const Values&) { return ++calls, KEEL_EVAL_OK; };
  assert_int_equal(session.solve(), KEEL_SOLVED);
  for (const char* name : {"objective_evaluations", "gradient_evaluations", "constraint_evaluations",
                           "jacobian_evaluations", "hessian_evaluations"}) {
    calls -= session.integer(name);
  }
  assert_int_equal(calls, 0);
}
