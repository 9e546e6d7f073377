// Steps of ssqp, lm-penalty and lm-residual in their papers' modes, against values worked out from the papers'
// formulas.
#include "quadratic.hpp"

namespace {

/// f = x with the row x = 0, whose multiplier is -1. With v = y + 1 the Lagrangian is x v, Phi = (v, x) and
/// Phi' = [0 1; 1 0]. So the Levenberg-Marquardt step is -t (x, v) with t = 1 / (1 + sigma), and along it the penalty
/// has the slope -t (2 x v + c1 x^2 + c2 v^2).
Quadratic linear_program() { return {{{1}, {0}}, {{{1}, {0}}}, {0, -1}}; }

/// Its point (x, y), from x and v. The comments below give points as (x, v).
Values point(double x, double v) { return {x, v - 1}; }

void check_next(QuadraticSession& session, const Values& expected) {
  assert_true(session.advance());
  assert_near(session.w, expected, 1e-14);
}

}  // namespace

// For x^2 / 2 with x = 0, system (6) is xi + eta = -(x + y) and xi - sigma eta = -x, with sigma = |(x + y, x)|.
// From (0.6, 0.2) sigma is 1 and the step is (-0.7, -0.1). From there sigma is 0.1 and the step is (1, -1) / 11.
TEST(ssqp_takes_the_stabilized_steps) {
  QuadraticSession session(example_6_1(), {0.6, 0.2}, "ssqp", {{"ssqp_rules", "paper"}});
  check_next(session, {-0.1, 0.1});
  check_next(session, {-1.0 / 110, 1.0 / 110});
}

// From (0.08, -0.06) sigma is 0.1, and (6) gives eta = 0.06 and xi = -0.074. So Phi'd = 0.00924, h xi = -0.00592 and
// omega = 0.1 |d|^2 = 0.0009076. With c1 = 1, (17) fails, while (18) and (19) hold. (9) has no term in c2.
TEST(ssqp_raises_c1_by_equation_9) {
  QuadraticSession session(linear_program(), point(0.08, -0.06), "ssqp", {{"ssqp_rules", "paper"}, {"ssqp_c1", "1"}});
  check_next(session, point(0.006, 0));
  assert_near(session.real("penalty_c1"), (0.00924 + 0.0009076) / 0.00592 + 10, 1e-12);
  assert_near(session.real("penalty_c2"), 0.01, 0);
}

// From both starts sigma = |Phi|^2 = 1/2, so the step leads to (x, v) / 3, and with c1 = 1 it goes uphill.
// At (0.5, -0.5) the row has half of the decrease in (19), over nu = 0.1, and (20) gives (0.5 - 0.025) / 0.25.
// At (0.1, -0.7) it has a fiftieth, and (21) gives (0.14 - 0.01) / 0.49. The terms in rho are below 1e-8.
TEST(lm_penalty_raises_the_penalty_that_test_19_picks) {
  struct Case {
    double x;
    double v;
    Values penalties;
  };
  for (const Case& known : {Case{0.5, -0.5, {1.9 + 1, 0.1}}, Case{0.1, -0.7, {1, 13.0 / 49 + 1}}}) {
    QuadraticSession session(linear_program(), point(known.x, known.v), "lm-penalty",
                             {{"lm_lagrange_rules", "paper"}, {"lm_lagrange_c1", "1"}});
    check_next(session, point(known.x / 3, known.v / 3));
    assert_near({session.real("penalty_c1"), session.real("penalty_c2")}, known.penalties, 1e-8);
  }
}

// At (3, 4), |Phi| = 5 is above 1, so section 6 takes sigma = 1 / 25, and the step leads to (3, 4) / 26. There
// sigma = |Phi|^2 = 25 / 676, which leaves 25 / 701 of that. Both steps pass the test of step 3.
TEST(lm_residual_takes_the_steps_of_both_branches_of_sigma) {
  QuadraticSession session(linear_program(), point(3, 4), "lm-residual", {{"lm_lagrange_rules", "paper"}});
  check_next(session, point(3.0 / 26, 4.0 / 26));
  check_next(session, point(3.0 / 26 * 25 / 701, 4.0 / 26 * 25 / 701));
}
