#include "command_line.hpp"

#include <keel/keel.h>

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "failure.hpp"
#include "ipopt/option_table.hpp"
#include "ipopt/option_text.hpp"
#include "support/text.hpp"
#include "support/unquoted.hpp"

namespace keel::cli {
namespace {

constexpr const char* kUsage = R"(Usage: keel MODEL.nl [name=value ...]    solve, and print the log and the answer
       keel STUB -AMPL [name=value ...]  solve STUB.nl and write STUB.sol, for a modelling system
       keel -v | -= | --help             print the version, the options or this help
       keel --ipopt-options              print what Ipopt's options, which are accepted too, mean here

  --all      print every row of a long answer, also on a terminal
  -s         write MODEL.sol, and print only the log and the status
  wantsol=N  the sum of 1 (write MODEL.sol), 2 (print the variables), 4 (print the rows) and 8 (omit the status)

Options also come from the environment variable keel_options, and from a file by options_file=PATH.
Later ones win. Names come from MODEL.col and MODEL.row where those exist. Ctrl-C ends with the best point so far.

Exit status: 0 solved or acceptable (with -AMPL or -s: the .sol file was written), 1 not solved, 2 bad input.

Options:
)";

/// A modelling system may put quotes around a string, and no shell takes them off.
void append_words(std::string_view argument, std::vector<std::string>& words) {
  const std::size_t equals = argument.find('=');
  if (equals == std::string_view::npos) {
    words.emplace_back(unquoted(argument));
    return;
  }
  if (equals > 0) words.emplace_back(argument.substr(0, equals));
  words.emplace_back("=");
  if (equals + 1 < argument.size()) words.emplace_back(unquoted(argument.substr(equals + 1)));
}

/// The bits of wantsol, which AMPL's solvers share.
enum Wanted : unsigned { kSolutionFile = 1, kVariables = 2, kRows = 4, kNoSummary = 8, kAllBits = 15 };

/// Sets the options in these words, of which wantsol is the executable's own.
void take_options(const std::vector<std::string>& words, ipopt::Options& options, std::optional<unsigned>& wantsol) {
  for (const auto& [name, value] : ipopt::assignments_of(words)) {
    if (lower_case(name) == "wantsol") {
      wantsol = static_cast<unsigned>(ipopt::Value{name, value}.count(kAllBits));
    } else if (lower_case(name) == "options_file") {
      options.read(value);
    } else {
      options.set(name, value);
    }
  }
}

std::vector<std::string> words_in_environment(const char* variable) {
  const char* text = std::getenv(variable);
  return ipopt::words_of(text != nullptr ? text : "");
}

}  // namespace

CommandLine parse_command_line(std::span<char* const> arguments) {
  using Action = CommandLine::Action;
  CommandLine command;
  bool for_ampl = false;
  std::vector<std::string> words;
  for (const std::string argument : arguments.subspan(arguments.empty() ? 0 : 1)) {
    if (argument == "-v" || argument == "--version") return {.action = Action::show_version};
    if (argument == "-=") return {.action = Action::show_options};
    if (argument == "--ipopt-options") return {.action = Action::show_ipopt_options};
    if (argument == "--help" || argument == "-h" || argument == "-?") return {.action = Action::show_help};
    const bool is_value = !words.empty() && words.back() == "=";
    if (argument == "-AMPL") {
      for_ampl = true;
    } else if (argument == "-s") {
      command.writes_solution = true;
    } else if (argument == "--all") {
      command.printout.is_whole = true;
    } else if (argument.starts_with('-') && !is_value) {
      // Other solvers echo their options unless they are given -e.
      if (argument != "-e") throw Failure("unknown flag " + argument + "; see keel --help");
    } else if (command.stub.empty()) {
      command.stub = argument;
    } else {
      append_words(argument, words);
    }
  }
  if (command.stub.empty()) throw Failure("no model was given; see keel --help");

  std::optional<unsigned> wantsol;
  if (const std::string_view program = arguments[0]; program == "ipopt" || program.ends_with("/ipopt")) {
    command.options = ipopt::Options(ipopt::Options::Defaults::ipopt);
    take_options(words_in_environment("ipopt_options"), command.options, wantsol);
  }
  take_options(words_in_environment("keel_options"), command.options, wantsol);
  take_options(words, command.options, wantsol);
  command.options.read_option_file();

  if (for_ampl) wantsol = kSolutionFile | kNoSummary;
  if (command.writes_solution) wantsol = wantsol.value_or(0) | kSolutionFile;
  if (wantsol) {
    const auto has = [bits = *wantsol](Wanted bit) { return (bits & bit) != 0; };
    command.writes_solution = has(kSolutionFile);
    command.printout = {has(kVariables), has(kRows), !has(kNoSummary), true};
  }
  return command;
}

void print_usage() {
  std::fputs(kUsage, stdout);
  print_options();
}

void print_options() {
  for (int32_t k = 0; k < keel_option_count(); ++k) {
    std::printf("%s (%s: %s; default %s)\n    %s\n", keel_option_info(k, "name"), keel_option_info(k, "type"),
                keel_option_info(k, "range"), keel_option_info(k, "default"), keel_option_info(k, "help"));
  }
}

}  // namespace keel::cli
