#include "solver/options_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>
#include <system_error>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

constexpr std::size_t kMaxBytes = 1U << 20U;

std::string read_bytes(const std::string& path) {
  const auto refuse = [&](std::string_view why) {
    return InputError(InputError::Kind::file, concat("cannot read the options file \"", path, "\": ", why));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw refuse(std::generic_category().message(errno));
  std::string bytes(kMaxBytes + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0) throw refuse(std::generic_category().message(errno));
  if (bytes.size() > kMaxBytes) throw refuse("it is larger than 1 MiB");
  return bytes;
}

/// Names and values are ASCII, so any other character can only be in a comment or a mistake, and may become '?'.
std::string from_utf16(std::string_view bytes, bool little_endian) {
  std::string text;
  for (std::size_t k = 0; k + 1 < bytes.size(); k += 2) {
    const auto low = static_cast<unsigned char>(bytes[little_endian ? k : k + 1]);
    const auto high = static_cast<unsigned char>(bytes[little_endian ? k + 1 : k]);
    const bool no_break_space = high == 0 && low == 0xA0;
    text += no_break_space ? ' ' : high == 0 && low < 0x80 ? static_cast<char>(low) : '?';
  }
  return text;
}

std::string decoded(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return from_utf16(bytes.substr(2), true);
  if (bytes.starts_with("\xFE\xFF")) return from_utf16(bytes.substr(2), false);
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return from_utf16(bytes, bytes[1] == 0);
  std::string text(bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  for (std::size_t at = 0; (at = text.find("\xC2\xA0", at)) != std::string::npos;) text[at] = text[at + 1] = ' ';
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark
  return text;
}

/// Removes the first line from `text` and returns it. Lines end in LF, CRLF or CR.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
  return line;
}

std::string_view unquoted(std::string_view value) {
  const bool quoted =
      value.size() >= 2 && value.front() == value.back() && (value.front() == '"' || value.front() == '\'');
  return quoted ? value.substr(1, value.size() - 2) : value;
}

struct Assignment {
  std::string_view name;
  std::string_view value;
};

Assignment parse_assignment(std::string_view line) {
  const auto refuse = [](const std::string& why) { return InputError(InputError::Kind::invalid_value, why); };
  if (line.find('\0') != std::string_view::npos) throw refuse("this is not text; save the file as UTF-8");
  const std::string_view name = line.substr(0, line.find_first_of(" \t="));
  std::string_view value = trimmed(line.substr(name.size()));
  if (value.starts_with('=')) value = trimmed(value.substr(1));
  if (name.empty() || value.empty())
    throw refuse(concat("expected \"name value\" or \"name = value\", not \"", line, "\""));
  return {name, unquoted(value)};
}

}  // namespace

void read_options_file(const std::string& path, Options& options) {
  const std::string contents = decoded(read_bytes(path));
  Options updated = options;
  std::map<std::string, int> set_on_line;
  std::string_view rest = contents;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view whole_line = take_line(rest);
    const std::string_view line = trimmed(whole_line.substr(0, whole_line.find_first_of("#!")));
    if (line.empty()) continue;
    try {
      const auto [name, value] = parse_assignment(line);
      const std::string before = updated.get(name);
      updated.set(name, value);
      const auto [earlier, is_first] = set_on_line.emplace(lower_case(name), number);
      if (!is_first && updated.get(name) != before) {
        throw InputError(InputError::Kind::invalid_value,
                         concat("option ", name, " has another value on line ", earlier->second));
      }
    } catch (const InputError& error) {
      throw InputError(error.kind(), concat(path, ", line ", number, ": ", error.what()));
    }
  }
  options = std::move(updated);
}

}  // namespace keel
