// Solvers on many threads. scripts/sanitize runs these under ThreadSanitizer.
#include <dlfcn.h>
#include <keel/keel.h>

#include <array>
#include <atomic>
#include <latch>
#include <random>
#include <thread>

#include "support/control.hpp"

namespace {

constexpr int kThreads = 8;

/// cmocka's assertions are for the main thread, so `work` only records.
void on_all_threads(const std::function<void(int)>& work) {
  std::latch ready(kThreads);
  std::array<std::thread, kThreads> threads;
  for (int k = 0; k < kThreads; ++k) {
    threads.at(k) = std::thread([&, k] {
      ready.arrive_and_wait();
      work(k);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

struct Outcome {
  bool operator==(const Outcome&) const = default;

  keel_status status = KEEL_RUNNING;
  Values x;
  std::string diagnosis;
};

/// A solver's whole life, with a log.
Outcome solve(keel_problem* problem, int n, const char* method) {
  Outcome outcome{.x = Values(n)};
  keel_solver* solver = nullptr;
  const char* diagnosis = "";
  keel_solver_create(problem, method, &solver);
  keel_solver_set_log(
      solver, [](const char*, void*) {}, nullptr);
  outcome.status = keel_solver_solve(solver);
  keel_solver_get_x(solver, outcome.x.data());
  keel_solver_diagnose(solver, &diagnosis);
  outcome.diagnosis = diagnosis;
  keel_solver_free(solver);
  return outcome;
}

/// Minimizes x'Ax / 2 - sum(x), where A is the identity plus the Laplacian of a graph, so that each x is 1. Each node
/// has a few neighbours drawn at random. That fills the factor, and gets a small problem ordered by nested dissection.
class TangledProblem : public Session {
 public:
  static constexpr int kNodes = 1900;

  TangledProblem() {
    constexpr int kEdges = 5 * kNodes;
    std::minstd_rand random(1);
    for (int32_t j = 0; j < kNodes; ++j) add(j, j, 1);
    for (int edge = 0; edge < kEdges; ++edge) {
      const int32_t a = edge % kNodes;
      const auto b = static_cast<int32_t>((a + 1 + random() % (kNodes - 1)) % kNodes);
      values_[a] += 1;
      values_[b] += 1;
      add(std::max(a, b), std::min(a, b), -1);
    }
    assert_ok(keel_problem_create_program(kNodes, 0, &problem));
    assert_ok(keel_problem_set_objective(problem, objective, gradient, this));
    assert_ok(keel_problem_set_hessian(problem, hessian, this));
    assert_ok(keel_problem_set_hessian_pattern(problem, std::ssize(values_), rows_.data(), columns_.data()));
  }

 private:
  void add(int32_t row, int32_t column, double value) {
    rows_.push_back(row);
    columns_.push_back(column);
    values_.push_back(value);
  }

  static int gradient(const double* x, double* out, void* data) {
    const auto& self = *static_cast<const TangledProblem*>(data);
    for (std::size_t k = 0; k < self.values_.size(); ++k) {
      const int32_t i = self.rows_[k];
      const int32_t j = self.columns_[k];
      out[i] += self.values_[k] * x[j];
      out[j] += i == j ? -1 : self.values_[k] * x[i];
    }
    return KEEL_EVAL_OK;
  }

  static int objective(const double* x, double* out, void* data) {
    Values slopes(kNodes);
    gradient(x, slopes.data(), data);
    for (int j = 0; j < kNodes; ++j) *out += x[j] * (slopes[j] - 1) / 2;
    return KEEL_EVAL_OK;
  }

  static int hessian(const double* /*x*/, double weight, const double* /*y*/, double* out, void* data) {
    for (const double value : static_cast<const TangledProblem*>(data)->values_) *out++ = weight * value;
    return KEEL_EVAL_OK;
  }

  std::vector<int32_t> rows_;
  std::vector<int32_t> columns_;
  Values values_;
};

std::atomic<int> separators_found = 0;

}  // namespace

/// Counts CHOLMOD's calls of METIS, and passes them on. SuiteSparse 7 has a private METIS, and never comes here.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int METIS_ComputeVertexSeparator(void* a, void* b, void* c, void* d, void* e, void* f, void* g) {
  ++separators_found;
  return reinterpret_cast<decltype(&METIS_ComputeVertexSeparator)>(dlsym(RTLD_NEXT, __func__))(a, b, c, d, e, f, g);
}

TEST(every_method_at_once_on_one_problem_gives_the_serial_results) {
  constexpr int kSteps = 20;
  constexpr std::array<const char*, kThreads> kMethods{"auto",       "interior",    "lcl",       "ssqp",
                                                       "lm-penalty", "lm-residual", "lm-affine", "interior"};
  const ControlSession shared({.steps = kSteps, .repeat_every = 7, .start_as_row = true});
  std::array<Outcome, kThreads> outcomes;
  on_all_threads([&](int k) { outcomes.at(k) = solve(shared.problem, 2 * kSteps + 1, kMethods.at(k)); });
  for (int k = 0; k < kThreads; ++k) {
    assert_int_equal(outcomes.at(k).status, KEEL_SOLVED);
    assert_near(outcomes.at(k).x[kSteps], 1 / std::cosh(1.0), 1e-3);
    assert_mentions(outcomes.at(k).diagnosis, "depends on");
    assert_true(outcomes.at(k) == solve(shared.problem, 2 * kSteps + 1, kMethods.at(k)));
  }
}

TEST(projections_by_lanczos_iteration_give_the_serial_results) {
  constexpr int kOrder = 16;
  constexpr int kEntries = kOrder * (kOrder + 1) / 2;
  const keel_eval_fn corner_gap = [](const double* x, double* out, void*) { return *out = x[0] - 1, 0; };
  const keel_eval_fn slope = [](const double*, double* out, void*) { return *out = 1, 0; };
  keel_problem* problem = nullptr;
  assert_ok(keel_problem_create_system(kEntries, 1, &problem));
  assert_ok(keel_problem_set_function(problem, corner_gap, slope, nullptr));
  assert_ok(keel_problem_set_spectrahedron(problem, kOrder));
  std::array<Outcome, kThreads> outcomes;
  on_all_threads([&](int k) { outcomes.at(k) = solve(problem, kEntries, nullptr); });
  const Outcome serial = solve(problem, kEntries, nullptr);
  assert_int_equal(serial.status, KEEL_SOLVED);
  for (const Outcome& outcome : outcomes) assert_true(outcome == serial);
  keel_problem_free(problem);
}

TEST(nested_dissection_gives_the_serial_results) {
  const TangledProblem tangled;
  const Outcome serial = solve(tangled.problem, TangledProblem::kNodes, "interior");
  assert_int_equal(serial.status, KEEL_SOLVED);
  assert_near(serial.x, Values(TangledProblem::kNodes, 1), 1e-7);
  const int separators_in_one_solve = separators_found.exchange(0);
  if (dlsym(RTLD_NEXT, "METIS_ComputeVertexSeparator") != nullptr) assert_true(separators_in_one_solve > 0);

  std::array<Outcome, kThreads> outcomes;
  on_all_threads([&](int k) { outcomes.at(k) = solve(tangled.problem, TangledProblem::kNodes, "interior"); });
  assert_int_equal(separators_found, kThreads * separators_in_one_solve);
  for (const Outcome& outcome : outcomes) assert_true(outcome == serial);
}

// The threads meet only through relaxed atomics, so any order that ThreadSanitizer sees between them is Keel's own.
TEST(another_thread_interrupts_a_running_solve) {
  const ControlSession session({.steps = 20, .dense_row = true});
  enum Stage { starting, running, interrupted };
  std::atomic<Stage> stage = starting;
  const keel_monitor_fn await_interruption = [](const keel_solver*, void* data) {
    auto& shared = *static_cast<std::atomic<Stage>*>(data);
    Stage expected = starting;
    shared.compare_exchange_strong(expected, running, std::memory_order_relaxed);
    while (shared.load(std::memory_order_relaxed) != interrupted) std::this_thread::yield();
    return 0;
  };
  assert_ok(keel_solver_set_monitor(session.solver, await_interruption, &stage));
  std::thread other([&] {
    while (stage.load(std::memory_order_relaxed) != running) std::this_thread::yield();
    keel_solver_interrupt(session.solver);
    stage.store(interrupted, std::memory_order_relaxed);
  });
  const keel_status status = session.solve();
  other.join();
  assert_int_equal(status, KEEL_INTERRUPTED);
  assert_int_equal(session.solve(), KEEL_SOLVED);
}
