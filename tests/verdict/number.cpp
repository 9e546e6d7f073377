#include "number.hpp"

#include <algorithm>
#include <cmath>

namespace planted {

Number& Number::operator=(const Number& other) {
  if (this == &other) return *this;
  value = other.value;
  count_ = other.count_;
  length_ = other.length_;
  std::copy_n(other.derivatives_.begin(), length_, derivatives_.begin());
  return *this;
}

Number Number::variable(Real value, Real slope, int index, int count, int order) {
  Number result(value);
  if (order == 0) return result;
  result.count_ = count;
  result.length_ = order == 1 ? count : result.place(count, 0);
  for (int k = 0; k < result.length_; ++k) result.derivatives_[k] = k == index ? slope : 0;
  return result;
}

void Number::add_derivatives(Real weight, const Number& a) {
  if (length_ > 0) {
    for (int k = 0; k < a.length_; ++k) derivatives_[k] += weight * a.derivatives_[k];
    return;
  }
  count_ = a.count_;
  length_ = a.length_;
  for (int k = 0; k < length_; ++k) derivatives_[k] = weight * a.derivatives_[k];
}

void Number::add_slope_products(Real weight, const Number& a, const Number& b) {
  if (length_ <= count_) return;
  for (int i = 0; i < count_; ++i) {
    for (int j = 0; j <= i; ++j)
      derivatives_[place(i, j)] += weight * (a.slope(i) * b.slope(j) + a.slope(j) * b.slope(i));
  }
}

Number composed(const Number& inner, Real value, Real slope, Real curvature) {
  Number result(value);
  result.add_derivatives(slope, inner);
  result.add_slope_products(curvature / 2, inner, inner);
  return result;
}

Number operator+(const Number& a, const Number& b) {
  Number sum = a;
  sum.value += b.value;
  sum.add_derivatives(1, b);
  return sum;
}

Number operator-(const Number& a, const Number& b) {
  Number difference = a;
  difference.value -= b.value;
  difference.add_derivatives(-1, b);
  return difference;
}

Number operator*(const Number& a, const Number& b) {
  Number product = b.value * a;
  product.add_derivatives(a.value, b);
  product.add_slope_products(1, a, b);
  return product;
}

Number operator*(Real factor, const Number& a) {
  Number product(factor * a.value);
  product.add_derivatives(factor, a);
  return product;
}

Number square(const Number& a) { return a * a; }

Number exp(const Number& a) {
  const Real value = std::exp(a.value);
  return composed(a, value, value, value);
}

Number log(const Number& a) { return composed(a, std::log(a.value), 1 / a.value, -1 / (a.value * a.value)); }

Number dot(const Reals& weights, const Numbers& numbers) {
  Number sum;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    sum.value += weights[k] * numbers[k].value;
    sum.add_derivatives(weights[k], numbers[k]);
  }
  return sum;
}

}  // namespace planted
