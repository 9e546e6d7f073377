#include "ipopt/journal.hpp"

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <string_view>
#include <system_error>

#include "support/text.hpp"

namespace keel::ipopt {
namespace {

constexpr int kSummaryLevel = 1;
constexpr int kIterationLevel = 2;

/// The log's callback gets no level, but only the table of iterations has lines that start so.
int level_of(std::string_view line) {
  const std::string_view word = trimmed(line).substr(0, trimmed(line).find(' '));
  const bool is_number = !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
  return is_number || word == "iter" ? kIterationLevel : kSummaryLevel;
}

}  // namespace

Journal::Journal(const Options& options)
    : screen_verbosity_(std::stoi(options.value_of("verbosity"))), path_(options.request().output_file) {
  const std::vector<std::string> remarks = options.remarks();
  if (!path_.empty()) {
    file_ = std::fopen(path_.c_str(), options.request().appends_to_file ? "a" : "w");
    if (file_ == nullptr)
      throw std::invalid_argument(concat("cannot write ", path_, ": ", std::generic_category().message(errno)));
    file_verbosity_ = options.request().file_verbosity;
  }
  for (const std::string& remark : remarks) note(remark);
}

Journal::~Journal() {
  if (file_ == nullptr) return;
  const bool had_failed = std::ferror(file_) != 0;
  if (std::fclose(file_) != 0 || had_failed) std::fprintf(stderr, "keel: the log in %s is incomplete\n", path_.c_str());
}

void Journal::attach(keel_solver* solver) {
  keel_solver_set_option_integer(solver, "verbosity", std::max(screen_verbosity_, file_verbosity_));
  keel_solver_set_log(
      solver, [](const char* line, void* self) { static_cast<Journal*>(self)->write(line, level_of(line)); }, this);
}

void Journal::note(const std::string& line) const { write(line.c_str(), kSummaryLevel); }

void Journal::conclude(const Verdict& verdict) const {
  note(concat("Final status:    ", keel_status_name(verdict.status), ": ", verdict.message));
}

void Journal::write(const char* line, int verbosity) const {
  for (std::FILE* stream :
       {screen_verbosity_ >= verbosity ? stdout : nullptr, file_verbosity_ >= verbosity ? file_ : nullptr}) {
    if (stream == nullptr) continue;
    std::fprintf(stream, "%s\n", line);
    std::fflush(stream);  // So that the log can be followed as it grows.
  }
}

}  // namespace keel::ipopt
