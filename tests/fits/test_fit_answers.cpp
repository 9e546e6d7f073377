// Where fits end: against closed forms, and the minima that More, Garbow and Hillstrom published (1981).
#include <cstring>

#include "reference.hpp"

namespace {

/// The residuals x - point, whose fit is the nearest feasible point.
Fit nearest_to(const Values& point) {
  return {.start = Values(point.size(), 0.5), .residuals = [point](Jets x) {
            for (std::size_t j = 0; j < x.size(); ++j) x[j] = x[j] - point[j];
            return x;
          }};
}

Fit location_of(const Values& sample, const char* loss, double scale) {
  const auto residuals = [sample](const Jets& x) {
    Jets r;
    for (const double value : sample) r.push_back(x[0] - value);
    return r;
  };
  return {.start = {0.5}, .residuals = residuals, .loss = loss, .scale = scale};
}

/// The residuals term(x, 1) to term(x, count).
Fit::Formulas numbered(int count, const std::function<Jet(const Jets&, double)>& term) {
  return [=](const Jets& x) {
    Jets r(count);
    for (int i = 0; i < count; ++i) r[i] = term(x, i + 1);
    return r;
  };
}

Fit rosenbrock_residuals() {
  return {.start = {-1.2, 1}, .residuals = [](const Jets& x) { return Jets{10 * (x[1] - square(x[0])), 1 - x[0]}; }};
}

Fit brown_dennis() {
  return {.start = {25, 5, -5, -1}, .residuals = numbered(20, [](const Jets& x, double i) {
                                      const double t = i / 5;
                                      return square(x[0] + t * x[1] - std::exp(t)) +
                                             square(x[2] + x[3] * std::sin(t) - std::cos(t));
                                    })};
}

/// In [-1, 1], and changed by every bit of x.
double scatter(double x, double t) {
  uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof bits);
  bits += static_cast<uint64_t>(t) * 0x9e3779b97f4a7c15;
  for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 31)) * 0xbf58476d1ce4e5b9;
  return std::ldexp(static_cast<double>(bits >> 11), -52) - 1;
}

}  // namespace

TEST(a_line_is_the_textbook_regression) {
  for (const Values& weights : {Values(8, 1), Values{1, 4, 0.25, 9, 2, 1, 3, 0.5}, Values{1, 0, 2, 1, 0, 3, 1, 1}}) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      Fit fit = line_fit();
      fit.weights = weights;
      FitSession s(fit, derivatives);
      const Line line(weights);
      assert_true(s.solves());
      assert_near(s.x(), {line.intercept, line.slope}, 1e-7);
      assert_close(s.errors(), {line.intercept_error, line.slope_error}, 1e-6);
      assert_close(s.covariance({1, 0}),
                   {std::pow(line.slope_error, 2), line.covariance, line.covariance, std::pow(line.intercept_error, 2)},
                   1e-6);
      assert_near(s.real("residual_deviation"), line.deviation, 1e-9);
      assert_int_equal(s.integer("degrees_of_freedom"), weights[1] == 0 ? 4 : 6);
      assert_near(s.real("objective"), objective_of(fit, s.x()).value, 1e-12);
      assert_near(s.real("residual"), std::sqrt(2 * s.real("objective")), 1e-12);
      for (int t = 0; t < 8; ++t) assert_near(s.residuals()[t], line.intercept + line.slope * t - kHeights[t], 1e-6);
    }
  }
}

TEST(a_residual_of_weight_zero_may_be_wild) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    const Values weights{1, 1, 1, 0, 1, 1, 1, 1};
    const auto model = [](const Jets& x, double t) { return t == 3 ? 1e30 * cos(x[0]) : x[0] + x[1] * t; };
    FitSession s({.start = {0, 0}, .residuals = through_points(model), .weights = weights}, derivatives);
    const Line line(weights);
    assert_true(s.solves());
    assert_near(s.x(), {line.intercept, line.slope}, 1e-7);
    assert_close(s.errors(), {line.intercept_error, line.slope_error}, 1e-6);
  }
}

