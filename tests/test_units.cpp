// Problems in physical units, whose solutions are known in closed form, and the sizes that a user may give.
#include "support/problems.hpp"
#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

/// `watched` is a variable, and `expected` its value at the only solution.
void expect_answer(const Program& program, int watched, double expected) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const DenseSession session(program, nullptr, {}, derivatives);
    assert_solves_with(derivatives, session);
    assert_near(session.x()[watched] / expected, 1, 1e-6);
  }
}

void expect_answer(Kind kind, const Statement& statement, int watched, double expected) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::none}) {
    const FunctionSession session(kind, statement, {}, derivatives);
    assert_solves_with(derivatives, session);
    assert_near(session.x()[watched] / expected, 1, 1e-6);
  }
}

/// Rows that are all to be zero, in variables that are not negative: as a program, and as a system.
void expect_root(const Values& start, const Formula& rows, double first_variable) {
  const Values zeros(start.size());
  expect_answer({.start = start, .rows = rows, .lower = zeros}, 0, first_variable);
  expect_answer(Kind::system, {.start = start, .function = rows, .lower = zeros}, 0, first_variable);
}

constexpr double kWater = 1e-14;
constexpr double kAmmonia = 1.77e-5;

/// [H+] in 0.1 M ammonia, by bisection on the balance of charge [H+] + [NH4+] = [OH-].
double protons_in_ammonia() {
  double low = 1e-14;
  double high = 1e-7;
  for (int k = 0; k < 100; ++k) {
    const double protons = std::sqrt(low * high);
    const double hydroxide = kWater / protons;
    (protons + 0.1 * kAmmonia / (kAmmonia + hydroxide) > hydroxide ? high : low) = protons;
  }
  return low;
}

constexpr std::array kKelvins{300.0, 320.0, 340.0, 360.0, 380.0, 400.0};

Jet arrhenius(const Jet& factor, const Jet& energy, double kelvin) { return factor * exp(-energy / (8.314 * kelvin)); }

/// Early in an epidemic among 300 million, with 100 cases at first and a rate of 1e-9 for each pair of people.
Jet epidemic_misfit(const Jets& x) {
  Jet sum;
  for (int day = 0; day < 30; day += 5)
    sum = sum + square(x[1] * exp((3e8 * x[0] - 0.1) * day) - 100 * std::exp(0.2 * day));
  return sum;
}

std::vector<Values> evaluated_points(DenseSession& session) {
  std::vector<Values> points;
  session.before_evaluation = [&](const Values& x) {
    points.push_back(x);
    return KEEL_EVAL_OK;
  };
  session.solve();
  session.before_evaluation = nullptr;
  return points;
}

}  // namespace

// ---- A huge variable with a small slope ----

TEST(a_small_slope_is_followed_to_a_far_bound) {
  for (const double far : {1e9, 1e10}) {
    for (const double start : {0.0, 1.0}) {
      expect_answer({.start = {start, 0},
                     .objective = [=](const Jets& x) { return square(x[1] - 1) - 10 / far * x[0]; },
                     .lower = {0, -kInf},
                     .upper = {far, kInf}},
                    0, far);
    }
  }
}

TEST(a_small_slope_is_followed_through_a_row) {
  expect_answer({.start = {1, 1, 0},
                 .objective = [](const Jets& x) { return square(x[2] - 1) - 1e-9 * x[0]; },
                 .rows = [](const Jets& x) { return Jets{x[0] - x[1]}; },
                 .lower = {0, 0, -kInf},
                 .upper = {kInf, 1e10, kInf}},
                0, 1e10);
}

TEST(a_huge_amount_is_split_evenly) {
  expect_answer({.start = {3},
                 .objective = [](const Jets& x) { return -log(x[0]) - log(1e10 - x[0]); },
                 .lower = {1e-8},
                 .upper = {1e10}},
                0, 5e9);
}

TEST(a_wide_bowl_is_solved_beside_a_plain_one) {
  for (const double start : {1e9, 1.0}) {
    expect_answer(
        {.start = {start, 0}, .objective = [](const Jets& x) { return square(x[0] / 1e9 - 2) + square(x[1] - 1); }}, 0,
        2e9);
  }
}

