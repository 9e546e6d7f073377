#pragma once

#include <cstdio>
#include <string>

struct ASL;

namespace keel::cli {

/// The file stub.nl in a form that the AMPL library reads: ASCII from its first byte to one last line end, with at
/// least one variable in the header. A file that is not so is mended in a nameless copy. Members may throw Failure.
class NlFile {
 public:
  explicit NlFile(const std::string& stub);
  NlFile(const NlFile&) = delete;
  NlFile& operator=(const NlFile&) = delete;
  ~NlFile();

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Then its last number may have been cut short, and nothing can tell.
  [[nodiscard]] bool lacks_last_line_end() const { return lacks_last_line_end_; }

  /// Reads the header into `asl`, and returns the stream of the rest.
  std::FILE* read_header(ASL* asl) const;

 private:
  void mend();

  std::string path_;
  std::FILE* copy_ = nullptr;
  bool lacks_last_line_end_ = false;
  bool has_no_variables_ = false;
};

}  // namespace keel::cli
