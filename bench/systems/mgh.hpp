// The square systems of More, Garbow and Hillstrom, in the sizes that MINPACK's own test of hybrj uses.
#pragma once

#include <complex>
#include <vector>

/// The functions take complex arguments, so that an imaginary step gives derivatives that are exact to rounding.
using Number = std::complex<double>;
using Numbers = std::vector<Number>;

struct SquareSystem {
  const char* name;
  Numbers (*function)(const Numbers& x);
  std::vector<double> start;
};

std::vector<SquareSystem> square_systems();
