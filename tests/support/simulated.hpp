// What the tests of units, noise, kinks and evaluations share.
#pragma once

#include <array>
#include <random>

#include "support/session.hpp"

inline constexpr std::array kAllDerivatives{Derivatives::second, Derivatives::first, Derivatives::none};

/// The same numbers with every standard library, which its distributions do not promise.
class Draws {
 public:
  explicit Draws(unsigned seed) : engine_(seed) {}

  int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
  double between(double low, double high) { return low + (high - low) * 0x1p-32 * static_cast<double>(engine_()); }
  double power_of_ten(int least, int most) { return std::pow(10.0, least + below(most - least + 1)); }

 private:
  std::mt19937 engine_;
};

/// The value is rounded to single precision. The derivatives stay exact.
inline Jet single(Jet a) {
  const volatile auto rounded = static_cast<float>(a.value);
  a.value = rounded;
  return a;
}

inline void check_ending(const Session& session, bool or_acceptable, const char* file, int line) {
  const keel_status status = session.solve();
  if (status == KEEL_SOLVED || (or_acceptable && status == KEEL_ACCEPTABLE)) return;
  print_error("%s: %s\n", keel_status_name(status), session.message().c_str());
  _fail(file, line);
}

// These run the solve.
#define assert_solves(session) check_ending(session, false, __FILE__, __LINE__)
#define assert_solves_or_accepts(session) check_ending(session, true, __FILE__, __LINE__)

/// Differences may honestly fall short of the tolerance. Exact derivatives may not.
#define assert_solves_with(derivatives, session) \
  check_ending(session, (derivatives) == Derivatives::none, __FILE__, __LINE__)
