// Differences of callbacks that are declared thread-safe. These are part of test_threads, for ThreadSanitizer.
#include <keel/keel.h>

#include <array>
#include <atomic>
#include <cfenv>
#include <chrono>
#include <stdexcept>
#include <thread>

#include "support/session.hpp"

namespace {

constexpr int kSize = 6;
constexpr std::array kCounts{"iterations",
                             "objective_evaluations",
                             "gradient_evaluations",
                             "jacobian_evaluations",
                             "constraint_evaluations",
                             "function_evaluations",
                             "function_jacobian_evaluations"};

enum class Form { program, program_with_gradients, system, variational, fit, fit_with_jacobian };
constexpr std::array kForms{Form::program, Form::program_with_gradients, Form::system, Form::variational,
                            Form::fit,     Form::fit_with_jacobian};

/// Each form is solved by x = (1, ..., 1), where F_j = x_j^3 + x_j - 2 + (x_j - x_(j+1)) / 2 is zero. The program
/// minimizes the distance from (2, ..., 2) on the sphere through that point.
class Ones : public Session {
 public:
  /// With 0 threads the callbacks are not declared safe, though the option asks for 4.
  Ones(Form form, int threads, const OptionList& options = {}) {
    const bool has_derivatives = form == Form::program_with_gradients || form == Form::fit_with_jacobian;
    if (form == Form::program || form == Form::program_with_gradients) {
      assert_ok(keel_problem_create_program(kSize, 1, &problem));
      assert_ok(keel_problem_set_objective(problem, distance, has_derivatives ? distance_slopes : nullptr, this));
      assert_ok(keel_problem_set_constraints(problem, sphere, has_derivatives ? sphere_slopes : nullptr, this));
    } else {
      if (form == Form::system) assert_ok(keel_problem_create_system(kSize, kSize, &problem));
      if (form == Form::variational) assert_ok(keel_problem_create_variational(kSize, 0, &problem));
      if (problem == nullptr) assert_ok(keel_problem_create_least_squares(kSize, kSize, 0, &problem));
      assert_ok(keel_problem_set_function(problem, cubics, has_derivatives ? cubic_slopes : nullptr, this));
    }
    assert_ok(keel_problem_set_variable_bounds(problem, Values(kSize, 0.5).data(), nullptr));
    assert_ok(keel_problem_set_thread_safe(problem, threads));
    assert_ok(keel_solver_create(problem, nullptr, &solver));
    assert_ok(keel_solver_set_start(solver, kStart.data(), nullptr, nullptr));
    set({{"threads", std::to_string(threads == 0 ? 4 : threads)},
         {"hessian", has_derivatives ? "differences" : "auto"}});
    set(options);
  }

  /// All that must not depend on the threads.
  [[nodiscard]] Values fingerprint() const {
    Values all = x();
    for (const double multiplier : y()) all.push_back(multiplier);
    for (const char* name : kCounts) all.push_back(static_cast<double>(integer(name)));
    return all;
  }

  [[nodiscard]] int64_t counted_calls() const {
    int64_t sum = -integer("iterations");
    for (const char* name : kCounts) sum += integer(name);
    return sum;
  }

  [[nodiscard]] bool is_caller() const { return std::this_thread::get_id() == caller_; }

  /// Holds the calling thread, in the first call that moves only x[0] or x[1] from the start, until another thread has
  /// made a call. So one does, however the threads are scheduled. The limit only keeps a failure from hanging.
  void await_another_thread(const double* x) const {
    const bool is_first = (x[0] != kStart[0] || x[1] != kStart[1]) && std::equal(x + 2, x + kSize, &kStart[2]);
    const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (is_first && is_caller() && calls_elsewhere == 0 && std::chrono::steady_clock::now() < limit)
      std::this_thread::yield();
  }

  static constexpr std::array<double, kSize> kStart{0.5, 1.5, 0.75, 2, 1.25, 0.625};
  std::function<int(const double* x)> on_call;
  std::atomic<int64_t> calls = 0;
  std::atomic<int64_t> calls_elsewhere = 0;
  std::atomic<int64_t> calls_outside_bounds = 0;

 private:
  static int admit(const double* x, void* data) {
    auto& self = *static_cast<Ones*>(data);
    self.calls.fetch_add(1, std::memory_order_relaxed);
    if (!self.is_caller()) self.calls_elsewhere.fetch_add(1, std::memory_order_relaxed);
    if (*std::min_element(x, x + kSize) < 0.5) ++self.calls_outside_bounds;
    return self.on_call ? self.on_call(x) : KEEL_EVAL_OK;
  }

  static int distance(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) *out += (x[j] - 2) * (x[j] - 2);
    return admit(x, data);
  }

  static int distance_slopes(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) out[j] += 2 * (x[j] - 2);
    return admit(x, data);
  }

  static int sphere(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) *out += x[j] * x[j] - 1;
    return admit(x, data);
  }

  static int sphere_slopes(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) out[j] += 2 * x[j];
    return admit(x, data);
  }

  static int cubics(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) out[j] += x[j] * x[j] * x[j] + x[j] - 2 + (x[j] - x[(j + 1) % kSize]) / 2;
    return admit(x, data);
  }

  static int cubic_slopes(const double* x, double* out, void* data) {
    for (int j = 0; j < kSize; ++j) {
      out[j + kSize * j] = 3 * x[j] * x[j] + 1.5;
      out[j + kSize * ((j + 1) % kSize)] = -0.5;
    }
    return admit(x, data);
  }

  std::thread::id caller_ = std::this_thread::get_id();
};

#ifdef KEEL_HAS_THREADS
constexpr bool kHasThreads = true;
#else
constexpr bool kHasThreads = false;
#endif

