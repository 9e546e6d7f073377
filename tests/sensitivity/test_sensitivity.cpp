// Sensitivities against closed forms and against solving again.
#include <numeric>
#include <random>

#include "queries.hpp"
#include "support/control.hpp"
#include "support/problems.hpp"
#include "systems/function_session.hpp"

namespace {

constexpr int kSeeds = 8;
constexpr int kVariables = 6;
constexpr int kRows = 3;

Values draw(std::mt19937& random, int count) {
  Values values(count);
  for (double& value : values) value = static_cast<double>(random() % 2001) / 1000 - 1;
  return values;
}

double dot(const Values& a, const Values& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Values times(Values a, const Values& b, double power = 1) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] *= std::pow(b[k], power);
  return a;
}

/// Variable 4 is pressed against its lower bound and variable 5 is fixed. The rows are an equality, an active
/// inequality and an inactive one. Each variable is stated in its unit.
Program seeded(int seed, bool maximize = false, const Values& units = Values(kVariables, 1)) {
  std::mt19937 random(seed);
  const Values a = draw(random, 12);
  const auto plain = [units](Jets x) {
    for (int j = 0; j < kVariables; ++j) x[j] = x[j] / units[j];
    return x;
  };
  Program p{.start = times({1, 1, 1, 1, 1, 0.5}, units),
            .objective =
                [=](const Jets& stated) {
                  const Jets x = plain(stated);
                  Jet f = 8 * x[4] + x[5] * (x[0] - x[1] * x[5]) + x[4] * x[3] / 2;
                  for (int j = 0; j < 5; ++j) f = f + square(x[j] - 2 - a[j] / 2) + exp(a[5 + j] * x[j] / 3 + x[5] / 5);
                  return maximize ? -f : f;
                },
            .rows =
                [=](const Jets& stated) {
                  const Jets x = plain(stated);
                  return Jets{x[0] + x[1] * x[5] + a[10] * sin(x[2]) / 4 + x[4],
                              square(x[2]) + square(x[3]) + a[11] * x[5] * x[4], x[0] - x[3]};
                },
            .row_lower = {2, -kInf, -20},
            .row_upper = {2, 2, 20},
            .lower = times({-9, -9, -9, -9, 0.25, 0.5}, units),
            .upper = times({9, 9, 9, 9, 9, 0.5}, units),
            .maximize = maximize};
  return p;
}

/// Central differences of two solves with exact derivatives.
Answer by_solving_again(const Program& program, const Values& variables, const Values& rows) {
  constexpr double kStep = 1e-3;
  const auto shifted = [&](double step) {
    Program p = program;
    const auto move = [&](Values& bounds, const Values& shifts) {
      for (std::size_t k = 0; k < shifts.size(); ++k) bounds[k] += step * shifts[k];
    };
    move(p.lower, variables);
    move(p.upper, variables);
    move(p.row_lower, rows);
    move(p.row_upper, rows);
    const DenseSession s(p, nullptr, {{"tolerance", "1e-11"}});
    solve(s);
    Answer a(s);
    a.x = s.x();
    a.y = s.y();
    a.z = s.z();
    return a;
  };
  Answer result = shifted(kStep);
  const Answer below = shifted(-kStep);
  for (const auto part : {&Answer::x, &Answer::y, &Answer::z}) {
    for (std::size_t k = 0; k < (result.*part).size(); ++k)
      (result.*part)[k] = ((result.*part)[k] - (below.*part)[k]) / (2 * kStep);
  }
  return result;
}

void compare_with_solving_again(Derivatives derivatives, const OptionList& options = {}, bool maximize = false,
                                const Values& units = Values(kVariables, 1)) {
  const double tolerance = derivatives == Derivatives::none ? 2e-4 : 2e-5;
  for (int seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(100 + seed);
    Values variables = draw(random, kVariables);
    const Values rows = draw(random, kRows);
    if (derivatives == Derivatives::none) variables[5] = 0;
    Answer expected = by_solving_again(seeded(seed, maximize), variables, rows);
    const DenseSession s(seeded(seed, maximize, units), nullptr, options, derivatives);
    solve(s);
    Answer found = change(s, times(variables, units), rows);
    assert_near(times(found.x, units, -1), expected.x, tolerance);
    assert_near(found.y, expected.y, tolerance);
    if (derivatives != Derivatives::second || !options.empty()) {
      assert_true(std::isnan(found.z[5]));
      found.z[5] = expected.z[5] = 0;
    }
    assert_near(times(found.z, units), expected.z, tolerance);
  }
}

