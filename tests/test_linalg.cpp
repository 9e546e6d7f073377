// Both factorizations, against matrices whose inertia is known by construction.
#include <algorithm>
#include <numeric>
#include <random>

#include "linalg/kkt_system.hpp"
#include "support/check.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

constexpr std::array kBackends{Backend::dense, Backend::sparse};

struct Symmetric {
  Index size = 0;
  Pattern lower;
  Values values;

  void add(Index i, Index j, double value) {
    lower.push_back({std::max(i, j), std::min(i, j)});
    values.push_back(value);
  }
  [[nodiscard]] Eigen::Map<const Vector> vector() const { return {values.data(), entry_count(lower)}; }
};

void expect(const Symmetric& matrix, Inertia inertia, Backend backend) {
  AnalysisCache cache;
  cache.set_backend(backend);
  SymmetricSolver solver(matrix.lower, matrix.size, cache);
  const Inertia found = solver.factor(matrix.vector());
  assert_int_equal(found.positive, inertia.positive);
  assert_int_equal(found.negative, inertia.negative);
  assert_int_equal(found.zero, inertia.zero);
  if (inertia.zero > 0) return;
  const Vector x = Vector::LinSpaced(matrix.size, -1, 2);
  Vector b = Vector::Zero(matrix.size);
  add_symmetric_product(matrix.lower, matrix.vector(), x, b);
  assert_true(solver.solve(b));
  assert_near(max_norm(b - x), 0, 1e-7);
}

/// L D L' in a shuffled order, with L sparse and D made of signs and blocks [0 1; 1 0]. By Sylvester's law it has D's
/// inertia. Its terms are left as repeated entries.
Symmetric random_congruence(Index size, int entries_per_column, std::mt19937& random, Inertia& inertia) {
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  std::uniform_real_distribution<double> entry(-0.5 / entries_per_column, 0.5 / entries_per_column);
  const auto column = [&](Index j, Index first_below) {
    std::vector<std::pair<Index, double>> terms{{order[j], 1}};
    for (int k = 0; k < entries_per_column && first_below < size; ++k) {
      terms.emplace_back(order[first_below + random() % (size - first_below)], entry(random));
    }
    return terms;
  };
  Symmetric matrix{size};
  const auto add_outer_products = [&](const auto& u, const auto& v, double weight) {  // weight (u v' + v u')
    for (const auto& [i, a] : u) {
      for (const auto& [j, b] : v) matrix.add(i, j, (i == j ? 2 : 1) * weight * a * b);
    }
  };
  for (Index j = 0; j < size; ++j) {
    if (j + 1 < size && random() % 3 != 0) {
      const auto first = column(j, j + 2);
      add_outer_products(first, column(j + 1, j + 2), 1);
      ++inertia.positive, ++inertia.negative, ++j;
    } else {
      const bool positive = random() % 2 == 0;
      const auto only = column(j, j + 1);
      add_outer_products(only, only, positive ? 0.5 : -0.5);
      ++(positive ? inertia.positive : inertia.negative);
    }
  }
  return matrix;
}

}  // namespace

TEST(random_indefinite_matrices) {
  std::mt19937 random(1);  // NOLINT(cert-msc51-cpp): seeded on purpose.
  for (const Index size : {1, 2, 3, 10, 40, 150, 400}) {
    for (const int entries_per_column : {1, 2, 4}) {
      Inertia inertia;
      const Symmetric matrix = random_congruence(size, entries_per_column, random, inertia);
      for (const Backend backend : kBackends) expect(matrix, inertia, backend);
    }
  }
}

// The eigenvalues of the grid's Laplacian are 4 - 2 cos(i pi / (k + 1)) - 2 cos(j pi / (k + 1)).
TEST(shifted_laplacian) {
  constexpr Index kSide = 24;
  for (const double shift : {0.0, 1.234, 3.97}) {
    Symmetric matrix{kSide * kSide};
    Inertia inertia;
    for (Index i = 0; i < kSide; ++i) {
      for (Index j = 0; j < kSide; ++j) {
        const Index k = i * kSide + j;
        matrix.add(k, k, 4 - shift);
        if (i > 0) matrix.add(k, k - kSide, -1);
        if (j > 0) matrix.add(k, k - 1, -1);
        inertia.count(4 - 2 * std::cos((i + 1) * M_PI / (kSide + 1)) - 2 * std::cos((j + 1) * M_PI / (kSide + 1)) -
                      shift);
      }
    }
    for (const Backend backend : kBackends) expect(matrix, inertia, backend);
  }
}

