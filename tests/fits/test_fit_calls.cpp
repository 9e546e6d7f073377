// What a fit says in its log, and how its calls refuse.
#include "reference.hpp"

namespace {

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

std::string log_of(const Fit& fit) {
  FitSession s(fit);
  assert_true(s.solves());
  return s.log;
}

void assert_no_errors(const Session& s, const char* reason) {
  Values out(8);
  int64_t count = 0;
  assert_int_equal(keel_solver_get_standard_errors(s.solver, out.data()), KEEL_ERROR_WRONG_STATE);
  assert_mentions(s.message(), reason);
  assert_int_equal(keel_solver_get_covariance(s.solver, 1, nullptr, out.data()), KEEL_ERROR_WRONG_STATE);
  assert_int_not_equal(keel_solver_get_real(s.solver, "residual_deviation", out.data()), KEEL_OK);
  assert_int_not_equal(keel_solver_get_integer(s.solver, "degrees_of_freedom", &count), KEEL_OK);
}

}  // namespace

TEST(the_log_speaks_of_a_fit) {
  const std::string log = log_of(line_fit());
  for (const char* part : {"a fit of 2 variables (0 fixed) to 8 residuals by squares", "inf_du",
                           "Sum of squares:", "Jacobian of F", "on 6 degrees of freedom", " +- "})
    assert_mentions(log, part);
  for (const char* part : {"inf_pr", "compl", "Infeasibility", "Complementarity", "Hessian", " 0 gradient"})
    assert_false(has(log, part));
}

TEST(the_log_has_the_columns_that_can_differ_from_zero) {
  Fit bounded = line_fit();
  bounded.upper = {kInf, 1.5};
  assert_true(has(log_of(bounded), "compl") && !has(log_of(bounded), "inf_pr"));
  Fit with_row = line_fit();
  with_row.rows = [](const Jets& x) { return Jets{x[0] - x[1]}; };
  assert_mentions(log_of(with_row), "under 1 row");
  assert_true(has(log_of(with_row), "inf_pr") && !has(log_of(with_row), "compl"));
  with_row.row_lower = {0};
  assert_mentions(log_of(with_row), "compl");
}

TEST(a_robust_fit_reports_no_sum_of_squares) {
  Fit fit = line_fit();
  fit.loss = "Cauchy";
  assert_mentions(log_of(fit), "by cauchy");
  assert_false(has(log_of(fit), "Sum of squares"));
}

