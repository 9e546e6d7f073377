// The diagnosis of an ending, and the derivative checker.
#include "support/problems.hpp"

namespace {

using Groups = std::vector<int32_t>;

std::string report_of(const Session& session) {
  const char* report = "";
  assert_ok(keel_solver_diagnose(session.solver, &report));
  return report;
}

Groups groups_of(const Session& session) {
  Groups groups(session.integer("rows"));
  assert_ok(keel_solver_get_dependencies(session.solver, groups.data()));
  return groups;
}

std::string check(const Session& session, int64_t expected_errors) {
  int64_t errors = -1;
  const char* report = "";
  assert_ok(keel_solver_check_derivatives(session.solver, &errors, &report));
  assert_int_equal(errors, expected_errors);
  return report;
}

Program one_product() {
  return {.start = {2, 3},
          .objective = [](const Jets& x) { return x[0] * x[1]; },
          .rows = [](const Jets& x) { return Jets{5 * x[0] + 7 * x[1]}; }};
}

}  // namespace

TEST(an_infeasible_end_names_the_violated_rows) {
  DenseSession session({.start = {1, 5},
                        .objective = [](const Jets& x) { return -x[0] + 4 * x[1]; },
                        .rows =
                            [](const Jets& x) {
                              return Jets{x[1] - x[0], x[0] + x[1], x[0] - x[1]};
                            },
                        .row_lower = {1, -20, 0},
                        .lower = {-5, -5},
                        .upper = {5, 5}});
  const std::array names{"above", "loose", "below"};
  assert_ok(keel_problem_set_constraint_names(session.problem, names.data()));
  session.record_log();
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  Values violations(3);
  assert_ok(keel_solver_get_violations(session.solver, violations.data()));
  assert_near(violations, {-0.5, 0, -0.5}, 1e-5);
  for (const std::string& text : {report_of(session), session.log}) {
    assert_mentions(text, "(above) is 5.00e-01 below its lower bound");
    assert_mentions(text, "(below)");
    assert_true(text.find("loose") == std::string::npos);
  }
}

TEST(independent_rows_mean_unique_multipliers) {
  const DenseSession session(hs71().program);
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true((groups_of(session) == Groups{0, 0}));
  assert_mentions(report_of(session), "multipliers are unique");
}

