// roots [name=value...]: Keel and MINPACK's hybrj on the More-Garbow-Hillstrom systems, from 1, 10 and 100 times the
// usual start. Both get exact Jacobians, and one test here decides what is a root.
#include <cminpack.h>

#include <algorithm>
#include <cmath>

#include "mgh.hpp"
#include "run.hpp"

namespace {

constexpr double kRoot = 1e-6;  // The largest |F| of a root.
constexpr double kImaginaryStep = 1e-100;
constexpr double kHybrjTolerance = 1e-12;  // On x. Tight, as is the budget generous, so that hybrj never stops short.
constexpr int kHybrjEvaluations = 10000;

int values(const double* x, double* out, void* data) {
  const SquareSystem& system = *static_cast<SquareSystem*>(data);
  for (const Number entry : system.function({x, x + system.start.size()})) *out++ = entry.real();
  return KEEL_EVAL_OK;
}

int jacobian(const double* x, double* out, void* data) {
  const SquareSystem& system = *static_cast<SquareSystem*>(data);
  Numbers moved(x, x + system.start.size());
  for (Number& unknown : moved) {
    unknown.imag(kImaginaryStep);
    for (const Number entry : system.function(moved)) *out++ = entry.imag() / kImaginaryStep;
    unknown.imag(0);
  }
  return KEEL_EVAL_OK;
}

double residual(SquareSystem& system, const std::vector<double>& x) {
  std::vector<double> f(x.size());
  values(x.data(), f.data(), &system);
  return enorm(static_cast<int>(f.size()), f.data());
}

Run by_keel(SquareSystem& system, std::vector<double> x, const Options& options) {
  const auto n = static_cast<int>(x.size());
  keel_problem* problem = nullptr;
  require(keel_problem_create_system(n, n, &problem));
  require(keel_problem_set_function(problem, values, jacobian, &system));
  Run run = solve(problem, x, options);
  run.residual = residual(system, x);
  return run;
}

/// With the scaling and the first radius of hybrj1. Its iterations are its evaluations of F.
Run by_hybrj(SquareSystem& system, std::vector<double> x) {
  const auto n = static_cast<int>(x.size());
  const auto evaluate = [](void* data, int, const double* at, double* f, double* matrix, int, int wanted) {
    return wanted == 2 ? jacobian(at, matrix, data) : values(at, f, data);
  };
  std::vector<double> scales(n, 1);
  std::vector<double> matrix(n * n);
  std::vector<double> triangle(n * (n + 1) / 2);
  std::vector<std::vector<double>> work(6, x);
  Run run;
  int jacobians = 0;
  hybrj(evaluate, &system, n, x.data(), work[0].data(), matrix.data(), n, kHybrjTolerance, kHybrjEvaluations,
        scales.data(), 2, 100, 0, &run.iterations, &jacobians, triangle.data(), static_cast<int>(triangle.size()),
        work[1].data(), work[2].data(), work[3].data(), work[4].data(), work[5].data());
  run.residual = residual(system, x);
  return run;
}

/// A start of zeros becomes the factor itself, as in MINPACK's test.
std::vector<double> scaled(std::vector<double> start, double factor) {
  const bool zero = std::ranges::count(start, 0.0) == std::ssize(start);
  for (double& entry : start) entry = zero && factor > 1 ? factor : factor * entry;
  return start;
}

struct Tally {
  /// The time runs from stating the problem to freeing it.
  template <typename Solve>
  Run add(Solve solve) {
    Run run;
    const double least = least_seconds([&] { run = solve(); });
    run.seconds = least;
    const bool root = run.residual <= kRoot;
    roots += root ? 1 : 0;
    seconds += run.seconds;
    std::printf(" | %-4s %8.1e %5d %7.3f", root ? "root" : "", run.residual, run.iterations, 1e3 * run.seconds);
    return run;
  }

  int roots = 0;
  double seconds = 0;
};

}  // namespace

int main(int argc, char** argv) {
  Tally keel;
  Tally minpack;
  int cases = 0;
  int shared = 0;
  double log_ratios = 0;
  std::printf("%-20s  n start | Keel      |F| iter.      ms | hybrj     |F| eval.      ms | Keel's status\n", "system");
  for (SquareSystem& system : square_systems()) {
    for (const double factor : {1, 10, 100}) {
      const std::vector<double> start = scaled(system.start, factor);
      std::printf("%-20s %2zu %5.0f", system.name, system.start.size(), factor);
      const Run ours = keel.add([&] { return by_keel(system, start, {argv + 1, argv + argc}); });
      const Run theirs = minpack.add([&] { return by_hybrj(system, start); });
      std::printf(" | %s\n", keel_status_name(ours.status));
      ++cases;
      if (std::max(ours.residual, theirs.residual) > kRoot) continue;
      ++shared;
      log_ratios += std::log(ours.seconds / theirs.seconds);
    }
  }
  std::printf("Roots in %d cases: Keel %d in %.3f s, hybrj %d in %.3f s\n", cases, keel.roots, keel.seconds,
              minpack.roots, minpack.seconds);
  std::printf("On the %d that both solve, Keel takes %.2f times hybrj's time (geometric mean)\n", shared,
              std::exp(log_ratios / shared));
  return keel.roots >= minpack.roots ? 0 : 1;
}
