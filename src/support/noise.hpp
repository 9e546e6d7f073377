#pragma once

#include <cstdint>

namespace keel {

/// A fixed sequence of numbers in [-1, 1] for probes that must not line up with a problem's symmetries.
/// It is the same on every run and platform, so results stay reproducible.
class Noise {
 public:
  explicit Noise(int seed = 0) : state_(1 + 0x9E3779B97F4A7C15U * static_cast<std::uint64_t>(seed)) {}

  double next() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
    return static_cast<double>(state_ >> 11U) * 0x1p-52 - 1;
  }

 private:
  std::uint64_t state_;
};

}  // namespace keel
