#include "support/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <system_error>

namespace keel {
namespace {

void append_character(std::string& text, char32_t code) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> kLeads{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLeads[trailing] | code >> 6 * trailing);
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80 | (code >> 6 * k & 0x3F));
}

std::string transcoded(std::string_view bytes, bool low_byte_first) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const auto byte = [&](bool second) { return static_cast<unsigned char>(bytes[second ? at + 1 : at]); };
    return at + 1 < bytes.size() ? byte(low_byte_first) << 8U | byte(!low_byte_first) : 0;
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    const bool is_surrogate_pair = (code & 0xFC00) == 0xD800 && (unit(at + 2) & 0xFC00) == 0xDC00;
    if (is_surrogate_pair) code = 0x10000 + ((code & 0x3FF) << 10U) + (unit(at += 2) & 0x3FF);
    append_character(text, code);
  }
  return text;
}

}  // namespace

std::string file_contents(const std::string& path, std::size_t limit) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, BUFSIZ> block;
  for (std::size_t count = 1; file && count > 0;) {
    count = std::fread(block.data(), 1, std::min(block.size(), limit - bytes.size()), file.get());
    bytes.append(block.data(), count);
  }
  if (!file || std::ferror(file.get()) != 0) throw std::system_error(errno, std::generic_category());
  return bytes;
}

std::string as_utf8(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  const bool has_zero_half = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
  const bool is_utf16 = has_zero_half || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  std::string text =
      is_utf16 ? transcoded(bytes, has_zero_half ? bytes[1] == 0 : bytes[0] == '\xFF') : std::string(bytes);
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  while (text.starts_with(kMark)) text.erase(0, kMark.size());
  if (text.ends_with('\x1A')) text.pop_back();
  return text;
}

std::string text_of_options_file(const std::string& path) {
  constexpr std::size_t kLargest = 1U << 20U;
  const std::string refusal = "cannot read the options file \"" + path + "\": ";
  try {
    const std::string bytes = file_contents(path, kLargest + 1);
    if (bytes.size() > kLargest) throw std::invalid_argument(refusal + "it is larger than 1 MiB");
    std::string text = as_utf8(bytes);
    constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
    for (std::size_t at = 0; (at = text.find(kNoBreakSpace, at)) != std::string::npos;) text[at] = text[at + 1] = ' ';
    return text;
  } catch (const std::system_error& error) {
    throw std::invalid_argument(refusal + error.code().message());
  }
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    lines.push_back(text.substr(start, end - start));
    const std::string_view rest = text.substr(end);
    start = end + (rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : 1);
  }
  return lines;
}

}  // namespace keel
