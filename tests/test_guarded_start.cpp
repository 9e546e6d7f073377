// A start at which the model is undefined, but outside a linear row that guards the function's domain.
#include "support/session.hpp"

namespace {

/// Minimize |x|^2 - log(x0 + x1 - 1) with x0 + x1 >= 2. The objective is convex, and at (1, 1) its gradient (1, 1)
/// presses on the row.
Program guarded_objective() {
  return {.start = {0, -1},
          .objective = [](const Jets& x) { return square(x[0]) + square(x[1]) - log(x[0] + x[1] - 1); },
          .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; },
          .row_lower = {2},
          .linear_rows = {0}};
}

/// Minimize |x|^2 with log(x0 + x1 - 1) >= 0, which (1, 1) solves, and the guard x0 + x1 >= 1.5.
Program guarded_row() {
  return {.start = {0, -1},
          .objective = [](const Jets& x) { return square(x[0]) + square(x[1]); },
          .rows =
              [](const Jets& x) {
                return Jets{log(x[0] + x[1] - 1), x[0] + x[1]};
              },
          .row_lower = {0, 1.5},
          .linear_rows = {1}};
}

}  // namespace

TEST(a_guarded_logarithm_is_no_undefined_start) {
  for (const Program& program : {guarded_objective(), guarded_row()}) {
    for (const auto& [method, rules] : {std::pair{"auto", "adaptive"}, {"lcl", "adaptive"}, {"lcl", "paper"}}) {
      const DenseSession session(program, method, {{"lcl_rules", rules}});
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.x(), {1, 1}, 1e-6);
    }
  }
}

// Section 4.4 of Friedlander and Saunders.
TEST(the_paper_evaluates_the_objective_only_where_the_linear_rows_hold) {
  Program program = guarded_objective();
  double least_sum = kInf;
  program.objective = [&least_sum, objective = program.objective](const Jets& x) {
    least_sum = std::fmin(least_sum, x[0].value + x[1].value);
    return objective(x);
  };
  const DenseSession session(program, "lcl", {{"lcl_rules", "paper"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(least_sum, 2, 1e-6);
}

TEST(a_row_that_does_not_guard_leaves_the_start_undefined) {
  Program program = guarded_objective();
  program.row_lower = {-0.5};
  program.row_upper = {0.5};
  assert_int_equal(DenseSession(program).solve(), KEEL_UNDEFINED_START);
}
