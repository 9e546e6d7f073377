// Checked copies of the C API's arguments. Each throws InputError with a message that names the argument and index.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/problem.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {

inline constexpr Index kMaxDimension = 200'000'000;
inline constexpr Count kMaxEntries = 1'000'000'000;

template <typename Pointer>
Pointer required(Pointer pointer, std::string_view name) {
  if (pointer == nullptr) throw InputError(InputError::Kind::null_argument, concat(name, " is NULL"));
  return pointer;
}

/// Reads arguments whose indices count from `base`.
class Arguments {
 public:
  explicit Arguments(Index base) : base_(base) {}

  /// Finite values. Empty for NULL.
  [[nodiscard]] Vector vector(const double* values, Index size, std::string_view name) const;
  /// The same, and none negative.
  [[nodiscard]] Vector sizes(const double* values, Index size, std::string_view name = "sizes") const;
  [[nodiscard]] Intervals intervals(const double* lower, const double* upper, Index size) const;
  [[nodiscard]] Pattern pattern(Count count, const Index* rows, const Index* columns, Index height, Index width) const;
  /// One triangle, either, as the lower one.
  [[nodiscard]] Pattern triangle(Count count, const Index* rows, const Index* columns, Index size) const;
  /// Rows that are all different, each with a variable.
  [[nodiscard]] Pattern pairs(Index count, const Index* rows, const Index* variables, Index m, Index n) const;
  /// Indices in the order given. NULL stands for the first `count`.
  [[nodiscard]] std::vector<Index> list(Index count, const Index* members, Index size, std::string_view name) const;
  [[nodiscard]] std::vector<bool> subset(Index count, const Index* members, Index size, std::string_view name) const;
  [[nodiscard]] std::vector<std::string> names(const char* const* names, Index size) const;

 private:
  [[nodiscard]] std::string element(std::string_view name, Count k) const { return concat(name, "[", k + base_, "]"); }
  [[nodiscard]] Index index(const Index* indices, Count k, Index size, std::string_view name) const;

  Index base_;
};

}  // namespace keel
