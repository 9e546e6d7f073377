// Small generated problems of every kind, for every method, with callbacks that misbehave; and problems whose answers
// are planted.
#include <algorithm>

#include "support/planted.hpp"
#include "support/queries.hpp"
#include "support/solver.hpp"
#include "support/units.hpp"

namespace fuzz {
namespace {

/// The monitor stops a solve that has taken this many evaluations, which keeps the fuzzer fast.
constexpr int64_t kPatientCalls = 3000;
/// These values of an input's first byte ask for a problem with a planted answer.
constexpr int kFirstPlantedCode = 64;
constexpr int kLastPlantedCode = 95;
/// From this one on, for a fit.
constexpr int kFirstFitCode = 112;
/// From this one on, for a Hessian's products.
constexpr int kFirstProductsCode = 176;
/// These ask for a program in two sets of units.
constexpr int kFirstUnitsCode = 192;
constexpr int kLastUnitsCode = 223;
/// Those that add complementarity pairs follow them.
constexpr int kLastPairsCode = 254;

void configure(Solver& solver, Input& input, Kind kind) {
  solver.set_option("method", kind != Kind::program && kind != Kind::fit
                                  ? "auto"
                                  : input.pick({"auto", "interior", "lcl", "ssqp", "lm-penalty", "lm-residual",
                                                "lm-projected", "lm-affine"}));
  solver.set_option("linear_solver", input.pick({"auto", "dense", "sparse"}));
  solver.set_option("hessian", input.pick({"auto", "auto", "quasi-newton", "differences"}));
  solver.set_option("max_iterations", input.pick({"30", "8", "8", "30", "200"}));
  solver.set_start(input);
  solver.set_log(input.one_in(8));
  for (int count = input.below(5); count > 0; --count) solver.set_option(input);
  solver.set_monitor(true);
  solver.wants_to_stop = [&solver] { return solver.calls() > kPatientCalls; };
}

void require_same_by_steps(const Problem& problem, Input input, const Solver& whole, keel_status status) {
  Solver stepped(problem);
  configure(stepped, input, problem.statement()->kind);
  while (stepped.iterate() == KEEL_RUNNING) {
  }
  require(stepped.iterate() == status && same_bits(whole.point(), stepped.point()),
          "iterating gives the same bits as solving");
}

// Threads change the order of the calls and may add some, so nothing that counts calls can be compared.
void require_same_on_threads(Problem& problem, Input input, const Solver& whole, keel_status status) {
  problem.set_thread_safe(true);
  Solver threaded(problem);
  configure(threaded, input, problem.statement()->kind);
  threaded.set_option("threads", "3");
  const keel_status threaded_status = threaded.solve();
  const std::vector<Fault>& faults = problem.statement()->faults;
  if (status == KEEL_INTERRUPTED || threaded_status == KEEL_INTERRUPTED ||
      std::any_of(faults.begin(), faults.end(), [](const Fault& fault) { return fault.calls > 0; }))
    return;
  require(threaded_status == status && same_bits(whole.point(), threaded.point()), "threads do not change the bits");
}

void solve_generated(Input input) {
  const int code = input.byte();
  if (code >= kFirstPlantedCode && code <= kLastPlantedCode) return solve_planted(input);
  if (code >= kFirstUnitsCode && code <= kLastUnitsCode) return solve_in_two_units(input);
  Problem problem(code >= kFirstFitCode && code < kFirstProductsCode ? read_fit(input) : read_statement(input));
  problem.describe(input);
  if (code >= kFirstProductsCode && code < kFirstUnitsCode) {
    problem.set_hessian_product(true);
    if (!input.one_in(4)) problem.set_hessian(false);
  }
  if (code % 8 == 6) problem.set_sizes(input);
  if (code > kLastUnitsCode && code <= kLastPairsCode) {
    problem.set_variable_bounds(input);
    problem.set_pairs(input);
  }
  const Input settings = input;
  Solver whole(problem);
  configure(whole, input, problem.statement()->kind);
  if (code % 8 == 4) whole.set_linear_solver(true);
  const keel_status status = whole.solve();
  whole.read_all();
  query_fit(whole, input);
  query_sensitivity(whole, input);
  if (code % 8 == 7) require_same_by_steps(problem, settings, whole, status);
  if (code % 8 == 5) require_same_on_threads(problem, settings, whole, status);
}

}  // namespace
}  // namespace fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  fuzz::solve_generated({data, size});
  return 0;
}