/// Undefined just beyond the start in two variables, so that their differences must turn round.
int beside_cliffs(const double* x) {
  return x[3] > Ones::kStart[3] || x[1] > Ones::kStart[1] ? KEEL_EVAL_UNDEFINED : 0;
}

}  // namespace

TEST(differences_give_the_bits_and_counts_of_callbacks_that_are_not_declared_safe) {
  for (const Form form : kForms) {
    for (const bool has_cliffs : {false, true}) {
      Values serial;
      for (const int threads : {0, 1, 2, 5}) {
        Ones ones(form, threads);
        if (has_cliffs) ones.on_call = beside_cliffs;
        assert_int_equal(ones.solve(), KEEL_SOLVED);
        assert_near(ones.x(), Values(kSize, 1), 1e-6);
        if (threads == 0) serial = ones.fingerprint();
        assert_near(ones.fingerprint(), serial, 0);
        assert_int_equal(ones.calls, ones.counted_calls());
        assert_int_equal(ones.calls_outside_bounds, 0);
        if (threads <= 1) assert_int_equal(ones.calls_elsewhere, 0);
      }
    }
  }
}

TEST(differences_use_other_threads_and_the_log_and_monitor_do_not) {
  if (!kHasThreads) skip();
  for (const Form form : {Form::program, Form::system, Form::variational, Form::fit}) {
    struct Watched : Ones {
      using Ones::Ones;
      std::atomic<int> strays = 0;
    } ones(form, 2);
    ones.on_call = [&](const double* x) { return ones.await_another_thread(x), KEEL_EVAL_OK; };
    static constexpr auto kWatch = [](void* data) {
      auto& watched = *static_cast<Watched*>(data);
      if (!watched.is_caller()) ++watched.strays;
    };
    const keel_log_fn log = [](const char*, void* data) { kWatch(data); };
    const keel_monitor_fn monitor = [](const keel_solver*, void* data) { return kWatch(data), 0; };
    assert_ok(keel_solver_set_log(ones.solver, log, &ones));
    assert_ok(keel_solver_set_monitor(ones.solver, monitor, &ones));
    assert_int_equal(ones.solve(), KEEL_SOLVED);
    assert_true(ones.calls_elsewhere > 0);
    assert_int_equal(ones.strays, 0);
  }
}

TEST(the_evaluation_limit_holds_exactly_with_threads) {
  for (const Form form : {Form::program, Form::fit}) {
    for (int limit = 1; limit < 40; ++limit) {
      Values serial;
      for (const int threads : {0, 3}) {
        const Ones ones(form, threads, {{"max_evaluations", std::to_string(limit)}});
        assert_int_equal(ones.solve(), KEEL_ITERATION_LIMIT);
        assert_int_equal(ones.integer(form == Form::fit ? "function_evaluations" : "constraint_evaluations"), limit);
        assert_int_equal(ones.calls, ones.counted_calls());
        if (threads == 0) serial = ones.fingerprint();
        assert_near(ones.fingerprint(), serial, 0);
      }
    }
  }
}

TEST(a_derivative_that_is_undefined_costs_the_same_on_any_number_of_threads) {
  Values serial;
  for (const int threads : {1, 3}) {
    Ones ones(Form::system, threads);
    ones.on_call = [](const double* x) { return x[2] == Ones::kStart[2] ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; };
    assert_int_equal(ones.solve(), KEEL_UNDEFINED_START);
    assert_mentions(ones.message(), "the function callback reported that it is undefined");
    assert_int_equal(ones.calls, ones.counted_calls());
    if (threads == 1) serial = ones.fingerprint();
    assert_near(ones.fingerprint(), serial, 0);
  }
}

TEST(another_thread_may_abort_throw_or_interrupt) {
  if (!kHasThreads) skip();
  const auto ending_by = [](const std::function<int(keel_solver*)>& act, keel_status status, const char* message) {
    Ones ones(Form::system, 2);
    ones.on_call = [&](const double* x) {
      ones.await_another_thread(x);
      return ones.is_caller() ? KEEL_EVAL_OK : act(ones.solver);
    };
    assert_int_equal(ones.solve(), status);
    assert_mentions(ones.message(), message);
    ones.on_call = nullptr;
    assert_int_equal(ones.solve(), KEEL_SOLVED);
  };
  ending_by([](keel_solver*) { return KEEL_EVAL_ABORT; }, KEEL_INTERRUPTED, "the function callback asked to abort");
  ending_by([](keel_solver*) -> int { throw std::runtime_error("no mesh"); }, KEEL_INTERNAL_ERROR, "no mesh");
  std::atomic<bool> asked = false;
  ending_by([&](keel_solver* solver) { return asked.exchange(true) ? 0 : (keel_solver_interrupt(solver), 0); },
            KEEL_INTERRUPTED, "an interruption was requested");
}

TEST(other_threads_round_as_the_caller_does) {
  if (!kHasThreads) skip();
  assert_int_equal(Ones(Form::system, 2).solve(), KEEL_SOLVED);  // The threads now exist, with the usual rounding.
  Ones ones(Form::system, 2);
  std::atomic<int> others = 0;
  ones.on_call = [&](const double* x) {
    ones.await_another_thread(x);
    if (std::fegetround() != FE_UPWARD) ++others;
    return KEEL_EVAL_OK;
  };
  std::fesetround(FE_UPWARD);
  const keel_status status = ones.solve();
  std::fesetround(FE_TONEAREST);
  assert_int_equal(status, KEEL_SOLVED);
  assert_true(ones.calls_elsewhere > 0);
  assert_int_equal(others, 0);
}
