#include "support/check.hpp"

std::vector<CMUnitTest>& registered_tests() noexcept {
  static std::vector<CMUnitTest> tests;
  return tests;
}

int main(int /*argc*/, char** argv) {
  return _cmocka_run_group_tests(argv[0], registered_tests().data(), registered_tests().size(), nullptr, nullptr);
}
