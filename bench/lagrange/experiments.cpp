// The experiments of the two papers by Izmailov, Solodov and Uskov, with their algorithms, parameters and stopping
// rule. Prints Markdown tables.
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "lagrange/quadratic.hpp"

namespace {

/// For each triple.
struct Sample {
  int problems;
  int starts;

  [[nodiscard]] int runs() const { return problems * starts; }
};

struct Variant {
  const char* name;
  const char* method;
  OptionList options;
};

/// After as_published(), ssqp's defaults but for scaling, the probe and the stopping rule.
OptionList default_rules() { return {{"ssqp_rules", "adaptive"}, {"scaling", "no"}, {"ssqp_probe_unbounded", "no"}}; }

double percent(int part, int whole) { return whole > 0 ? 100.0 * part / whole : std::nan(""); }

struct Tally {
  int runs = 0;
  int successes = 0;
  int iterations = 0;  ///< Of the successes.

  void add(const QuadraticSession& session) {
    ++runs;
    if (!session.has_converged()) return;
    ++successes;
    iterations += session.iterations;
  }
  [[nodiscard]] double success() const { return percent(successes, runs); }
  [[nodiscard]] double mean_iterations() const { return percent(iterations, successes) / 100; }
  void print() const { std::printf(successes > 0 ? " %.1f%%, %.1f |" : " %.1f%% |", success(), mean_iterations()); }
};

std::string label(Triple t) { return std::to_string(t.n) + ", " + std::to_string(t.l) + ", " + std::to_string(t.r); }

void print_heading(const char* title, int runs, const std::vector<std::string>& columns) {
  std::printf("\n%s; %d runs a row\n\n|", title, runs);
  for (const std::string& column : columns) std::printf(" %s |", column.c_str());
  std::printf("\n|");
  for (std::size_t k = 0; k < columns.size(); ++k) std::printf("---|");
  std::printf("\n");
}

/// Each problem has a seed of its own, so a larger sample contains a smaller one.
template <typename Run>
void for_each_start(Triple triple, Sample sample, double half_width, bool convex, Run run) {
  for (int k = 0; k < sample.problems; ++k) {
    Generator generator(1000000ULL * k + 10000 * triple.n + 100 * triple.l + triple.r);
    const Quadratic quadratic = generator.problem(triple, convex);
    for (int s = 0; s < sample.starts; ++s) run(quadratic, generator.point_near(quadratic.solution, half_width));
  }
}

/// Success and iterations of each variant from the same starts.
void compare(const char* title, const std::vector<Variant>& variants, const std::vector<Triple>& triples, Sample sample,
             double half_width, bool convex) {
  std::vector<std::string> names{"n, l, r"};
  names.reserve(1 + variants.size());
  for (const Variant& variant : variants) names.emplace_back(variant.name);
  print_heading(title, sample.runs(), names);
  std::vector<Tally> totals(variants.size());
  for (const Triple triple : triples) {
    std::printf("| %s |", label(triple).c_str());
    for (std::size_t k = 0; k < variants.size(); ++k) {
      Tally tally;
      for_each_start(triple, sample, half_width, convex, [&](const Quadratic& quadratic, const Values& start) {
        QuadraticSession session(quadratic, start, variants[k].method, as_published(variants[k].options));
        session.run();
        tally.add(session);
        totals[k].add(session);
      });
      tally.print();
    }
    std::printf("\n");
  }
  std::printf("| all |");
  for (const Tally& total : totals) total.print();
  std::printf("\n");
}

void local_runs(Sample sample) {
  const auto sqp = [](const char* name, const char* stabilization) {
    return Variant{
        name, "ssqp", {{"ssqp_line_search", "no"}, {"ssqp_max_sigma", "inf"}, {"ssqp_stabilization", stabilization}}};
  };
  const Variant lm{
      "Levenberg-Marquardt", "lm-residual", {{"lm_lagrange_line_search", "no"}, {"lm_lagrange_max_sigma", "inf"}}};
  compare("Local runs: success, mean iterations",
          {sqp("SQP", "none"), sqp("sSQP", "full"), sqp("subspace sSQP", "subspace"), lm},
          {{5, 2, 0}, {5, 2, 1}, {5, 4, 2}, {10, 4, 2}, {10, 8, 4}, {25, 6, 3}, {25, 12, 6}}, sample, 0.1, false);
}

void convex_global_runs(Sample sample) {
  compare("Global runs with a convex objective: success, mean iterations",
          {{"lm-penalty", "lm-penalty", {}},
           {"lm-residual", "lm-residual", {}},
           {"ssqp", "ssqp", {}},
           {"ssqp, default rules", "ssqp", default_rules()}},
          {{5, 2, 1}, {5, 3, 2}, {5, 4, 2}, {10, 4, 2}, {10, 8, 4}}, sample, 100, true);
}

struct GlobalRun {
  bool converged = false;
  bool unbounded = false;
  double objective = 0;
  std::array<bool, 4> penalty_events{};  ///< Table 1's E1, E2, D1 and D2.
};

GlobalRun global_run(const Quadratic& quadratic, const Values& start, const char* method, Tally& tally) {
  QuadraticSession session(quadratic, start, method, as_published());
  GlobalRun run;
  double last_c1 = 10;
  double last_c2 = 0.1;
  while (session.advance()) {
    run.objective = quadratic.objective.value(session.w.data());
    if (run.objective <= -1e4 && norm(quadratic.constraints(session.w.data())) <= 1e-4) run.unbounded = true;
    const double c1 = session.real("penalty_c1");
    const double c2 = session.real("penalty_c2");
    run.penalty_events = {c1 > 100, c2 > 100, c1 != last_c1, c2 != last_c2};
    last_c1 = c1;
    last_c2 = c2;
  }
  run.converged = session.has_converged();
  tally.add(session);
  return run;
}

/// Algorithm 1 against Algorithm 2 on one triple. Pairs are in that order.
struct Contest {
  std::array<Tally, 2> tallies;
  std::array<int, 2> lower{};
  std::array<int, 2> alone_unbounded{};
  std::array<int, 4> events_in_successes{};
  std::array<int, 4> events_in_failures{};

