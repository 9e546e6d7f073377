#include "reference.hpp"

#include <algorithm>

namespace {

using Table = std::vector<std::vector<long double>>;

/// By Gauss-Jordan elimination with partial pivoting.
Table inverse_of(Table a) {
  const std::size_t size = a.size();
  for (std::size_t i = 0; i < size; ++i) {
    a[i].resize(2 * size);
    a[i][size + i] = 1;
  }
  for (std::size_t k = 0; k < size; ++k) {
    const auto is_smaller = [k](const auto& p, const auto& q) { return std::abs(p[k]) < std::abs(q[k]); };
    std::swap(a[k], *std::max_element(a.begin() + k, a.end(), is_smaller));
    const long double pivot = a[k][k];
    for (long double& entry : a[k]) entry /= pivot;
    for (std::size_t i = 0; i < size; ++i) {
      const long double factor = i == k ? 0 : a[i][k];
      for (std::size_t j = 0; j < 2 * size; ++j) a[i][j] -= factor * a[k][j];
    }
  }
  for (auto& row : a) row.erase(row.begin(), row.begin() + size);
  return a;
}

/// Those of weight 0 are left out.
Jets weighted_residuals(const Fit& fit, const Values& x) {
  const Jets plain = fit.residuals(variables(x.data(), static_cast<int>(x.size())));
  Jets weighted;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const double weight = fit.weights.empty() ? 1 : fit.weights[i];
    if (weight > 0) weighted.push_back(std::sqrt(weight) * plain[i]);
  }
  return weighted;
}

}  // namespace

Fit::Formulas through_points(const std::function<Jet(const Jets& x, double t)>& model) {
  return [model](const Jets& x) {
    Jets residuals(8);
    for (int t = 0; t < 8; ++t) residuals[t] = model(x, t) - kHeights[t];
    return residuals;
  };
}

Fit line_fit() {
  return {.start = {0, 0}, .residuals = through_points([](const Jets& x, double t) { return x[0] + x[1] * t; })};
}

Line::Line(const Values& weights) {
  const auto sum = [&](auto term) {
    double total = 0;
    for (int t = 0; t < 8; ++t) total += weights[t] * term(t);
    return total;
  };
  const double total = sum([](int) { return 1; });
  const double center = sum([](int t) { return t; }) / total;
  const double spread = sum([&](int t) { return (t - center) * (t - center); });
  slope = sum([&](int t) { return (t - center) * kHeights[t]; }) / spread;
  intercept = sum([](int t) { return kHeights[t]; }) / total - slope * center;
  const double squares = sum([&](int t) { return std::pow(intercept + slope * t - kHeights[t], 2); });
  deviation = std::sqrt(squares / static_cast<double>(6 - std::count(weights.begin(), weights.end(), 0.0)));
  intercept_error = deviation * std::sqrt(1 / total + center * center / spread);
  slope_error = deviation / std::sqrt(spread);
  covariance = -center * slope_error * slope_error;
}

Jet loss_of(const Fit& fit, const Jet& residual) {
  const double s = fit.scale;
  if (fit.loss == "soft-l1") return s * s * (sqrt(1 + square(residual / s)) - 1);
  if (fit.loss == "cauchy") return s * s / 2 * log(1 + square(residual / s));
  if (fit.loss == "huber" && std::abs(residual.value) > s)
    return std::copysign(s, residual.value) * residual - s * s / 2;
  return square(residual) / 2;
}

Jet objective_of(const Fit& fit, const Values& x) {
  Jet sum;
  for (const Jet& residual : weighted_residuals(fit, x)) sum = sum + loss_of(fit, residual);
  return sum;
}

Values dense_covariance(const Fit& fit, const Values& x, const Jets& held) {
  const auto n = static_cast<int>(x.size());
  const Jets residuals = weighted_residuals(fit, x);
  Table matrix(n + held.size(), std::vector<long double>(n + held.size()));
  double slopes = 0;
  double mean_curvature = 0;
  for (const Jet& residual : residuals) {
    const Jet loss = loss_of(fit, Jet::variable(residual.value, 0, 1));
    slopes += loss.slope(0) * loss.slope(0);
    mean_curvature += loss.curvature(0, 0) / static_cast<double>(residuals.size());
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) matrix[i][j] += static_cast<long double>(residual.slope(i)) * residual.slope(j);
    }
  }
  for (std::size_t k = 0; k < held.size(); ++k) {
    for (int j = 0; j < n; ++j) matrix[n + k][j] = matrix[j][n + k] = held[k].slope(j);
  }
  const double variance =
      slopes / static_cast<double>(residuals.size() + held.size() - n) / std::pow(mean_curvature, 2);
  const Table inverse = inverse_of(matrix);
  Values covariance(x.size() * x.size());
  for (int k = 0; k < n * n; ++k) covariance[k] = static_cast<double>(variance * inverse[k / n][k % n]);
  return covariance;
}

Values roots_of_diagonal(const Values& matrix) {
  Values roots(std::lround(std::sqrt(matrix.size())));
  for (std::size_t j = 0; j < roots.size(); ++j) roots[j] = std::sqrt(std::max(0.0, matrix[j * (roots.size() + 1)]));
  return roots;
}
