// Variational inequalities, complementarity problems, and lm-affine.
#include <algorithm>
#include <numbers>

#include "function_session.hpp"
#include "support/simulated.hpp"

namespace {

const double kHalfRootSix = std::sqrt(6.0) / 2;

Formula affine(const std::vector<Values>& matrix, const Values& constant) {
  return [=](const Jets& x) {
    Jets f(constant.begin(), constant.end());
    for (std::size_t i = 0; i < f.size(); ++i) {
      for (std::size_t j = 0; j < x.size(); ++j) f[i] = f[i] + matrix[i][j] * x[j];
    }
    return f;
  };
}

/// Kojima and Shindo's problem and Josephy's differ in three coefficients.
Formula kojima(double a, double b, double c) {
  return [=](const Jets& x) {
    return Jets{3 * square(x[0]) + 2 * x[0] * x[1] + 2 * square(x[1]) + x[2] + 3 * x[3] - 6,
                2 * square(x[0]) + x[0] + square(x[1]) + a * x[2] + 2 * x[3] - 2,
                3 * square(x[0]) + x[0] * x[1] + 2 * square(x[1]) + 2 * x[2] + b * x[3] - c,
                square(x[0]) + 3 * square(x[1]) + 2 * x[2] + 3 * x[3] - 3};
  };
}

Statement box_problem() {
  return {Values(4), affine({{0, 0, -1, -1}, {0, 0, 1, -2}, {1, -1, 2, -2}, {1, 2, -2, 4}}, {2, 2, -2, -6}), Values(4),
          Values(4, 10)};
}

/// Solves it by both sets of rules, and expects a first-order point; `minimizer` if that is the only one.
void check_stationary(const Program& program, const Values& minimizer, double tolerance) {
  for (const char* rules : {"adaptive", "paper"}) {
    const DenseSession s(program, "lm-affine", {{"lm_affine_rules", rules}});
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.lagrangian_gradient(), 0, 1e-6);
    if (!minimizer.empty()) assert_near(s.x(), minimizer, tolerance);
  }
}

/// A string on (-1, 1), held at 0 at both ends and pressed down by a load of 2.
struct LoadedString : Session {
  static constexpr int kPoints = 399;
  static constexpr double kSpacing = 2.0 / (kPoints + 1);

  explicit LoadedString(keel_eval_fn jacobian) {
    std::vector<int32_t> rows;
    std::vector<int32_t> columns;
    for (int i = 0; i < kPoints; ++i) {
      for (int j = std::max(0, i - 1); j <= std::min(kPoints - 1, i + 1); ++j) {
        rows.push_back(i);
        columns.push_back(j);
      }
    }
    assert_ok(keel_problem_create_variational(kPoints, 0, &problem));
    assert_ok(keel_problem_set_function(problem, force, jacobian, nullptr));
    assert_ok(keel_problem_set_function_pattern(problem, std::ssize(rows), rows.data(), columns.data()));
    assert_ok(keel_solver_create(problem, nullptr, &solver));
  }

  static int force(const double* u, double* out, void* /*data*/) {
    for (int i = 0; i < kPoints; ++i) {
      out[i] = (2 * u[i] - (i > 0 ? u[i - 1] : 0) - (i + 1 < kPoints ? u[i + 1] : 0)) / (kSpacing * kSpacing) + 2;
    }
    return KEEL_EVAL_OK;
  }

  static int stiffness(const double* /*u*/, double* out, void* /*data*/) {
    for (int k = 0; k < 3 * kPoints - 2; ++k) out[k] = (k % 3 == 0 ? 2 : -1) / (kSpacing * kSpacing);
    return KEEL_EVAL_OK;
  }
};

}  // namespace

TEST(a_linear_problem_in_a_box_is_solved_by_both_rules_and_by_differences) {
  for (const char* rules : {"adaptive", "paper"}) {
    for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
      const FunctionSession s(Kind::variational, box_problem(), {{"lm_affine_rules", rules}}, derivatives);
      assert_int_equal(s.solve(), KEEL_SOLVED);
      assert_near(s.x(), {2.8, 0, 0.8, 1.2}, 1e-6);
      assert_near(s.z(), {0, -0.4, 0, 0}, 1e-6);
    }
  }
}

