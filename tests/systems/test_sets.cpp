// Each projection z of y against its definition: z is in the set, and (y - z)'(v - z) <= eps for every v in it.
// The largest d'v over each set has a closed form, so the inequality is checked for all v at once.
#include "linalg/eigenpairs.hpp"
#include "sets/convex_set.hpp"
#include "support/noise.hpp"

// Last, since it defines common words as macros.
#include "support/check.hpp"

namespace {

using keel::ConvexSet;
using keel::In;
using keel::Index;
using keel::Vector;

constexpr Index kSize = 12;
constexpr Index kOrder = 64;
constexpr double kRounding = 1e-11;

struct Definition {
  std::function<double(const Vector& d)> support;  ///< The largest d'v.
  std::function<double(const Vector& z)> violation;
};

Vector random_vector(Index size, double scale, keel::Noise& noise) {
  Vector v(size);
  for (double& entry : v) entry = scale * noise.next();
  return v;
}

/// Projects y, exactly if eps is 0, and returns the gap.
double check_projection(ConvexSet& set, const Definition& definition, const Vector& y, double eps) {
  Vector z = y;
  set.project(z, eps > 0 ? keel::Inexactness([eps](In) { return eps; }) : nullptr);
  const Vector normal = y - z;
  const double gap = definition.support(normal) - normal.dot(z);
  assert_true(definition.violation(z) <= kRounding);
  assert_near(gap, 0, eps + kRounding * (1 + y.norm()));
  return gap;
}

void check_random_points(ConvexSet& set, const Definition& definition, Index size, int rounds) {
  keel::Noise noise(size);
  for (int round = 0; round < rounds; ++round) {
    for (const double scale : {0.01, 1.0, 100.0}) {
      for (const double eps : {0.0, 1e-6, 0.1})
        check_projection(set, definition, random_vector(size, scale, noise), eps);
    }
  }
}

Definition spectrahedron() {
  return {[](const Vector& d) { return keel::all_eigenpairs(d, kOrder).values[0]; },
          [](const Vector& z) {
            const Vector values = keel::all_eigenpairs(z, kOrder).values;
            return std::max(std::abs(values.sum() - 1), -values.minCoeff());
          }};
}

/// With `copies` eigenvalues equal to `top`, and the others spread over [0, rest]. Seed 0 gives a diagonal matrix.
Vector matrix_with(Index copies, double top, double rest, int seed) {
  keel::Noise noise(seed);
  keel::Eigenpairs pairs = keel::all_eigenpairs(random_vector(kOrder * (kOrder + 1) / 2, seed, noise), kOrder);
  for (Index k = 0; k < kOrder; ++k) pairs.values[k] = k < copies ? top : rest * (kOrder - k) / kOrder;
  Vector packed(kOrder * (kOrder + 1) / 2);
  keel::pack(pairs, packed);
  return packed;
}

}  // namespace

TEST(box) {
  const Vector lower = Vector::Constant(kSize, -0.5);
  const Vector upper = Vector::Constant(kSize, 0.5);
  check_random_points(
      *keel::make_box(lower, upper),
      {[](const Vector& d) { return d.lpNorm<1>() / 2; }, [](const Vector& z) { return keel::max_norm(z) - 0.5; }},
      kSize, 20);
}

TEST(ball) {
  const Vector center = Vector::Constant(kSize, 0.25);
  check_random_points(*keel::make_ball(center, 2),
                      {[&](const Vector& d) { return d.dot(center) + 2 * d.norm(); },
                       [&](const Vector& z) { return (z - center).norm() - 2; }},
                      kSize, 20);
}

TEST(simplex) {
  const Definition simplex{[](const Vector& d) { return 3 * d.maxCoeff(); },
                           [](const Vector& z) { return std::max(std::abs(z.sum() - 3), -z.minCoeff()); }};
  check_random_points(*keel::make_simplex(3), simplex, kSize, 20);
  for (const double tie : {0.0, -5.0, 1e30})
    check_projection(*keel::make_simplex(3), simplex, Vector::Constant(kSize, tie), 0);
}

TEST(a_polytope_by_its_oracle) {
  const auto cube = keel::make_set_from_oracle([](In d, keel::Out v) {
    for (Index j = 0; j < d.size(); ++j) v[j] = d[j] > 0 ? -0.5 : 0.5;
  });
  check_random_points(
      *cube,
      {[](const Vector& d) { return d.lpNorm<1>() / 2; }, [](const Vector& z) { return keel::max_norm(z) - 0.5; }},
      kSize, 5);
}

TEST(a_ball_by_its_oracle) {
  const auto ball = keel::make_set_from_oracle([](In d, keel::Out v) { v = -d.normalized(); });
  check_random_points(*ball, {[](const Vector& d) { return d.norm(); }, [](const Vector& z) { return z.norm() - 1; }},
                      kSize, 5);
}

TEST(packing_keeps_the_eigenvalues_and_the_frobenius_norm) {
  Vector packed(3);
  packed << 2, std::sqrt(2.0), 2;  // [2 1; 1 2]
  const keel::Eigenpairs pairs = keel::all_eigenpairs(packed, 2);
  assert_near(Values{pairs.values[0], pairs.values[1]}, {3, 1}, 1e-14);
  keel::pack(pairs, packed);
  assert_near(Values{packed[0], packed[1], packed[2]}, {2, std::sqrt(2.0), 2}, 1e-14);
}

TEST(spectrahedron_at_random_points) {
  check_random_points(*keel::make_spectrahedron(kOrder), spectrahedron(), kOrder * (kOrder + 1) / 2, 3);
}

TEST(spectrahedron_with_repeated_top_eigenvalues) {
  const auto remembering = keel::make_spectrahedron(kOrder);
  for (const Index copies : {1, 2, 4, 7, kOrder}) {
    for (const int seed : {0, 1}) {
      for (const double rest : {0.0, 0.1}) {
        const Vector y = matrix_with(copies, 1.0 / copies + rest, rest, seed);
        for (const double eps : {0.0, 1e-8, 1e-2, 0.3}) {
          check_projection(*keel::make_spectrahedron(kOrder), spectrahedron(), y, eps);
          check_projection(*remembering, spectrahedron(), y, eps);
        }
      }
    }
  }
}

TEST(a_loose_projection_onto_the_spectrahedron_settles_for_low_rank) {
  // The projection of I / n is itself, and any matrix of rank p in its place has a gap of at least 1 / p.
  assert_true(check_projection(*keel::make_spectrahedron(kOrder), spectrahedron(),
                               matrix_with(kOrder, 1.0 / kOrder, 0, 0), 0.7) >= 0.1);
}

TEST(a_start_is_brought_into_the_spectrahedron_only_if_outside) {
  const Vector inside = matrix_with(4, 0.25, 0, 1);
  Vector x = inside;
  keel::make_spectrahedron(kOrder)->bring_in(x);
  assert_true(x == inside);
  x[1] += 1;  // The trace is still 1.
  keel::make_spectrahedron(kOrder)->bring_in(x);
  assert_true(spectrahedron().violation(x) <= kRounding);
}
