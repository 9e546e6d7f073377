// Absolute values, maxima and norms, and second derivatives that are not to be had.
#include <span>

#include "support/problems.hpp"
#include "support/simulated.hpp"

namespace {

Jet larger(const Jet& a, const Jet& b) { return a.value >= b.value ? a : b; }
Jet absolute(const Jet& a) { return larger(a, -a); }
/// Its derivatives at zero are NaN.
Jet norm(const Jet& a, const Jet& b) { return sqrt(square(a) + square(b)); }

void expect_minimum(const Program& program, double least, std::span<const Derivatives> ways = kAllDerivatives) {
  for (const Derivatives derivatives : ways) {
    const DenseSession session(program, nullptr, {}, derivatives);
    assert_solves_or_accepts(session);
    assert_near(session.real("objective"), least, derivatives == Derivatives::none ? 1e-3 : 1e-5);
    assert_true(session.violation() <= 1e-6);
  }
}

/// Any ending will do but a claim to have reached a minimum that lies elsewhere.
void expect_no_false_claim(const Program& program, double least, std::span<const Derivatives> ways = kAllDerivatives) {
  int claims = 0;
  for (const char* method : kGeneralMethods) {
    for (const Derivatives derivatives : ways) {
      const DenseSession session(program, method, {{"max_evaluations", "3000"}}, derivatives);
      if (session.solve() > KEEL_ACCEPTABLE || session.real("objective") <= least + 1e-3) continue;
      print_error("%s, missing %d orders of derivatives, at %g: %s\n", method, 2 - static_cast<int>(derivatives),
                  session.real("objective"), session.message().c_str());
      ++claims;
    }
  }
  assert_int_equal(claims, 0);
}

/// Its minimum is 1.2, at (1, 1).
Program kink_at_bound() {
  return {.start = {2, 4},
          .objective = [](const Jets& x) { return 2 * absolute(x[0] - x[1]) + x[0] + 0.1 * absolute(x[1] - 3); },
          .lower = {1, 0},
          .upper = {5, 5}};
}

/// Each axis leads uphill from every point of the crease, and yet the crease itself leads down, to 0 at (1, 1).
Program crease(double steepness, const Values& start) {
  return {.start = start,
          .objective = [=](const Jets& x) { return steepness * absolute(x[0] - x[1]) + square(x[0] + x[1] - 2) / 8; }};
}

/// It starts on a local maximum. The minima are -0.25.
Program ridge() {
  return {.start = {0}, .objective = [](const Jets& x) { return square(x[0]) - absolute(x[0]); }};
}

}  // namespace

TEST(a_start_where_only_a_derivative_is_undefined_is_left) {
  const Program disc{.start = {0, 0},
                     .objective = [](const Jets& x) { return x[0]; },
                     .rows = [](const Jets& x) { return Jets{norm(x[0], x[1])}; },
                     .row_upper = {1},
                     .maximize = true};
  for (const Derivatives derivatives : kAllDerivatives) {
    const DenseSession session(disc, nullptr, {}, derivatives);
    assert_solves(session);
    assert_near(session.x(), {1, 0}, 1e-6);
  }
}

// Along the first axis this is t + (t - 2)^2, which is least at 1.5.
TEST(a_start_on_a_kink_of_the_objective_is_left) {
  expect_minimum({.start = {0, 0}, .objective = [](const Jets& x) { return norm(x[0], x[1]) + square(x[0] - 2); }},
                 1.75);
}

TEST(a_minimum_at_a_kink_is_acceptable_and_says_so) {
  const Program distance{.start = {0, 0}, .objective = [](const Jets& x) { return norm(x[0] - 0.3, x[1] - 2.1); }};
  for (const Derivatives derivatives : {Derivatives::second, Derivatives::first}) {
    const DenseSession session(distance, nullptr, {}, derivatives);
    assert_int_equal(session.solve(), KEEL_ACCEPTABLE);
    assert_mentions(session.message(), "kink");
    assert_near(session.x(), {0.3, 2.1}, 1e-5);
  }
  expect_minimum(distance, 0);
}

// Within the cone t + x / 2 >= t / 2 >= 0.
TEST(the_tip_of_a_cone_is_found) {
  expect_minimum({.start = {1, 1, 3},
                  .objective = [](const Jets& x) { return x[2] + x[0] / 2; },
                  .rows = [](const Jets& x) { return Jets{norm(x[0], x[1]) - x[2]}; },
                  .row_upper = {0}},
                 0);
}

// Eight of the eleven points lie on 1 + 2 t. They outweigh the others, which miss it by 3, 4 and 3.
TEST(a_line_is_fitted_by_least_deviations) {
  const auto deviations = [](const Jets& x) {
    constexpr std::array kErrors{0, 0, 3, 0, 0, -4, 0, 3, 0, 0, 0};
    Jet sum;
    for (int t = 0; t <= 10; ++t) sum = sum + absolute(x[0] + x[1] * t - (1 + 2 * t + kErrors.at(t)));
    return sum;
  };
  expect_minimum({.start = {0, 0}, .objective = deviations}, 10);
}

