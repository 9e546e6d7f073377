// Standard errors under bounds and rows, and where the data do not determine the variables.
#include <random>

#include "reference.hpp"
#include "support/simulated.hpp"

namespace {

Fit model_fit(const Values& start, const std::function<Jet(const Jets&, double)>& model) {
  return {.start = start, .residuals = through_points(model)};
}

Fit parabola() {
  return model_fit({0, 0, 0}, [](const Jets& x, double t) { return x[0] + x[1] * t + x[2] * t * t; });
}

Jets variables_of(const Session& s) { return variables(s.x().data(), static_cast<int>(s.x().size())); }

}  // namespace

// With the slope held at 1.5, the intercept is a mean.
TEST(a_held_variable_has_no_error_and_costs_no_freedom) {
  double squares = 0;
  for (int t = 0; t < 8; ++t) squares += std::pow(kHeights[t] - 1.5 * t - 2.75, 2);
  std::vector<Fit> fits(4, line_fit());
  fits[0].upper = {kInf, 1.5};
  fits[1].lower = {-kInf, 1.5};
  fits[1].upper = {kInf, 1.5};
  fits[2].rows = fits[3].rows = [](const Jets& x) { return Jets{x[1] - 1.5}; };
  fits[3].row_upper = {0};
  for (const Fit& fit : fits) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_near(s.x(), {2.75, 1.5}, 1e-6);
      assert_close(s.covariance({0, 1}), {squares / 7 / 8, 0, 0, 0}, 1e-6);
      assert_int_equal(s.integer("degrees_of_freedom"), 7);
    }
  }
}

TEST(bounds_and_rows_that_do_not_bind_change_nothing) {
  const Line line;
  for (const double room : {1.0, 1e-3, 1e-6}) {
    for (const bool is_row : {false, true}) {
      Fit fit = line_fit();
      if (is_row) fit.rows = [](const Jets& x) { return Jets{x[0], x[1]}; };
      (is_row ? fit.row_upper : fit.upper) = {10, line.slope + room};
      FitSession s(fit);
      assert_true(s.solves());
      if (is_row && room < 1e-3) continue;  // Within the tolerance, a barrier cannot tell this from a row that binds.
      assert_close(s.errors(), {line.intercept_error, line.slope_error}, 1e-5);
    }
  }
}

TEST(regression_under_an_equality) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const bool is_linear : {true, false}) {
      Fit fit = parabola();
      fit.rows = [=](const Jets& x) { return Jets{x[0] + 2 * x[1] - (is_linear ? x[2] : exp(x[2] * x[0])) - 4.5}; };
      if (is_linear) fit.linear_rows = {0};
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_close(s.covariance({0, 1, 2}), dense_covariance(fit, s.x(), fit.rows(variables_of(s))), 1e-5);
      assert_int_equal(s.integer("degrees_of_freedom"), 6);
    }
  }
}

TEST(dependent_rows_count_once) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit fit = parabola();
    fit.rows = [](const Jets& x) {
      const Jet row = x[0] + 2 * x[1] - x[2] - 4.5;
      return Jets{row, 0.3 * row, exp(row) - 1};
    };
    FitSession s(fit, derivatives);
    assert_solves_with(derivatives, s);  // The rows' multipliers may cancel, but their error bars add up.
    assert_close(s.covariance({0, 1, 2}), dense_covariance(fit, s.x(), {fit.rows(variables_of(s))[0]}), 1e-5);
    assert_int_equal(s.integer("degrees_of_freedom"), 6);
  }
}

TEST(rows_that_hold_a_variable_together) {
  Fit fit = parabola();
  fit.rows = [](const Jets& x) { return Jets{x[0] + x[1] + x[2] - 3, x[1] + x[2] - 2}; };
  FitSession s(fit);
  assert_true(s.solves());
  const Values expected = roots_of_diagonal(dense_covariance(fit, s.x(), fit.rows(variables_of(s))));
  assert_close(s.errors(), {0, expected[1], expected[2]}, 1e-6);
}