// Marginal revenue 100 - 2e-5 q meets the marginal costs 20 and 2e-5 y at q = 4e6 and y = 1e6.
TEST(a_market_has_quantities_in_millions) {
  expect_answer(
      {.start = {1, 1, 1},
       .objective = [](const Jets& x) { return (100 - 1e-5 * x[2]) * x[2] - 20 * x[0] - 1e-5 * square(x[1]); },
       .rows = [](const Jets& x) { return Jets{x[0] + x[1] - x[2]}; },
       .lower = {0, 0, 0},
       .maximize = true},
      0, 3e6);
}

// The rate constants are those of a factor of 1e13 and an energy of 90 kJ/mol.
TEST(an_arrhenius_factor_is_fitted) {
  const auto misfit = [](const Jets& x) {
    Jet sum;
    for (const double kelvin : kKelvins)
      sum = sum + square(arrhenius(x[0], x[1], kelvin) / arrhenius(1e13, 9e4, kelvin) - 1);
    return sum;
  };
  expect_answer({.start = {1e12, 8.5e4}, .objective = misfit}, 0, 1e13);
}

// For a given shape k, the likeliest scale is the k-th root of the mean of the k-th powers.
TEST(a_weibull_scale_of_a_billion_is_fitted) {
  Values lives(20);
  for (int i = 0; i < 20; ++i) lives[i] = 1e9 * std::pow(-std::log((i + 0.5) / 20), 0.4);
  const auto deviance = [&](const Jets& x) {
    Jet sum;
    for (const double life : lives)
      sum = sum - log(x[1] / x[0]) + (1 - x[1]) * log(life / x[0]) + exp(x[1] * log(life / x[0]));
    return sum;
  };
  const DenseSession session({.start = {5e8, 1}, .objective = deviance, .lower = {0, 0}}, nullptr, {},
                             Derivatives::none);
  assert_solves_or_accepts(session);
  const Values x = session.x();
  double mean_power = 0;
  for (const double life : lives) mean_power += std::pow(life / x[0], x[1]) / 20;
  assert_near(mean_power, 1, 1e-5);
  assert_near(deviance(variables(x.data(), 2)).slope(1), 0, 1e-4);
}

// ---- Tiny variables ----

TEST(a_narrow_bowl_is_solved) {
  expect_answer({.start = {1e-6}, .objective = [](const Jets& x) { return exp(x[0] / 1e-6) - 2 * x[0] / 1e-6; }}, 0,
                1e-6 * std::log(2.0));
}

TEST(nanometres_are_found_from_a_start_of_zero) {
  expect_answer({.start = {0, 0},
                 .objective = [](const Jets& x) { return square(x[0] / 1e-9 - 2) + square((x[1] - x[0]) / 1e-9); },
                 .lower = {0, 0}},
                1, 2e-9);
}

TEST(an_infection_rate_is_fitted) {
  expect_answer({.start = {5e-10, 50}, .objective = epidemic_misfit, .lower = {0, 0}}, 0, 1e-9);
  expect_answer({.start = {0, 50}, .objective = epidemic_misfit, .lower = {0, 0}, .upper = {1, kInf}}, 0, 1e-9);
}

// A GARCH(1, 1) variance whose squared returns each equal it. Each term log v + r^2 / v is least at v = r^2, so the
// parameters that made the series are the likeliest. The shocks only keep it from settling.
TEST(a_variance_of_daily_returns_is_fitted) {
  Draws draws(1);
  Values shocks(100);
  for (double& shock : shocks) shock = 1e-4 * std::pow(draws.between(0, 2), 2);
  const auto deviance = [&](const Jets& x) {
    Jet sum;
    Jet variance = 1e-4;
    double truth = 1e-4;
    for (const double shock : shocks) {
      variance = x[0] + x[1] * shock + x[2] * variance;
      truth = 2e-6 + 0.1 * shock + 0.88 * truth;
      sum = sum + log(variance) + truth / variance;
    }
    return sum;
  };
  const DenseSession session({.start = {1e-5, 0.09, 0.8},
                              .objective = deviance,
                              .rows = [](const Jets& x) { return Jets{x[1] + x[2]}; },
                              .row_upper = {1},
                              .lower = {0, 0, 0},
                              .upper = {kInf, 1, 1}},
                             nullptr, {}, Derivatives::none);
  assert_solves_or_accepts(session);
  assert_near(session.x()[0], 2e-6, 2e-8);
  assert_near(session.x()[2], 0.88, 1e-3);
}

