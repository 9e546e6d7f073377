// Text for messages and the log. Nothing here depends on the host's locale or takes a format string.
#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace keel {

/// The shortest text that reads back as `value`.
std::string to_text(double value);
std::string to_text(std::integral auto value) { return std::to_string(value); }
inline std::string_view to_text(std::string_view text) { return text; }

template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  ((text += to_text(parts)), ...);
  return text;
}

/// As in "1 row" and "2 rows".
std::string counted(std::integral auto count, std::string_view noun) {
  return concat(count, " ", noun, count == 1 ? "" : "s");
}

/// The number that the whole text is, in C's decimal notation or Fortran's. Nothing if a double cannot hold it.
std::optional<double> parse_number(std::string_view text);

std::string scientific(double value, int decimals);
std::string right_aligned(std::string_view text, std::size_t width);
std::string joined(std::span<const std::string_view> words, std::string_view separator);
std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

/// The end of a message that asks whether the candidate nearest to `word` was meant. Empty if none is near.
std::string suggestion(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace keel