TEST(dependent_rows_are_grouped) {
  const DenseSession session(
      {.start = {1, 1, 1, 1},
       .objective = [](const Jets& x) { return square(x[0]) + square(x[1]) + square(x[2]) + square(x[3]); },
       .rows = [](const Jets& x) { return Jets{x[0], x[2], x[1], x[3], 1e6 * (x[0] + x[1]), sin(x[2]), x[3]}; },
       .row_lower = {0, 0, 0, 0, 0, 0, -1},
       .row_upper = {0, 0, 0, 0, 0, 0, 1}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true((groups_of(session) == Groups{1, 2, 1, 0, 1, 2, 0}));
  assert_mentions(report_of(session), "need not be unique");
  assert_mentions(report_of(session), "depends on row");
}

TEST(a_row_may_depend_on_active_bounds) {
  const DenseSession session({.start = {1, 1},
                              .objective = [](const Jets& x) { return x[0] + square(x[1]); },
                              .rows = [](const Jets& x) { return Jets{2 * x[0]}; },
                              .row_lower = {0},
                              .lower = {0, -kInf}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_true((groups_of(session) == Groups{1}));
}

// At the solution (1, 1), in units of the first variable, the rows' gradients are (1, 1) and (1, -1).
TEST(independent_rows_stay_so_in_any_unit) {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    const DenseSession session({.start = {3 * unit, 2},
                                .objective = [unit](const Jets& x) { return square(x[0] / unit) + square(x[1]); },
                                .rows =
                                    [unit](const Jets& x) {
                                      return Jets{x[0] / unit + x[1] - 2, x[0] / unit - x[1]};
                                    }});
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_true((groups_of(session) == Groups{0, 0}));
  }
}

// The row holds x at one unit. It depends on the bound only if that is there too.
TEST(a_bound_is_active_or_not_in_any_unit) {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    for (const double bound : {0.0, 1.0}) {
      const DenseSession session({.start = {3 * unit},
                                  .objective = [unit](const Jets& x) { return square(x[0] / unit); },
                                  .rows = [unit](const Jets& x) { return Jets{x[0] / unit - 1}; },
                                  .lower = {bound * unit}});
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_true((groups_of(session) == Groups{bound == 1 ? 1 : 0}));
    }
  }
}

// The second row is x >= 0, and so a whole unit from its bound.
TEST(a_slack_row_is_not_active_in_any_unit) {
  for (const double unit : {1e-8, 1.0, 1e8}) {
    const DenseSession session({.start = {3 * unit},
                                .objective = [unit](const Jets& x) { return square(x[0] / unit); },
                                .rows =
                                    [unit](const Jets& x) {
                                      return Jets{x[0] / unit - 1, x[0]};
                                    },
                                .row_lower = {0, 0},
                                .row_upper = {0, kInf}});
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_true((groups_of(session) == Groups{0, 0}));
  }
}

TEST(a_nan_on_the_way_is_reported_with_its_entry) {
  const DenseSession session({.start = {10},
                              .objective = [](const Jets& x) { return square(x[0]); },
                              .rows =
                                  [](const Jets& x) {
                                    return Jets{x[0], log(x[0])};
                                  },
                              .row_lower = {-kInf, 0},
                              .row_upper = {kInf, 0}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_mentions(report_of(session), "constraints callback gave NaN for row 1");
}

TEST(there_is_no_diagnosis_before_an_ending) {
  const DenseSession session(hs71().program);
  const char* report = nullptr;
  assert_int_equal(keel_solver_diagnose(session.solver, &report), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  assert_int_equal(keel_solver_diagnose(session.solver, &report), KEEL_ERROR_WRONG_STATE);
}

TEST(right_derivatives_pass_the_check) {
  for (const Solved& known : hock_schittkowski()) check(DenseSession(known.program), 0);
}

TEST(a_wrong_entry_is_named_with_both_values) {
  DenseSession session(one_product(), nullptr, {{"check_derivatives", "yes"}, {"max_iterations", "0"}});
  const auto row = [](const double* x, double* out, void*) { return *out = 5 * x[0] + 7 * x[1], 0; };
  const auto wrong = [](const double*, double* out, void*) { return out[0] = 5, out[1] = 7.01, 0; };
  assert_ok(keel_problem_set_constraints(session.problem, row, wrong, nullptr));
  const char* finding = "Jacobian, row 0 by variable 1: given 7.010000e+00, differences give 7.000000e+00";
  assert_mentions(check(session, 1), finding);
  session.record_log();
  session.solve();
  assert_mentions(session.log, finding);
}

TEST(the_check_of_a_maximized_objective_keeps_its_sign) {
  const DenseSession session({.start = {1}, .objective = [](const Jets& x) { return x[0]; }, .maximize = true});
  const auto line = [](const double* x, double* out, void*) { return *out = 3 * x[0], 0; };
  const auto wrong = [](const double*, double* out, void*) { return *out = 2, 0; };
  assert_ok(keel_problem_set_objective(session.problem, line, wrong, nullptr));
  assert_mentions(check(session, 1), "given 2.000000e+00, differences give 3.000000e+00");
}

TEST(entries_missing_from_a_pattern_are_found) {
  const int32_t zero = 0;
  const DenseSession jacobian(one_product(), nullptr, {}, Derivatives::none);
  assert_ok(keel_problem_set_jacobian_pattern(jacobian.problem, 1, &zero, &zero));
  assert_mentions(check(jacobian, 1), "row 0 by variable 1: missing from the pattern");

  const DenseSession hessian(one_product());
  assert_ok(keel_problem_set_hessian(
      hessian.problem, [](const double*, double, const double*, double*, void*) { return 0; }, nullptr));
  assert_ok(keel_problem_set_hessian_pattern(hessian.problem, 1, &zero, &zero));
  assert_mentions(check(hessian, 1), "Hessian of the objective, variable 1 by variable 0: missing from the pattern");
}

TEST(a_hessian_that_ignores_the_objective_weight_is_found) {
  const DenseSession session(one_product());
  const auto unweighted = [](const double*, double, const double*, double* out, void*) { return out[1] = 1, 0; };
  assert_ok(keel_problem_set_hessian(session.problem, unweighted, nullptr));
  assert_mentions(check(session, 1), "Hessian of a sum of the rows");
}

// Each row misses by half of its own unit, which is far less than the tolerance in any other.
TEST(rows_in_tiny_units_are_reported_when_violated) {
  const DenseSession session({.start = {0}, .rows = [](const Jets& x) {
                                return Jets{1e-9 * x[0], 1e-9 * (x[0] - 1)};
                              }});
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  Values violations(2);
  assert_ok(keel_solver_get_violations(session.solver, violations.data()));
  assert_near(violations, {0.5e-9, -0.5e-9}, 1e-12);
}
