// Systems of equations over convex sets, and lm-projected.
#include <algorithm>
#include <numbers>

#include "function_session.hpp"

namespace {

using std::numbers::sqrt2;

/// The unit circle meets the diagonal at +-(1, 1) / sqrt(2), regularly.
Statement circle_and_diagonal(double unit = 1) {
  return {{3, 1}, [unit](const Jets& x) {
            return Jets{unit * (square(x[0]) + square(x[1]) - 1), unit * (x[0] - x[1])};
          }};
}

/// F(x) = x - target, whose least residual over a set is at the target's projection.
Statement distance_to(const Values& target) {
  return {Values(target.size()), [target](Jets x) {
            for (std::size_t j = 0; j < x.size(); ++j) x[j] = x[j] - target[j];
            return x;
          }};
}

int onto_half_plane(const double* x, double* out, void* /*data*/) {  // x0 + x1 <= 0
  const double excess = std::max(0.0, x[0] + x[1]) / 2;
  out[0] = x[0] - excess;
  out[1] = x[1] - excess;
  return KEEL_EVAL_OK;
}

int vertex_of_octahedron(const double* d, double* out, void* /*data*/) {  // |x0| + |x1| + |x2| <= 1
  const double* steepest = std::max_element(d, d + 3, [](double a, double b) { return std::abs(a) < std::abs(b); });
  out[steepest - d] = *steepest > 0 ? -1 : 1;
  return KEEL_EVAL_OK;
}

}  // namespace

TEST(a_regular_root_is_found_with_and_without_a_jacobian) {
  for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
    const FunctionSession s(Kind::system, circle_and_diagonal(), {}, derivatives);
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), {1 / sqrt2, 1 / sqrt2}, 1e-7);
    assert_mentions(s.text("method"), "lm-projected");
  }
}

TEST(convergence_is_superlinear_with_exact_projections) {
  for (const char* rules : {"adaptive", "paper"}) {
    for (const char* search : {"yes", "no"}) {
      const FunctionSession s(Kind::system, circle_and_diagonal(),
                              {{"lm_projected_rules", rules},
                               {"lm_projected_line_search", search},
                               {"lm_projected_theta", "0"},
                               {"tolerance", "1e-13"}});
      assert_ok(keel_problem_set_ball(s.problem, nullptr, 4));
      int close_steps = 0;
      double before = kInf;
      for (keel_status status = KEEL_RUNNING; status != KEEL_SOLVED; before = s.real("residual")) {
        status = keel_solver_iterate(s.solver);
        assert_true(status == KEEL_RUNNING || status == KEEL_SOLVED);
        if (before > 0.1) continue;
        assert_true(s.real("residual") <= std::max(1e-15, std::pow(before, 1.5)));
        ++close_steps;
      }
      assert_true(close_steps >= 2);
    }
  }
}

TEST(the_papers_settings_solve_hs63s_equations) {
  for (const char* memory : {"2", "16"}) {
    const auto rows = [](const Jets& x) {
      return Jets{8 * x[0] + 14 * x[1] + 7 * x[2] - 56, square(x[0]) + square(x[1]) + square(x[2]) - 25};
    };
    const FunctionSession s(Kind::system, {{2, 2, 2}, rows, {0, 0, 0}},
                            {{"lm_projected_rules", "paper"}, {"lm_projected_memory", memory}});
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.f(), {0, 0}, 1e-7);
  }
}

TEST(the_line_search_rescues_a_start_from_which_newton_diverges) {
  // Newton's map for x / sqrt(1 + x^2) is -x^3.
  const FunctionSession s(Kind::system, {{10}, [](const Jets& x) { return Jets{x[0] / sqrt(1 + square(x[0]))}; }});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {0}, 1e-7);
}

TEST(the_iterates_do_not_depend_on_the_units_of_f) {
  for (const double unit : {0x1p-30, 0x1p30}) {
    const FunctionSession plain(Kind::system, circle_and_diagonal());
    const FunctionSession scaled(Kind::system, circle_and_diagonal(unit));
    for (int k = 0; k < 4; ++k) {
      keel_solver_iterate(plain.solver);
      keel_solver_iterate(scaled.solver);
      assert_near(scaled.x(), plain.x(), 1e-10);
    }
    assert_in_range(scaled.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
    assert_near(scaled.x(), {1 / sqrt2, 1 / sqrt2}, 1e-7);
  }
}

TEST(repeated_equations_with_a_sphere_of_roots_are_solved) {
  const auto rows = [](const Jets& x) {
    const Jet sphere = square(x[0]) + square(x[1]) + square(x[2]) - 1;
    return Jets{sphere, sphere, 2 * sphere, sphere * x[0]};
  };
  const FunctionSession s(Kind::system, {{2, -1, 3}, rows});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.f(), Values(4), 1e-7);
}

TEST(a_start_where_the_jacobian_vanishes_is_left) {
  const FunctionSession s(Kind::system, {{0, 0}, [](const Jets& x) { return Jets{x[0] * x[1] - 1}; }});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.f(), {0}, 1e-7);
}