TEST(a_row_passes_errors_on_to_a_variable_in_no_residual) {
  const Line line;
  const double error =
      std::sqrt(std::pow(line.intercept_error, 2) + 2 * line.covariance + std::pow(line.slope_error, 2));
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const double unit : {1e-8, 1e-4, 1.0, 1e4, 1e8}) {
      Fit fit = line_fit();
      fit.start = {0, 0, 0};
      fit.rows = [unit](const Jets& x) { return Jets{x[2] / unit - x[0] - x[1]}; };
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_close(s.errors(), {line.intercept_error, line.slope_error, error * unit}, 1e-5);
    }
  }
}

// Both rows have both of the variables that they define.
TEST(rows_pass_errors_on_together) {
  const Line line;
  for (const double unit : {1e-4, 1.0, 1e4}) {
    Fit fit = line_fit();
    fit.start = {0, 0, 1, 1};
    fit.rows = [unit](const Jets& x) {
      return Jets{x[2] + x[3] - unit * (x[0] + x[1]), x[2] - x[3] - unit * (x[0] - x[1])};
    };
    FitSession s(fit);
    assert_true(s.solves());
    assert_close(s.errors(),
                 {line.intercept_error, line.slope_error, unit * line.intercept_error, unit * line.slope_error}, 1e-5);
  }
}

TEST(variables_that_a_row_equates_have_the_same_error) {
  for (const double weakness : {1e-2, 1e-4, 1e-6, 1e-10}) {
    Fit fit = model_fit({0, 0, 0}, [=](const Jets& x, double t) { return x[0] + x[1] * t + weakness * x[2] * t * t; });
    fit.rows = [](const Jets& x) { return Jets{x[1] - x[2]}; };
    FitSession s(fit);
    assert_true(s.solves());
    assert_close(s.covariance({0, 1, 2}), dense_covariance(fit, s.x(), fit.rows(variables_of(s))), 1e-6);
  }
}

// The errors of differences push the steps along the curve of equally good fits, and so off it, unless they are damped.
TEST(a_curve_of_equally_good_fits_is_nearly_always_reached_without_derivatives) {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> uniform;
  int unsolved = 0;
  for (int trial = 0; trial < 1200; ++trial) {
    Values heights(8);
    double intercept = 0;  // Of the least-squares line, which has the mean time 3.5 and the sum of squares 42.
    for (int t = 0; t < 8; ++t) {
      heights[t] = 1 + 2 * t + 0.1 * uniform(generator);
      intercept += heights[t] * (1.0 / 8 - 3.5 * (t - 3.5) / 42);
    }
    const auto residuals = [&](const Jets& x) {
      Jets misfits;
      for (int t = 0; t < 8; ++t) misfits.push_back(x[0] + x[1] * exp(x[2]) * t - heights[t]);
      return misfits;
    };
    const Values start{0, 0.1 + 2 * uniform(generator), 2 * uniform(generator)};
    FitSession s({.start = start, .residuals = residuals}, Derivatives::none);
    if (keel_solver_solve(s.solver) != KEEL_SOLVED) ++unsolved;
    assert_near(s.x()[0], intercept, 1e-6);
  }
  assert_in_range(unsolved, 0, 18);
}