TEST(kojima_and_shindos_problem_ends_at_one_of_its_two_solutions) {
  for (const Values& start :
       {Values(4), Values(4, 1), Values(4, 100), Values{1, 0, 1, 0}, Values{1, 0, 0, 0}, Values{0, 1, 1, 0}}) {
    const FunctionSession s(Kind::variational, {start, kojima(10, 9, 9), Values(4)});
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), s.x()[2] > 1 ? Values{1, 0, 3, 0} : Values{kHalfRootSix, 0, 0, 0.5}, 1e-6);
  }
}

// A rate of 2 squares the error, so three steps take 1e-3 beyond the tolerance.
TEST(the_degenerate_solution_of_kojima_and_shindo_is_reached_fast) {
  const FunctionSession s(Kind::variational, {Values(4), kojima(10, 9, 9), Values(4)});
  int steps_when_near = 0;
  while (keel_solver_iterate(s.solver) == KEEL_RUNNING) steps_when_near += s.natural_residual() < 1e-3 ? 1 : 0;
  assert_near(s.x(), {kHalfRootSix, 0, 0, 0.5}, 1e-8);
  assert_in_range(steps_when_near, 0, 3);
}

// The residual has local minima that are no solution, in which lm-affine ends from some of these starts.
TEST(auto_goes_on_where_lm_affine_stalls) {
  int stalls = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Draws draws(seed);
    Statement josephy{Values(4), kojima(3, 3, 1), Values(4)};
    for (double& value : josephy.start) value = draws.below(3) == 0 ? 0 : std::pow(10, draws.between(-1, 2));
    stalls += FunctionSession(Kind::variational, josephy, {{"method", "lm-affine"}}).solve() == KEEL_SOLVED ? 0 : 1;
    const FunctionSession s(Kind::variational, josephy);
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), {kHalfRootSix, 0, 0, 0.5}, 1e-6);
  }
  assert_true(stalls > 0);
}

// At 0 the differences of a square are not its slope of zero, and must not pass for a tiny size.
TEST(differences_at_a_flat_start_give_no_sizes) {
  const FunctionSession s(Kind::variational, {Values(4), kojima(3, 3, 1), Values(4)}, {}, Derivatives::none);
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {kHalfRootSix, 0, 0, 0.5}, 1e-6);
}

// F is nearly linear, so most steps need no new differences.
TEST(a_quasi_newton_jacobian_saves_evaluations) {
  const auto field = [](const Jets& x) {
    Jets f(x.size());
    for (std::size_t j = 0; j < x.size(); ++j)
      f[j] = 3 * x[j] - x[(j + 1) % x.size()] + 1e-3 * square(x[j]) + (j % 2 == 0 ? -3.001 : 2);
    return f;
  };
  std::vector<int64_t> counts;
  for (const char* source : {"differences", "quasi-newton"}) {
    const FunctionSession s(Kind::variational, {Values(20, 2), field, Values(20)}, {{"hessian", source}},
                            Derivatives::none);
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near({s.x()[0], s.x()[1]}, {1, 0}, 1e-7);
    counts.push_back(s.integer("function_evaluations"));
  }
  assert_in_range(counts[0] - counts[1], 3 * 20, counts[0]);  // Three Jacobians. The verdict needs true ones in both.
}

TEST(josephys_problem_is_solved) {
  for (const Values& start :
       {Values(4), Values(4, 1), Values(4, 100), Values{1, 0, 1, 0}, Values{1, 0, 0, 0}, Values{0, 1, 1, 0}}) {
    const FunctionSession s(Kind::variational, {start, kojima(3, 3, 1), Values(4)});
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), {kHalfRootSix, 0, 0, 0.5}, 1e-6);
  }
}