// A path's adjacency matrix has the eigenvalues 2 cos(j pi / (size + 1)), one of which is zero if the size is odd.
TEST(zero_diagonal_regular_and_singular) {
  for (const Index size : {2, 3, 50, 51}) {
    Symmetric matrix{size};
    for (Index k = 1; k < size; ++k) matrix.add(k, k - 1, 1);
    for (const Backend backend : kBackends) expect(matrix, {size / 2, size / 2, size % 2}, backend);
  }
}

// Passing every tiny pivot up to the one dense row would make a front of 80 GB.
TEST(many_tiny_pivots_under_one_dense_row_stay_sparse) {
  constexpr Index kLeaves = 100000;
  Symmetric matrix{kLeaves + 1};
  for (Index k = 0; k < kLeaves; ++k) {
    matrix.add(k, k, -1e-10);
    matrix.add(kLeaves, k, 1);
  }
  AnalysisCache cache;
  SymmetricSolver solver(matrix.lower, matrix.size, cache);
  assert_true((solver.factor(matrix.vector()) == Inertia{1, kLeaves, 0}));
}

// A cube's Laplacian is costly enough to be ordered by nested dissection, whose separators are drawn at random.
TEST(nested_dissection_leaves_the_hosts_random_numbers_alone) {
  constexpr Index kSide = 24;
  Symmetric matrix{kSide * kSide * kSide};
  for (Index k = 0; k < matrix.size; ++k) {
    matrix.add(k, k, 6);
    for (const Index stride : {1, kSide, kSide * kSide}) {
      if (k / stride % kSide > 0) matrix.add(k, k - stride, -1);
    }
  }
  std::srand(7);
  const int expected = std::rand();
  std::srand(7);
  expect(matrix, {matrix.size, 0, 0}, Backend::sparse);
  assert_int_equal(std::rand(), expected);
}

TEST(a_pattern_is_analysed_once) {
  AnalysisCache cache;
  const Pattern first{{0, 0}, {1, 0}, {1, 1}};
  const Pattern second{{0, 0}, {1, 1}, {1, 1}};
  assert_ptr_equal(cache.analyse(first, 2).get(), cache.analyse(first, 2).get());
  assert_ptr_not_equal(cache.analyse(second, 2).get(), cache.analyse(first, 2).get());
  assert_int_equal(cache.analyses_made(), 2);
}

// H = diag(1, -1) is convex along x1 = 0 but not along x0 = 0. Stating the row twice changes neither.
TEST(kkt_inertia_shows_curvature_on_the_null_space) {
  for (const Backend backend : kBackends) {
    for (const Index column : {0, 1}) {
      AnalysisCache cache;
      cache.set_backend(backend);
      const KktStructure structure{2, 2, {{0, 0}, {1, 1}}, Pattern{{0, column}, {1, column}}};
      KktSystem kkt(structure, cache);
      const Inertia inertia = kkt.factor({Eigen::Vector2d(1, -1)}, Vector::Zero(2), Vector::Ones(2), 1e-8);
      assert_true((inertia == (column == 1 ? Inertia{2, 2, 0} : Inertia{1, 3, 0})));
    }
  }
}

TEST(kkt_solves_with_folded_variables_and_low_rank_terms) {
  const KktStructure structure{
      4, 2, {{0, 0}, {1, 0}, {1, 1}, {3, 3}}, Pattern{{0, 0}, {1, 1}, {0, 1}, {0, 2}, {1, 3}}, 2};
  const Hessian hessian{Eigen::Vector4d(4, 1, 3, 2), Eigen::Vector2d(1, 2), Eigen::Vector2d(0.5, -1)};
  const Vector jacobian{{1, 2, 3, -1, -1}};
  const Matrix whole{{4.75, 3.5, 0, 0, 1, 0}, {3.5, 6, 0, 0, 3, 2},   {0, 0, 5, 0, -1, 0},
                     {0, 0, 0, 3, 0, -1},     {1, 3, -1, 0, -0.1, 0}, {0, 2, 0, -1, 0, -0.1}};
  for (const Backend backend : kBackends) {
    AnalysisCache cache;
    cache.set_backend(backend);
    KktSystem kkt(structure, cache);
    assert_true((kkt.factor(hessian, Eigen::Vector4d(0, 0, 5, 1), jacobian, 0.1) == Inertia{4, 2, 0}));
    const Vector x = Vector::LinSpaced(6, 1, 6);
    Vector b = whole.lazyProduct(x);
    assert_true(kkt.solve(b));
    assert_near(max_norm(b - x), 0, 1e-12);
  }
}