TEST(only_the_variables_that_trade_off_are_undetermined) {
  const std::vector<Fit> fits{
      model_fit({0, 1, 3}, [](const Jets& x, double t) { return x[0] + x[1] * x[2] * t; }),
      model_fit({0, 0, 0}, [](const Jets& x, double t) { return x[0] + x[1] * x[2] * t; }),
      model_fit({0, 0, 0}, [](const Jets& x, double t) { return x[0] + x[1] * t + x[2] * t; }),
      model_fit({0, 1, 0}, [](const Jets& x, double t) { return x[0] + x[1] * t / 3 + 1e-7 * x[2] * t; }),
      model_fit({0, 1, 1}, [](const Jets& x, double t) { return x[0] + x[1] * exp(x[2]) * t; })};
  const char* const names[] = {"offset", "gain", "rate"};
  for (const Fit& fit : fits) {
    for (const Derivatives derivatives : kWithAndWithoutJacobian) {
      FitSession s(fit, derivatives);
      assert_ok(keel_problem_set_variable_names(s.problem, names));
      assert_true(s.solves());
      assert_near(s.x()[0], Line().intercept, 1e-6);
      assert_close(s.errors(), {Line().intercept_error, kUndetermined, kUndetermined}, 1e-5);
      assert_int_equal(s.integer("degrees_of_freedom"), 6);
      const std::string verdict = s.diagnosis().substr(s.diagnosis().find("The data cannot determine"));
      assert_mentions(verdict, "gain");
      assert_mentions(verdict, "rate");
      assert_true(verdict.find("offset") == std::string::npos);
      const Values covariance = s.covariance({0, 1});
      assert_true(std::isnan(covariance[1]) && std::isnan(covariance[2]) && std::isinf(covariance[3]));
    }
  }
}

TEST(an_unused_variable_is_undetermined_even_on_a_bound) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const double lower : {-kInf, 0.999, 1.0}) {
      Fit fit = line_fit();
      fit.start = {0, 0, 1};
      fit.lower = {-kInf, -kInf, lower};
      FitSession s(fit, derivatives);
      assert_true(s.solves());
      assert_close(s.errors(), {Line().intercept_error, Line().slope_error, kUndetermined}, 1e-6);
      assert_mentions(s.diagnosis(), "do not depend on it");
    }
  }
}

// Any split of the slope with x2 <= 0.5 fits as well.
TEST(a_bound_that_does_not_push_determines_nothing) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit fit = model_fit({0, 0, 0.5}, [](const Jets& x, double t) { return x[0] + (x[1] + x[2]) * t; });
    fit.upper = {kInf, kInf, 0.5};
    FitSession s(fit, derivatives);
    assert_true(s.solves());
    assert_close(s.errors(), {Line().intercept_error, kUndetermined, kUndetermined}, 1e-5);
  }
}

TEST(a_row_or_a_fixed_variable_can_settle_a_product) {
  const Line line;
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit tied = model_fit({0, 1, 1}, [](const Jets& x, double t) { return x[0] + x[1] * x[2] * t; });
    Fit fixed = tied;
    Fit loose = tied;
    tied.rows = [](const Jets& x) { return Jets{x[1] - x[2]}; };
    fixed.lower = {-kInf, -kInf, 2};
    fixed.upper = {kInf, kInf, 2};
    loose.rows = [](const Jets& x) { return Jets{x[0] + x[1] * x[2] - 3}; };
    const double of_root = line.slope_error / 2 / std::sqrt(line.slope);
    FitSession s(tied, derivatives);
    assert_true(s.solves());
    assert_close(s.errors(), {line.intercept_error, of_root, of_root}, 1e-5);
    FitSession f(fixed, derivatives);
    assert_true(f.solves());
    assert_close(f.errors(), {line.intercept_error, line.slope_error / 2, 0}, 1e-5);
    FitSession l(loose, derivatives);
    assert_true(l.solves());
    assert_true(std::isnormal(l.errors()[0]) && std::isinf(l.errors()[1]) && std::isinf(l.errors()[2]));
  }
}

TEST(what_a_row_ties_to_an_undetermined_variable_is_undetermined) {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    Fit fit = model_fit({0, 1, 1, 1}, [](const Jets& x, double t) { return x[0] + (x[1] + x[2]) * t; });
    fit.rows = [unit](const Jets& x) { return Jets{x[3] / unit - x[2]}; };
    FitSession s(fit);
    assert_true(s.solves());
    assert_close(s.errors(), {Line().intercept_error, kUndetermined, kUndetermined, kUndetermined}, 1e-5);
  }
}