TEST(a_cournot_game_prices_the_dearest_firm_out) {
  // At the price 60 / Q, a firm with marginal cost c sells Q (1 - c / price) or nothing. For the costs 4, 5 and 6 the
  // shares add up to 1 at the price 7.5, which is below the fourth firm's cost. So Q = 8.
  const auto marginal_loss = [](const Jets& q) {
    const Jet total = q[0] + q[1] + q[2] + q[3];
    Jets f{4, 5, 6, 9};
    for (int i = 0; i < 4; ++i) f[i] = f[i] - 60 / total + 60 * q[i] / square(total);
    return f;
  };
  for (const double start : {0, 1, 10}) {
    const FunctionSession s(Kind::variational, {Values(4, start), marginal_loss, Values(4)});
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), {56.0 / 15, 8.0 / 3, 1.6, 0}, 1e-6);
  }
}

TEST(a_solution_at_the_kink_is_reached) {
  // At the only solution (0, 1), x0 and F0 are both zero.
  const FunctionSession s(Kind::variational, {{3, 3}, affine({{2, 1}, {-1, 1}}, {-1, -1}), {0, 0}});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {0, 1}, 1e-6);
}

TEST(a_warm_start_at_the_kink_moves_on) {
  const FunctionSession s(Kind::variational, {{0, 0}, affine({{2, -1}, {1, 1}}, {0, -3}), {0, 0}});
  assert_ok(keel_solver_set_start(s.solver, nullptr, nullptr, Values(2).data()));
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {1, 2}, 1e-6);
}

TEST(a_segment_of_solutions_is_reached) {
  const FunctionSession s(Kind::variational, {{3, 5}, affine({{1, 1}, {1, 1}}, {-1, -1}), {0, 0}});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.natural_residual(), 0, 1e-7);
}

TEST(free_fixed_and_upper_bounded_variables_mix) {
  const FunctionSession s(
      Kind::variational,
      {{9, 9, 9}, affine({{1, 1, 1}, {0, 1, 0}, {-1, 0, 1}}, {0, 5, -9}), {-kInf, 2, -kInf}, {kInf, 2, 1}});
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {-3, 2, 1}, 1e-6);
  assert_near(s.z(), {0, -7, 5}, 1e-6);
}

TEST(a_rotating_field_over_a_disc_stated_once_or_twice) {
  // F(1, 0) = (-2, 0), which the disc's normal (2, 0) balances. F is strongly monotone, so there is no other solution.
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first, Derivatives::none}) {
    for (const int copies : {1, 2}) {
      const auto disc = [copies](const Jets& x) { return Jets(copies, square(x[0]) + square(x[1]) - 1); };
      const FunctionSession s(Kind::variational, {{0, 0}, affine({{1, 2}, {-2, 1}}, {-3, 2}), {}, {}, disc}, {},
                              derivatives);
      assert_int_equal(s.solve(), KEEL_SOLVED);
      assert_near(s.x(), {1, 0}, 1e-6);
      assert_near(s.y()[0] + (copies == 2 ? s.y()[1] : 0), 1, 1e-6);
    }
  }
}

TEST(a_matrix_game_over_two_simplices) {
  // The payoffs [3 -1; -2 1] leave each player indifferent at p = (3, 4) / 7 and q = (2, 5) / 7.
  const FunctionSession s(Kind::variational,
                          {{1, 0, 1, 0},
                           affine({{0, 0, -3, 1}, {0, 0, 2, -1}, {3, -2, 0, 0}, {-1, 1, 0, 0}}, Values(4)),
                           Values(4),
                           {},
                           affine({{1, 1, 0, 0}, {0, 0, 1, 1}}, {-1, -1})});
  assert_ok(keel_problem_set_constraint_bounds(s.problem, Values(2).data(), Values(2).data()));
  assert_ok(keel_problem_set_linear_rows(s.problem, 2, std::vector<int32_t>{0, 1}.data()));
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_near(s.x(), {3.0 / 7, 4.0 / 7, 2.0 / 7, 5.0 / 7}, 1e-6);
  assert_near(s.y(), {1.0 / 7, -1.0 / 7}, 1e-6);
}