TEST(a_step_out_of_the_functions_domain_is_cut) {
  const FunctionSession s(Kind::system, {{100}, [](const Jets& x) { return Jets{log(x[0])}; }});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {1}, 1e-7);
}

TEST(without_a_root_the_least_residual_is_reported) {
  const FunctionSession s(Kind::system, {{3}, [](const Jets& x) { return Jets{square(x[0]) + 2}; }});
  assert_int_equal(s.solve(), KEEL_INFEASIBLE);
  assert_mentions(s.message(), "stationary point of |F|");
  assert_near(s.real("residual"), 2, 1e-8);
}

TEST(a_badly_scaled_fit_reaches_its_least_squares_solution) {
  // The line through (0, 0), (1, 2), (2, 1) is 1/2 + t/2, which leaves a residual of sqrt(3/2).
  for (const double unit : {1e-8, 1.0, 1e8}) {
    const auto rows = [unit](const Jets& x) { return Jets{x[0], x[0] + unit * x[1] - 2, x[0] + 2 * unit * x[1] - 1}; };
    const FunctionSession s(Kind::system, {{0, 0}, rows});
    assert_int_equal(s.solve(), KEEL_INFEASIBLE);
    assert_near(Values{s.x()[0], unit * s.x()[1]}, {0.5, 0.5}, 1e-6);
    assert_near(s.real("residual"), std::sqrt(1.5), 1e-10);
  }
}

TEST(a_box_gives_bounded_least_squares_from_a_start_outside) {
  // With x0 at 1, (x1 - 2)^2 + x1^2 is least at 1, where the slope in x0 is still negative.
  const auto rows = [](const Jets& x) { return Jets{x[0] + x[1] - 3, x[0] - x[1] - 1}; };
  for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
    const FunctionSession s(Kind::system, {{-7, 9}, rows, {0, 0}, {1, 5}}, {}, derivatives);
    assert_int_equal(s.solve(), KEEL_INFEASIBLE);
    assert_near(s.x(), {1, 1}, 1e-6);
  }
}

TEST(a_ball_picks_the_root_inside_it_from_a_start_outside) {
  const FunctionSession s(Kind::system, circle_and_diagonal());
  assert_ok(keel_problem_set_ball(s.problem, Values{-1, -1}.data(), 1));
  keel_status status = KEEL_RUNNING;
  while (status == KEEL_RUNNING) {
    status = keel_solver_iterate(s.solver);
    assert_true(std::hypot(s.x()[0] + 1, s.x()[1] + 1) <= 1 + 1e-14);
  }
  assert_int_equal(status, KEEL_SOLVED);
  assert_near(s.x(), {-1 / sqrt2, -1 / sqrt2}, 1e-7);
}

TEST(least_squares_over_a_ball_meets_the_secular_equation) {
  // (A'A + I) x = A'b at x = (0.6, 0.8), which is on the sphere, for A = diag(1, 3) and b = (1.2, 8 / 3).
  const FunctionSession s(Kind::system, {{0, 0}, [](const Jets& x) { return Jets{x[0] - 1.2, 3 * x[1] - 8.0 / 3}; }});
  assert_ok(keel_problem_set_ball(s.problem, nullptr, 1));
  assert_int_equal(s.solve(), KEEL_INFEASIBLE);
  assert_near(s.x(), {0.6, 0.8}, 1e-6);
}

TEST(roots_that_graze_the_set_are_reached_quickly) {
  // Alternating projections between this line and the disc gain a factor of 0.999^2 a step, and so need thousands.
  const FunctionSession s(Kind::system, {{0, 1}, [](const Jets& x) { return Jets{x[0] - 0.999}; }},
                          {{"max_iterations", "50"}});
  assert_ok(keel_problem_set_ball(s.problem, nullptr, 1));
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x()[0], 0.999, 1e-7);
}

TEST(a_simplex_supplies_the_missing_equation) {
  const FunctionSession s(Kind::system, {{5, -1, 0}, [](const Jets& x) {
                                           return Jets{x[1] - 2 * x[0], x[2] - 3 * x[0]};
                                         }});
  assert_ok(keel_problem_set_simplex(s.problem, 6));
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {1, 2, 3}, 1e-6);
}

TEST(the_spectrahedron_gives_the_nearest_matrix_to_one_outside) {
  // [1 1; 1 1] has the eigenvalues 2 and 0, which go to 1 and 0.
  const FunctionSession s(Kind::system, distance_to({1, sqrt2, 1}));
  assert_ok(keel_problem_set_spectrahedron(s.problem, 2));
  assert_int_equal(s.solve(), KEEL_INFEASIBLE);
  assert_near(s.x(), {0.5, 0.5 * sqrt2, 0.5}, 1e-6);
}