TEST(fewer_residuals_than_variables) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    const auto residuals = [](const Jets& x) { return Jets{x[0] - 1, x[0] - 3, x[1] + x[2] * x[3] - 5}; };
    FitSession s({.start = {0, 1, 1, 1}, .residuals = residuals}, derivatives);
    assert_true(s.solves());
    assert_close(s.errors(), {1, kUndetermined, kUndetermined, kUndetermined}, 1e-6);
    assert_int_equal(s.integer("degrees_of_freedom"), 1);
  }
}

TEST(without_degrees_of_freedom_no_error_is_known) {
  FitSession s({.start = {0, 0}, .residuals = [](const Jets& x) { return Jets{x[0] + x[1] - 3, x[0] - x[1] - 1}; }});
  assert_true(s.solves());
  assert_int_equal(s.integer("degrees_of_freedom"), 0);
  assert_close(s.errors(), {kUndetermined, kUndetermined}, 0);
}

TEST(an_exact_fit_does_not_hide_an_undetermined_variable) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    const auto model = [](const Jets& x, double t) { return (x[0] * x[1] - 6) * t + kHeights[static_cast<int>(t)]; };
    for (const Values& start : {Values{1, 2}, Values{2, 3}}) {
      FitSession s(model_fit(start, model), derivatives);
      assert_true(s.solves());
      assert_close(s.errors(), {kUndetermined, kUndetermined}, 0);
    }
  }
}

// Shifting t leaves the slope's error as it is, while the condition of J'J passes 1e16.
TEST(nearly_parallel_columns_keep_their_errors) {
  for (const double shift : {1e4, 1e8}) {
    FitSession s(model_fit({0, 0}, [=](const Jets& x, double t) { return x[0] + x[1] * (t + shift); }));
    assert_true(s.solves());
    assert_close({s.x()[1], s.errors()[1]}, {Line().slope, Line().slope_error}, 1e-4);
  }
}

TEST(a_row_on_other_variables_leaves_nearly_parallel_columns_determined) {
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Fit fit = model_fit({0, 0, 0}, [](const Jets& x, double t) { return x[0] + x[1] * (t + 1e5) + x[2] * t * t; });
    fit.rows = [](const Jets& x) { return Jets{x[2]}; };
    FitSession s(fit, derivatives);
    assert_solves_with(derivatives, s);
    assert_close({s.errors()[1], s.errors()[2]}, {Line().slope_error, 0}, 1e-3);
  }
}

TEST(a_bound_pushes_where_the_misfit_is_tiny_beside_the_values) {
  Fit fit = model_fit({1e9, 1}, [](const Jets& x, double t) { return x[0] - 1e9 + x[1] * t; });
  fit.upper = {kInf, 1.5};
  FitSession s(fit);
  assert_true(s.solves());
  assert_close({s.errors()[1]}, {0}, 0);
}

// Rounding leaves the differences in x1 a digit or so.
TEST(a_rough_column_makes_no_error_too_small) {
  FitSession s(model_fit({1e12, 1}, [](const Jets& x, double t) { return x[0] - 1e12 + x[1] * t; }), Derivatives::none);
  assert_in_range(s.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
  assert_true(s.errors()[0] > 0.9 * Line().intercept_error && s.errors()[1] > 0.9 * Line().slope_error);
}

// At the start the values are exact zeros, which hide that only six digits are kept. The line is 1.4 + 0.8 t.
TEST(rounded_values_are_not_taken_for_a_flat_model) {
  const auto residuals = [](const Jets& x) {
    Jets result;
    for (const auto& [t, measured] : {std::pair{0, 1}, {1, 3}, {2, 2}, {3, 5}, {4, 4}}) {
      const double line = x[0].value + x[1].value * t;
      const double digit = line == 0 ? 1 : std::pow(10, std::floor(std::log10(std::abs(line))) - 5);
      result.emplace_back(std::round(line / digit) * digit - measured);
    }
    return result;
  };
  FitSession s({.start = {0, 0}, .residuals = residuals}, Derivatives::none);
  assert_solves_or_accepts(s);
  assert_near(s.x(), {1.4, 0.8}, 1e-2);
  assert_close(s.errors(), {std::sqrt(0.72), std::sqrt(0.12)}, 1e-2);
}
