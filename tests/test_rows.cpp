// Answers lie on their rows, and a violation within the tolerance buys no lower objective.
#include "support/problems.hpp"
#include "support/simulated.hpp"

TEST(an_answer_lies_inside_inequalities_that_have_an_interior) {
  for (const double weight : {1.0, 50.0}) {
    const DenseSession session({.start = {0, 0},
                                .objective = [=](const Jets& x) { return -weight * (x[0] + x[1]); },
                                .rows =
                                    [](const Jets& x) {
                                      return Jets{x[0] + 2 * x[1], 2 * x[0] + x[1]};
                                    },
                                .row_upper = {3, 3}});
    assert_solves(session);
    assert_near(session.x(), {1, 1}, 1e-7);
    assert_true(session.violation() <= 1e-15);
  }
}

TEST(inequalities_that_pin_each_other_are_met_all_the_same) {
  const auto circle = [](const Jets& x) { return square(x[0]) + square(x[1]); };
  const DenseSession session({.start = {3, 1},
                              .objective = [](const Jets& x) { return x[0] + x[1]; },
                              .rows =
                                  [=](const Jets& x) {
                                    return Jets{circle(x), -circle(x)};
                                  },
                              .row_upper = {2, -2}});
  assert_solves(session);
  assert_near(session.x(), {-1, -1}, 1e-6);
}

// Hock and Schittkowski's problem 13. A violation v lets x pass the cusp at 1 by the cube root of v.
TEST(a_cusp_is_not_overshot) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session({.start = {-2, -2},
                                .objective = [](const Jets& x) { return square(x[0] - 2) + square(x[1]); },
                                .rows = [](const Jets& x) { return Jets{pow(1 - x[0], 3) - x[1]}; },
                                .row_lower = {0},
                                .lower = {0, 0}},
                               method);
    assert_solves_or_accepts(session);
    Values errors(2);
    assert_ok(keel_solver_get_error_estimates(session.solver, errors.data()));
    assert_true(session.x()[0] - 1 <= std::min(1e-2, std::max(5e-5, 10 * errors[0])));
  }
}

// Each row doubles what the one before allows, so a violation of 1e-9 in each would let the last variable reach 1e-2.
TEST(violations_do_not_add_up_along_a_chain) {
  constexpr int kLength = 23;
  const auto rows = [](const Jets& x) {
    Jets result{x[0]};
    for (int j = 1; j < kLength; ++j) result.push_back(x[j] - 2 * x[j - 1]);
    return result;
  };
  const DenseSession session({.start = Values(kLength, -1),
                              .objective = [](const Jets& x) { return square(x.back() - 1); },
                              .rows = rows,
                              .row_upper = Values(kLength, 0)});
  assert_solves(session);
  assert_near(session.real("objective"), 1, 1e-4);
}

// The two discs are apart, and the third variable may be anywhere in a valley that the barrier keeps moving it along.
TEST(an_infeasible_program_ends_long_before_the_iteration_limit) {
  const DenseSession session(
      {.start = {1, 3, 1},
       .objective = [](const Jets& x) { return x[1] + x[2]; },
       .rows =
           [](const Jets& x) {
             return Jets{square(x[0]) + square(x[1]), square(x[0] - 3) + square(x[1]), x[2] * exp(x[0])};
           },
       .row_lower = {-kInf, -kInf, 1},
       .row_upper = {1, 1, kInf},
       .lower = {-kInf, -kInf, 0}});
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_near(session.x()[0], 1.5, 1e-3);
  assert_in_range(session.integer("iterations"), 1, 400);
}
