// Small generated problems of every kind, for every method, with callbacks that misbehave; and programs with
// a known solution, in two sets of units.
#include <cstring>

#include "support/solver.hpp"
#include "support/units.hpp"

namespace fuzz {
namespace {

/// The monitor stops a solve that has taken this many evaluations, which keeps the fuzzer fast.
constexpr int64_t kPatientCalls = 3000;
/// The values of an input's first byte that ask for a program in two sets of units.
constexpr int kFirstUnitsCode = 192;
constexpr int kLastUnitsCode = 223;
/// Those that add complementarity pairs follow them.
constexpr int kLastPairsCode = 254;

void configure(Solver& solver, Input input, Kind kind) {
  solver.set_option("method", kind != Kind::program ? "auto"
                                                    : input.pick({"auto", "interior", "lcl", "ssqp", "lm-penalty",
                                                                  "lm-residual", "lm-projected", "lm-affine"}));
  solver.set_option("linear_solver", input.pick({"auto", "dense", "sparse"}));
  solver.set_option("hessian", input.pick({"auto", "auto", "quasi-newton", "differences"}));
  solver.set_option("max_iterations", input.pick({"30", "8", "8", "30", "200"}));
  solver.set_start(input);
  solver.set_log(input.one_in(8));
  for (int count = input.below(5); count > 0; --count) solver.set_option(input);
  solver.set_monitor(true);
  solver.wants_to_stop = [&solver] { return solver.calls() > kPatientCalls; };
}

bool same_bits(const Values& a, const Values& b) {
  return a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

void solve_generated(Input input) {
  const int code = input.byte();
  if (code >= kFirstUnitsCode && code <= kLastUnitsCode) return solve_in_two_units(input);
  const bool also_by_steps = code % 8 == 7;
  Problem problem(read_statement(input));
  problem.describe(input);
  if (code % 8 == 6) problem.set_sizes(input);
  if (code > kLastUnitsCode && code <= kLastPairsCode) {
    problem.set_variable_bounds(input);
    problem.set_pairs(input);
  }
  Solver whole(problem);
  configure(whole, input, problem.statement()->kind);
  const keel_status status = whole.solve();
  whole.read_all();
  if (!also_by_steps) return;

  Solver stepped(problem);
  configure(stepped, input, problem.statement()->kind);
  while (stepped.iterate() == KEEL_RUNNING) {
  }
  const Point a = whole.point();
  const Point b = stepped.point();
  require(stepped.iterate() == status && same_bits(a.x, b.x) && same_bits(a.y, b.y) && same_bits(a.z, b.z),
          "iterating gives the same bits as solving");
}

}  // namespace
}  // namespace fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  fuzz::solve_generated({data, size});
  return 0;
}