  void add(const Quadratic& quadratic, const Values& start) {
    const std::array runs{global_run(quadratic, start, "lm-penalty", tallies[0]),
                          global_run(quadratic, start, "lm-residual", tallies[1])};
    for (int k = 0; k < 2; ++k) {
      const GlobalRun& other = runs[1 - k];
      if (runs[k].converged && other.converged && runs[k].objective <= other.objective - 0.1) ++lower[k];
      if (runs[k].unbounded && !other.unbounded) ++alone_unbounded[k];
    }
    for (int k = 0; k < 4; ++k) {
      if (runs[0].penalty_events[k]) ++(runs[0].converged ? events_in_successes : events_in_failures)[k];
    }
  }
};

void print_penalty_statistics(const std::vector<std::pair<Triple, Contest>>& contests, Sample sample) {
  print_heading("lm-penalty's parameters, in % of its successes (S) and failures (F)", sample.runs(),
                {"n, l, r", "E1S", "E2S", "D1S", "D2S", "E1F", "E2F", "D1F", "D2F", "failures"});
  for (const auto& [triple, contest] : contests) {
    const int successes = contest.tallies[0].successes;
    std::printf("| %s |", label(triple).c_str());
    for (const int count : contest.events_in_successes) std::printf(" %.0f |", percent(count, successes));
    for (const int count : contest.events_in_failures)
      std::printf(" %.0f |", percent(count, sample.runs() - successes));
    std::printf(" %d |\n", sample.runs() - successes);
  }
}

void nonconvex_global_runs(Sample sample) {
  const std::vector<Triple> triples{{5, 2, 1}, {5, 3, 1},  {5, 3, 2},  {5, 4, 1}, {5, 4, 2},
                                    {5, 4, 3}, {10, 4, 2}, {10, 8, 4}, {25, 6, 3}};
  print_heading("Global runs: success, mean iterations; counts as lm-penalty : lm-residual", sample.runs(),
                {"n, l, r", "lm-penalty", "lm-residual", "lower objective", "alone finds unboundedness"});
  std::vector<std::pair<Triple, Contest>> contests;
  for (const Triple triple : triples) {
    Contest contest;
    for_each_start(triple, sample, 100, false, [&](const Quadratic& p, const Values& w) { contest.add(p, w); });
    std::printf("| %s |", label(triple).c_str());
    for (const Tally& tally : contest.tallies) tally.print();
    for (const auto& counts : {contest.lower, contest.alone_unbounded}) std::printf(" %d : %d |", counts[0], counts[1]);
    std::printf("\n");
    contests.emplace_back(triple, contest);
  }
  print_penalty_statistics(contests, sample);
}

// One case of each kind of degeneracy stands in for the DEGEN collection.
void small_ssqp_runs(int runs) {
  const OptionList heuristics = as_published({{"ssqp_max_sigma", "1"},
                                              {"ssqp_memory", "8"},
                                              {"ssqp_second_order_correction", "yes"},
                                              {"ssqp_raise_c2", "yes"}});
  print_heading("ssqp on small cases: success, mean iterations, and the share of BFGS steps", runs,
                {"case", "Algorithm 3.1", "BFGS", "heuristics, sigma <= 1", "BFGS", "default rules", "BFGS"});
  for (const auto& [name, quadratic] : {std::pair{"Example 5.1", example_5_1()},
                                        {"partly degenerate", partly_degenerate()},
                                        {"nonisolated solutions", nonisolated_solutions()},
                                        {"no multiplier", without_multiplier()}}) {
    std::printf("| %s |", name);
    for (const OptionList& options : {as_published(), heuristics, as_published(default_rules())}) {
      Generator generator(1);
      Tally tally;
      int steps = 0;
      int bfgs_steps = 0;
      for (int run = 0; run < runs; ++run) {
        QuadraticSession session(quadratic, generator.point_near(quadratic.solution, 100), "ssqp", options);
        for (; session.advance(); ++steps) bfgs_steps += session.text("step_kind") == "bfgs" ? 1 : 0;
        tally.add(session);
      }
      tally.print();
      std::printf(" %.1f%% |", percent(bfgs_steps, steps));
    }
    std::printf("\n");
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Sample sample = argc == 3 ? Sample{std::atoi(argv[1]), std::atoi(argv[2])} : Sample{};
  if (sample.problems < 1 || sample.starts < 1) {
    std::fputs("usage: lagrange_experiments PROBLEMS STARTS\n", stderr);
    return 2;
  }
  small_ssqp_runs(sample.runs());
  local_runs(sample);
  nonconvex_global_runs(sample);
  convex_global_runs(sample);
  return 0;
}
