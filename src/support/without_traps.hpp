#pragma once

#include <cfenv>

namespace keel {

/// While this lives, no floating-point exception traps on this thread. Then the host has its traps and its flags back.
/// Keel computes with infinities on purpose, and takes a NaN from a callback for "undefined here".
class WithoutTraps {
 public:
  WithoutTraps() { std::feholdexcept(&hosts_); }
  WithoutTraps(const WithoutTraps&) = delete;
  WithoutTraps& operator=(const WithoutTraps&) = delete;
  ~WithoutTraps() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
};

}  // namespace keel
