#pragma once

#include <memory>
#include <vector>

namespace keel {

template <typename T>
struct LeavesUnset : std::allocator<T> {
  template <typename U>
  struct rebind {  // NOLINT(readability-identifier-naming)
    using other = LeavesUnset<U>;
  };
  void construct(T* /*place*/) {}
};

/// A vector of numbers that grows without writing zeros, for what is about to be overwritten.
template <typename T>
using Buffer = std::vector<T, LeavesUnset<T>>;

}  // namespace keel