// Shockley's law with a series resistance: 2e-15 A, an ideality of 1.45, and 30 ohms.
TEST(a_diode_is_fitted) {
  const auto volts = [](const Jets& x, double amps) { return 0.02585 * x[1] * log(amps / x[0] + 1) + x[2] * amps; };
  const auto misfits = [&](const Jets& x) {
    Jets result(17);
    for (int i = 0; i < 17; ++i) {
      const double amps = std::pow(10.0, i / 2.0 - 10);
      result[i] = volts(x, amps) - volts({2e-15, 1.45, 30}, amps);
    }
    return result;
  };
  expect_answer(Kind::system, {.start = {1e-14, 1, 10}, .function = misfits}, 0, 2e-15);
}

// ---- Rows whose terms are all below the tolerance ----

TEST(water_dissociates) {
  for (const double product : {kWater, 1e-30})
    expect_root(
        {1, 1},
        [=](const Jets& x) {
          return Jets{x[0] * x[1] - product, x[0] - x[1]};
        },
        std::sqrt(product));
}

TEST(ammonia_obeys_mass_action) {
  const auto balances = [](const Jets& x) {
    return Jets{x[0] * x[1] - kWater, x[2] * x[1] - kAmmonia * x[3], x[2] + x[3] - 0.1, x[0] + x[2] - x[1]};
  };
  for (const Values& start : {Values{1, 1, 1, 1}, Values{1e-7, 1e-7, 1e-7, 0.1}, Values{0, 0, 0, 0}})
    expect_root(start, balances, protons_in_ammonia());
}

TEST(ammonia_is_solved_in_logarithms_of_extents) {
  const auto balances = [](const Jets& x) {
    return Jets{log(x[0] * (x[0] + x[1]) / kWater), log((x[0] + x[1]) * x[1] / (0.1 - x[1]) / kAmmonia)};
  };
  expect_answer(Kind::system, {.start = {1e-14, 1e-14}, .function = balances}, 0, protons_in_ammonia());
}

// Silver chloride in 0.01 M chloride: x (x + 0.01) = 1.8e-10.
TEST(a_common_ion_leaves_a_trace) {
  expect_root(
      {0.1, 0.1},
      [](const Jets& x) {
        return Jets{x[0] * x[1] - 1.8e-10, x[1] - x[0] - 0.01};
      },
      3.6e-10 / (0.01 + std::sqrt(1e-4 + 7.2e-10)));
}

TEST(a_tiny_inequality_is_met) {
  expect_answer({.start = {1, 1},
                 .objective = [](const Jets& x) { return x[0] + x[1]; },
                 .rows = [](const Jets& x) { return Jets{x[0] * x[1]}; },
                 .row_lower = {kWater},
                 .lower = {0, 0}},
                0, 1e-7);
}

// The chemical potentials log x and log y + 25 are equal at the least Gibbs energy.
TEST(a_trace_species_is_not_taken_for_zero) {
  const Program gibbs{.start = {0.5, 0.5},
                      .objective = [](const Jets& x) { return x[0] * (log(x[0]) - 1) + x[1] * (log(x[1]) + 24); },
                      .rows = [](const Jets& x) { return Jets{x[0] + x[1] - 1}; },
                      .lower = {0, 0}};
  const DenseSession session(gibbs);
  assert_solves(session);
  assert_near(session.x()[1] / std::exp(-25.0), 1, 1e-6);
}

// ---- Objectives ----

TEST(the_size_of_the_objective_does_not_move_the_answer) {
  for (const double weight : {1e-20, 1e12})
    expect_answer({.start = {-1.2, 1}, .objective = [=](const Jets& x) { return weight * rosenbrock(x); }}, 0, 1);
}

TEST(a_tiny_objective_is_not_solved_because_its_start_was_steep) {
  expect_answer({.start = {30, 0},
                 .objective = [](const Jets& x) { return 1e-12 * (exp(x[0]) + exp(-x[0]) + square(x[1] - 1)); }},
                1, 1);
}

// A saturation curve in metres, whose height of 3e-4 starts at 1.
TEST(a_tiny_objective_is_not_solved_because_its_start_was_far_too_large) {
  const auto misfit = [](const Jets& x) {
    Jet sum;
    for (int t = 1; t <= 10; ++t) sum = sum + square(0.1 * (x[0] * t / (x[1] / 100 + t) - 3e-4 * t / (2 + t)));
    return sum;
  };
  expect_answer({.start = {1, 1}, .objective = misfit}, 1, 200);
}

TEST(a_large_constant_excuses_nothing) {
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first}) {
    const DenseSession session({.start = {-1.2, 1}, .objective = [](const Jets& x) { return 1e10 + rosenbrock(x); }},
                               nullptr, {}, derivatives);
    assert_solves(session);
    assert_near(session.x(), {1, 1}, 1e-6);
  }
}

