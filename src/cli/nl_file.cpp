#include "nl_file.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "failure.hpp"
#include "support/text_file.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr std::string_view kBlank{" \t\r\n\0", 5};
constexpr std::size_t kHeadBytes = 4096;

bool starts_with_one_of(std::string_view text, std::string_view letters) {
  return text.size() >= 2 && letters.find(text[0]) != std::string_view::npos && text[1] != '\0';
}

bool is_text(std::string_view head) { return starts_with_one_of(head, "gG"); }
bool is_binary(std::string_view head) { return starts_with_one_of(head, "bBhHzZ"); }

/// Where the second line gives 0 for the number of variables, or npos.
std::size_t zero_count_in(std::string_view head) {
  const std::size_t count = head.find_first_not_of(kBlank, head.find_first_of("\r\n"));
  const bool is_zero = count < head.size() && head[count] == '0' && head.find_first_of(" \t", count) == count + 1;
  return is_zero ? count : std::string_view::npos;
}

bool ends_in_one_line_end(const std::string& path) {
  std::string tail(3, '\0');
  if (std::FILE* file = std::fopen(path.c_str(), "rb")) {
    const bool is_read =
        std::fseek(file, -std::ssize(tail), SEEK_END) == 0 && std::fread(tail.data(), tail.size(), 1, file) == 1;
    std::fclose(file);
    if (!is_read) return false;
  }
  const std::string_view end = std::string_view(tail).substr(tail.find_last_not_of(kBlank) + 1);
  return end == "\n" || end == "\r\n";
}

/// As the AMPL library does, this prefers stub.nl even if the stub itself ends in .nl.
std::string path_of(const std::string& stub) {
  std::error_code ignored;
  const bool has_extension = stub.ends_with(".nl") || stub.ends_with(".NL");
  return has_extension && !std::filesystem::exists(stub + ".nl", ignored) ? stub : stub + ".nl";
}

}  // namespace

NlFile::NlFile(const std::string& stub) : path_(path_of(stub)) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path_, ignored)) return;  // A look into a pipe would empty it.
  try {
    const std::string head = file_contents(path_, kHeadBytes);
    const bool is_plain = is_binary(head) || (is_text(head) && ends_in_one_line_end(path_));
    if (!is_plain || zero_count_in(head) != std::string_view::npos) mend();
  } catch (const std::system_error& error) {
    throw Failure("cannot open " + path_ + ": " + error.code().message());
  }
}

NlFile::~NlFile() {
  if (copy_ != nullptr) std::fclose(copy_);
}

void NlFile::mend() {
  std::string contents = file_contents(path_);
  if (!is_binary(contents)) {
    contents = as_utf8(contents);
    contents.erase(0, contents.find_first_not_of(kBlank));
    if (!is_text(contents)) throw Failure(path_ + " is damaged or is no .nl file: line 1 starts with neither g nor b");
    const std::size_t end = contents.find_last_not_of(kBlank) + 1;
    lacks_last_line_end_ = contents.find_first_of("\r\n", end) == std::string::npos;
    contents.resize(end);
    contents += '\n';
  }
  const std::size_t count = zero_count_in(contents);
  has_no_variables_ = count != std::string::npos;
  if (has_no_variables_) {
    contents[count] = '1';
    // The segment k counts all columns but one, and the library cannot read a count of -1.
    const std::size_t segment = is_text(contents) ? contents.find("\nk-1") : std::string::npos;
    if (segment != std::string::npos) contents.erase(segment, contents.find('\n', segment + 1) - segment);
  }
  copy_ = std::tmpfile();
  if (copy_ == nullptr || std::fwrite(contents.data(), contents.size(), 1, copy_) != 1 || std::fflush(copy_) != 0)
    throw Failure("cannot make a temporary copy of " + path_ + ": " + std::strerror(errno));
}

std::FILE* NlFile::read_header(ASL* asl) const {
  // The library adds ".nl" to the stub, and the null character hides that.
  const std::string stub = (copy_ != nullptr ? "/dev/fd/" + std::to_string(fileno(copy_)) : path_) + '\0';
  std::FILE* nl = nullptr;
  return_nofile = 1;
  if (!survives(asl, [&] { nl = jac0dim(stub.data(), static_cast<ftnlen>(stub.size())); }))
    throw Failure(path_ + " is damaged or is no .nl file: its header cannot be read");
  if (nl == nullptr) throw Failure("cannot open " + path_ + ": " + std::strerror(errno));

  // The library makes other names by writing as many as four letters from stub_end.
  filename = static_cast<char*>(M1zapalloc(path_.size() + 2));
  stub_end = filename + path_.copy(filename, path_.size()) - std::strlen(".nl");
  if (has_no_variables_) n_var = asl->i.n_var0 = asl->i.n_var1 = c_vars = o_vars = 0;
  return nl;
}

}  // namespace keel::cli
