// Steps of lm-projected and lm-affine in their papers' modes, against values worked out from the papers' formulas.
#include "function_session.hpp"

namespace {

OptionList projected_paper() { return {{"lm_projected_rules", "paper"}}; }

Statement root_at(double root) {
  return {{0}, [root](const Jets& x) { return Jets{x[0] - root}; }};
}

}  // namespace

// For F = x - 2, (34) is (1 + F^2) d = -F. From 0 that gives d = 2 / 5, and from there d = 1.6 / 3.56.
TEST(lm_projected_damps_by_the_squared_residual) {
  const FunctionSession s(Kind::system, root_at(2), projected_paper());
  for (const double expected : {0.4, 0.4 + 1.6 / 3.56}) {
    assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
    assert_near(s.x(), {expected}, 1e-14);
  }
}

// For F = x - 20 from 0, d = 20 / 401 is below eta2 |g| = 0.2. So step 3 projects x - g = 20 onto x <= 15. There both
// directions vanish, which by Remark 3 is a stationary point.
TEST(lm_projected_takes_the_gradient_for_a_short_step_and_stops_where_it_vanishes) {
  Statement statement = root_at(20);
  statement.upper = {15};
  const FunctionSession s(Kind::system, statement, projected_paper());
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
  assert_string_equal(s.text("step_kind").c_str(), "gradient");
  assert_near(s.x(), {15}, 0);
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_INFEASIBLE);
  assert_near(s.x(), {15}, 0);
}

// At 0, F = (1, -1), mu = 2 and g = (2, 1). (34) is [6 4; 4 7] d = -g, so d = (-10, 2) / 26, and x0 >= 0 cuts that to
// (0, 1 / 13). It goes uphill, so step 2 turns it round. |F|^2 falls from 2 to 317 / 169, which meets (37).
TEST(lm_projected_reverses_an_uphill_direction) {
  const auto f = [](const Jets& x) { return Jets{2 * x[0] + 2 * x[1] + 1, x[1] - 1}; };
  const FunctionSession s(Kind::system, {{0, 0}, f, {0, -kInf}}, projected_paper());
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
  assert_near(s.x(), {0, -1.0 / 13}, 1e-14);
}

// At 0, F = (1, 0), mu = 1 and g = (2, 2). (34) is [5 4; 4 6] d = -g, so d = -(2, 1) / 7, which passes step 2. But F is
// undefined all along d. It is defined along -g, to which the paper has no way from step 4.
TEST(lm_projected_has_no_fallback_from_a_failed_search) {
  const auto f = [](const Jets& x) {
    return x[0].value < x[1].value ? Jets(2, std::nan("")) : Jets{2 * x[0] + 2 * x[1] + 1, x[1]};
  };
  const FunctionSession s(Kind::system, {{0, 0}, f}, projected_paper());
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_STALLED);
  assert_near(s.x(), {0, 0}, 0);
}

// Minimize x^2 / 2 with the row x >= 0, from x = 3 and z = 4. As hypot(3, 4) = 5, Phi = (x - z, 5 - 7) = (-1, -2) and
// H = [1 -1; 3/5 - 1, 4/5 - 1], so g = H'Phi = (-0.2, 1.4). g pushes z toward its bound, so inv(D) = diag(1, 2), the
// scaled gradient is (-0.2, 2.8), and mu is its norm. (1.8) is [1.16 + mu, -1.84; -1.84, 4.16 + mu] d = (0.2, -2.8).
// The full step, about (-0.16, -0.89), is interior and takes Psi from 2.5 to 1.56, where (1.9) asks for 2.2.
TEST(lm_affine_takes_the_scaled_step) {
  const Program program{.start = {3},
                        .objective = [](const Jets& x) { return square(x[0]) / 2; },
                        .rows = [](const Jets& x) { return x; },
                        .row_lower = {0},
                        .row_upper = {kInf}};
  const DenseSession s(program, "lm-affine", {{"lm_affine_rules", "paper"}});
  const double y = -4;
  assert_ok(keel_solver_set_start(s.solver, program.start.data(), &y, nullptr));
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
  const double mu = std::sqrt(7.88);
  const double determinant = (1.16 + mu) * (4.16 + mu) - 1.84 * 1.84;
  assert_near(s.real("damping"), mu, 1e-13);
  assert_near(s.x(), {3 + (0.2 * (4.16 + mu) - 2.8 * 1.84) / determinant}, 1e-13);
  assert_near(s.y(), {-4 - 2 * (0.2 * 1.84 - 2.8 * (1.16 + mu)) / determinant}, 1e-13);
}
