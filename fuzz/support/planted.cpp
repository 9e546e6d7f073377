#include "support/planted.hpp"

#include "../../tests/verdict/report.hpp"

namespace fuzz {

void solve_planted(Input& input) {
  const planted::Family& family = planted::kFamilies.at(input.below(planted::kFamilies.size()));
  const bool repeats = input.one_in(4);
  const int seed = input.byte();
  planted::Draws draws(seed, input.rest());
  const planted::Trial trial = planted::draw_trial(draws, family);
  const planted::Ending ending = planted::solve(trial);
  const planted::Grade found = planted::grade(trial, ending);
  if (found.is_false()) {
    planted::solve(trial, [](const char* line, void*) { std::puts(line); });
    planted::print_details(trial, ending, found);
    std::fflush(stdout);
  }
  require(!found.is_false(), "an ending agrees with the planted truth", planted::summary(trial, ending, found).c_str());
  if (!repeats) return;
  const planted::Ending again = planted::solve(trial);
  require(again.status == ending.status && again.x == ending.x && again.error_estimates == ending.error_estimates,
          "the same input gives the same bits");
}

}  // namespace fuzz
