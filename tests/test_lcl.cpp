// The rules of Friedlander and Saunders' algorithms, seen through the figures of each major iteration.
#include "support/problems.hpp"

namespace {

OptionList as_published() { return {{"lcl_rules", "paper"}, {"scaling", "no"}}; }

/// Minimize |x|^2 / 2 with each x_i^2 = 1, from x_i = 2. A linearized row alone fixes its variable.
Program unit_squares(int n) {
  return {.start = Values(n, 2),
          .objective =
              [](const Jets& x) {
                Jet sum = square(x[0]);
                for (std::size_t i = 1; i < x.size(); ++i) sum = sum + square(x[i]);
                return sum / 2;
              },
          .rows =
              [](const Jets& x) {
                Jets c;
                for (const Jet& entry : x) c.push_back(square(entry) - 1);
                return c;
              }};
}

/// The solution of (LC_k) for unit_squares(1): Newton's step for the row, and dy from (2.1c), in our signs.
struct WorkedStep {
  double x;
  double c;
  double dy;

  WorkedStep(double from, double y, double rho)
      : x((from + 1 / from) / 2), c(x * x - 1), dy(-(x + (y + rho * c) * 2 * x) / (2 * from)) {}
};

}  // namespace

TEST(algorithm_1_adds_only_dy_to_the_multiplier) {
  assert_near(WorkedStep(2, 0, 2).dy, -65.0 / 64, 0);
  for (const auto& [variant, rho] : {std::pair{"canonical", 2.0}, {"robinson", 0.0}}) {
    const DenseSession session(unit_squares(1), "lcl", as_published());
    session.set({{"lcl_variant", variant}, {"lcl_initial_penalty", "2"}});
    double x = 2;
    double y = 0;
    for (int k = 0; k < 3; ++k) {
      const WorkedStep step(x, y, rho);
      x = step.x;
      y += step.dy;
      assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
      assert_near(session.x(), {x}, 1e-7);
      assert_near(session.y(), {y}, 1e-7);
      assert_near(session.real("penalty"), rho, 0);
    }
    assert_int_equal(session.solve(), KEEL_SOLVED);
  }
}

// sigma stays above |dy| here, so by Lemma 2.1 the elastic subproblem has the solution of the exact one.
TEST(algorithm_2_adds_rho_c_as_well) {
  const DenseSession session(unit_squares(1), "lcl", as_published());
  session.set({{"lcl_initial_penalty", "2"}, {"lcl_initial_optimality", "1e-8"}});
  double x = 2;
  double y = 0;
  for (int k = 1; k <= 2; ++k) {
    const WorkedStep step(x, y, 2);
    x = step.x;
    y += step.dy + 2 * step.c;
    assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
    assert_near(session.x(), {x}, 1e-6);
    assert_near(session.y(), {y}, 1e-6);
    assert_near(session.real("elastic_weight"), std::max(1.0, std::abs(step.dy)), 1e-6);
    assert_near(session.real("feasibility_threshold"), std::pow(2, -0.9 * k), 1e-12);
  }
}

// After one step each row is 9/16, so two of them have the length 0.795.
TEST(algorithm_2_measures_the_violation_by_its_length) {
  for (const auto& [eta, kind] : {std::pair{"0.79", "failure"}, {"0.80", "success"}}) {
    const DenseSession session(unit_squares(2), "lcl", as_published());
    session.set({{"lcl_initial_penalty", "2"}, {"lcl_initial_feasibility", eta}});
    keel_solver_iterate(session.solver);
    assert_mentions(session.text("step_kind"), kind);
  }
}

TEST(omega_at_least_halves_down_to_the_tolerance_and_stays_there) {
  const DenseSession session(hs6().program, "lcl", as_published());
  session.set({{"tolerance", "1e-6"}});
  keel_status status = keel_solver_iterate(session.solver);
  double omega = session.real("subproblem_tolerance");
  assert_near(omega, 1e-3, 0);
  while (status == KEEL_RUNNING) {
    status = keel_solver_iterate(session.solver);
    const double next = session.real("subproblem_tolerance");
    assert_true(next >= 1e-6 && next <= std::max(omega / 2, 1e-6));
    omega = next;
  }
  assert_near(omega, 1e-6, 0);
  assert_int_equal(status, KEEL_SOLVED);
}

