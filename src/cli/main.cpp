// The keel executable: an AMPL solver.
#include <keel/keel.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <string>

#include "answer.hpp"
#include "command_line.hpp"
#include "failure.hpp"
#include "ipopt/journal.hpp"
#include "ipopt/option_table.hpp"
#include "nl_model.hpp"

namespace keel::cli {
namespace {

using ipopt::Journal;
using ipopt::Options;
using ipopt::SolverHandle;

std::atomic<keel_solver*> running_solver = nullptr;

void on_interrupt(int /*signal*/) { keel_solver_interrupt(running_solver); }

SolverHandle make_solver(NlModel& model, const Options& options) {
  keel_solver* created = nullptr;
  if (keel_solver_create(model.problem(), nullptr, &created) != KEEL_OK)
    throw Failure(keel_problem_message(model.problem()));
  SolverHandle solver(created);
  const auto check = [&](keel_error error) {
    if (error != KEEL_OK) throw Failure(keel_solver_message(created));
  };
  options.apply(created, model.row_bounds());
  const auto option = [&](const char* name) {
    const char* value = nullptr;
    check(keel_solver_get_option(created, name, &value));
    return std::string(value);
  };
  const std::string wanted = option("hessian");
  const bool products_will_do = wanted == "products" || (wanted == "auto" && option("method") == "auto");
  if (model.source() == Source::second_order_reader) {
    if (wanted != "quasi-newton") model.provide_hessian(products_will_do);
  } else if (wanted == "exact") {
    check(keel_solver_set_option(created, "hessian", "auto"));
  }
  model.set_start(created);
  return solver;
}

/// The first Ctrl-C asks the solver to stop. A second one ends the process.
keel_status solve_interruptibly(keel_solver* solver) {
  running_solver = solver;
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  const keel_status status = keel_solver_solve(solver);
  running_solver = nullptr;
  return status;
}

Answer solve_once(NlModel& model, const Options& options, Journal& journal) {
  const SolverHandle solver = make_solver(model, options);
  journal.attach(solver.get());
  for (const std::string& remark : model.remarks()) journal.note(remark);
  return read_answer(solver.get(), solve_interruptibly(solver.get()), model);
}

/// Whether the status says something about the model, and not just that the solve was cut short.
bool is_verdict(keel_status status) {
  return status == KEEL_SOLVED || status == KEEL_ACCEPTABLE || status == KEEL_INFEASIBLE || status == KEEL_STALLED;
}

/// The check at the start spares a wasted solve. The one at the answer is what the status rests on.
Answer solve_with_sound_derivatives(NlModel& model, const Options& options, Journal& journal) {
  model.replace_wrong_derivatives(model.initial_point());
  Answer answer = solve_once(model, options, journal);
  while (is_verdict(answer.status) && model.replace_wrong_derivatives(answer.x))
    answer = solve_once(model, options, journal);
  return answer;
}

Answer find_answer(NlModel& model, const Options& options) {
  Journal journal(options);
  if (!model.crossing().empty()) {
    const ipopt::Verdict verdict{KEEL_INFEASIBLE, model.crossing()};
    journal.conclude(verdict);
    return answer_at_start(verdict, model);
  }
  Answer answer = solve_with_sound_derivatives(model, options, journal);
  if (const auto lowered = model.row_bounds().review(answer.status, model.row_values(answer.x), options.request())) {
    set_verdict(answer, *lowered);
    journal.conclude(*lowered);
  }
  return answer;
}

int solve(const CommandLine& command) {
  NlModel model(command.stub, command.options.request());
  const Answer answer = find_answer(model, command.options);
  print_answer(answer, model, command.printout);
  if (command.writes_solution) {
    model.write_solution(answer.summary, result_number(answer.status), answer.x, answer.duals, answer.reduced_costs,
                         answer.error_estimates);
    return 0;
  }
  return answer.status == KEEL_SOLVED || answer.status == KEEL_ACCEPTABLE ? 0 : 1;
}

int run(const CommandLine& command) {
  switch (command.action) {
    case CommandLine::Action::solve:
      return solve(command);
    case CommandLine::Action::show_version:
      std::printf("Keel %s, ASL(%ld)\n", keel_version(), NlModel::library_date());
      break;
    case CommandLine::Action::show_options:
      print_options();
      break;
    case CommandLine::Action::show_ipopt_options:
      std::fputs(ipopt::translation_table().c_str(), stdout);
      break;
    case CommandLine::Action::show_help:
      print_usage();
      break;
  }
  return 0;
}

}  // namespace
}  // namespace keel::cli

int main(int argc, char** argv) {
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);  // So that a modelling system can show the log as it grows.
  try {
    return keel::cli::run(keel::cli::parse_command_line({argv, argv + argc}));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "keel: %s\n", error.what());
    return 2;
  }
}