// ---- Variational problems ----

// Demand at the price 0 is twice the capacity, so the capacity is used up, at a price of 1.
TEST(a_capacity_of_any_size_gets_its_price) {
  for (const double capacity : {1e8, 1e-8}) {
    const auto market = [=](const Jets& x) { return Jets{x[1] - 2 + x[0] / capacity, capacity - x[0]}; };
    expect_answer(Kind::variational, {.start = {0, 0}, .function = market, .lower = {0, 0}}, 1, 1);
  }
}

// Cournot's two firms, with the price 100 - 1e-5 q and costs of 10 and 40, make (100 - 2 own + other) / 3e-5 each.
TEST(a_duopoly_has_quantities_in_millions) {
  const auto losses = [](const Jets& x) { return Jets{1e-5 * (2 * x[0] + x[1]) - 90, 1e-5 * (x[0] + 2 * x[1]) - 60}; };
  expect_answer(Kind::variational, {.start = {0, 0}, .function = losses, .lower = {0, 0}}, 0, 4e6);
  // With a shared limit of 4e6 both losses are equal, so the first firm still makes 3e6 more.
  const auto limit = [](const Jets& x) { return Jets{x[0] + x[1] - 4e6}; };
  expect_answer(Kind::variational, {.start = {0, 0}, .function = losses, .lower = {0, 0}, .rows = limit}, 0, 3.5e6);
}

// ---- Given sizes ----

// Around its start this objective is flat to the last bit, and nothing shows how far to look.
// Contact pressures under a narrow Gaussian kernel, most of whose entries are below 1e-20. The kernel is positive
// definite, so the pressures that the gaps were made from are the only solution.
TEST(the_tails_of_a_kernel_do_not_set_the_sizes) {
  constexpr int kCount = 20;
  for (const double unit : {1e-6, 1.0, 1e6}) {
    for (const Kind kind : {Kind::variational, Kind::system}) {
      const auto pressure = [](int j) { return j % 3 == 0 ? 0 : 1 + std::sin(j) / 2; };
      const auto gaps = [=](const Jets& x) {
        Jets result(kCount);
        for (int i = 0; i < kCount; ++i) {
          if (kind == Kind::variational && pressure(i) == 0) result[i] = 0.5;
          for (int j = 0; j < kCount; ++j)
            result[i] = result[i] + std::exp(-(i - j) * (i - j)) * (x[j] / unit - pressure(j));
        }
        return result;
      };
      const Statement statement{.start = Values(kCount), .function = gaps, .lower = Values(kCount)};
      const FunctionSession session(kind, statement, {}, Derivatives::first);
      assert_solves(session);
      for (int j = 0; j < kCount; ++j) assert_near(session.x()[j] / unit, pressure(j), 1e-6);
    }
  }
}

TEST(a_given_size_sets_the_step_of_differences) {
  const double size = 1e30;
  const DenseSession session({.start = {0}, .objective = [=](const Jets& x) { return square(x[0] / size - 2); }},
                             nullptr, {}, Derivatives::none);
  assert_ok(keel_problem_set_variable_scales(session.problem, &size));
  assert_solves(session);
  assert_near(session.x()[0] / size, 2, 1e-6);
}

// The start misses the row by 1e-3: far too much for a row of size 1, and within the tolerance of one of size 1e6.
TEST(a_given_size_is_the_unit_of_a_row) {
  const auto row = [](const Jets& x) { return Jets{x[0] - 1}; };
  for (const double size : {0.0, 1e6}) {
    const DenseSession program({.start = {1.001}, .rows = row}, nullptr, {{"max_iterations", "0"}});
    const FunctionSession system(Kind::system, {.start = {1.001}, .function = row}, {{"max_iterations", "0"}});
    for (const Session* session : std::array<const Session*, 2>{&program, &system}) {
      assert_ok(keel_problem_set_constraint_scales(session->problem, &size));
      assert_int_equal(session->solve(), size > 0 ? KEEL_SOLVED : KEEL_ITERATION_LIMIT);
    }
  }
}

TEST(a_given_size_holds_though_the_rows_terms_are_larger) {
  const FunctionSession session(Kind::system,
                                {.start = {1 + 1e-10}, .function = [](const Jets& x) { return Jets{x[0] - 1}; }},
                                {{"max_iterations", "0"}});
  assert_ok(keel_problem_set_constraint_scales(session.problem, Values{1e-4}.data()));
  assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
}

