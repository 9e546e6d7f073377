// The two sensitivity calls on a Session. An empty input is NULL.
#pragma once

#include "support/session.hpp"

inline constexpr double kUntouched = 777;

/// The outputs of either call: dx, dy and dz, or the gradients for the variables (x) and the rows (y).
struct Answer {
  explicit Answer(const Session& s) : x(s.integer("variables"), kUntouched), y(s.integer("rows"), kUntouched), z(x) {}

  Values x;
  Values y;
  Values z;
  keel_error code = KEEL_OK;
  std::string message;
};

inline Answer try_change(const Session& s, const Values& variables, const Values& rows) {
  Answer a(s);
  a.code = keel_solver_get_sensitivity(s.solver, data_or_null(variables), data_or_null(rows), a.x.data(), a.y.data(),
                                       a.z.data());
  a.message = s.message();
  return a;
}

inline Answer try_gradient(const Session& s, const Values& x, const Values& y = {}, const Values& z = {}) {
  Answer a(s);
  a.code = keel_solver_get_sensitivity_transpose(s.solver, data_or_null(x), data_or_null(y), data_or_null(z),
                                                 a.x.data(), a.y.data());
  a.message = s.message();
  return a;
}

inline Answer given(Answer a) {
  if (a.code != KEEL_OK) print_error("%s\n", a.message.c_str());
  assert_ok(a.code);
  return a;
}

inline Answer change(const Session& s, const Values& variables, const Values& rows) {
  return given(try_change(s, variables, rows));
}

inline Answer gradient(const Session& s, const Values& x, const Values& y = {}, const Values& z = {}) {
  return given(try_gradient(s, x, y, z));
}

inline void assert_refused(const Answer& a, const std::string& cause, keel_error code = KEEL_ERROR_WRONG_STATE) {
  assert_mentions(a.message, cause);
  assert_int_equal(a.code, code);
  for (const Values* output : {&a.x, &a.y, &a.z}) assert_near(*output, Values(output->size(), kUntouched), 0);
}

inline void solve(const Session& s) { assert_in_range(s.solve(), KEEL_SOLVED, KEEL_ACCEPTABLE); }

/// Minimizes (x0 - p)^2 / 2 + x1^2 / 2 with x0 + x1 = b, at p = x2 = 1 and b = 3.
/// So x0 = (b + p) / 2, x1 = (b - p) / 2, y = -x1 and z2 = x1.
inline Program projection() {
  return {.start = {0, 0, 1},
          .objective = [](const Jets& x) { return (square(x[0] - x[2]) + square(x[1])) / 2; },
          .rows = [](const Jets& x) { return Jets{x[0] + x[1]}; },
          .row_lower = {3},
          .row_upper = {3},
          .lower = {-kInf, -kInf, 1},
          .upper = {kInf, kInf, 1}};
}
