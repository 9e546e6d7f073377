#pragma once

#include <span>
#include <string>

#include "answer.hpp"
#include "ipopt/options.hpp"

namespace keel::cli {

struct CommandLine {
  enum class Action { solve, show_version, show_options, show_ipopt_options, show_help };

  Action action = Action::solve;
  std::string stub;
  bool writes_solution = false;
  Printout printout;
  ipopt::Options options{ipopt::Options::Defaults::keel};
};

/// Takes options from the environment, and then from the arguments, of which the first is the program's name. Under the
/// name ipopt it takes Ipopt's defaults and its environment variable too. Throws, with the cause.
CommandLine parse_command_line(std::span<char* const> arguments);

void print_usage();
void print_options();

}  // namespace keel::cli
