#include "command_line.hpp"

#include <keel/keel.h>

#include <cctype>
#include <cstdio>
#include <string_view>

#include "failure.hpp"

namespace keel::cli {
namespace {

constexpr const char* kUsage = R"(Usage: keel MODEL.nl [name=value ...]    solve, and print the log and the answer
       keel STUB -AMPL [name=value ...]  solve STUB.nl and write STUB.sol, for AMPL, Pyomo and JuMP
       keel -v | -= | --help             print the version, the options or this help

Options also come from the environment variable keel_options, and from a file by options_file=PATH.
Later ones win. Names come from MODEL.col and MODEL.row where those exist. Ctrl-C ends with the best point so far.

Exit status: 0 solved or acceptable (with -AMPL: STUB.sol was written), 1 not solved, 2 bad input.

Options:
)";

/// Splits at white space and around '=', except within quotes.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (const char letter : text) {
    if (quote == 0 && (letter == '=' || std::isspace(static_cast<unsigned char>(letter)) != 0)) {
      if (letter == '=') words.emplace_back(1, '=');
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  return words;
}

/// As is usual for AMPL's solvers, the '=' between a name and its value may be left out.
void append_assignments(const std::vector<std::string>& words, std::vector<Assignment>& options) {
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& name = words[k];
    k += k + 1 < words.size() && words[k + 1] == "=" ? 2 : 1;
    if (k >= words.size())
      throw Failure(std::string("option \"").append(name).append("\" has no value; write name=value"));
    options.push_back({name, words[k]});
  }
}

}  // namespace

CommandLine parse_command_line(std::span<char* const> arguments, const char* environment) {
  using Action = CommandLine::Action;
  CommandLine command;
  std::vector<std::string> words;
  for (const std::string argument : arguments) {
    if (argument == "-v" || argument == "--version") return {.action = Action::show_version};
    if (argument == "-=") return {.action = Action::show_options};
    if (argument == "--help" || argument == "-h" || argument == "-?") return {.action = Action::show_help};
    const std::size_t equals = argument.find('=');
    const bool is_value = !words.empty() && words.back() == "=";
    if (argument == "-AMPL") {
      command.for_ampl = true;
    } else if (argument.starts_with('-') && !is_value) {
      throw Failure("unknown flag " + argument + "; see keel --help");
    } else if (command.stub.empty() && (equals == std::string::npos || argument.ends_with(".nl") || words.empty())) {
      command.stub = argument;
    } else if (equals == std::string::npos) {
      words.push_back(argument);
    } else {
      if (equals > 0) words.push_back(argument.substr(0, equals));
      words.emplace_back("=");
      if (equals + 1 < argument.size()) words.push_back(argument.substr(equals + 1));
    }
  }
  if (command.stub.empty()) throw Failure("no model was given; see keel --help");
  if (environment != nullptr) append_assignments(words_of(environment), command.options);
  append_assignments(words, command.options);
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
