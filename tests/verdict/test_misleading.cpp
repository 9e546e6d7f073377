// Small problems on which a residual, a slope or a step suggests the wrong verdict. Their answers are known.
#include <limits>

#include "fits/fit_session.hpp"
#include "support/problems.hpp"
#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

constexpr double kShare = 1e-6;

Values error_estimates(const Session& session) {
  Values estimates(session.x().size());
  assert_ok(keel_solver_get_error_estimates(session.solver, estimates.data()));
  return estimates;
}

/// Each variable has its own six digits, or six places if it is 0. No error is above ten times its estimate, apart from
/// the rounding of the answer itself.
void expect_point(const Session& session, const Values& answer) {
  const Values x = session.x();
  const Values estimates = error_estimates(session);
  for (std::size_t j = 0; j < answer.size(); ++j) {
    const double size = answer[j] == 0 ? 1 : std::abs(answer[j]);
    assert_near(x[j], answer[j], kShare * size);
    assert_true(std::isfinite(estimates[j]));
    assert_near(x[j], answer[j], 10 * estimates[j] + 8 * std::numeric_limits<double>::epsilon() * size);
  }
}

void expect_minimum(const Program& program, const Values& answer, double objective) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const DenseSession session(program, nullptr, {}, derivatives);
    assert_solves_with(derivatives, session);
    expect_point(session, answer);
    assert_near(session.real("objective"), objective, kShare * (objective == 0 ? 1 : std::abs(objective)));
  }
}

/// Runs a check on the equations as a system and as a program's rows, with derivatives and without.
void for_each_form(const Statement& equations, const std::function<void(const Session&, Derivatives)>& check) {
  const Program program{
      .start = equations.start, .rows = equations.function, .lower = equations.lower, .upper = equations.upper};
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::none}) {
    check(FunctionSession(Kind::system, equations, {}, derivatives), derivatives);
    check(DenseSession(program, nullptr, {}, derivatives), derivatives);
  }
}

void expect_root(const Statement& equations, const Values& root) {
  for_each_form(equations, [&](const Session& session, Derivatives derivatives) {
    assert_solves_with(derivatives, session);
    expect_point(session, root);
  });
}

using Curve = std::function<Jet(const Jets& parameters, double t)>;

/// The curve passes through every sample at `answer`.
void expect_fit(const Curve& curve, const Values& times, const Values& heights, const Values& start,
                const Values& answer, const std::vector<Derivatives>& given) {
  const auto misfits = [&](const Jets& x) {
    Jets result(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) result[i] = curve(x, times[i]) - heights[i];
    return result;
  };
  for (const Derivatives derivatives : given) {
    const FitSession session({.start = start, .residuals = misfits}, derivatives);
    assert_solves_with(derivatives, session);
    expect_point(session, answer);
  }
}

/// The c with (3^c - 1) / (2^c - 1) = ratio, by bisection. The left side grows from 2 at c = 1 to 26/7 at c = 3.
double power_with_ratio(double ratio) {
  double low = 1;
  double high = 3;
  for (int k = 0; k < 60; ++k) {
    const double c = (low + high) / 2;
    ((std::pow(3, c) - 1) / (std::pow(2, c) - 1) > ratio ? high : low) = c;
  }
  return low;
}

}  // namespace

// ---- Small residuals and slopes, far from the answer ----

TEST(a_tiny_equation_is_not_solved_at_its_start) {
  expect_root({.start = {0}, .function = [](const Jets& x) { return Jets{1e-10 * (x[0] - 1)}; }}, {1});
}

TEST(a_tiny_equation_is_not_hidden_by_a_plain_one_that_holds) {
  const auto equations = [](const Jets& x) { return Jets{x[0] - 1, 1e-10 * (x[1] - 2)}; };
  expect_root({.start = {1, 0}, .function = equations}, {1, 2});
}

TEST(a_shallow_bowl_is_followed_to_its_bottom_from_afar) {
  expect_minimum({.start = {1e5}, .objective = [](const Jets& x) { return 1e-11 * square(x[0] - 1); }, .lower = {0}},
                 {1}, 0);
}

TEST(a_residual_that_only_fades_has_no_root) {
  const double endless = std::numeric_limits<double>::infinity();  // The iterates may pass kInf.
  const Statement fading{
      .start = {1}, .function = [](const Jets& x) { return Jets{1 / x[0]}; }, .lower = {-endless}, .upper = {endless}};
  for_each_form(fading, [](const Session& session, Derivatives /*derivatives*/) {
    const keel_status status = session.solve();
    assert_int_not_equal(status, KEEL_SOLVED);
    assert_int_not_equal(status, KEEL_ACCEPTABLE);
    assert_true(std::isinf(error_estimates(session)[0]));
  });
}

