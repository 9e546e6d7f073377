#pragma once

#include <span>
#include <string>
#include <vector>

namespace keel::cli {

struct Assignment {
  std::string name;
  std::string value;
};

struct CommandLine {
  enum class Action { solve, show_version, show_options, show_help };

  Action action = Action::solve;
  std::string stub;
  bool for_ampl = false;            ///< Write stub.sol in place of printing the answer.
  std::vector<Assignment> options;  ///< From the environment, then from the arguments, so that those win.
};

/// `environment` is the value of keel_options, or null. Throws Failure.
CommandLine parse_command_line(std::span<char* const> arguments, const char* environment);

void print_usage();
void print_options();

}  // namespace keel::cli
