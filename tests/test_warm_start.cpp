#include <algorithm>

#include "support/control.hpp"
#include "support/problems.hpp"

namespace {

void start_from_result(const Session& session) {
  assert_ok(keel_solver_set_start(session.solver, session.x().data(), session.y().data(), session.z().data()));
}

}  // namespace

TEST(from_a_solution_a_solve_ends_within_two_iterations) {
  std::vector<Program> programs{with_dependent_rows(hs7().program),
                                with_split_rows(hs39().program),
                                {.start = {-1.2, 1}, .objective = rosenbrock}};
  for (const Solved& known : hock_schittkowski()) programs.push_back(known.program);
  for (const Program& program : programs) {
    for (const char* method : kGeneralMethods) {
      const DenseSession session(program, method);
      assert_int_equal(session.solve(), KEEL_SOLVED);
      start_from_result(session);
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_true(session.integer("iterations") <= 2);
    }
  }
}

TEST(after_a_small_change_a_warm_solve_is_shorter_and_agrees_with_a_cold_one) {
  for (const Solved& known : {hs14(), hs21(), hs35(), hs43(), hs71()}) {
    double shift = 0;
    Program program = known.program;
    program.rows = [&shift, rows = program.rows](const Jets& x) {
      Jets c = rows(x);
      for (Jet& row : c) row = row + shift;
      return c;
    };
    const DenseSession warm(program);
    assert_int_equal(warm.solve(), KEEL_SOLVED);
    start_from_result(warm);
    shift = 0.01;
    const DenseSession cold(program);
    assert_int_equal(warm.solve(), KEEL_SOLVED);
    assert_int_equal(cold.solve(), KEEL_SOLVED);
    assert_near(warm.x(), cold.x(), 1e-5);
    assert_true(warm.integer("iterations") < cold.integer("iterations"));
  }
}

TEST(wrong_multipliers_do_no_harm) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(hs43().program, method);
    assert_ok(keel_solver_set_start(session.solver, Values{3, -3, 0, 2}.data(), Values{-50, 1e3, 0}.data(),
                                    Values{1, 2, 3, 4}.data()));
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.x(), {0, 1, 2, -1}, 1e-6);
  }
}
