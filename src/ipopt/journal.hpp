#pragma once

#include <keel/keel.h>

#include <cstdio>
#include <string>

#include "ipopt/options.hpp"

namespace keel::ipopt {

/// Prints a solver's log, and writes it to the file that output_file names, each at its own verbosity.
class Journal {
 public:
  /// Starts with the options' remarks. Throws std::invalid_argument if the file cannot be opened.
  explicit Journal(const Options& options);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// Call this after the solver's options are set. The journal must outlive the solve.
  void attach(keel_solver* solver);
  /// Adds a line to the summary.
  void note(const std::string& line) const;
  /// Adds a status that the solver did not give.
  void conclude(const Verdict& verdict) const;

 private:
  void write(const char* line, int verbosity) const;

  int screen_verbosity_;
  int file_verbosity_ = 0;
  std::string path_;
  std::FILE* file_ = nullptr;
};

}  // namespace keel::ipopt
