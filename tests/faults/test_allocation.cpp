// Each allocation of a whole use of the library fails in turn: once, and then from there on.
#include <keel/keel.h>

#include <array>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>

#include "faults/failing_allocator.hpp"
#include "support/control.hpp"
#include "support/lapack_host.hpp"

namespace {

// Callbacks and uses allocate nothing themselves, so every failure is Keel's to handle.

constexpr int kSize = 3;
constexpr double kTolerance = 1e-5;

/// Half the squared distance from (2, 2, 2).
int distance(const double* x, double* out, void* /*data*/) {
  for (int j = 0; j < kSize; ++j) *out += (x[j] - 2) * (x[j] - 2) / 2;
  return KEEL_EVAL_OK;
}

int distance_gradient(const double* x, double* out, void* /*data*/) {
  for (int j = 0; j < kSize; ++j) out[j] = x[j] - 2;
  return KEEL_EVAL_OK;
}

/// The sphere through (1, 1, 1), stated twice. That is its nearest point to (2, 2, 2).
int sphere(const double* x, double* out, void* /*data*/) {
  out[0] = out[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] - 3;
  return KEEL_EVAL_OK;
}

/// The calls of one use. After a call has reported that memory ran out, the later ones are left out.
struct Use {
  Use() = default;
  Use(const Use&) = delete;
  Use& operator=(const Use&) = delete;
  ~Use() {
    keel_problem_free(problem);
    keel_solver_free(solver);
  }

  template <typename Call, typename... Arguments>
  void operator()(Call call, Arguments... arguments) {
    if (error == KEEL_OK) error = call(arguments...);
  }

  void solve(const char* method, const char* linear_solver, const double* start) {
    if (solver == nullptr) (*this)(keel_solver_create, problem, method, &solver);
    (*this)(keel_solver_set_option, solver, "linear_solver", linear_solver);
    (*this)(keel_solver_set_start, solver, start, nullptr, nullptr);
    if (error != KEEL_OK) return;
    status = keel_solver_solve(solver);
    if (*status == KEEL_OUT_OF_MEMORY) error = KEEL_ERROR_OUT_OF_MEMORY;
  }

  keel_problem* problem = nullptr;
  keel_solver* solver = nullptr;
  keel_error error = KEEL_OK;
  std::optional<keel_status> status;
};

void assert_at(const Use& use, const Values& solution) {
  Values x(solution.size());
  assert_ok(keel_solver_get_x(use.solver, x.data()));
  assert_near(x, solution, kTolerance);
}

/// Some failures cost only a line of the log or a faster route, so the use may also succeed.
void check_aftermath(const Use& use, const Values& solution, bool solve_again) {
  if (use.error == KEEL_OK) {
    assert_int_equal(use.status.value_or(KEEL_RUNNING), KEEL_SOLVED);
    return assert_at(use, solution);
  }
  assert_int_equal(use.error, KEEL_ERROR_OUT_OF_MEMORY);
  if (use.status != KEEL_OUT_OF_MEMORY) return;
  assert_mentions(keel_solver_message(use.solver), "memory ran out");
  Values x(solution.size(), NAN);
  assert_ok(keel_solver_get_x(use.solver, x.data()));
  for (const double value : x) assert_true(std::isfinite(value));
  if (!solve_again) return;
  assert_int_equal(keel_solver_solve(use.solver), KEEL_SOLVED);
  assert_at(use, solution);
}

/// GCC 11 does not destroy the first members of a temporary aggregate if a later one throws (GCC bug 66139).
bool compiler_leaks_on_exceptions() {
  struct Pair {
    std::shared_ptr<int> first;
    int second;
  };
  const auto shared = std::make_shared<int>();
  const auto fail = []() -> int { throw std::bad_alloc(); };
  try {
    [&]() -> Pair { return {shared, fail()}; }();
  } catch (const std::bad_alloc&) {
  }
  return shared.use_count() > 1;
}

/// The cost is quadratic in the number of allocations, so a long use may take a stride.
void fail_each_allocation(const Values& solution, const std::function<void(Use&)>& make_calls, int stride = 1) {
  constexpr int kSolveAgainEvery = 8;
  const bool compiler_leaks = compiler_leaks_on_exceptions();
  for (int64_t first = 0;; first += stride) {
    for (const bool lasting : {false, true}) {
      const int64_t live = live_allocations();
      {
        Use use;
        {
          const FailingAllocator allocator(first, lasting);
          make_calls(use);
        }
        check_aftermath(use, solution, lasting && first % kSolveAgainEvery == 0);
        if (!allocation_has_failed()) assert_ok(use.error);
      }
      if (!compiler_leaks || !allocation_has_failed()) assert_int_equal(live_allocations(), live);
      if (!allocation_has_failed()) return assert_true(first > 0);
    }
  }
}

constexpr std::array kNearOnes{1.01, 0.99, 1.0};

void describe_program(Use& use) {
  use(keel_problem_create_program, kSize, 2, &use.problem);
  use(keel_problem_set_objective, use.problem, distance, distance_gradient, nullptr);
  use(keel_problem_set_constraints, use.problem, sphere, nullptr, nullptr);
}

}  // namespace