// The start is solved just if its slope, 4 x^3, is within 1e-8 of the size.
TEST(a_given_size_is_the_unit_of_the_objective) {
  for (const double start : {1e-2, 1e-4}) {
    for (const double size : {1e6, 1.0, 1e-6}) {
      const DenseSession session({.start = {start}, .objective = [](const Jets& x) { return pow(x[0], 4); }}, nullptr,
                                 {{"max_iterations", "0"}});
      const double one = 1;
      assert_ok(keel_problem_set_variable_scales(session.problem, &one));
      assert_ok(keel_problem_set_objective_scale(session.problem, size));
      assert_int_equal(session.solve(), 4 * std::pow(start, 3) <= 1e-8 * size ? KEEL_SOLVED : KEEL_ITERATION_LIMIT);
    }
  }
}

TEST(each_given_size_changes_a_solve_unless_scaling_is_off) {
  const Values sizes{64, 0.01, 8, 1000};
  const std::array<std::function<keel_error(keel_problem*)>, 3> setters{
      [&](keel_problem* problem) { return keel_problem_set_variable_scales(problem, sizes.data()); },
      [&](keel_problem* problem) { return keel_problem_set_constraint_scales(problem, sizes.data()); },
      [&](keel_problem* problem) { return keel_problem_set_objective_scale(problem, sizes[0]); }};
  for (const auto& give : setters) {
    for (const bool scaling : {true, false}) {
      DenseSession session(hs71().program, nullptr, {{"scaling", scaling ? "yes" : "no"}}, Derivatives::first);
      const std::vector<Values> without = evaluated_points(session);
      assert_ok(give(session.problem));
      assert_true((evaluated_points(session) != without) == scaling);
      assert_near(session.real("objective"), hs71().objective, 1e-6);
    }
  }
}

TEST(sizes_can_be_taken_back) {
  DenseSession session(hs71().program);
  const std::vector<Values> without = evaluated_points(session);
  const Values sizes{64, 0.01, 8, 1000};
  for (const Values& none : {Values(), Values(4)}) {
    assert_ok(keel_problem_set_variable_scales(session.problem, sizes.data()));
    assert_ok(keel_problem_set_constraint_scales(session.problem, sizes.data()));
    assert_ok(keel_problem_set_objective_scale(session.problem, 64));
    assert_ok(keel_problem_set_variable_scales(session.problem, data_or_null(none)));
    assert_ok(keel_problem_set_constraint_scales(session.problem, data_or_null(none)));
    assert_ok(keel_problem_set_objective_scale(session.problem, 0));
    assert_true(evaluated_points(session) == without);
  }
}

// The slope at the bound is 2e-4, which is not small, but the variable can only go 1e-4.
TEST(a_tiny_objective_of_a_small_variable_reaches_its_bound) {
  expect_answer(
      {.start = {0}, .objective = [](const Jets& x) { return 1e-8 * square(x[0] / 1e-4 - 2); }, .upper = {1e-4}}, 0,
      1e-4);
}

// Its root is the only solution. Newton's method ends within rounding of it, where F is still about 1.
// Its values are multiples of 4, so it is within the tolerance only by luck.
TEST(a_huge_field_is_followed_to_its_rounding) {
  const Statement huge{.start = {0}, .function = [](const Jets& x) { return Jets{1e16 * (exp(x[0] / 1e-8) - 3)}; }};
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::none}) {
    const FunctionSession session(Kind::variational, huge, {}, derivatives);
    assert_solves_or_accepts(session);
    assert_near(session.x()[0] / 1e-8, std::log(3.0), 1e-12);
  }
}

// Divided by its size, the first start overflows, and the second bound underflows.
TEST(a_size_takes_no_iterate_out_of_the_bounds) {
  for (const auto& [bound, size] : {std::pair{-1.7e308, 0.5}, {1e-300, 1e40}}) {
    const DenseSession session({.start = {bound, 1},
                                .objective = [](const Jets& x) { return square(x[1]); },
                                .lower = {std::max(bound, -kInf), -kInf}});
    assert_ok(keel_problem_set_variable_scales(session.problem, Values{size, 1}.data()));
    for (keel_status status = KEEL_RUNNING; status == KEEL_RUNNING;) {
      status = keel_solver_iterate(session.solver);
      assert_true(session.x()[0] >= bound);
    }
  }
}