TEST(a_matrix_is_completed_with_exact_and_inexact_projections) {
  constexpr int kOrder = 16;
  const auto rows = [](const Jets& x) { return Jets{x[0] - 0.4, x[1] - 0.2 * sqrt2, x[kOrder] - 0.3}; };
  for (const OptionList& options : {OptionList{{"lm_projected_theta", "0"}},
                                    {{"lm_projected_theta", "0.9"}},
                                    {{"lm_projected_theta_rule", "shrinking"}}}) {
    const FunctionSession s(Kind::system, {Values(kOrder * (kOrder + 1) / 2), rows}, options, Derivatives::none);
    assert_ok(keel_problem_set_spectrahedron(s.problem, kOrder));
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.f(), Values(3), 1e-7);
    double trace = 0;
    for (int j = 0, start = 0; j < kOrder; start += kOrder - j++) trace += s.x()[start];
    assert_near(trace, 1, 1e-12);
  }
}

TEST(the_users_projection_is_the_set) {
  const FunctionSession s(Kind::system, distance_to({3, 1}));
  assert_ok(keel_problem_set_projection(s.problem, onto_half_plane, nullptr));
  assert_int_equal(s.solve(), KEEL_INFEASIBLE);
  assert_near(s.x(), {1, -1}, 1e-6);
  assert_ok(keel_problem_set_projection(s.problem, nullptr, nullptr));
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {3, 1}, 1e-7);
}

TEST(the_users_linear_oracle_is_the_set) {
  for (const char* theta : {"0", "0.5", "0.9"}) {
    const FunctionSession inside(Kind::system, distance_to({0.2, -0.3, 0.1}), {{"lm_projected_theta", theta}});
    assert_ok(keel_problem_set_linear_oracle(inside.problem, vertex_of_octahedron, nullptr));
    assert_int_equal(inside.solve(), KEEL_SOLVED);
    assert_near(inside.x(), {0.2, -0.3, 0.1}, 1e-7);
    const FunctionSession outside(Kind::system, distance_to({1, -0.8, 0.1}), {{"lm_projected_theta", theta}});
    assert_ok(keel_problem_set_linear_oracle(outside.problem, vertex_of_octahedron, nullptr));
    assert_int_equal(outside.solve(), KEEL_INFEASIBLE);
    assert_near(outside.x(), {0.6, -0.4, 0}, 1e-6);  // Each entry moves 0.4 toward zero.
  }
}

TEST(a_sets_callback_that_fails_ends_the_solve) {
  const FunctionSession s(Kind::system, circle_and_diagonal());
  for (const auto set : {keel_problem_set_projection, keel_problem_set_linear_oracle}) {
    assert_ok(set(
        s.problem, [](const double*, double*, void*) -> int { return KEEL_EVAL_UNDEFINED; }, nullptr));
    assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
    assert_mentions(s.message(), "set's callback");
    assert_ok(set(
        s.problem, [](const double*, double*, void*) -> int { return KEEL_EVAL_ABORT; }, nullptr));
    assert_int_equal(s.solve(), KEEL_INTERRUPTED);
  }
}

TEST(bad_sizes_and_sets_are_refused_and_change_nothing) {
  keel_problem* none = nullptr;
  assert_int_equal(keel_problem_create_system(2, 0, &none), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_system(0, 1, &none), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_system(1, 1, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_problem_set_simplex(nullptr, 1), KEEL_ERROR_NULL_ARGUMENT);
  const FunctionSession s(Kind::system, circle_and_diagonal());
  for (const double bad : {-1.0, std::nan(""), HUGE_VAL}) {
    assert_int_equal(keel_problem_set_ball(s.problem, nullptr, bad), KEEL_ERROR_INVALID_VALUE);
    assert_int_equal(keel_problem_set_simplex(s.problem, bad), KEEL_ERROR_INVALID_VALUE);
  }
  assert_int_equal(keel_problem_set_ball(s.problem, Values{0, std::nan("")}.data(), 1), KEEL_ERROR_INVALID_VALUE);
  for (const int32_t order : {-2, 0, 2, INT32_MAX}) {
    assert_int_equal(keel_problem_set_spectrahedron(s.problem, order), KEEL_ERROR_INVALID_VALUE);
    assert_mentions(keel_problem_message(s.problem), "order");
  }
  const int32_t beyond = 2;
  assert_int_equal(keel_problem_set_function_pattern(s.problem, 1, &beyond, &beyond), KEEL_ERROR_INVALID_INDEX);
  assert_int_equal(keel_problem_set_function(s.problem, nullptr, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_problem_set_objective(s.problem, onto_half_plane, nullptr, nullptr), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_constraint_bounds(s.problem, nullptr, nullptr), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(s.solve(), KEEL_SOLVED);
}

TEST(bounds_do_not_combine_with_another_set) {
  const FunctionSession s(Kind::system, circle_and_diagonal());
  assert_ok(keel_problem_set_variable_bounds(s.problem, Values{0, 0}.data(), nullptr));
  assert_ok(keel_problem_set_ball(s.problem, nullptr, 2));
  assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
  assert_mentions(s.message(), "both variable bounds and another set");
}

TEST(other_methods_refuse_a_system_and_name_those_that_fit) {
  for (const char* method : {"interior", "lcl", "ssqp", "lm-penalty", "lm-residual", "lm-affine"}) {
    const FunctionSession s(Kind::system, circle_and_diagonal(), {{"method", method}});
    assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
    assert_mentions(s.message(), "auto, lm-projected");
  }
}