TEST(every_method_for_programs) {
  for (const char* method : {"interior", "lcl", "ssqp", "lm-penalty", "lm-residual"}) {
    fail_each_allocation({1, 1, 1}, [method](Use& use) {
      describe_program(use);
      use.solve(method, "dense", kNearOnes.data());
    });
  }
}

TEST(every_call_around_a_sparse_solve) {
  constexpr std::array kRows{0, 0, 0, 1, 1, 1};
  constexpr std::array kColumns{0, 1, 2, 0, 1, 2};
  constexpr std::array kNames{"a name that is too long for a short string", "second", "third"};
  constexpr std::array kZeros{0.0, 0.0, 0.0};
  const int64_t before = failures_in_suitesparse();
  fail_each_allocation({1, 1, 1}, [&](Use& use) {
    describe_program(use);
    use(keel_problem_set_jacobian_pattern, use.problem, 6, kRows.data(), kColumns.data());
    use(keel_problem_set_hessian_pattern, use.problem, 3, kColumns.data(), kColumns.data());
    use(keel_problem_set_variable_bounds, use.problem, kZeros.data(), nullptr);
    use(keel_problem_set_constraint_bounds, use.problem, kZeros.data(), kZeros.data());
    use(keel_problem_set_linear_rows, use.problem, 0, nullptr);
    use(keel_problem_set_variable_names, use.problem, kNames.data());
    use(keel_problem_set_constraint_names, use.problem, kNames.data());
    use.solve("auto", "sparse", kNearOnes.data());
    const char* text = nullptr;
    std::array<int32_t, 2> groups{};
    int64_t count = 0;
    double real = 0;
    use(keel_solver_get_dependencies, use.solver, groups.data());
    if (use.error == KEEL_OK) assert_true(groups[0] == 1 && groups[1] == 1);
    use(keel_solver_diagnose, use.solver, &text);
    use(keel_solver_check_derivatives, use.solver, &count, &text);
    use(keel_solver_get_integer, use.solver, "iterations", &count);
    use(keel_solver_get_real, use.solver, "objective", &real);
    use(keel_solver_get_string, use.solver, "method", &text);
    use(keel_solver_get_option, use.solver, "acceptable_tolerance", &text);
  });
  assert_true(failures_in_suitesparse() > before);
}

// This host allocates too, so its callbacks also throw.
TEST(a_hosts_linear_solver) {
  LapackHost host;
  fail_each_allocation({1, 1, 1}, [&](Use& use) {
    describe_program(use);
    use(keel_solver_create, use.problem, "interior", &use.solver);
    use([&] { return host.serve(use.solver); });
    use.solve(nullptr, "auto", kNearOnes.data());
    assert_int_equal(host.alive(), 0);
  });
  assert_true(host.solves > 0);
  assert_int_equal(host.broken_promises, 0);
}

// On one thread, since the allocator's count is not safe for more. The points are evaluated in batches all the same.
TEST(differences_of_thread_safe_callbacks) {
  fail_each_allocation({2, 2, 2}, [](Use& use) {
    use(keel_problem_create_program, kSize, 0, &use.problem);
    use(keel_problem_set_objective, use.problem, distance, nullptr, nullptr);
    use(keel_problem_set_thread_safe, use.problem, 1);
    use.solve("interior", "auto", kNearOnes.data());
  });
}

TEST(an_options_file_and_the_log) {
  fail_each_allocation({2, 2, 2}, [](Use& use) {
    use(keel_problem_create_program, kSize, 0, &use.problem);
    use(keel_problem_set_objective, use.problem, distance, distance_gradient, nullptr);
    use(keel_solver_create, use.problem, nullptr, &use.solver);
    use(keel_solver_read_options, use.solver, OPTIONS_FILE);
    use(
        keel_solver_set_log, use.solver, [](const char*, void*) {}, nullptr);
    use.solve(nullptr, "auto", nullptr);
  });
}