void check_transpose(const Session& s, int seed) {
  std::mt19937 random(seed);
  const auto n = static_cast<int>(s.integer("variables"));
  const auto m = static_cast<int>(s.integer("rows"));
  const Values variables = draw(random, n);
  const Values rows = draw(random, m);
  const Values x = draw(random, n);
  const Values y = draw(random, m);
  const Values z = draw(random, n);
  const Answer d = change(s, variables, rows);
  const Answer g = gradient(s, x, y, z);
  assert_near(dot(g.x, variables) + dot(g.y, rows), dot(x, d.x) + dot(y, d.y) + dot(z, d.z), 1e-9);
}

}  // namespace

TEST(a_projection_has_its_closed_form) {
  for (const char* method : kGeneralMethods) {
    const DenseSession s(projection(), method);
    solve(s);
    const Answer by_row = change(s, {}, {1});
    assert_near(by_row.x, {0.5, 0.5, 0}, 1e-12);
    assert_near(by_row.y, {-0.5}, 1e-12);
    assert_near(by_row.z, {0, 0, 0.5}, 1e-12);
    const Answer by_parameter = change(s, {5, 5, 1}, {});
    assert_near(by_parameter.x, {0.5, -0.5, 1}, 1e-12);
    assert_near(by_parameter.z, {0, 0, -0.5}, 1e-12);
    const Answer of_x1 = gradient(s, {0, 1, 0});
    assert_near(of_x1.x, {0, 0, -0.5}, 1e-12);
    assert_near(of_x1.y, {0.5}, 1e-12);
    assert_near(change(s, {}, {}).x, {0, 0, 0}, 0);
    assert_near(change(s, {}, {1e-300}).x[0], 5e-301, 1e-310);
    assert_near(change(s, {}, {1e300}).x[0], 5e299, 1e290);
  }
}

TEST(a_vertex_moves_with_its_bounds) {
  const DenseSession s({.start = {2, 2}, .objective = [](const Jets& x) { return x[0] * x[1]; }, .lower = {1, 1}});
  solve(s);
  const Answer d = change(s, {1, 2}, {});
  assert_near(d.x, {1, 2}, 0);
  assert_near(d.z, {-2, -1}, 1e-12);
}

TEST(with_an_exact_hessian) { compare_with_solving_again(Derivatives::second); }
TEST(with_gradients_only) { compare_with_solving_again(Derivatives::first); }
TEST(with_values_only) { compare_with_solving_again(Derivatives::none); }
TEST(with_a_differenced_hessian) { compare_with_solving_again(Derivatives::first, {{"hessian", "differences"}}); }

TEST(when_maximizing) {
  compare_with_solving_again(Derivatives::second, {}, true);
  compare_with_solving_again(Derivatives::first, {}, true);
}

TEST(with_tiny_and_huge_variables) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first, Derivatives::none})
    compare_with_solving_again(derivatives, {}, false, {1e-8, 1e8, 1e8, 1e-8, 1e8, 1e-8});
}

TEST(the_transpose_is_the_adjoint) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    const DenseSession s(seeded(seed, seed % 2 == 0));
    solve(s);
    check_transpose(s, seed);
  }
}

// The solution is linear in s(0) = 1, so it is its own derivative.
TEST(a_large_sparse_program_with_repeated_rows) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first}) {
    const ControlSession s({.steps = 2000, .repeat_every = 7, .derivatives = derivatives});
    solve(s);
    Values first(s.integer("variables"));
    first[0] = 1;
    const Answer d = change(s, first, {});
    assert_near(d.x[2000], 1 / std::cosh(1.0), 1e-6);
    assert_near(d.x[2001], -std::tanh(1.0), 1e-3);
    Values last(first.size());
    last[2000] = 1;
    assert_near(gradient(s, last).x[0], 1 / std::cosh(1.0), 1e-6);
  }
}

// The point of the circle of radius p that is nearest to (3, 4) is p (0.6, 0.8).
TEST(dependent_and_split_rows_leave_dx_right) {
  const Program circle{.start = {1, 1, 2},
                       .objective = [](const Jets& x) { return square(x[0] - 3) + square(x[1] - 4); },
                       .rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - square(x[2])}; },
                       .row_lower = {0},
                       .row_upper = {0},
                       .lower = {-kInf, -kInf, 2},
                       .upper = {kInf, kInf, 2}};
  Program dependent = circle;
  dependent.rows = [&](const Jets& x) {
    const Jet c = circle.rows(x)[0];
    return Jets{c, c - square(c)};
  };
  dependent.row_lower = dependent.row_upper = {0, 0};
  Program split = circle;
  split.rows = [&](const Jets& x) { return Jets(2, circle.rows(x)[0]); };
  split.row_lower = {0, -kInf};
  split.row_upper = {kInf, 0};
  for (const Program& program : {dependent, split}) {
    for (const char* method : kGeneralMethods) {
      for (const Derivatives derivatives : {Derivatives::second, Derivatives::first}) {
        const DenseSession s(program, method, {}, derivatives);
        solve(s);
        assert_near(change(s, {0, 0, 1}, {}).x, {0.6, 0.8, 1}, 1e-5);
        assert_near(change(s, {}, {4, 4}).x, {0.6, 0.8, 0}, 1e-5);
        const Answer g = gradient(s, {1, 0, 0});
        assert_near(g.x[2], 0.6, 1e-5);
        assert_near(g.y[0] + g.y[1], 0.15, 1e-5);
      }
    }
  }
}

