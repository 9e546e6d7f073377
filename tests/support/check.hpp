// cmocka, with the assertions that numerical tests need.
#pragma once

#include <cmath>
#include <csetjmp>
#include <cstdarg>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

extern "C" {
#include <cmocka.h>
}
#undef fail  // It would rename a member of the standard streams.

using Values = std::vector<double>;

inline void check_near(double actual, double expected, double tolerance, const char* file, int line) {
  if (std::abs(actual - expected) <= tolerance) return;
  print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
  _fail(file, line);
}

inline void check_near(const Values& actual, const Values& expected, double tolerance, const char* file, int line) {
  _assert_int_equal(actual.size(), expected.size(), file, line);
  for (std::size_t k = 0; k < actual.size(); ++k) check_near(actual[k], expected[k], tolerance, file, line);
}

inline void check_mentions(const std::string& text, const std::string& part, const char* file, int line) {
  if (text.find(part) != std::string::npos) return;
  print_error("\"%s\" does not mention \"%s\"\n", text.c_str(), part.c_str());
  _fail(file, line);
}

#define assert_near(...) check_near(__VA_ARGS__, __FILE__, __LINE__)
#define assert_mentions(text, part) check_mentions(text, part, __FILE__, __LINE__)
#define assert_ok(call) assert_int_equal(call, 0)

/// Every test of the executable, in the order of their definitions.
std::vector<CMUnitTest>& registered_tests() noexcept;

struct Registration {
  Registration(const char* name, CMUnitTestFunction test) noexcept { registered_tests().push_back({name, test}); }
};

#define TEST(name)                                            \
  static void name(void**);                                   \
  static const Registration name##_registration(#name, name); \
  static void name(void** /*state*/)
