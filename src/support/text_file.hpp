// Text files as editors and other systems save them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace keel {

/// The first `limit` bytes of a file. Throws std::system_error.
std::string file_contents(const std::string& path, std::size_t limit = SIZE_MAX);

/// Turns UTF-16 into UTF-8, and drops a byte-order mark and DOS's end-of-file mark. Other bytes stay as they are.
std::string as_utf8(std::string_view bytes);

/// The whole file in UTF-8, with blanks for the no-break spaces that come with text copied from a web page. Throws
/// std::invalid_argument if it cannot be read or is over 1 MiB.
std::string text_of_options_file(const std::string& path);

/// The lines without their ends, which may be LF, CRLF, CR, or the CR CR LF of a file that was converted twice.
std::vector<std::string_view> lines_of(std::string_view text);

}  // namespace keel
