#pragma once

#include <functional>
#include <string>

#include "model/problem.hpp"
#include "solver/result.hpp"

namespace keel {

/// Formats the log, as docs/results.md describes it, and hands it to the user's callback a line at a time.
class Log {
 public:
  using Sink = std::function<void(const std::string& line)>;

  /// Both arguments are watched, not copied.
  Log(const Sink& sink, const int& verbosity) : sink_(sink), verbosity_(verbosity) {}

  void problem(const Problem& problem, const Shape& shape);
  void iteration(const Result& result);
  void note(const std::string& text) const;
  void notes(const std::vector<std::string>& lines) const;
  [[nodiscard]] bool wants_notes() const;
  void summary(const Result& result) const;

 private:
  /// The figures that mean something for the kind of problem.
  struct Shown {
    bool objective = true;
    bool infeasibility = true;
    bool stationarity = true;
    bool complementarity = true;
    bool sum_of_squares = false;
  };

  [[nodiscard]] bool wants(int level) const { return sink_ && verbosity_ >= level; }
  /// The callback may be removed from within itself, so each line asks again.
  void write(const std::string& line) const;

  const Sink& sink_;
  const int& verbosity_;
  std::string_view heading_method_;
  Shown shows_;
  int lines_since_heading_ = 0;
};

}  // namespace keel
