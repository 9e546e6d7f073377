// Options as text: in an environment variable, or in a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ipopt/request.hpp"

namespace keel::ipopt {

/// Splits at white space and around '=', except within quotes, which are dropped.
std::vector<std::string> words_of(std::string_view text);

/// Pairs names with values. The '=' between them may be left out. Throws std::invalid_argument.
std::vector<Assignment> assignments_of(const std::vector<std::string>& words);

struct FileEntry : Assignment {
  int line = 0;
};

/// The options in a file, of which a line may hold several. Throws std::invalid_argument, with the line.
std::vector<FileEntry> entries_of_file(const std::string& path);

}  // namespace keel::ipopt