// A place that outweighs all the others together is the best site.
TEST(a_depot_is_put_at_the_heaviest_customer) {
  const auto cost = [](const Jets& x) { return 3 * norm(x[0], x[1]) + norm(x[0] - 1, x[1]) + norm(x[0], x[1] - 1); };
  expect_minimum({.start = {2, 3}, .objective = cost}, 2);
}

// Soft thresholding takes (3, 0.5, -0.2) to (2, 0, 0).
TEST(a_lasso_sets_small_coefficients_to_zero) {
  const auto lasso = [](const Jets& x) {
    return (square(x[0] - 3) + square(x[1] - 0.5) + square(x[2] + 0.2)) / 2 + absolute(x[0]) + absolute(x[1]) +
           absolute(x[2]);
  };
  expect_minimum({.start = {1, 1, 1}, .objective = lasso}, 2.645);
}

// The nearest point is the corner (1, 0).
TEST(a_kink_may_be_in_a_row) {
  expect_minimum({.start = {0.1, 0.1},
                  .objective = [](const Jets& x) { return square(x[0] - 2) + square(x[1] - 0.5); },
                  .rows = [](const Jets& x) { return Jets{absolute(x[0]) + absolute(x[1])}; },
                  .row_upper = {1}},
                 1.25);
}

// At (1, 1) all three are 2, and their gradients (4, 2), (-2, -2) and (-2, 2) surround zero.
TEST(the_largest_of_three_functions_is_minimized) {
  const auto largest = [](const Jets& x) {
    return larger(larger(pow(x[0], 4) + square(x[1]), square(2 - x[0]) + square(2 - x[1])), 2 * exp(x[1] - x[0]));
  };
  expect_minimum({.start = {2, 2}, .objective = largest}, 2);
}

TEST(a_kink_may_meet_a_bound) { expect_minimum(kink_at_bound(), 1.2, std::span(kAllDerivatives).first(2)); }

TEST(a_crease_that_leads_down_is_no_minimum) {
  for (const double steepness : {2.0, 100.0}) {
    for (const Values& start : {Values{0, 0}, Values{-1, 0.5}}) expect_no_false_claim(crease(steepness, start), 0);
  }
}

TEST(a_curved_crease_is_no_minimum) {
  const auto valley = [](const Jets& x) { return 8 * absolute(square(x[0]) - x[1]) + square(1 - x[0]); };
  for (const Values& start : {Values{-1.2, 1}, Values{-1, 1}})
    expect_no_false_claim({.start = start, .objective = valley}, 0);
}

// The mean of the gradients around the ridge is zero.
TEST(a_ridge_is_no_minimum) { expect_no_false_claim(ridge(), -0.25, std::span(kAllDerivatives).first(2)); }

// The objective falls along the cone's side x = -t, as far as the bound.
TEST(the_tip_of_a_cone_is_no_minimum_if_a_side_leads_down) {
  expect_no_false_claim({.start = {0, 0, 0},
                         .objective = [](const Jets& x) { return x[2] + 1.1 * x[0]; },
                         .rows = [](const Jets& x) { return Jets{norm(x[0], x[1]) - x[2]}; },
                         .row_upper = {0},
                         .upper = {kInf, kInf, 1}},
                        -0.1);
}

TEST(a_hessian_that_keeps_refusing_is_done_without) {
  const std::array<keel_hessian_fn, 2> refusals{
      [](const double*, double, const double*, double*, void*) -> int { return KEEL_EVAL_UNDEFINED; },
      [](const double*, double, const double*, double* values, void*) -> int {
        values[0] = std::nan("");
        return KEEL_EVAL_OK;
      }};
  for (const keel_hessian_fn refuse : refusals) {
    for (const Solved& known : hock_schittkowski()) {
      const DenseSession session(known.program);
      assert_ok(keel_problem_set_hessian(session.problem, refuse, nullptr));
      assert_solves(session);
      assert_near(session.real("objective"), known.objective, 1e-6);
      assert_in_range(session.integer("hessian_evaluations"), 1, 50);
    }
  }
}

// Central differences are zero on the ridge.
TEST(a_ridge_is_no_minimum_to_differences) { expect_no_false_claim(ridge(), -0.25); }

TEST(a_steep_crease_is_no_minimum_to_differences) { expect_no_false_claim(crease(1e4, {0, 0}), 0); }

TEST(differences_confirm_a_kink_at_a_bound) { expect_minimum(kink_at_bound(), 1.2); }

TEST(lcl_gives_up_on_a_crease) {
  const DenseSession session(crease(2, {0, 0}), "lcl", {{"max_evaluations", "100000"}});
  assert_int_not_equal(session.solve(), KEEL_ITERATION_LIMIT);
}

// The violation is least at 0, which looks like a kink, and the row is undefined right beside it.
TEST(a_kink_at_the_edge_of_the_domain_is_survived) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const DenseSession session({.start = {0},
                                .objective = [](const Jets& x) { return square(x[0]); },
                                .rows = [](const Jets& x) { return Jets{sqrt(x[0]) + 1}; }},
                               nullptr, {}, derivatives);
    const keel_status status = session.solve();
    assert_true(status == KEEL_INFEASIBLE || status == KEEL_STALLED);
  }
}