// An implicit Euler step of length 1 from pure A, for A -> P at the rate A, A -> R at k A, and 2 R -> Q at 1e26 k R^2.
// The equation of A is linear, and then that of the radical R is a quadratic, with one positive root near 5e-14.
TEST(a_trace_species_gets_its_own_digits_in_a_stiff_step) {
  for (const double initiation : {1e-12, 1e-8}) {
    const double termination = 1e26 * initiation;
    const auto step = [=](const Jets& x) {
      const Jet made = initiation * x[0];
      const Jet paired = termination * square(x[2]);
      return Jets{x[0] - 1 + x[0] + made, x[1] - x[0], x[2] - made + 2 * paired, x[3] - paired};
    };
    const double a = 1 / (2 + initiation);
    const double radical = 2 * initiation * a / (1 + std::sqrt(1 + 8 * termination * initiation * a));
    expect_root({.start = {1, 0, 0, 0}, .function = step, .lower = Values(4)},
                {a, a, radical, termination * radical * radical});
  }
}

TEST(a_given_size_of_the_objective_that_is_far_too_large_solves_no_far_point) {
  const Solved known = hs71();
  for (const Derivatives derivatives : kAllDerivatives) {
    const DenseSession session(known.program, nullptr, {}, derivatives);
    assert_ok(keel_problem_set_objective_scale(session.problem, 1e9));
    assert_solves_with(derivatives, session);
    assert_near(session.real("objective") / known.objective, 1, kShare);
    assert_close(session.x(), {1, 4.7429996, 3.8211500, 1.3794083}, kShare);
  }
}

// ---- Feasible, though it seems not ----

// The sum of the equations is u + v = 1. One unit in the last place of u moves each by 1e-8, so acceptable is fair.
TEST(a_stiff_linear_system_is_not_infeasible) {
  constexpr double kRate = 1e8;
  const auto exchange = [](const Jets& x) {
    return Jets{x[0] - 1 + kRate * (x[0] - x[1]), x[1] - kRate * (x[0] - x[1])};
  };
  for_each_form({.start = {0, 0}, .function = exchange}, [](const Session& session, Derivatives /*derivatives*/) {
    assert_solves_or_accepts(session);
    expect_point(session, {(1 + kRate) / (1 + 2 * kRate), kRate / (1 + 2 * kRate)});
  });
}

// Near the start, a move of less than 1024 changes no bit of the residual.
TEST(a_huge_root_is_not_infeasible) {
  expect_root({.start = {0}, .function = [](const Jets& x) { return Jets{x[0] - 1e19}; }}, {1e19});
}

TEST(a_row_with_a_huge_target_is_not_infeasible) {
  expect_minimum(
      {.start = {0}, .rows = [](const Jets& x) { return Jets{x[0]}; }, .row_lower = {1e19}, .row_upper = {1e19}},
      {1e19}, 0);
}

// ---- Bounded, though it seems not ----

// The slope (u - 1) exp(-u) is zero only at u = 1.
TEST(a_narrow_dip_is_not_unbounded) {
  const auto dip = [](const Jets& x) {
    const Jet u = x[0] / 1e-7;
    return -u * exp(-u);
  };
  expect_minimum({.start = {0}, .objective = dip}, {1e-7}, -std::exp(-1.0));
}

TEST(a_steep_fall_that_ends_at_a_bound_is_not_unbounded) {
  expect_minimum({.start = {0}, .objective = [](const Jets& x) { return -exp(x[0]); }, .upper = {50}}, {50},
                 -std::exp(50.0));
}

// ---- Fits whose curve degenerates on the way ----

// The data are 2^t. From this start the curve tends to a straight line, as a = -c grows and b shrinks.
TEST(a_fit_does_not_end_in_an_endless_valley) {
  const Curve decay = [](const Jets& x, double t) { return x[0] * exp(-x[1] * t) + x[2]; };
  expect_fit(decay, {0, 1, 2, 3}, {1, 2, 4, 8}, {1, 1, 1}, {1, -std::log(2.0), 0},
             {Derivatives::first, Derivatives::none});
}

// Here log log y = log a + b t^c, so b (2^c - 1) = log(2/3) and b (3^c - 1) = log(1/3). Where the inner exponential
// underflows, the curve is the constant 1 and every slope is zero.
TEST(a_fit_does_not_end_on_a_plateau) {
  const Curve tower = [](const Jets& x, double t) { return exp(x[0] * exp(x[1] * exp(x[2] * std::log(t)))); };
  const double c = power_with_ratio(std::log(3.0) / std::log(1.5));
  const double b = -std::log(1.5) / (std::pow(2, c) - 1);
  expect_fit(tower, {1, 2, 3}, {8, 4, 2}, {4, 0.01, 0.01}, {std::log(8.0) * std::exp(-b), b, c}, {Derivatives::none});
  // With exact slopes the way leads into an endless valley, which must at least not be called a solution.
  const auto misfits = [&](const Jets& x) { return Jets{tower(x, 1) - 8, tower(x, 2) - 4, tower(x, 3) - 2}; };
  const FitSession exact({.start = {4, 0.01, 0.01}, .residuals = misfits});
  assert_true(exact.solve() > KEEL_ACCEPTABLE || exact.real("objective") < 1e-12);
}

// The data halve every 100. At the start the last residual is 2e130, and a factor of 5e-131 cancels it.
TEST(a_fit_does_not_take_a_steep_curve_for_noise) {
  const Curve growth = [](const Jets& x, double t) { return x[0] * exp(x[1] * t); };
  expect_fit(growth, {100, 200, 300}, {4, 2, 1}, {1, 1}, {8, -std::log(2.0) / 100},
             {Derivatives::first, Derivatives::none});
}
