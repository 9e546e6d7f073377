#include "mgh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace {

int size_of(const Numbers& x) { return static_cast<int>(x.size()); }
Number square(Number a) { return a * a; }
Number cube(Number a) { return a * a * a; }
Number or_zero(const Numbers& x, int k) { return k >= 0 && k < size_of(x) ? x[k] : 0; }

Numbers rosenbrock(const Numbers& x) { return {1.0 - x[0], 10.0 * (x[1] - square(x[0]))}; }

Numbers powell_singular(const Numbers& x) {
  return {x[0] + 10.0 * x[1], std::sqrt(5.0) * (x[2] - x[3]), square(x[1] - 2.0 * x[2]),
          std::sqrt(10.0) * square(x[0] - x[3])};
}

Numbers powell_badly_scaled(const Numbers& x) { return {1e4 * x[0] * x[1] - 1.0, exp(-x[0]) + exp(-x[1]) - 1.0001}; }

Numbers wood(const Numbers& x) {
  const Number a = x[1] - square(x[0]);
  const Number b = x[3] - square(x[2]);
  return {-200.0 * x[0] * a - (1.0 - x[0]), 200.0 * a + 20.2 * (x[1] - 1.0) + 19.8 * (x[3] - 1.0),
          -180.0 * x[2] * b - (1.0 - x[2]), 180.0 * b + 20.2 * (x[3] - 1.0) + 19.8 * (x[1] - 1.0)};
}

Numbers helical_valley(const Numbers& x) {
  const Number turns = atan(x[1] / x[0]) / (2 * std::numbers::pi) + (x[0].real() < 0 ? 0.5 : 0);
  return {10.0 * (x[2] - 10.0 * turns), 10.0 * (sqrt(square(x[0]) + square(x[1])) - 1.0), x[2]};
}

Numbers watson(const Numbers& x) {
  constexpr int kPoints = 29;
  Numbers f(x.size());
  for (int i = 1; i <= kPoints; ++i) {
    const double t = static_cast<double>(i) / kPoints;
    Number value = 0;
    Number slope = 0;
    for (int j = size_of(x) - 1; j >= 0; --j) {
      slope = slope * t + value;
      value = value * t + x[j];
    }
    double power = 1 / t;
    for (int k = 0; k < size_of(x); ++k, power *= t)
      f[k] += power * (1.0 * k - 2 * t * value) * (slope - square(value) - 1.0);
  }
  const Number last = x[1] - square(x[0]) - 1.0;
  f[0] += x[0] * (1.0 - 2.0 * last);
  f[1] += last;
  return f;
}

Numbers chebyquad(const Numbers& x) {
  const int n = size_of(x);
  Numbers f(n);
  for (const Number node : x) {
    Number previous = 1;
    Number current = 2.0 * node - 1.0;
    for (Number& mean : f) {
      mean += current / (1.0 * n);
      previous = 2.0 * (2.0 * node - 1.0) * current - previous;
      std::swap(previous, current);
    }
  }
  for (int degree = 2; degree <= n; degree += 2) f[degree - 1] += 1.0 / (degree * degree - 1);
  return f;
}

Numbers brown_almost_linear(const Numbers& x) {
  const Number excess = std::accumulate(x.begin(), x.end(), Number(-size_of(x) - 1));
  Numbers f = x;
  for (Number& entry : f) entry += excess;
  f.back() = std::accumulate(x.begin(), x.end(), Number(1), std::multiplies<>()) - 1.0;
  return f;
}

Numbers boundary_value(const Numbers& x) {
  const double h = 1.0 / (size_of(x) + 1);
  Numbers f(x.size());
  for (int k = 0; k < size_of(x); ++k)
    f[k] = 2.0 * x[k] - or_zero(x, k - 1) - or_zero(x, k + 1) + h * h / 2 * cube(x[k] + (k + 1) * h + 1.0);
  return f;
}

Numbers integral_equation(const Numbers& x) {
  const double h = 1.0 / (size_of(x) + 1);
  Numbers f = x;
  for (int k = 0; k < size_of(x); ++k) {
    for (int j = 0; j < size_of(x); ++j) {
      const double kernel = (std::min(j, k) + 1) * h * (1 - (std::max(j, k) + 1) * h);
      f[k] += h / 2 * kernel * cube(x[j] + (j + 1) * h + 1.0);
    }
  }
  return f;
}

Numbers trigonometric(const Numbers& x) {
  Number sum = 0;
  for (const Number angle : x) sum += 1.0 - cos(angle);
  Numbers f(x.size());
  for (int k = 0; k < size_of(x); ++k) f[k] = sum + (k + 1.0) * (1.0 - cos(x[k])) - sin(x[k]);
  return f;
}

Numbers variably_dimensioned(const Numbers& x) {
  Number sum = 0;
  for (int j = 0; j < size_of(x); ++j) sum += (j + 1.0) * (x[j] - 1.0);
  Numbers f(x.size());
  for (int k = 0; k < size_of(x); ++k) f[k] = x[k] - 1.0 + (k + 1.0) * sum * (1.0 + 2.0 * square(sum));
  return f;
}

Numbers broyden_tridiagonal(const Numbers& x) {
  Numbers f(x.size());
  for (int k = 0; k < size_of(x); ++k)
    f[k] = (3.0 - 2.0 * x[k]) * x[k] - or_zero(x, k - 1) - 2.0 * or_zero(x, k + 1) + 1.0;
  return f;
}

Numbers broyden_banded(const Numbers& x) {
  Numbers f(x.size());
  for (int k = 0; k < size_of(x); ++k) {
    f[k] = x[k] * (2.0 + 5.0 * square(x[k])) + 1.0;
    for (int j = k - 5; j <= k + 1; ++j) f[k] -= j == k ? 0 : or_zero(x, j) * (1.0 + or_zero(x, j));
  }
  return f;
}

/// value(t) at t = 1 / (n + 1), ..., n / (n + 1).
std::vector<double> on_grid(int n, double (*value)(double)) {
  std::vector<double> x(n);
  for (int j = 0; j < n; ++j) x[j] = value((j + 1.0) / (n + 1));
  return x;
}

}  // namespace

std::vector<SquareSystem> square_systems() {
  using Start = std::vector<double>;
  const auto parabola = [](double t) { return t * (t - 1); };
  std::vector<SquareSystem> all{{"Rosenbrock", rosenbrock, {-1.2, 1}},
                                {"Powell singular", powell_singular, {3, -1, 0, 1}},
                                {"Powell badly scaled", powell_badly_scaled, {0, 1}},
                                {"Wood", wood, {-3, -1, -3, -1}},
                                {"helical valley", helical_valley, {-1, 0, 0}}};
  for (const int n : {6, 9}) all.push_back({"Watson", watson, Start(n, 0)});
  for (const int n : {5, 6, 7, 8, 9}) all.push_back({"Chebyquad", chebyquad, on_grid(n, [](double t) { return t; })});
  for (const int n : {10, 30, 40}) all.push_back({"Brown almost linear", brown_almost_linear, Start(n, 0.5)});
  all.push_back({"boundary value", boundary_value, on_grid(10, parabola)});
  for (const int n : {1, 10}) all.push_back({"integral equation", integral_equation, on_grid(n, parabola)});
  all.push_back({"trigonometric", trigonometric, Start(10, 0.1)});
  all.push_back({"variably dimensioned", variably_dimensioned, {0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0}});
  all.push_back({"Broyden tridiagonal", broyden_tridiagonal, Start(10, -1)});
  all.push_back({"Broyden banded", broyden_banded, Start(10, -1)});
  return all;
}
