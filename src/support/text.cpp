#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>
#include <vector>

#ifndef __cpp_lib_to_chars
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <new>
#endif

namespace keel {
namespace {

template <typename... Format>
std::string formatted(double value, Format... format) {
  std::array<char, 64> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

#ifdef __cpp_lib_to_chars

std::optional<double> parse_decimal(const std::string& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

#else

// Before version 20, libc++ has from_chars only for integers. strtod would also take blanks, a plus and hexadecimals.
std::optional<double> parse_decimal(const std::string& text) {
  if (text.empty() || text.starts_with('+') || text.find_first_of("x \t\n\v\f\r") != std::string::npos)
    return std::nullopt;
  const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  if (plain == nullptr) throw std::bad_alloc();
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(text.c_str(), &end, plain);
  const bool out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  freelocale(plain);
  if (out_of_range || end != text.data() + text.size()) return std::nullopt;
  return value;
}

#endif

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < to.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j] ? 0 : 1);
      diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string to_text(double value) { return formatted(value); }

std::optional<double> parse_number(std::string_view text) {
  std::string number = lower_case(text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text);
  std::replace(number.begin(), number.end(), 'd', 'e');
  return parse_decimal(number);
}

std::string scientific(double value, int decimals) { return formatted(value, std::chars_format::scientific, decimals); }

std::string right_aligned(std::string_view text, std::size_t width) {
  return std::string(width - std::min(width, text.size()), ' ').append(text);
}

std::string joined(std::span<const std::string_view> words, std::string_view separator) {
  std::string text;
  for (const std::string_view word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string suggestion(std::string_view word, std::span<const std::string_view> candidates) {
  // An abbreviation such as "tol" is far from its word in edits, so a prefix counts as one edit.
  const auto distance = [word](std::string_view candidate) {
    return candidate.starts_with(word) ? 1 : edit_distance(word, candidate);
  };
  const std::string_view nearest = std::ranges::min(candidates, {}, distance);
  return distance(nearest) <= 1 + word.size() / 4 ? concat("; did you mean \"", nearest, "\"?") : "";
}

}  // namespace keel