// The objective falls until it is undefined, so no point meets (2.3).
TEST(the_paper_takes_no_point_from_a_stalled_subproblem) {
  DenseSession session({.start = {2}, .objective = [](const Jets& x) { return square(x[0]); }}, "lcl", as_published());
  session.before_evaluation = [](const Values& x) { return x[0] < 1 ? KEEL_EVAL_UNDEFINED : KEEL_EVAL_OK; };
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_mentions(session.text("step_kind"), "failure");
  assert_near(session.x(), {2}, 0);
}

TEST(the_paper_does_not_cut_a_subproblem_short) {
  const DenseSession session({.start = {-1.2, 1}, .objective = rosenbrock}, "lcl", as_published());
  session.set({{"lcl_minor_iterations", "1"}});
  keel_solver_iterate(session.solver);
  assert_true(session.lagrangian_gradient() <= 1e-3);
}

TEST(parameters_follow_algorithm_2) {
  const DenseSession session(hs71().program, "lcl", as_published());
  double rho = std::pow(10, 2.5) / 2;
  double sigma = 100;
  double eta = 1;
  int failures = 0;
  Values x = session.x();
  while (keel_solver_iterate(session.solver) == KEEL_RUNNING && rho < 1e7) {
    if (session.text("step_kind") == "success") {
      assert_true(session.violation() <= std::max(eta, 1e-6));
      eta /= std::pow(rho, 0.9);
      sigma = session.real("elastic_weight");
      assert_true(sigma >= 1 && sigma <= 1e4);
    } else {
      ++failures;
      rho *= 10;
      sigma /= 10;
      eta = 1 / std::pow(rho, 0.1);
      assert_near(session.x(), x, 0);
    }
    x = session.x();
    assert_near(session.real("penalty"), rho, 1e-12 * rho);
    assert_near(session.real("elastic_weight"), sigma, 1e-12 * sigma);
    assert_near(session.real("feasibility_threshold"), eta, 1e-12 * eta);
  }
  assert_true(failures > 0);
}

TEST(both_ends_of_the_spectrum_solve) {
  for (const char* variant : {"canonical", "bound-constrained"}) {
    for (const Solved& known : {hs14(), hs43(), hs71()}) {
      const DenseSession session(known.program, "lcl", {{"lcl_variant", variant}, {"lcl_initial_penalty", "2"}});
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.real("objective"), known.objective, 1e-6);
    }
  }
}

// At x = 0.1 the linearization of x^2 = 1 asks for x = 5.05, beyond the bound.
TEST(only_the_elastic_form_survives_an_infeasible_linearization) {
  const Program program{.start = {0.1},
                        .objective = [](const Jets& x) { return x[0]; },
                        .rows = [](const Jets& x) { return Jets{square(x[0]) - 1}; },
                        .lower = {0},
                        .upper = {2}};
  assert_int_equal(DenseSession(program, "lcl", {{"lcl_variant", "canonical"}}).solve(), KEEL_STALLED);
  const DenseSession stabilized(program, "lcl");
  assert_int_equal(stabilized.solve(), KEEL_SOLVED);
  assert_near(stabilized.x(), {1}, 1e-7);
}

TEST(linear_rows_hold_from_the_first_iteration) {
  const DenseSession session(hs14().program, "lcl");
  keel_status status = KEEL_RUNNING;
  while (status == KEEL_RUNNING) {
    status = keel_solver_iterate(session.solver);
    assert_near(session.x()[0] - 2 * session.x()[1], -1, 1e-6);
  }
  assert_int_equal(status, KEEL_SOLVED);
}

TEST(the_cap_on_minor_iterations_grows) {
  const DenseSession session({.start = {-1.2, 1}, .objective = rosenbrock}, "lcl", {{"lcl_minor_iterations", "1"}});
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_int_equal(session.integer("minor_iterations"), 1);
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_int_equal(session.integer("minor_iterations"), 3);
  assert_int_equal(session.solve(), KEEL_SOLVED);
}
