#include "ipopt/option_text.hpp"

#include <stdexcept>

#include "support/text.hpp"
#include "support/text_file.hpp"

namespace keel::ipopt {
namespace {

/// A comment starts with # or !, outside quotes.
std::string_view without_comment(std::string_view line) {
  std::size_t at = line.find_first_of("#!\"'");
  while (at < line.size() && line[at] != '#' && line[at] != '!') {
    const std::size_t closing = line.find(line[at], at + 1);
    if (closing == std::string_view::npos) throw std::invalid_argument("a quote is not closed");
    at = line.find_first_of("#!\"'", closing + 1);
  }
  return line.substr(0, at);
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  constexpr std::string_view kSeparators = "= \t\n\v\f\r";
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (const char letter : text) {
    if (quote == 0 && kSeparators.find(letter) != std::string_view::npos) {
      if (letter == '=') words.emplace_back(1, '=');
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  return words;
}

std::vector<Assignment> assignments_of(const std::vector<std::string>& words) {
  std::vector<Assignment> options;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& name = words[k];
    k += k + 1 < words.size() && words[k + 1] == "=" ? 2 : 1;
    if (k >= words.size()) throw std::invalid_argument(concat("option \"", name, "\" has no value; write name=value"));
    options.push_back({name, words[k]});
  }
  return options;
}

std::vector<FileEntry> entries_of_file(const std::string& path) {
  const std::string text = text_of_options_file(path);
  std::vector<FileEntry> entries;
  int number = 0;
  for (const std::string_view whole_line : lines_of(text)) {
    ++number;
    try {
      const std::string_view line = without_comment(whole_line);
      if (line.find('\0') != std::string_view::npos) throw std::invalid_argument("this is not text; save it as UTF-8");
      for (Assignment& option : assignments_of(words_of(line))) entries.push_back({std::move(option), number});
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(concat(path, ", line ", number, ": ", error.what()));
    }
  }
  return entries;
}

}  // namespace keel::ipopt