// The outlier pulls with the force 2, and the five others with their distances: 5 x - 0 = 2.
TEST(hubers_location_estimate) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const double outlier : {10.0, 1e3}) {
      FitSession s(location_of({-1, -0.5, 0, 0.5, 1, outlier}, "huber", 2), derivatives);
      assert_true(s.solves());
      assert_near(s.x(), {0.4}, 1e-5);
      const double deviation = std::sqrt((2.5 + 5 * 0.16 + 4) / 5) / (5.0 / 6);
      assert_close(s.errors(), {deviation / std::sqrt(6)}, 1e-5);
    }
  }
}

TEST(robust_losses_resist_an_outlier) {
  for (const char* loss : {"huber", "soft-l1", "cauchy"}) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      const auto model = [](const Jets& x, double t) { return x[0] + x[1] * t - (t == 5 ? 40 : 0); };
      const Fit fit{.start = {0, 1}, .residuals = through_points(model), .loss = loss, .scale = 0.5};
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_near(s.x(), {1, 2}, 0.15);
      const Jet objective = objective_of(fit, s.x());
      assert_near(s.real("objective"), objective.value, 1e-10);
      assert_near(objective.gradient, {0, 0}, 1e-5);
      assert_close(s.covariance({0, 1}), dense_covariance(fit, s.x()), 1e-5);
    }
  }
}

TEST(a_loss_of_a_huge_scale_is_squares) {
  for (const char* loss : {"huber", "soft-l1", "cauchy"}) {
    for (const double scale : {1e150, 1e160}) {  // With the second, the square of a residual's share is subnormal.
      Fit fit = line_fit();
      fit.loss = loss;
      fit.scale = scale;
      FitSession s(fit);
      assert_true(s.solves());
      assert_close(s.errors(), {Line().intercept_error, Line().slope_error}, 1e-6);
      double squares = 0;
      for (const double residual : s.residuals()) squares += residual * residual;
      assert_close({s.real("objective")}, {squares / 2}, 1e-12);
    }
  }
}

TEST(a_loss_of_a_tiny_scale_gives_the_median) {
  for (const char* loss : {"huber", "soft-l1"}) {
    FitSession s(location_of({-3, 1, 2, 7, 50}, loss, 1e-4));
    assert_true(s.solves());
    assert_near(s.x(), {2}, 1e-6);
  }
}

TEST(residuals_that_vanish) {
  const Fit powell_singular{.start = {3, -1, 0, 1}, .residuals = [](const Jets& x) {
                              return Jets{x[0] + 10 * x[1], std::sqrt(5) * (x[2] - x[3]), square(x[1] - 2 * x[2]),
                                          std::sqrt(10) * square(x[0] - x[3])};
                            }};
  const auto decay = [](const Jets& x, double t) { return x[0] * exp(-x[1] * t) - 3 * std::exp(-t / 2); };
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    FitSession valley(rosenbrock_residuals(), derivatives);
    assert_true(valley.solves());
    assert_near(valley.x(), {1, 1}, 1e-8);
    FitSession singular(powell_singular, derivatives);
    assert_true(singular.solves());
    assert_near(singular.x(), {0, 0, 0, 0}, 1e-4);
    FitSession exact({.start = {1, 1}, .residuals = numbered(10, decay)}, derivatives);
    assert_true(exact.solves());
    assert_near(exact.x(), {3, 0.5}, 1e-8);
    assert_near(exact.errors(), {0, 0}, 1e-8);
  }
}

TEST(residuals_that_stay_large) {
  const Fit jennrich_sampson{.start = {0.3, 0.4}, .residuals = numbered(10, [](const Jets& x, double i) {
                                                    return 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]);
                                                  })};
  const Fit freudenstein_roth{
      .start = {0.5, -2}, .residuals = [](const Jets& x) {
        return Jets{x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1], x[0] - 29 + ((x[1] + 1) * x[1] - 14) * x[1]};
      }};
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const auto& [fit, least] :
         {std::pair{brown_dennis(), 85822.2}, {jennrich_sampson, 124.362}, {freudenstein_roth, 48.9842}}) {
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_close({2 * s.real("objective")}, {least}, 5e-6);
      assert_in_range(s.integer("iterations"), 1, 100);
    }
  }
}

