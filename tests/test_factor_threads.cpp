// The sparse factorization on several threads, and how it is stopped.
#include <atomic>
#include <cfenv>
#include <cstring>
#include <new>
#include <thread>

#include "linalg/ordering.hpp"
#include "linalg/symmetric_solver.hpp"
#include "linalg/tree_parts.hpp"
#include "support/check.hpp"
#include "support/errors.hpp"
#include "support/meshes.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

bool same_bits(const Vector& a, const Vector& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

// Two solutions: the second is not refined if the first needed none, and so shows the bits of the factors themselves.
Vector solutions(SymmetricSolver& solver, const MeshMatrix& matrix) {
  assert_true(solver.factor(matrix.values()) == matrix.inertia);
  Vector both = matrix.right_side().replicate(2, 1);
  assert_true(solver.solve(both.head(matrix.size)));
  assert_true(solver.solve(both.tail(matrix.size), Refinement::rough));
  assert_near(max_norm(both.head(matrix.size) - matrix.known_solution()), 0, 1e-7);
  return both;
}

void expect_same_bits(const MeshMatrix& matrix, int tightenings) {
  // Or there would be nothing to share.
  assert_true(TreeParts(order_rows(compress(matrix.lower, matrix.size).pattern)).count() >= 4);
  AnalysisCache cache;
  Vector on_one;
  for (const int threads : {1, 2, 3, 4}) {
    cache.set_up({.execution = {threads}});
    SymmetricSolver solver(matrix.lower, matrix.size, cache);
    for (int k = 0; k < tightenings; ++k) assert_true(solver.tighten_pivoting());
    if (threads == 1) on_one = solutions(solver, matrix);
    assert_true(same_bits(solutions(solver, matrix), on_one));
  }
}

template <typename Error, typename Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

}  // namespace

TEST(large_fronts_give_the_same_bits) { expect_same_bits(control_on_mesh({14, 14, 14}), 0); }

// With a diagonal so small, the tighter threshold delays pivots from part to part.
TEST(delayed_pivots_give_the_same_bits) { expect_same_bits(shifted_mesh({130, 131}, 1e-6), 1); }

// I + J, with J all ones, has the eigenvalues 1 and size + 1.
TEST(a_large_full_matrix_is_stopped_too_and_gives_the_same_bits) {
  constexpr Index kSize = 400;
  MeshMatrix matrix{kSize, {kSize, 0, 0}};
  for (const auto [i, j] : dense_lower_pattern(kSize)) matrix.add(i, j, i == j ? 2 : 1);
  AnalysisCache cache;
  SymmetricSolver on_one(matrix.lower, kSize, cache);
  cache.set_up({.execution = {3}});
  SymmetricSolver on_three(matrix.lower, kSize, cache);
  assert_true(same_bits(solutions(on_one, matrix), solutions(on_three, matrix)));
  cache.set_up({.execution = {1, [] { throw Stop(Stop::Cause::interrupted, ""); }}});
  SymmetricSolver stopped(matrix.lower, kSize, cache);
  assert_true(throws<Stop>([&] { stopped.factor(matrix.values()); }));
}

TEST(the_threads_round_as_the_caller_does) {
  const MeshMatrix matrix = shifted_mesh({130, 131}, 4);
  expect_same_bits(matrix, 0);  // Starts the threads, which would otherwise inherit the new mode.
  std::fesetround(FE_UPWARD);
  expect_same_bits(matrix, 0);
  std::fesetround(FE_TONEAREST);
}

TEST(a_stop_ends_a_factorization_and_spoils_no_later_one) {
  const MeshMatrix matrix = control_on_mesh({14, 14, 14});
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> polled_elsewhere = false;
  bool time_is_up = false;
  const auto poll = [&] {
    if (std::this_thread::get_id() != caller) polled_elsewhere = true;
    if (time_is_up) throw Stop(Stop::Cause::time_limit, "");
  };
  AnalysisCache cache;
  for (const int threads : {1, 3}) {
    cache.set_up({.execution = {threads, poll}});
    SymmetricSolver solver(matrix.lower, matrix.size, cache);
    const Vector before = solutions(solver, matrix);
    // The calling thread is nearly always given work to poll in, but nothing promises it.
    bool stopped = false;
    time_is_up = true;
    for (int tries = 0; tries < (threads == 1 ? 1 : 100) && !stopped; ++tries) {
      stopped = throws<Stop>([&] { solver.factor(matrix.values()); });
    }
    time_is_up = false;
    assert_true(stopped);
    Vector b = matrix.right_side();
    assert_false(solver.solve(b));
    assert_true(same_bits(solutions(solver, matrix), before));
  }
  assert_false(polled_elsewhere);
}

TEST(an_exception_in_a_task_of_a_task_reaches_the_caller) {
  Team team({4});
  for (const Index failing : {0, 13, 24}) {
    assert_true(throws<std::bad_alloc>([&] {
      team.for_each(5, [&](Index outer) {
        team.for_each(5, [&](Index inner) {
          if (5 * outer + inner == failing) throw std::bad_alloc();
        });
      });
    }));
  }
  std::atomic<Index> sum = 0;
  team.for_each(5, [&](Index outer) { team.for_each(5, [&](Index inner) { sum += 5 * outer + inner; }); });
  assert_int_equal(sum, 24 * 25 / 2);
}

#ifdef _OPENMP
// The other thread's task ends only by the stop, which only the calling thread can find.
TEST(a_calling_thread_without_work_still_polls) {
  Team team({2, [] { throw Stop(Stop::Cause::interrupted, ""); }});
  std::atomic<bool> other_began = false;
  assert_true(throws<Stop>([&] {
    team.for_each(2, [&](Index /*task*/) {
      if (team.member() != 0) other_began = true;
      while (team.member() != 0 || !other_began) {
        if (team.member() != 0) team.poll();
        std::this_thread::yield();
      }
    });
  }));
}
#endif
