// Problems with published solutions. "hs" numbers are from Hock and Schittkowski, Test Examples for Nonlinear
// Programming Codes (1981).
#pragma once

#include <array>

#include "support/session.hpp"

inline constexpr std::array kGeneralMethods{"auto", "interior", "lcl"};

struct Solved {
  Program program;
  double objective;
};

Jet rosenbrock(const Jets& x);

Solved hs6();
Solved hs7();
Solved hs14();
Solved hs21();
Solved hs35();
Solved hs39();
Solved hs43();
Solved hs71();
std::vector<Solved> hock_schittkowski();

/// Adds, for each equality c = 0, the dependent row c - c^2 = 0.
Program with_dependent_rows(Program program);
/// States each equality as two inequalities.
Program with_split_rows(Program program);
