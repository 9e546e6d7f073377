// Forward differentiation to second order in extended precision, so that a callback's results are rounded only once.
#pragma once

#include <array>
#include <vector>

namespace planted {

using Real = long double;
using Reals = std::vector<Real>;

inline constexpr int kMostVariables = 6;

/// Only the derivatives that are followed are ever written or copied, which makes plain values several times faster.
class Number {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix in numbers.
  Number(Real constant = 0) : value(constant) {}
  Number(const Number& other) { *this = other; }
  Number& operator=(const Number& other);

  /// Variable `index` of `count`, with this slope, whose derivatives are followed up to `order`.
  static Number variable(Real value, Real slope, int index, int count, int order);

  [[nodiscard]] Real slope(int j) const { return length_ > 0 ? derivatives_[j] : 0; }
  /// For i >= j.
  [[nodiscard]] Real curvature(int i, int j) const { return length_ > count_ ? derivatives_[place(i, j)] : 0; }

  /// Adds weight a' to the derivatives, of both orders.
  void add_derivatives(Real weight, const Number& a);
  /// Adds weight (a' b'^T + b' a'^T) to the second derivatives.
  void add_slope_products(Real weight, const Number& a, const Number& b);

  Real value = 0;

 private:
  [[nodiscard]] int place(int i, int j) const { return count_ + i * (i + 1) / 2 + j; }

  int count_ = 0;   ///< Of the variables.
  int length_ = 0;  ///< Of the derivatives in use: none, the slopes, or those and a triangle of curvatures.
  std::array<Real, (kMostVariables + 3) * kMostVariables / 2> derivatives_;
};

using Numbers = std::vector<Number>;

/// A function of `inner`, from its value and its two derivatives there.
Number composed(const Number& inner, Real value, Real slope, Real curvature);

Number operator+(const Number& a, const Number& b);
Number operator-(const Number& a, const Number& b);
Number operator*(const Number& a, const Number& b);
Number operator*(Real factor, const Number& a);
Number square(const Number& a);
Number exp(const Number& a);
Number log(const Number& a);
/// Over the entries that `weights` has.
Number dot(const Reals& weights, const Numbers& numbers);

}  // namespace planted