// With the row x0 + x1 <= b active: x0 = (b + p) / 4, x1 = (3 b - p) / 4 and y = 4 + p - 2 x0 - x1, where p = x2.
TEST(a_variational_problem_has_its_closed_form) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::none}) {
    const FunctionSession s(Kind::variational,
                            {.start = {0, 0, 1},
                             .function =
                                 [](const Jets& x) {
                                   return Jets{2 * x[0] + x[1] - x[2] - 4, -x[0] + 2 * x[1] - 4, 3 * x[0]};
                                 },
                             .lower = {-kInf, -kInf, 1},
                             .upper = {kInf, kInf, 1},
                             .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; }},
                            {}, derivatives);
    solve(s);
    const Answer d = change(s, {}, {1});
    assert_near(d.x, {0.25, 0.75, 0}, 1e-7);
    assert_near(d.y, {-1.25}, 1e-7);
    if (derivatives == Derivatives::none) {
      assert_true(std::isnan(d.z[2]));
      assert_refused(try_change(s, {0, 0, 1}, {}), "supply derivatives");
    } else {
      assert_near(d.z, {0, 0, -0.75}, 1e-7);
      assert_near(change(s, {0, 0, 1}, {}).x, {0.25, -0.25, 1}, 1e-7);
      check_transpose(s, 1);
    }
  }
}

// x0 = sqrt(p + b0) and x1 = (6 + b1) / x0, at p = x2 = 4.
TEST(a_system_has_its_closed_form) {
  for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
    const FunctionSession s(Kind::system,
                            {.start = {1, 1, 4},
                             .function =
                                 [](const Jets& x) {
                                   return Jets{square(x[0]) - x[2], x[0] * x[1] - 6};
                                 },
                             .lower = {0, 0, 4},
                             .upper = {kInf, kInf, 4}},
                            {}, derivatives);
    solve(s);
    const Answer d = change(s, {}, {1, 1});
    assert_near(d.x, {0.25, 0.125, 0}, 1e-7);
    assert_near(d.y, {0, 0}, 0);
    assert_near(d.z, {0, 0, 0}, 0);
    if (derivatives == Derivatives::none) {
      assert_refused(try_change(s, {0, 0, 1}, {}), "supply derivatives");
    } else {
      assert_near(change(s, {0, 0, 1}, {}).x, {0.25, -0.375, 1}, 1e-7);
      check_transpose(s, 2);
    }
  }
}

TEST(only_the_first_call_evaluates_and_the_result_stays) {
  DenseSession s(seeded(0), nullptr, {}, Derivatives::none);
  solve(s);
  const Values x = s.x();
  const std::string message = s.message();
  const int64_t evaluations = s.integer("objective_evaluations");
  s.set({{"max_evaluations", "1"}, {"max_seconds", "1e-9"}});
  int calls = 0;
  s.before_evaluation = [&](const Values&) { return ++calls, KEEL_EVAL_OK; };
  const Answer first = change(s, {}, {1, 0, 0});
  assert_true(calls > 0);
  calls = 0;
  assert_ok(keel_solver_get_sensitivity_transpose(s.solver, x.data(), nullptr, nullptr, nullptr, nullptr));
  assert_near(change(s, {}, {1, 0, 0}).x, first.x, 0);
  assert_int_equal(calls, 0);
  assert_near(s.x(), x, 0);
  assert_true(s.message() == message);
  assert_int_equal(s.integer("objective_evaluations"), evaluations);
  assert_int_equal(s.solve(), KEEL_ITERATION_LIMIT);
}

TEST(a_new_solve_has_its_own_sensitivities) {
  const DenseSession s(
      {.start = {1}, .rows = [](const Jets& x) { return Jets{square(x[0])}; }, .row_lower = {4}, .row_upper = {4}});
  solve(s);
  const double sixteen = 16;
  assert_ok(keel_problem_set_constraint_bounds(s.problem, &sixteen, &sixteen));
  assert_near(change(s, {}, {1}).x, {0.25}, 1e-7);
  solve(s);
  assert_near(change(s, {}, {1}).x, {0.125}, 1e-7);
}
