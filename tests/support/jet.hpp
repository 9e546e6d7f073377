// Forward differentiation to second order, so that a test states a problem as its formula.
#pragma once

#include <vector>

struct Jet {
  Jet(double constant = 0) : value(constant) {}  // NOLINT(google-explicit-constructor): formulas mix in numbers.
  static Jet variable(double value, int index, int count);

  [[nodiscard]] double slope(int j) const { return gradient.empty() ? 0 : gradient[j]; }
  [[nodiscard]] double curvature(int i, int j) const { return hessian.empty() ? 0 : hessian[i + j * gradient.size()]; }

  double value;
  std::vector<double> gradient;  ///< Empty for a constant.
  std::vector<double> hessian;
};

using Jets = std::vector<Jet>;

Jet operator+(const Jet& a, const Jet& b);
Jet operator-(const Jet& a, const Jet& b);
Jet operator*(const Jet& a, const Jet& b);
Jet operator/(const Jet& a, const Jet& b);
Jet operator-(const Jet& a);
Jet square(const Jet& a);
Jet pow(const Jet& a, double power);
Jet sqrt(const Jet& a);
Jet exp(const Jet& a);
Jet log(const Jet& a);
Jet sin(const Jet& a);
Jet cos(const Jet& a);