TEST(sizes_that_make_no_fit) {
  keel_problem* problem = nullptr;
  assert_int_equal(keel_problem_create_least_squares(0, 1, 0, &problem), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_least_squares(1, 0, 0, &problem), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_least_squares(1, 1, -1, &problem), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_least_squares(1, INT32_MAX, 0, &problem), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_problem_create_least_squares(1, 1, 0, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_null(problem);
}

TEST(bad_weights_and_losses_change_nothing) {
  FitSession s(line_fit());
  for (const double bad : {-1.0, std::nan(""), kUndetermined}) {
    Values weights(8, 2);
    weights[5] = bad;
    assert_int_equal(keel_problem_set_weights(s.problem, weights.data()), KEEL_ERROR_INVALID_VALUE);
    assert_mentions(keel_problem_message(s.problem), "weights[5]");
    assert_int_equal(keel_problem_set_loss(s.problem, "huber", bad), KEEL_ERROR_INVALID_VALUE);
    assert_mentions(keel_problem_message(s.problem), "scale");
  }
  assert_int_equal(keel_problem_set_weights(s.problem, Values(8, 0).data()), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(keel_problem_set_loss(s.problem, "cauchy", 0), KEEL_ERROR_INVALID_VALUE);
  assert_int_equal(keel_problem_set_loss(s.problem, nullptr, 1), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_problem_set_loss(s.problem, "tukey", 1), KEEL_ERROR_UNKNOWN_NAME);
  assert_mentions(keel_problem_message(s.problem), "soft-l1");
  assert_true(s.solves());
  assert_near(s.real("residual_deviation"), Line().deviation, 1e-9);
}

TEST(a_fit_refuses_the_calls_of_other_kinds) {
  FitSession s(line_fit());
  const keel_eval_fn zero_objective = [](const double*, double*, void*) -> int { return KEEL_EVAL_OK; };
  assert_int_equal(keel_problem_set_objective(s.problem, zero_objective, nullptr, nullptr), KEEL_ERROR_WRONG_STATE);
  assert_mentions(keel_problem_message(s.problem), "fit");
  assert_int_equal(keel_problem_set_maximize(s.problem, 1), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_hessian(s.problem, nullptr, nullptr), KEEL_ERROR_WRONG_STATE);
  const int32_t zero = 0;
  const int32_t eight = 8;
  assert_int_equal(keel_problem_set_hessian_pattern(s.problem, 1, &zero, &zero), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_simplex(s.problem, 1), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_function_pattern(s.problem, 1, &eight, &zero), KEEL_ERROR_INVALID_INDEX);
}

TEST(a_program_refuses_the_calls_of_a_fit) {
  DenseSession s({.start = {1}, .objective = [](const Jets& x) { return square(x[0]); }});
  assert_int_equal(keel_problem_set_weights(s.problem, nullptr), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(keel_problem_set_loss(s.problem, "huber", 1), KEEL_ERROR_WRONG_STATE);
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_no_errors(s, "program");
  s.set({{"hessian", "gauss-newton"}});
  assert_int_equal(s.solve(), KEEL_INVALID_PROBLEM);
  assert_mentions(s.message(), "needs a fit");
}

TEST(a_fit_needs_its_function) {
  FitSession s(line_fit());
  assert_int_equal(keel_problem_set_function(s.problem, nullptr, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  FitResults bare;
  assert_ok(keel_problem_create_least_squares(2, 8, 0, &bare.problem));
  assert_ok(keel_solver_create(bare.problem, nullptr, &bare.solver));
  assert_int_equal(bare.solve(), KEEL_INVALID_PROBLEM);
  assert_mentions(bare.message(), "keel_problem_set_function");
}

TEST(errors_need_a_fit_that_has_converged) {
  const auto model = [](const Jets& x, double t) { return exp(x[0] + x[1] * t); };
  FitSession s({.start = {1, 1}, .residuals = through_points(model)});
  assert_no_errors(s, "no results");
  assert_int_equal(keel_solver_iterate(s.solver), KEEL_RUNNING);
  assert_no_errors(s, "no results");
  s.set({{"max_iterations", "2"}});
  assert_int_equal(s.solve(), KEEL_ITERATION_LIMIT);
  assert_no_errors(s, "iteration limit");
  assert_near(s.residuals()[0], std::exp(s.x()[0]) - kHeights[0], 1e-12);
  s.set({{"max_iterations", "100"}});
  assert_true(s.solves());
  assert_ok(keel_solver_set_start(s.solver, nullptr, nullptr, nullptr));
  assert_no_errors(s, "no results");
}

TEST(a_start_that_is_undefined_or_aborted) {
  for (const auto& [code, status] :
       {std::pair{KEEL_EVAL_UNDEFINED, KEEL_UNDEFINED_START}, {KEEL_EVAL_ABORT, KEEL_INTERRUPTED}}) {
    FitSession s(line_fit());
    s.on_evaluation = [returned = code](const double*) { return returned; };
    assert_int_equal(s.solve(), status);
    assert_no_errors(s, "fit");
  }
}

TEST(results_cannot_be_read_from_a_callback) {
  FitSession s(line_fit());
  int successes = 0;
  s.on_evaluation = [&](const double*) {
    Values out(8);
    successes += keel_solver_get_standard_errors(s.solver, out.data()) == KEEL_OK ? 1 : 0;
    return KEEL_EVAL_OK;
  };
  assert_true(s.solves());
  assert_int_equal(successes, 0);
}

TEST(bad_arguments_for_results) {
  FitSession s(line_fit());
  assert_true(s.solves());
  Values out(4);
  const int32_t beyond = 2;
  assert_int_equal(keel_solver_get_residuals(s.solver, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_standard_errors(s.solver, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_standard_errors(nullptr, out.data()), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_covariance(s.solver, 1, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_covariance(s.solver, -1, nullptr, out.data()), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_solver_get_covariance(s.solver, 3, nullptr, out.data()), KEEL_ERROR_INVALID_SIZE);
  assert_int_equal(keel_solver_get_covariance(s.solver, 1, &beyond, out.data()), KEEL_ERROR_INVALID_INDEX);
  assert_ok(keel_solver_get_covariance(s.solver, 0, nullptr, nullptr));
  assert_ok(keel_solver_get_covariance(s.solver, 2, nullptr, out.data()));
  assert_close(out, s.covariance({0, 1}), 0);
  assert_close(s.covariance({1, 1}), Values(4, out[3]), 0);
}

TEST(new_weights_apply_to_the_next_solve) {
  FitSession s(line_fit());
  assert_int_equal(s.solve(), KEEL_SOLVED);
  const Values weights{1, 4, 0, 9, 2, 1, 3, 0.5};
  assert_ok(keel_problem_set_weights(s.problem, weights.data()));
  assert_close(s.errors(), {Line().intercept_error, Line().slope_error}, 1e-6);
  assert_true(s.solves());
  assert_close(s.errors(), {Line(weights).intercept_error, Line(weights).slope_error}, 1e-6);
}

TEST(the_derivative_check_covers_the_residuals) {
  for (const bool is_wrong : {false, true}) {
    const auto model = [=](const Jets& x, double t) { return x[0] + t * (is_wrong ? Jet(x[1].value) : x[1]); };
    FitSession s({.start = {1, 1}, .residuals = through_points(model)});
    int64_t errors = 0;
    const char* report = "";
    assert_ok(keel_solver_check_derivatives(s.solver, &errors, &report));
    assert_int_equal(errors > 0, is_wrong);
  }
}
