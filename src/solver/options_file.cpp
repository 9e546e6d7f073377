#include "solver/options_file.hpp"

#include <map>
#include <stdexcept>

#include "support/errors.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"
#include "support/unquoted.hpp"

namespace keel {
namespace {

std::string text_of_file(const std::string& path) {
  try {
    return text_of_options_file(path);
  } catch (const std::invalid_argument& error) {
    throw InputError(InputError::Kind::file, error.what());
  }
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
  const std::string contents = text_of_file(path);
  Options updated = options;
  std::map<std::string, int> set_on_line;
  int number = 0;
  for (const std::string_view whole_line : lines_of(contents)) {
    ++number;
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
