// obstacle SIDE [name=value...]: a membrane over an obstacle, as a complementarity problem in SIDE^2 unknowns.
//
// On (-2, 2)^2, u >= psi complements -laplace(u) >= 0, where psi is the unit hemisphere. The solution is known: psi up
// to the radius kContact, and a multiple of log(r / 2) beyond it. That also gives the boundary values.
#include <algorithm>
#include <array>
#include <cmath>

#include "run.hpp"

namespace {

constexpr double kContact = 0.697965148223374;  // The root of r^2 (1 - log(r / 2)) = 1.

double obstacle(double r) { return r < 1 ? std::sqrt(1 - r * r) : -1; }

double exact(double r) {
  return r <= kContact ? obstacle(r) : -kContact * kContact / obstacle(kContact) * std::log(r / 2);
}

/// F(u) = A u + constant, with the five-point stencil 4, -1, -1, -1, -1.
struct Membrane {
  explicit Membrane(int side) {
    const auto radius = [side](int i, int j) {
      return 4 * std::hypot(i - (side - 1) / 2.0, j - (side - 1) / 2.0) / (side + 1);
    };
    for (int k = 0; k < side * side; ++k) {
      const int i = k / side;
      const int j = k % side;
      lower.push_back(obstacle(radius(i, j)));
      solution.push_back(exact(radius(i, j)));
      constant.push_back(0);
      add(k, k, 4);
      for (const auto& [p, q] : {std::array{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
        if (std::min(p, q) >= 0 && std::max(p, q) < side) {
          add(k, p * side + q, -1);
        } else {
          constant[k] -= exact(radius(p, q));
        }
      }
    }
  }

  void add(int row, int column, double value) {
    rows.push_back(row);
    columns.push_back(column);
    values.push_back(value);
  }

  std::vector<int32_t> rows, columns;
  std::vector<double> values, constant, lower, solution;
};

int force(const double* u, double* out, void* data) {
  const Membrane& a = *static_cast<Membrane*>(data);
  std::copy(a.constant.begin(), a.constant.end(), out);
  for (std::size_t k = 0; k < a.values.size(); ++k) out[a.rows[k]] += a.values[k] * u[a.columns[k]];
  return KEEL_EVAL_OK;
}

int stiffness(const double* /*u*/, double* out, void* data) {
  std::ranges::copy(static_cast<Membrane*>(data)->values, out);
  return KEEL_EVAL_OK;
}

}  // namespace

int main(int argc, char** argv) {
  const int side = argc > 1 ? std::stoi(argv[1]) : 300;
  const int n = side * side;
  Membrane membrane(side);
  keel_problem* problem = nullptr;
  require(keel_problem_create_variational(n, 0, &problem));
  require(keel_problem_set_function(problem, force, stiffness, &membrane));
  require(keel_problem_set_function_pattern(problem, std::ssize(membrane.rows), membrane.rows.data(),
                                            membrane.columns.data()));
  require(keel_problem_set_variable_bounds(problem, membrane.lower.data(), nullptr));
  std::vector<double> u(n);
  const Run run = solve(problem, u, {argv + std::min(argc, 2), argv + argc});

  std::vector<double> f(n);
  force(u.data(), f.data(), &membrane);
  double mismatch = 0;
  double error = 0;
  for (int k = 0; k < n; ++k) {
    mismatch = std::max(mismatch, std::abs(std::min(u[k] - membrane.lower[k], f[k])));
    error = std::max(error, std::abs(u[k] - membrane.solution[k]));
  }
  std::printf("%d unknowns: %s, %d iterations, %.1f s, %.0f MB, |min(u - psi, F)| %.1e, from the continuous u %.1e\n",
              n, keel_status_name(run.status), run.iterations, run.seconds, peak_megabytes(), mismatch, error);
  return run.status == KEEL_SOLVED ? 0 : 1;
}
