// spectrahedron ORDER [name=value...]: finds a matrix of the spectrahedron with ORDER / 5 given entries, from the three
// starts (1 - a) I / n + a e1 e1' of Goncalves, Goncalves and Oliveira, section 4.2.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "run.hpp"

namespace {

using std::numbers::sqrt2;

constexpr int kRank = 4;
constexpr double kResidual = 1e-2;  // The paper stops at this |F|.

struct Given {
  int32_t place;  ///< In the packed matrix.
  double weight;  ///< What turns the packed entry into the matrix's.
  double value;
};

int32_t place_of(int64_t i, int64_t j, int64_t order) { return static_cast<int32_t>(j * order - j * (j + 1) / 2 + i); }

std::vector<std::vector<double>> orthonormal_vectors(int length) {
  std::mt19937 random(length);  // Its output is the same everywhere, which that of the distributions is not.
  std::vector<std::vector<double>> basis;
  while (basis.size() < kRank) {
    std::vector<double> v(length);
    for (double& entry : v) entry = static_cast<double>(random()) * 0x1p-31 - 1;
    for (const std::vector<double>& q : basis) {
      const double along = std::inner_product(v.begin(), v.end(), q.begin(), 0.0);
      for (int k = 0; k < length; ++k) v[k] -= along * q[k];
    }
    const double norm = std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
    for (double& entry : v) entry /= norm;
    basis.push_back(v);
  }
  return basis;
}

/// The `count` largest entries of Q Q' / 4, where Q has four random orthonormal columns. Its nonzero rows are evenly
/// spread, leave out the first, and are the fewest that give the matrix `count` entries.
std::vector<Given> generate(int order, int count) {
  int support = kRank;
  while (support * (support + 1) / 2 < count) ++support;
  const auto basis = orthonormal_vectors(support);
  const auto row = [&](int k) { return (k + 1) * (order / support) - 1; };
  std::vector<Given> entries;
  for (int j = 0; j < support; ++j) {
    for (int i = j; i < support; ++i) {
      double value = 0;
      for (const std::vector<double>& q : basis) value += q[i] * q[j] / kRank;
      entries.push_back({place_of(row(i), row(j), order), i == j ? 1 : 1 / sqrt2, value});
    }
  }
  std::ranges::sort(entries, std::greater<>(), [](const Given& entry) { return std::abs(entry.value); });
  entries.resize(count);
  return entries;
}

int misfit(const double* x, double* out, void* data) {
  for (const Given& entry : *static_cast<std::vector<Given>*>(data))
    *out++ = entry.weight * x[entry.place] - entry.value;
  return KEEL_EVAL_OK;
}

int weights(const double* /*x*/, double* out, void* data) {
  for (const Given& entry : *static_cast<std::vector<Given>*>(data)) *out++ = entry.weight;
  return KEEL_EVAL_OK;
}

Run solve_from(double a, int order, const Options& options) {
  const int m = order / 5;
  std::vector<Given> given = generate(order, m);
  std::vector<int32_t> rows(m);
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<int32_t> columns(m);
  std::ranges::transform(given, columns.begin(), &Given::place);
  std::vector<double> x(place_of(order - 1, order - 1, order) + 1);
  for (int j = 0; j < order; ++j) x[place_of(j, j, order)] = (1 - a) / order + (j == 0 ? a : 0);

  keel_problem* problem = nullptr;
  require(keel_problem_create_system(static_cast<int32_t>(x.size()), m, &problem));
  require(keel_problem_set_function(problem, misfit, weights, &given));
  require(keel_problem_set_function_pattern(problem, m, rows.data(), columns.data()));
  require(keel_problem_set_spectrahedron(problem, order));
  return solve(problem, x, options, kResidual);
}

}  // namespace

int main(int argc, char** argv) {
  const int order = argc > 1 ? std::stoi(argv[1]) : 1000;
  double total = 0;
  bool reached = true;
  for (const double a : {0.0, 0.5, 1.0}) {
    const Run run = solve_from(a, order, {argv + std::min(argc, 2), argv + argc});
    std::printf("n %d, a %.1f: %2d iterations, |F| %.1e, %.2f s\n", order, a, run.iterations, run.residual,
                run.seconds);
    total += run.seconds;
    reached = reached && run.residual <= kResidual;
  }
  std::printf("n %d in all: %.2f s, %.0f MB\n", order, total, peak_megabytes());
  return reached ? 0 : 1;
}
