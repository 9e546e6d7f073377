#pragma once

#include <string_view>

namespace keel {

/// The text without a pair of single or double quotes around it.
constexpr std::string_view unquoted(std::string_view text) {
  const bool has_quotes = text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.ends_with(text[0]);
  return has_quotes ? text.substr(1, text.size() - 2) : text;
}

}  // namespace keel