TEST(the_units_of_f_do_not_change_the_solution) {
  for (const double unit : {1e-6, 1e6}) {
    Statement scaled = box_problem();
    scaled.function = [unit](const Jets& x) {
      Jets f = box_problem().function(x);
      for (Jet& entry : f) entry = unit * entry;
      return f;
    };
    const FunctionSession s(Kind::variational, scaled);
    assert_int_equal(s.solve(), KEEL_SOLVED);
    assert_near(s.x(), {2.8, 0, 0.8, 1.2}, 1e-6);
  }
}

TEST(a_problem_without_a_solution_stalls) {
  const FunctionSession s(Kind::variational, {{1}, affine({{-1}}, {-1}), {0}});
  assert_int_equal(s.solve(), KEEL_STALLED);
  assert_mentions(s.message(), "no solution");
}

TEST(powells_function) {
  const auto f = [](const Jets& x) {
    return square(x[0] + 10 * x[1]) + 5 * square(x[2] - x[3]) + square(square(x[1] - 2 * x[2])) +
           10 * square(square(x[0] - x[3]));
  };
  check_stationary({{3, -1, 0, 1}, f}, Values(4), 1e-2);  // The gradient is cubic in the distance.
}

TEST(woods_function) {
  const auto f = [](const Jets& x) {
    return 100 * square(x[1] - square(x[0])) + square(1 - x[0]) + 90 * square(x[3] - square(x[2])) + square(1 - x[2]) +
           10.1 * (square(x[1] - 1) + square(x[3] - 1)) + 19.8 * (x[1] - 1) * (x[3] - 1);
  };
  check_stationary({{-3, -1, -3, -1}, f}, {}, 0);  // It has a saddle too.
}

TEST(a_quartic_function) {
  const auto f = [](const Jets& x) {
    Jet sum;
    for (int i = 0; i < 4; ++i) sum = sum + square(x[i]) * (std::pow(10, i) * square(x[i]) + x[i] + std::pow(10, -i));
    return sum;
  };
  check_stationary({Values(4, 1), f}, Values(4), 1e-4);
}

TEST(a_sine_valley) {
  const auto f = [](const Jets& x) { return 100 * square(x[1] - sin(x[0])) + square(x[0]) / 4; };
  check_stationary({{1.5 * std::numbers::pi, -1}, f}, {0, 0}, 1e-6);
}

TEST(a_sparse_obstacle_problem_has_its_closed_form) {
  // Over a floor at -1/4 the string is max(|t| - 1/2, 0)^2 - 1/4. The contact ends at a grid point, so the difference
  // equations have the same solution.
  for (const keel_eval_fn jacobian : {LoadedString::stiffness, keel_eval_fn{}}) {
    const LoadedString s(jacobian);
    assert_ok(keel_problem_set_variable_bounds(s.problem, Values(LoadedString::kPoints, -0.25).data(), nullptr));
    assert_int_equal(s.solve(), KEEL_SOLVED);
    Values expected;
    for (int i = 1; i <= LoadedString::kPoints; ++i)
      expected.push_back(std::pow(std::max(std::abs(i * LoadedString::kSpacing - 1) - 0.5, 0.0), 2) - 0.25);
    assert_near(s.x(), expected, 1e-6);
  }
}

TEST(calls_and_methods_for_other_kinds_are_refused) {
  const FunctionSession s(Kind::variational, box_problem());
  assert_int_equal(keel_problem_set_simplex(s.problem, 1), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_maximize(s.problem, 1), KEEL_ERROR_WRONG_STATE);
  assert_mentions(keel_problem_message(s.problem), "a variational problem");
  for (const char* method : {"interior", "lcl", "ssqp", "lm-projected"}) {
    s.set({{"method", method}});
    assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
    assert_mentions(s.message(), "auto, lm-affine");
  }
}

TEST(a_problem_without_f_is_refused) {
  for (const auto create : {keel_problem_create_system, keel_problem_create_variational}) {
    struct Bare : Session {
    } s;
    assert_ok(create(2, 1, &s.problem));
    assert_ok(keel_solver_create(s.problem, nullptr, &s.solver));
    assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
    assert_mentions(s.message(), "keel_problem_set_function");
  }
}
