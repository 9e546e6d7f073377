// The orderings for meshes and chains, and the memory of large factors.
#include "linalg/multifrontal.hpp"
#include "linalg/ordering.hpp"
#include "linalg/shared_vector.hpp"
#include "linalg/symmetric_solver.hpp"
#include "linalg/tree_parts.hpp"
#include "linalg/twin_rows.hpp"
#include "support/check.hpp"
#include "support/meshes.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

CompressedPattern pattern_of(const MeshMatrix& matrix) { return compress(matrix.lower, matrix.size).pattern; }

void expect_solution(SymmetricSolver& solver, const MeshMatrix& matrix) {
  Vector b = matrix.right_side();
  assert_true(solver.solve(b));
  assert_near(max_norm(b - matrix.known_solution()), 0, 1e-9);
}

}  // namespace

TEST(states_and_their_rows_merge_into_the_mesh) {
  for (const std::vector<Index>& sides : {std::vector{9, 12}, std::vector{5, 6, 7}}) {
    const CompressedPattern mesh = pattern_of(shifted_mesh(sides, 1));
    const std::optional<TwinRows> twins = TwinRows::find(pattern_of(control_on_mesh(sides)), kInfinity);
    assert_true(twins.has_value());
    assert_int_equal(twins->merged_pattern().size, mesh.size);
    assert_int_equal(twins->merged_pattern().value_count(), mesh.value_count());
  }
}

TEST(mere_neighbours_are_no_twins) {
  assert_false(TwinRows::find(pattern_of(shifted_mesh({20, 20}, 1)), kInfinity).has_value());
  assert_false(TwinRows::find(pattern_of(shifted_mesh({10, 10, 10}, 1)), kInfinity).has_value());
}

// A pivot on a bare 1e-12, even a raised one, would lose eight digits.
TEST(twins_need_no_refinement) {
  const MeshMatrix matrix = control_on_mesh({12, 12, 12});
  AnalysisCache cache;
  const std::shared_ptr<const Analysis> analysis = cache.analyse(matrix.lower, matrix.size);
  const auto& [pattern, place, slot] = analysis->matrix;
  Vector values(pattern.value_count());
  values(slot) = matrix.values();
  const std::unique_ptr<LdlBackend> backend = analysis->backend->clone();
  assert_true(backend->factor(pattern, values).inertia == matrix.inertia);
  Vector b(matrix.size);
  b(place) = matrix.right_side();
  backend->solve(b);
  assert_near(max_norm(b(place) - matrix.known_solution()), 0, 1e-11);
}

TEST(a_long_chain_is_factored_in_halves) {
  const MeshMatrix matrix = shifted_mesh({3, 200000}, 5);
  const TreeParts parts(order_rows(pattern_of(matrix)));
  for (Index p = 0; p < parts.count(); ++p) assert_true(parts[p].rows.size() < 0.6 * matrix.size);
  AnalysisCache cache;
  SymmetricSolver solver(matrix.lower, matrix.size, cache);
  assert_true(solver.factor(matrix.values()) == matrix.inertia);
  expect_solution(solver, matrix);
}

// Two states, a control and two rows for each time step. Minimum degree from both ends at once would cost more here.
TEST(a_control_problem_is_halved_and_keeps_little_on_the_stack) {
  constexpr Index kSteps = 120000;
  Pattern lower;
  for (Index k = 0; k < kSteps; ++k) {
    const Index v = 3 * k;
    const Index row = 3 * kSteps + 2 * k;
    lower.insert(lower.end(), {{v + 1, v}, {row, v}, {row, v + 1}, {row, v + 2}, {row + 1, v}, {row + 1, v + 1}});
    if (k > 0) lower.insert(lower.end(), {{row, v - 3}, {row + 1, v - 2}});
  }
  const TreeParts parts(order_rows(compress(lower, 5 * kSteps).pattern));
  for (Index p = 0; p < parts.count(); ++p) {
    assert_true(parts[p].rows.size() < 0.6 * 5 * kSteps);
    assert_true(FactoredPart(parts, p).room.stacked < kSteps / 100);
  }
}

// Only a factorization polls, so the polls show which solutions needed one.
TEST(factors_that_were_given_up_are_found_again_once) {
  const MeshMatrix first = shifted_mesh({200, 200}, 5);
  const MeshMatrix second = shifted_mesh({200, 200}, -7);
  int polls = 0;
  AnalysisCache cache;
  cache.set_up({.execution = {1, [&] { ++polls; }}});
  SymmetricSolver earlier(first.lower, first.size, cache);
  earlier.factor(first.values());
  SymmetricSolver later(second.lower, second.size, cache);
  later.factor(second.values());
  polls = 0;
  expect_solution(earlier, first);
  assert_true(polls > 0);
  later.factor(second.values());
  polls = 0;
  expect_solution(later, second);
  expect_solution(earlier, first);
  assert_int_equal(polls, 0);
}

TEST(changing_a_shared_pattern_leaves_its_copies_alone) {
  const SharedPattern original{{0, 0}, {1, 0}};
  SharedPattern copy = original;
  copy.push_back({1, 1});
  assert_true((original.entries() == Pattern{{0, 0}, {1, 0}}));
  assert_true((copy.entries() == Pattern{{0, 0}, {1, 0}, {1, 1}}));
}

TEST(changing_a_shared_vector_leaves_its_copies_alone) {
  const SharedVector original = Vector::LinSpaced(3, 1, 3);
  SharedVector copy;
  copy = original;
  assert_ptr_equal(copy.data(), original.data());
  copy.edit()[1] = 7;
  assert_true(original == Eigen::Vector3d(1, 2, 3));
  assert_true(copy == Eigen::Vector3d(1, 7, 3));
}
