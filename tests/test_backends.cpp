// What a back end promises, and what SymmetricSolver adds above it.
#include <array>

#include "linalg/symmetric_solver.hpp"
#include "support/check.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

constexpr std::array kBackends{Backend::dense, Backend::sparse};

/// A symmetric matrix, with the nonzeros of its lower triangle as the solvers take them.
struct System {
  System(Matrix whole, Backend backend) : matrix(std::move(whole)), size(static_cast<Index>(matrix.rows())) {
    cache.set_backend(backend);
    for (Index j = 0; j < size; ++j) {
      for (Index i = j; i < size; ++i) {
        if (matrix(i, j) != 0) lower.push_back({i, j});
      }
    }
    values.resize(entry_count(lower));
    for (Count k = 0; k < values.size(); ++k) values[k] = matrix(lower[k].row, lower[k].column);
    analysis = cache.analyse(lower, size);
  }

  Factored factor_in(LdlBackend& backend) const {
    Vector compressed = Vector::Zero(analysis->matrix.pattern.value_count());
    for (Count k = 0; k < values.size(); ++k) compressed[analysis->matrix.slot[k]] = values[k];
    return backend.factor(analysis->matrix.pattern, compressed);
  }

  /// The largest error with which the bare back end finds `x` from its product with the matrix.
  double error_of(LdlBackend& backend, const Matrix& x) const {
    const std::vector<Index>& place = analysis->matrix.place;
    Matrix b(size, x.cols());
    b(place, Eigen::indexing::all) = matrix.lazyProduct(x).eval();
    backend.solve(b);
    return (b(place, Eigen::indexing::all) - x).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
  }

  Matrix matrix;
  Index size;
  Pattern lower;
  Vector values;
  AnalysisCache cache;
  std::shared_ptr<const Analysis> analysis;
};

/// The adjacency matrix of a path has the eigenvalues 2 cos(j pi / (size + 1)), one of which is zero if the size is
/// odd.
Matrix path(Index size) {
  Matrix matrix = Matrix::Zero(size, size);
  matrix.diagonal(1).setOnes();
  matrix.diagonal(-1).setOnes();
  return matrix;
}

constexpr Index kVariables = 60;
constexpr Index kRows = 20;

/// [H J'; J -sI] with s = 1e-7, a full H near I, and orthogonal rows of two entries. Its condition number is below 10.
/// But a fill-reducing order takes the rows first, and a pivot on a bare -s loses seven digits.
Matrix rows_with_tiny_pivots() {
  Matrix matrix = Matrix::Zero(kVariables + kRows, kVariables + kRows);
  matrix.topLeftCorner(kVariables, kVariables).setConstant(0.01);
  matrix.diagonal().head(kVariables).setOnes();
  for (Index i = 0; i < kRows; ++i) {
    const Index row = kVariables + i;
    matrix(row, row) = -1e-7;
    matrix(row, 2 * i) = matrix(2 * i, row) = std::cos(i + 1);
    matrix(row, 2 * i + 1) = matrix(2 * i + 1, row) = std::sin(i + 1);
  }
  return matrix;
}

Matrix known_columns(Index size, Index count) {
  return Vector::LinSpaced(size * count, 1, size * count).array().sin().reshaped(size, count);
}

int tighten_fully(LdlBackend& backend) {
  int times = 0;
  while (backend.tighten_pivoting()) assert_true(++times < 10);
  return times;
}

}  // namespace

TEST(the_status_tells_a_singular_matrix_from_a_regular_one) {
  for (const Backend kind : kBackends) {
    for (const Index size : {30, 31}) {
      const System system(path(size), kind);
      const Factored factored = system.factor_in(*system.analysis->backend->clone());
      assert_true(factored.status == (size == 30 ? FactorStatus::regular : FactorStatus::singular));
      assert_true((factored.inertia == Inertia{15, 15, size - 30}));
    }
  }
}

TEST(a_back_end_solves_several_right_hand_sides) {
  for (const Backend kind : kBackends) {
    const System system(path(30), kind);
    const std::unique_ptr<LdlBackend> backend = system.analysis->backend->clone();
    system.factor_in(*backend);
    assert_near(system.error_of(*backend, known_columns(30, 4)), 0, 1e-13);
  }
}

TEST(clones_keep_their_own_factors) {
  for (const Backend kind : kBackends) {
    const System first(path(30), kind);
    const System second(-3 * path(30), kind);
    const std::unique_ptr<LdlBackend> backend = first.analysis->backend->clone();
    first.factor_in(*backend);
    const std::unique_ptr<LdlBackend> clone = backend->clone();
    second.factor_in(*clone);
    assert_near(first.error_of(*backend, known_columns(30, 1)), 0, 1e-13);
    assert_near(second.error_of(*clone, known_columns(30, 1)), 0, 1e-13);
  }
}

TEST(tightened_pivoting_regains_the_digits_that_tiny_pivots_lose) {
  const System system(rows_with_tiny_pivots(), Backend::sparse);
  const Matrix x = known_columns(system.size, 1);
  const std::unique_ptr<LdlBackend> backend = system.analysis->backend->clone();
  system.factor_in(*backend);
  assert_true(system.error_of(*backend, x) > 1e-11);  // Or this matrix would test nothing.
  tighten_fully(*backend);
  assert_true((system.factor_in(*backend).inertia == Inertia{kVariables, kRows, 0}));
  assert_near(system.error_of(*backend, x), 0, 1e-13);
}

TEST(a_clone_starts_with_the_loosest_pivoting) {
  const System system(path(30), Backend::sparse);
  const std::unique_ptr<LdlBackend> backend = system.analysis->backend->clone();
  const int times = tighten_fully(*backend);
  assert_true(times > 0);
  assert_int_equal(tighten_fully(*backend->clone()), times);
}

// The columns differ in size by far more than the digits that each must have.
TEST(each_column_is_refined_to_its_own_accuracy) {
  for (const Backend kind : kBackends) {
    System system(rows_with_tiny_pivots(), kind);
    SymmetricSolver solver(system.lower, system.size, system.cache);
    solver.factor(system.values);
    const Vector sizes{{1e20, 0, 1, 1e-20}};
    const Matrix x = known_columns(system.size, 4) * sizes.asDiagonal();
    Matrix b = system.matrix.lazyProduct(x);
    assert_true(solver.solve_columns(b));
    for (Index k = 0; k < 4; ++k) assert_near((b.col(k) - x.col(k)).norm(), 0, 1e-11 * sizes[k]);
  }
}

TEST(a_singular_matrix_solves_nothing) {
  for (const Backend kind : kBackends) {
    System system(path(31), kind);
    SymmetricSolver solver(system.lower, system.size, system.cache);
    solver.factor(system.values);
    Matrix b = known_columns(31, 2);
    assert_false(solver.solve(b.col(0)));
    assert_false(solver.solve_columns(b));
  }
}

TEST(a_matrix_that_is_not_finite_discards_the_factors_until_the_next_one) {
  for (const Backend kind : kBackends) {
    System system(path(30), kind);
    SymmetricSolver solver(system.lower, system.size, system.cache);
    Vector b = Vector::Ones(30);
    solver.factor(system.values);
    assert_true((solver.factor(system.values * kInfinity) == Inertia{0, 0, 30}));
    assert_false(solver.solve(b));
    solver.factor(system.values);
    assert_true(solver.solve(b));
  }
}
