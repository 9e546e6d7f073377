// Random choices that are the same with every compiler, provided that no expression makes two of them.
#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "number.hpp"

namespace planted {

class Draws {
 public:
  /// While they last, each of `bytes` gives the leading bits of one draw. So a fuzzer can change one choice at a time.
  explicit Draws(uint64_t seed, std::string_view bytes = {}) : state_(seed), bytes_(bytes) {}

  /// By the generator SplitMix64.
  uint64_t bits() {
    uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    mixed ^= mixed >> 31;
    if (bytes_.empty()) return mixed;
    const uint64_t leading = static_cast<unsigned char>(bytes_.front());
    bytes_.remove_prefix(1);
    return (leading << 56) | (mixed >> 8);
  }

  double between(double low, double high) { return low + (high - low) * std::ldexp(bits() >> 11, -53); }
  int below(int count) { return static_cast<int>(between(0, count)); }
  bool chance(double share) { return between(0, 1) < share; }
  double sign() { return chance(0.5) ? 1 : -1; }
  double power_of_ten(double low, double high) { return std::pow(10.0, between(low, high)); }

  Reals several(int count, double low, double high) {
    Reals values(count);
    for (Real& value : values) value = between(low, high);
    return values;
  }

  template <typename Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(static_cast<int>(items.size()))];
  }

 private:
  uint64_t state_;
  std::string_view bytes_;
};

}  // namespace planted