TEST(bounds_that_bind_and_that_do_not) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit fit = nearest_to({3, -2, 0.25, 7});
    fit.lower = {0, 0, 0, 0.5};
    fit.upper = {1, 1, 1, 0.5};
    FitSession s(fit, derivatives);
    assert_true(s.solves());
    // A slope times the distance to its bound, 0.25, may be the tolerance times the sum of squares, 50.25.
    const double allowed = 1e-8 * 50.25 / 0.25;
    assert_near(s.x(), {1, 0, 0.25, 0.5}, allowed);
    assert_near({s.z()[0], s.z()[1], s.z()[2]}, {2, -2, 0}, allowed);
  }
}

TEST(every_variable_is_fixed) {
  Fit fit = line_fit();
  fit.lower = fit.upper = {1, 2};
  FitSession s(fit);
  assert_true(s.solves());
  assert_close(s.errors(), {0, 0}, 0);
  assert_int_equal(s.integer("degrees_of_freedom"), 8);
}

// x - (3, 4) + 2 y x = 0 on the unit circle gives y = 2.
TEST(a_curved_row_as_an_equality_and_as_an_inequality) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const auto& [lower, upper] : {std::pair{1.0, 1.0}, {-kInf, 1.0}, {-kInf, 100.0}}) {
      Fit fit = nearest_to({3, 4});
      fit.rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1])}; };
      fit.row_lower = {lower};
      fit.row_upper = {upper};
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_near(s.x(), upper == 1 ? Values{0.6, 0.8} : Values{3, 4}, 1e-6);
      assert_near(s.y(), {upper == 1 ? 2.0 : 0.0}, 1e-5);
    }
  }
}

TEST(rows_that_contradict_each_other) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit fit = line_fit();
    fit.rows = [](const Jets& x) { return Jets{x[0] + x[1] - 1, x[0] + x[1] - 2}; };
    FitSession s(fit, derivatives);
    assert_int_equal(s.solve(), KEEL_INFEASIBLE);
    Values errors(2);
    assert_int_equal(keel_solver_get_standard_errors(s.solver, errors.data()), KEEL_ERROR_WRONG_STATE);
    assert_mentions(s.message(), "infeasible");
    assert_near(s.residuals()[0], s.x()[0] - kHeights[0], 1e-12);
  }
}

TEST(each_method_solves_a_fit_or_refuses_it) {
  for (const std::string method :
       {"interior", "lcl", "ssqp", "lm-penalty", "lm-residual", "lm-projected", "lm-affine"}) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      FitSession plain(line_fit(), derivatives, {{"method", method}});
      assert_true(plain.solves());
      assert_near(plain.x(), {Line().intercept, Line().slope}, 1e-6);
      for (const bool is_equality : {true, false}) {
        Fit fit = nearest_to({3, 4});
        fit.rows = [](const Jets& x) { return Jets{x[0] + x[1] - 1}; };
        if (!is_equality) fit.row_upper = {0};
        FitSession s(fit, derivatives, {{"method", method}});
        const bool takes_any_rows = method == "interior" || method == "lcl" || method == "lm-affine";
        if (takes_any_rows || (is_equality && method != "lm-projected")) {
          assert_true(s.solves());
          assert_near(s.x(), {0, 1}, 1e-6);
          assert_close(s.errors(), {3, 3}, 1e-5);
        } else {
          assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
          assert_mentions(s.message(), "interior");
        }
      }
    }
  }
}

TEST(each_source_of_the_hessian) {
  for (const char* source : {"gauss-newton", "quasi-newton", "differences"}) {
    FitSession s(brown_dennis(), Derivatives::first, {{"method", "interior"}, {"hessian", source}});
    assert_true(s.solves());
    assert_close({2 * s.real("objective")}, {85822.2}, 5e-6);
  }
  assert_int_equal(FitSession(line_fit(), Derivatives::first, {{"hessian", "exact"}}).solve(), KEEL_INVALID_PROBLEM);
}

