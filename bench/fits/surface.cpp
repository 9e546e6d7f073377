// surface keel|ceres [SIDE [name=value...]]: a large sparse fit. The logarithm of a surface has a value at each node of
// a square grid and is bilinear between them. There are ten noisy observations of the surface for each cell.
#include <ceres/ceres.h>

#include <array>
#include <cmath>
#include <random>

#include "../systems/run.hpp"

namespace {

constexpr int kObservationsPerCell = 10;
constexpr double kNoise = 0.05;

struct Observation {
  std::array<int32_t, 4> nodes;
  double across;
  double up;
  double value;

  /// Takes the four nodes' values. `slopes` may be null.
  double residual(const std::array<double, 4>& logs, double* slopes) const {
    const std::array shares{(1 - across) * (1 - up), across * (1 - up), (1 - across) * up, across * up};
    const double height =
        std::exp(shares[0] * logs[0] + shares[1] * logs[1] + shares[2] * logs[2] + shares[3] * logs[3]);
    for (std::size_t k = 0; slopes != nullptr && k < 4; ++k) slopes[k] = shares[k] * height;
    return height - value;
  }
  double residual(const double* x, double* slopes) const {
    return residual({x[nodes[0]], x[nodes[1]], x[nodes[2]], x[nodes[3]]}, slopes);
  }
};
using Observations = std::vector<Observation>;

Observations observe(int side) {
  std::mt19937 random(1);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  Observations observations;
  observations.reserve(static_cast<std::size_t>(side) * side * kObservationsPerCell);
  for (int node = 0; node < side * (side - 1); ++node) {
    for (int k = 0; k < kObservationsPerCell && node % side < side - 1; ++k) {
      const double across = uniform();
      const double up = uniform();
      const int row = node / side;
      const double height = std::exp(std::sin((node % side + across) / 9) * std::cos((row + up) / 7));
      observations.push_back(
          {{node, node + 1, node + side, node + side + 1}, across, up, height + kNoise * (2 * uniform() - 1)});
    }
  }
  return observations;
}

void by_keel(Observations& observations, std::vector<double>& x, const Options& options) {
  const auto values = [](const double* at, double* out, void* data) {
    for (const Observation& observation : *static_cast<Observations*>(data)) *out++ = observation.residual(at, nullptr);
    return 0;
  };
  const auto jacobian = [](const double* at, double* out, void* data) {
    for (const Observation& observation : *static_cast<Observations*>(data))
      observation.residual(at, std::exchange(out, out + 4));
    return 0;
  };
  const auto count = static_cast<int32_t>(observations.size());
  keel_problem* problem = nullptr;
  require(keel_problem_create_least_squares(static_cast<int32_t>(x.size()), count, 0, &problem));
  require(keel_problem_set_function(problem, values, jacobian, &observations));
  {
    std::vector<int32_t> rows;
    std::vector<int32_t> columns;
    for (int32_t i = 0; i < count; ++i) {
      rows.insert(rows.end(), 4, i);
      columns.insert(columns.end(), observations[i].nodes.begin(), observations[i].nodes.end());
    }
    require(keel_problem_set_function_pattern(problem, std::ssize(rows), rows.data(), columns.data()));
  }
  const Run run = solve(problem, x, options);
  std::printf("Keel: %s after %d iterations", keel_status_name(run.status), run.iterations);
}

class Cost final : public ceres::SizedCostFunction<1, 1, 1, 1, 1> {
 public:
  explicit Cost(const Observation& observation) : observation_(observation) {}

  bool Evaluate(const double* const* x, double* out, double** jacobians) const override {
    std::array<double, 4> slopes{};
    *out = observation_.residual({*x[0], *x[1], *x[2], *x[3]}, slopes.data());
    for (std::size_t k = 0; jacobians != nullptr && k < 4; ++k) *jacobians[k] = slopes[k];
    return true;
  }

 private:
  const Observation& observation_;
};

// With its default tolerances, and the normal equations by CHOLMOD.
void by_ceres(const Observations& observations, std::vector<double>& x) {
  ceres::Problem problem;
  for (const Observation& observation : observations) {
    const auto& [a, b, c, d] = observation.nodes;
    problem.AddResidualBlock(new Cost(observation), nullptr, &x[a], &x[b], &x[c], &x[d]);
  }
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  std::printf("Ceres: %s after %zu iterations", ceres::TerminationTypeToString(summary.termination_type),
              summary.iterations.size() - 1);
}

}  // namespace

int main(int argc, char** argv) {
  const int side = argc > 2 ? std::atoi(argv[2]) : 317;
  if (argc < 2 || side < 2)
    return std::fputs("usage: surface keel|ceres [SIDE [name=value...]]\n", stderr) != 0 ? 2 : 1;
  Observations observations = observe(side);
  std::vector<double> x(static_cast<std::size_t>(side) * side);
  const double begin = cpu_seconds();
  if (argv[1] == std::string("ceres")) {
    by_ceres(observations, x);
  } else {
    by_keel(observations, x, {argv + std::min(argc, 3), argv + argc});
  }
  const double seconds = cpu_seconds() - begin;
  double squares = 0;
  for (const Observation& observation : observations) squares += std::pow(observation.residual(x.data(), nullptr), 2);
  std::printf(", %zu parameters, %zu residuals, sum of squares %.9g, %.2f s, %.0f MB\n", x.size(), observations.size(),
              squares, seconds, peak_megabytes());
  return 0;
}
