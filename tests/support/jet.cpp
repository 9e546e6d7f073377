#include "support/jet.hpp"

#include <algorithm>
#include <cmath>

namespace {

/// A function of a and b from its partial derivatives. Of the second ones, only aa and ab are ever needed.
Jet chain(double value, const Jet& a, double da, double daa, const Jet& b = {}, double db = 0, double dab = 0) {
  // A structural zero stays zero even where the outer derivative is infinite.
  const auto times = [](double outer, double inner) { return inner == 0 ? 0 : outer * inner; };
  Jet result(value);
  const int n = static_cast<int>(std::max(a.gradient.size(), b.gradient.size()));
  for (int j = 0; j < n; ++j) {
    result.gradient.push_back(times(da, a.slope(j)) + times(db, b.slope(j)));
    for (int i = 0; i < n; ++i) {
      result.hessian.push_back(times(da, a.curvature(i, j)) + times(db, b.curvature(i, j)) +
                               times(daa, a.slope(i) * a.slope(j)) +
                               times(dab, a.slope(i) * b.slope(j) + a.slope(j) * b.slope(i)));
    }
  }
  return result;
}

}  // namespace

Jet Jet::variable(double value, int index, int count) {
  Jet x(value);
  x.gradient.resize(count);
  x.gradient[index] = 1;
  return x;
}

Jet operator+(const Jet& a, const Jet& b) { return chain(a.value + b.value, a, 1, 0, b, 1); }
Jet operator-(const Jet& a, const Jet& b) { return chain(a.value - b.value, a, 1, 0, b, -1); }
Jet operator*(const Jet& a, const Jet& b) { return chain(a.value * b.value, a, b.value, 0, b, a.value, 1); }
Jet operator/(const Jet& a, const Jet& b) { return a * pow(b, -1); }
Jet operator-(const Jet& a) { return 0 - a; }
Jet square(const Jet& a) { return a * a; }
Jet sqrt(const Jet& a) { return pow(a, 0.5); }
Jet exp(const Jet& a) { return chain(std::exp(a.value), a, std::exp(a.value), std::exp(a.value)); }
Jet log(const Jet& a) { return chain(std::log(a.value), a, 1 / a.value, -1 / (a.value * a.value)); }
Jet sin(const Jet& a) { return chain(std::sin(a.value), a, std::cos(a.value), -std::sin(a.value)); }
Jet cos(const Jet& a) { return chain(std::cos(a.value), a, -std::sin(a.value), -std::cos(a.value)); }

Jet pow(const Jet& a, double power) {
  const double x = a.value;
  return chain(std::pow(x, power), a, power * std::pow(x, power - 1), power * (power - 1) * std::pow(x, power - 2));
}