TEST(units_change_neither_answer_nor_errors) {
  const Line line;
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const double unit : {1e-8, 1e-4, 1.0, 1e8}) {
      for (const double of_residuals : {1e-8, 1.0, 1e8}) {
        for (const double start : {0.0, 0.5}) {
          const auto residuals = [=](const Jets& x) {
            Jets r = line_fit().residuals({x[0] / unit, exp(x[1] * unit)});
            for (Jet& entry : r) entry = entry * of_residuals;
            return r;
          };
          FitSession s({.start = {start * unit, start / unit}, .residuals = residuals}, derivatives);
          assert_true(s.solves());
          assert_close(s.x(), {line.intercept * unit, std::log(line.slope) / unit}, 1e-6);
          assert_close(s.errors(), {line.intercept_error * unit, line.slope_error / line.slope / unit}, 1e-5);
        }
      }
    }
  }
}

TEST(noise_far_below_the_misfit_hardly_matters) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const double noise : {1e-10, 1e-6}) {
      const auto model = [noise](const Jets& x, double t) {
        return x[0] + x[1] * t + noise * scatter(x[0].value + 3 * x[1].value, t);
      };
      FitSession s({.start = {0.5, 0.5}, .residuals = through_points(model)}, derivatives);
      assert_in_range(s.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
      assert_near(s.x(), {Line().intercept, Line().slope}, 1e-3);
      assert_close(s.errors(), {Line().intercept_error, Line().slope_error}, 1e-2);
    }
  }
}

// From 100 the Gauss-Newton step leads below 0.
TEST(steps_back_from_where_the_model_is_undefined) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    const auto residuals = [](const Jets& x) { return Jets{log(x[0]) - 1, log(x[0]) + 1}; };
    for (const bool says_so : {false, true}) {
      FitSession s({.start = {100}, .residuals = residuals}, derivatives);
      if (says_so) s.on_evaluation = [](const double* x) { return *x > 0.5 ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; };
      assert_true(s.solves());
      assert_near(s.x(), {1}, 1e-6);
      assert_close(s.errors(), {1}, 1e-5);
    }
  }
}

TEST(the_edge_of_the_domain_is_no_solution) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    FitSession s(line_fit(), derivatives);
    s.on_evaluation = [](const double* x) { return x[1] < 1 ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; };
    assert_true(s.solve() > KEEL_ACCEPTABLE);
  }
}

// The residuals are large beside the gain that is left at the start.
TEST(a_constant_residual_excuses_little) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    FitSession s({.start = {0}, .residuals = [](const Jets& x) { return Jets{x[0] - 1, 1e4}; }}, derivatives);
    // Differences cannot rule out a slope of the large residual that its rounding hides.
    assert_in_range(s.solve(), KEEL_SOLVED, derivatives == Derivatives::none ? KEEL_ACCEPTABLE : KEEL_SOLVED);
    assert_near(s.x(), {1}, 1e-3);
  }
}

TEST(a_start_where_the_jacobian_vanishes_is_left) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    const auto model = [](const Jets& x, double t) { return square(x[0]) + square(x[1]) * t; };
    FitSession s({.start = {0, 0}, .residuals = through_points(model)}, derivatives);
    assert_true(s.solves());
    assert_near({std::pow(s.x()[0], 2), std::pow(s.x()[1], 2)}, {Line().intercept, Line().slope}, 1e-6);
  }
}

TEST(solving_twice_gives_the_same_bits_and_a_warm_start_stays) {
  for (const bool has_row : {false, true}) {
    Fit fit = brown_dennis();
    if (has_row) fit.rows = [](const Jets& x) { return Jets{x[0] + x[1] - 1}; };
    FitSession s(fit);
    assert_true(s.solves());
    const Values x = s.x();
    const Values errors = s.errors();
    assert_true(s.solves());
    assert_close(s.x(), x, 0);
    assert_close(s.errors(), errors, 0);
    assert_ok(keel_solver_set_start(s.solver, x.data(), data_or_null(s.y()), s.z().data()));
    assert_true(s.solves());
    assert_in_range(s.integer("iterations"), 0, 2);
    assert_close(s.errors(), errors, 1e-5);
  }
}
