// Bad arguments get a code and a message that names them, and leave the handle usable.
#include <climits>

#include "support/problems.hpp"

namespace {

using Indices = std::vector<int32_t>;

void expect_refusal(const DenseSession& session, keel_error actual, keel_error expected, const char* mention) {
  assert_int_equal(actual, expected);
  assert_mentions(keel_problem_message(session.problem), mention);
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), hs71().objective, 1e-6);
}

/// A problem with 100,000 variables and no patterns, whose callbacks count their calls.
struct Huge : Session {
  static constexpr int32_t kSize = 100'000;

  Huge(keel_error (*create)(int32_t, int32_t, keel_problem**), int32_t rows) {
    assert_ok(create(kSize, rows, &problem));
    assert_ok(keel_solver_create(problem, nullptr, &solver));
  }

  static int count(const double* /*x*/, double* /*out*/, void* data) { return ++static_cast<Huge*>(data)->calls, 0; }

  void expect_refusal_at_once(const char* remedy) const {
    assert_int_equal(solve(), KEEL_INVALID_PROBLEM);
    assert_mentions(message(), std::string("give its pattern with ") + remedy);
    assert_int_equal(calls, 0);
  }

  int calls = 0;
};

}  // namespace

TEST(sizes) {
  constexpr int kPastLimit = 200'000'001;
  for (const auto create : {keel_problem_create_program, keel_problem_create_system, keel_problem_create_variational}) {
    for (const auto& [n, m] : {std::pair{0, 0},
                               {-1, 0},
                               {1, -1},
                               {kPastLimit, 1},
                               {1, kPastLimit},
                               {INT_MAX, INT_MAX},
                               {INT_MIN, INT_MIN}}) {
      keel_problem* problem = nullptr;
      assert_int_equal(create(n, m, &problem), KEEL_ERROR_INVALID_SIZE);
      assert_null(problem);
    }
  }
  assert_mentions(keel_error_message(KEEL_ERROR_INVALID_SIZE), "n must be");
  assert_int_equal(keel_problem_create_program(1, 0, nullptr), KEEL_ERROR_NULL_ARGUMENT);
}

