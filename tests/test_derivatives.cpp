// Solving with fewer derivatives than the methods use, and checking derivatives in any units.
#include <cmath>

#include "support/control.hpp"
#include "support/problems.hpp"

namespace {

constexpr std::array kUnits{1e-8, 1.0, 1e8};

int64_t wrong_entries(const Session& session) {
  int64_t errors = -1;
  const char* report = "";
  assert_ok(keel_solver_check_derivatives(session.solver, &errors, &report));
  return errors;
}

/// In t = x0 / unit, which starts at `start`. It is undefined unless |t| < 2.
Program in_unit(double unit, double start) {
  return {.start = {start * unit, 1},
          .objective = [unit](const Jets& x) { return exp(x[0] / unit) * x[1]; },
          .rows =
              [unit](const Jets& x) {
                return Jets{log(4 - square(x[0] / unit)) + x[1], sin(x[0] / unit)};
              }};
}

/// Gives in_unit's objective a gradient whose first entry is too large by a factor, and values of limited precision.
struct FaultyObjective {
  double unit;
  double factor;
  double noise = 0;

  void install(const Session& session) { assert_ok(keel_problem_set_objective(session.problem, value, slopes, this)); }

  static int value(const double* x, double* out, void* data) {
    const auto& self = *static_cast<FaultyObjective*>(data);
    const double t = x[0] / self.unit;
    *out = std::exp(t) * x[1] * (1 + self.noise * std::sin(1e9 * (t + x[1])));
    return KEEL_EVAL_OK;
  }

  static int slopes(const double* x, double* out, void* data) {
    const auto& self = *static_cast<FaultyObjective*>(data);
    out[1] = std::exp(x[0] / self.unit);
    out[0] = self.factor * out[1] * x[1] / self.unit;
    return KEEL_EVAL_OK;
  }
};

}  // namespace

TEST(missing_derivatives_are_approximated_within_the_bounds) {
  for (const Solved& known : hock_schittkowski()) {
    for (const char* method : kGeneralMethods) {
      for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
        for (const char* hessian : {"auto", "differences"}) {
          const DenseSession session(known.program, method, {{"hessian", hessian}}, derivatives);
          assert_in_range(session.solve(), KEEL_SOLVED,
                          derivatives == Derivatives::none ? KEEL_ACCEPTABLE : KEEL_SOLVED);
          assert_near(session.real("objective"), known.objective, 1e-6);
          assert_near(session.lagrangian_gradient(), 0, 1e-5);
        }
      }
    }
  }
}

TEST(quasi_newton_never_calls_the_hessian) {
  const DenseSession session(hs71().program, nullptr, {{"hessian", "quasi-newton"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_int_equal(session.integer("hessian_evaluations"), 0);
}

TEST(differences_fit_into_a_narrow_interval) {
  const DenseSession session({.start = {0, 0},
                              .objective = [](const Jets& x) { return square(x[0] - 1) + square(x[1] - 2); },
                              .lower = {0, 0},
                              .upper = {1e-7, kInf}},
                             nullptr, {}, Derivatives::none);
  assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
  assert_near(session.x(), {1e-7, 2}, 1e-7);
}

// Each row has three entries, so a handful of colours cover all 4,001 columns.
TEST(sparse_differences_are_coloured) {
  const ControlSession session({.steps = 2000, .derivatives = Derivatives::none}, "interior",
                               {{"hessian", "differences"}});
  assert_in_range(session.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE);
  assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-6);
  assert_true(session.integer("constraint_evaluations") < 2000);
}

TEST(quasi_newton_stays_low_rank_on_a_large_problem) {
  const ControlSession session({.steps = 20000, .derivatives = Derivatives::first});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-6);
}

TEST(the_check_passes_right_derivatives_in_any_unit) {
  for (const double unit : kUnits) {
    for (const double start : {0.0, 0.7}) assert_int_equal(wrong_entries(DenseSession(in_unit(unit, start))), 0);
  }
}

TEST(the_check_finds_an_error_of_one_percent_in_any_unit) {
  for (const double unit : kUnits) {
    for (const double start : {0.0, 0.7}) {
      const DenseSession session(in_unit(unit, start));
      FaultyObjective objective{unit, 1.01};
      objective.install(session);
      assert_int_equal(wrong_entries(session), 1);
    }
  }
}

// The start suggests a size of 1e-4 of the true one, over which the error would be lost in rounding.
TEST(the_check_takes_a_given_size_before_the_start) {
  for (const double unit : kUnits) {
    const DenseSession session(in_unit(unit, 1e-4));
    assert_ok(keel_problem_set_variable_scales(session.problem, Values{unit, 0}.data()));
    FaultyObjective objective{unit, 1 + 5e-5};
    objective.install(session);
    assert_int_equal(wrong_entries(session), 1);
  }
}

TEST(the_check_does_not_take_a_trace_for_a_size) {
  for (const double start : {1e-13, 1e-9}) {
    const DenseSession session(in_unit(1, start));
    assert_int_equal(wrong_entries(session), 0);
    FaultyObjective objective{1, 1.01};
    objective.install(session);
    assert_int_equal(wrong_entries(session), 1);
  }
}

TEST(the_check_allows_for_the_stated_precision) {
  for (const double unit : kUnits) {
    const DenseSession session(in_unit(unit, 0.7));
    FaultyObjective objective{unit, 1, 1e-7};
    objective.install(session);
    assert_true(wrong_entries(session) > 0);
    session.set({{"function_precision", "1e-7"}});
    assert_int_equal(wrong_entries(session), 0);
    objective.factor = 1.01;
    assert_int_equal(wrong_entries(session), 1);
  }
}