// The row x^3 - 3x + 18 has its only root at -3, and a local minimum at the start. auto goes through its remedies.
TEST(handing_over_between_methods) {
  constexpr int kStride = 211;
  const keel_eval_fn square = [](const double* x, double* out, void*) { return *out = *x * *x, 0; };
  const keel_eval_fn cubic = [](const double* x, double* out, void*) { return *out = (*x * *x - 3) * *x + 18, 0; };
  const keel_log_fn watch = [](const char* line, void* seen) {
    if (std::strstr(line, "Next method: lcl") != nullptr) *static_cast<bool*>(seen) = true;
  };
  bool handed_over = false;
  const auto make_calls = [&](Use& use) {
    use(keel_problem_create_program, 1, 1, &use.problem);
    use(keel_problem_set_objective, use.problem, square, nullptr, nullptr);
    use(keel_problem_set_constraints, use.problem, cubic, nullptr, nullptr);
    use(keel_solver_create, use.problem, nullptr, &use.solver);
    use(keel_solver_set_option, use.solver, "verbosity", "1");
    use(keel_solver_set_log, use.solver, watch, &handed_over);
    use.solve(nullptr, "auto", std::array{1.0}.data());
  };
  fail_each_allocation({-3}, make_calls, kStride);
  assert_true(handed_over);
}

TEST(a_variational_problem) {
  fail_each_allocation({1, 1, 1}, [](Use& use) {
    use(keel_problem_create_variational, kSize, 0, &use.problem);
    use(keel_problem_set_function, use.problem, distance_gradient, nullptr, nullptr);
    use(keel_problem_set_variable_bounds, use.problem, nullptr, std::array{1.0, 1.0, 1.0}.data());
    use.solve("lm-affine", "sparse", kNearOnes.data());
  });
}

TEST(a_system_in_each_kind_of_set) {
  const keel_eval_fn cube_vertex = [](const double* direction, double* out, void*) {
    for (int j = 0; j < kSize; ++j) out[j] = direction[j] > 0 ? 0 : 4;
    return 0;
  };
  const std::array<std::function<void(Use&)>, 3> sets{
      [](Use& use) { use(keel_problem_set_ball, use.problem, kNearOnes.data(), 5.0); },
      [](Use& use) { use(keel_problem_set_simplex, use.problem, 6.0); },
      [&](Use& use) { use(keel_problem_set_linear_oracle, use.problem, cube_vertex, nullptr); }};
  for (const auto& choose_set : sets) {
    fail_each_allocation({2, 2, 2}, [&](Use& use) {
      use(keel_problem_create_system, kSize, kSize, &use.problem);
      use(keel_problem_set_function, use.problem, distance_gradient, nullptr, nullptr);
      choose_set(use);
      use.solve("lm-projected", "auto", std::array{2.0, 2.0, 1.9}.data());
    });
  }
}

// A corner of 1 leaves a matrix of trace 1 no other entry. Order 8 is the least that is projected by Lanczos iteration.
TEST(a_system_in_a_spectrahedron) {
  constexpr int kOrder = 8;
  std::array<double, kOrder*(kOrder + 1) / 2> corner{1};
  const Values solution(corner.begin(), corner.end());
  corner[0] -= corner.back() = 1e-7;
  const keel_eval_fn gap = [](const double* x, double* out, void*) { return *out = x[0] - 1, 0; };
  const keel_eval_fn slope = [](const double*, double* out, void*) { return *out = 1, 0; };
  fail_each_allocation(solution, [&](Use& use) {
    use(keel_problem_create_system, static_cast<int32_t>(corner.size()), 1, &use.problem);
    use(keel_problem_set_function, use.problem, gap, slope, nullptr);
    use(keel_problem_set_spectrahedron, use.problem, kOrder);
    use.solve("lm-projected", "auto", corner.data());
  });
}

TEST(an_ordinary_iteration_of_the_default_method_allocates_nothing) {
  for (const char* linear_solver : {"dense", "sparse"}) {
    const ControlSession session({.steps = 50, .dense_row = true}, nullptr,
                                 {{"linear_solver", linear_solver}, {"interior_barrier_rule", "monotone"}});
    for (int k = 0; k < 3; ++k) assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
    const FailingAllocator allocator(0, true);
    assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
    assert_false(allocation_has_failed());
  }
}