TEST(null_handles) {
  keel_solver* solver = nullptr;
  double value = 0;
  assert_int_equal(keel_problem_set_variable_bounds(nullptr, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_create(nullptr, nullptr, &solver), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_x(nullptr, &value), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_solve(nullptr), KEEL_INVALID_PROBLEM);
  assert_mentions(keel_solver_message(nullptr), "solver is NULL");
  assert_mentions(keel_problem_message(nullptr), "problem is NULL");
  keel_solver_interrupt(nullptr);
  keel_solver_free(nullptr);
  keel_problem_free(nullptr);
}

TEST(bounds) {
  const DenseSession s(hs71().program);
  expect_refusal(s, keel_problem_set_variable_bounds(s.problem, Values{0, 0, NAN, 0}.data(), nullptr),
                 KEEL_ERROR_INVALID_VALUE, "lower[2] is NaN");
  expect_refusal(s, keel_problem_set_constraint_bounds(s.problem, Values{0, 2}.data(), Values{0, 1}.data()),
                 KEEL_ERROR_INVALID_VALUE, "lower[1] = 2 is above upper[1] = 1");
  expect_refusal(s, keel_problem_set_constraint_bounds(s.problem, nullptr, Values{-kInf, 1}.data()),
                 KEEL_ERROR_INVALID_VALUE, "upper[0]");
}

TEST(scales) {
  const DenseSession s(hs71().program);
  for (const auto& [bad, text] : {std::pair{-2.0, "is -2"}, {NAN, "is NaN"}, {INFINITY, "is infinite"}}) {
    expect_refusal(s, keel_problem_set_variable_scales(s.problem, Values{1, 1, 1, bad}.data()),
                   KEEL_ERROR_INVALID_VALUE, (std::string("sizes[3] ") + text).c_str());
    expect_refusal(s, keel_problem_set_constraint_scales(s.problem, Values{1, bad}.data()), KEEL_ERROR_INVALID_VALUE,
                   (std::string("sizes[1] ") + text).c_str());
    expect_refusal(s, keel_problem_set_objective_scale(s.problem, bad), KEEL_ERROR_INVALID_VALUE,
                   "finite and not negative");
  }
  assert_ok(keel_problem_set_index_base(s.problem, 1));
  expect_refusal(s, keel_problem_set_constraint_scales(s.problem, Values{1, -1}.data()), KEEL_ERROR_INVALID_VALUE,
                 "sizes[2] is -1");
  assert_int_equal(keel_problem_set_variable_scales(nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_problem_set_constraint_scales(nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_problem_set_objective_scale(nullptr, 1), KEEL_ERROR_NULL_ARGUMENT);
}

TEST(only_a_program_takes_the_scale_of_an_objective) {
  for (const auto& [create, kind] :
       {std::pair{&keel_problem_create_system, "a system"}, {&keel_problem_create_variational, "a variational"}}) {
    keel_problem* problem = nullptr;
    assert_ok(create(2, 1, &problem));
    assert_ok(keel_problem_set_variable_scales(problem, Values{1, 2}.data()));
    assert_ok(keel_problem_set_constraint_scales(problem, Values{3}.data()));
    assert_int_equal(keel_problem_set_objective_scale(problem, 1), KEEL_ERROR_WRONG_STATE);
    assert_mentions(keel_problem_message(problem), kind);
    keel_problem_free(problem);
  }
}

// The same input gives the same bits, so any trace of a call would show.
TEST(scales_that_are_refused_or_removed_leave_no_trace) {
  const auto solution = [](const std::function<void(keel_problem*)>& prepare) {
    const DenseSession s(hs71().program);
    prepare(s.problem);
    assert_int_equal(s.solve(), KEEL_SOLVED);
    return s.x();
  };
  const auto give = [](keel_problem* p) {
    assert_ok(keel_problem_set_variable_scales(p, Values{64, 1, 32, 1}.data()));
    assert_ok(keel_problem_set_constraint_scales(p, Values{1024, 64}.data()));
    assert_ok(keel_problem_set_objective_scale(p, 256));
  };
  const auto give_and_err = [&](keel_problem* p) {
    give(p);
    assert_int_not_equal(keel_problem_set_variable_scales(p, Values{1e9, 1e-9, 1e9, -1}.data()), KEEL_OK);
    assert_int_not_equal(keel_problem_set_constraint_scales(p, Values{1e9, NAN}.data()), KEEL_OK);
    assert_int_not_equal(keel_problem_set_objective_scale(p, -1e9), KEEL_OK);
  };
  assert_near(solution(give_and_err), solution(give), 0);
  for (const Values& none : {Values(), Values(4, 0)}) {
    const auto give_and_remove = [&](keel_problem* p) {
      give(p);
      assert_ok(keel_problem_set_variable_scales(p, data_or_null(none)));
      assert_ok(keel_problem_set_constraint_scales(p, data_or_null(none)));
      assert_ok(keel_problem_set_objective_scale(p, 0));
    };
    assert_near(solution(give_and_remove), solution([](keel_problem*) {}), 0);
  }
}

TEST(precision_and_evaluation_limit) {
  const DenseSession s(hs71().program, nullptr, {{"function_precision", "0.0625"}, {"max_evaluations", "77"}});
  const auto expect_kept = [&](keel_error error, const char* name, double kept) {
    assert_int_equal(error, KEEL_ERROR_INVALID_VALUE);
    assert_mentions(s.message(), name);
    const char* value = nullptr;
    assert_ok(keel_solver_get_option(s.solver, name, &value));
    assert_near(std::stod(value), kept, 0);
  };
  for (const double bad : Values{-1e-6, 0.11, NAN, INFINITY})
    expect_kept(keel_solver_set_option_real(s.solver, "function_precision", bad), "function_precision", 0.0625);
  for (const double bad : Values{0, -1, 2.5, 2e15, NAN, INFINITY})
    expect_kept(keel_solver_set_option_real(s.solver, "max_evaluations", bad), "max_evaluations", 77);
  expect_kept(keel_solver_set_option_integer(s.solver, "max_evaluations", INT64_MAX), "max_evaluations", 77);
  expect_kept(keel_solver_set_option(s.solver, "function_precision", "single"), "function_precision", 0.0625);
  for (const char* name : {"function_precision", "max_evaluations"})
    assert_int_equal(keel_solver_set_option(s.solver, name, nullptr), KEEL_ERROR_NULL_ARGUMENT);
}

TEST(patterns) {
  const DenseSession s(hs71().program);
  const Indices small{0, 1};
  expect_refusal(s, keel_problem_set_jacobian_pattern(s.problem, -1, small.data(), small.data()),
                 KEEL_ERROR_INVALID_SIZE, "count is -1");
  expect_refusal(s, keel_problem_set_jacobian_pattern(s.problem, INT64_MAX, small.data(), small.data()),
                 KEEL_ERROR_INVALID_SIZE, "count");
  expect_refusal(s, keel_problem_set_hessian_pattern(s.problem, 1'000'000'001, small.data(), small.data()),
                 KEEL_ERROR_INVALID_SIZE, "outside 0 to 1000000000");
  expect_refusal(s, keel_problem_set_jacobian_pattern(s.problem, 2, nullptr, small.data()), KEEL_ERROR_NULL_ARGUMENT,
                 "rows is NULL");
  expect_refusal(s, keel_problem_set_jacobian_pattern(s.problem, 2, Indices{0, 2}.data(), small.data()),
                 KEEL_ERROR_INVALID_INDEX, "rows[1] is 2");
  expect_refusal(s, keel_problem_set_hessian_pattern(s.problem, 2, small.data(), Indices{INT_MIN, 0}.data()),
                 KEEL_ERROR_INVALID_INDEX, "columns[0]");
  expect_refusal(s, keel_problem_set_hessian_pattern(s.problem, 2, small.data(), Indices{1, 0}.data()),
                 KEEL_ERROR_INVALID_VALUE, "entry 0 at (0, 1)");
  expect_refusal(s, keel_problem_set_linear_rows(s.problem, 1, Indices{7}.data()), KEEL_ERROR_INVALID_INDEX,
                 "rows[0] is 7");
  expect_refusal(s, keel_problem_set_index_base(s.problem, 2), KEEL_ERROR_INVALID_VALUE, "base is 2");
  assert_ok(keel_problem_set_index_base(s.problem, 1));
  expect_refusal(s, keel_problem_set_jacobian_pattern(s.problem, 2, small.data(), small.data()),
                 KEEL_ERROR_INVALID_INDEX, "rows[1] is 0, outside 1 to 2");
}

TEST(callbacks_names_and_methods) {
  const DenseSession s(hs71().program);
  keel_solver* solver = nullptr;
  const std::array<const char*, 2> names{"a", nullptr};
  expect_refusal(s, keel_problem_set_objective(s.problem, nullptr, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT,
                 "value is NULL");
  expect_refusal(s, keel_problem_set_constraints(s.problem, nullptr, nullptr, nullptr), KEEL_ERROR_NULL_ARGUMENT,
                 "values is NULL");
  expect_refusal(s, keel_problem_set_constraint_names(s.problem, names.data()), KEEL_ERROR_NULL_ARGUMENT, "names[1]");
  expect_refusal(s, keel_solver_create(s.problem, "interor", &solver), KEEL_ERROR_INVALID_VALUE,
                 "did you mean \"interior\"");
  assert_null(solver);
}

TEST(solver_arguments) {
  const DenseSession s(hs71().program);
  double value = 0;
  assert_int_equal(keel_solver_set_start(s.solver, nullptr, Values{0, INFINITY}.data(), nullptr),
                   KEEL_ERROR_INVALID_VALUE);
  assert_mentions(s.message(), "y[1] is infinite");
  assert_near(s.x(), hs71().program.start, 0);
  assert_int_equal(keel_solver_get_x(s.solver, nullptr), KEEL_ERROR_NULL_ARGUMENT);
  assert_int_equal(keel_solver_get_real(s.solver, "objectiv", &value), KEEL_ERROR_UNKNOWN_NAME);
  assert_mentions(s.message(), "objective");
  assert_int_equal(s.solve(), KEEL_SOLVED);
  assert_mentions(s.message(), "tolerances hold");
}

TEST(a_missing_callback_is_named_and_can_be_supplied) {
  keel_problem* problem = nullptr;
  keel_solver* solver = nullptr;
  assert_ok(keel_problem_create_program(1, 1, &problem));
  assert_ok(keel_solver_create(problem, nullptr, &solver));
  assert_int_equal(keel_solver_solve(solver), KEEL_INVALID_PROBLEM);
  assert_mentions(keel_solver_message(solver), "keel_problem_set_constraints");
  const auto row = [](const double* x, double* out, void*) { return *out = x[0] - 1, 0; };
  assert_ok(keel_problem_set_constraints(problem, row, nullptr, nullptr));
  assert_int_equal(keel_solver_solve(solver), KEEL_SOLVED);
  assert_ok(keel_solver_set_option(solver, "hessian", "exact"));
  assert_int_equal(keel_solver_solve(solver), KEEL_INVALID_PROBLEM);
  assert_mentions(keel_solver_message(solver), "keel_problem_set_hessian");
  keel_problem_free(problem);
  keel_solver_free(solver);
}

TEST(a_dense_default_that_cannot_fit_asks_for_a_pattern) {
  Huge rows(keel_problem_create_program, Huge::kSize);
  assert_ok(keel_problem_set_constraints(rows.problem, Huge::count, nullptr, &rows));
  rows.expect_refusal_at_once("keel_problem_set_jacobian_pattern");

  Huge objective(keel_problem_create_program, 0);
  assert_ok(keel_problem_set_objective(objective.problem, Huge::count, Huge::count, &objective));
  objective.set({{"hessian", "differences"}});
  objective.expect_refusal_at_once("keel_problem_set_hessian_pattern");

  Huge system(keel_problem_create_system, Huge::kSize);
  assert_ok(keel_problem_set_function(system.problem, Huge::count, nullptr, &system));
  system.expect_refusal_at_once("keel_problem_set_jacobian_pattern");

  Huge variational(keel_problem_create_variational, 0);
  assert_ok(keel_problem_set_function(variational.problem, Huge::count, nullptr, &variational));
  variational.expect_refusal_at_once("keel_problem_set_function_pattern");
}

TEST(names_are_never_a_format) {
  constexpr const char* kName = "%n%s%999999d{}";
  DenseSession session({.start = {1}, .rows = [](const Jets& x) { return Jets{square(x[0]) + 1}; }});
  session.record_log();
  assert_ok(keel_problem_set_constraint_names(session.problem, &kName));
  assert_int_equal(session.solve(), KEEL_INFEASIBLE);
  assert_mentions(session.log, kName);
  double value = 0;
  assert_int_equal(keel_solver_get_real(session.solver, kName, &value), KEEL_ERROR_UNKNOWN_NAME);
  assert_mentions(session.message(), kName);
  assert_int_equal(keel_solver_set_option(session.solver, "method", kName), KEEL_ERROR_INVALID_VALUE);
  assert_mentions(session.message(), kName);
  assert_int_equal(keel_solver_read_options(session.solver, kName), KEEL_ERROR_FILE);
  assert_mentions(session.message(), kName);
}

TEST(only_a_program_takes_a_hessian_product) {
  const keel_hessian_product_fn product = [](const double*, double, const double*, const double*, double*, void*) {
    return 0;
  };
  keel_problem* others[3] = {};
  assert_ok(keel_problem_create_system(1, 1, &others[0]));
  assert_ok(keel_problem_create_variational(1, 1, &others[1]));
  assert_ok(keel_problem_create_least_squares(1, 1, 1, &others[2]));
  for (keel_problem* problem : others) {
    assert_int_equal(keel_problem_set_hessian_product(problem, product, nullptr), KEEL_ERROR_WRONG_STATE);
    assert_mentions(keel_problem_message(problem), "this call does not apply to a");
    keel_problem_free(problem);
  }
}
