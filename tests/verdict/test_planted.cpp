// Solves seeded problems of every family, and checks each verdict against the planted truth.
//
//   test_planted [seed=1] [count=60] [family=NAME [index=K]]
//
// It lists each false verdict. With a family it also lists the solves that gave up and the estimates that failed, and
// with an index it prints that problem's log and details.
#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "report.hpp"

namespace planted {
namespace {

/// Estimates may fall short at singular solutions, and in the last three digits of a double.
constexpr double kLeastCoveredShare = 0.95;
/// With one method alone, without scaling or with wrong sizes, Keel may fail more often, as long as it says so.
constexpr double kLeastRightShareWithOptions = 0.6;

struct Request {
  uint64_t seed = 1;
  int count = 60;
  std::string family;
  int index = -1;
};

Request read_request(const std::vector<std::string>& arguments) {
  Request request;
  for (const std::string& argument : arguments) {
    const std::string name = argument.substr(0, argument.find('='));
    const std::string value = argument.substr(argument.find('=') + 1);
    if (name == "seed") {
      request.seed = std::stoull(value);
    } else if (name == "count") {
      request.count = std::stoi(value);
    } else if (name == "index") {
      request.index = std::stoi(value);
    } else if (name == "family" && std::ranges::count(kFamilies, value, &Family::name) > 0) {
      request.family = value;
    } else {
      throw std::invalid_argument("unknown argument or family: " + argument);
    }
  }
  if (request.index >= 0 && request.family.empty()) throw std::invalid_argument("an index needs a family");
  return request;
}

/// A trial does not depend on the count, nor on which other families there are.
Trial trial_at(uint64_t seed, const Family& family, int index) {
  for (const char letter : family.name) seed = Draws(seed).bits() + letter;
  Draws draws(Draws(Draws(seed).bits() + index).bits());
  return draw_trial(draws, family);
}

struct Share {
  void add(bool is_hit) {
    hits += is_hit ? 1 : 0;
    ++count;
  }
  [[nodiscard]] double value() const { return count == 0 ? 1 : static_cast<double>(hits) / count; }

  int hits = 0;
  int count = 0;
};

struct Tally {
  void add(const Trial& trial, const Ending& ending, const Grade& found) {
    ++marks.at(static_cast<std::size_t>(found.mark));
    (trial.has_default_options() ? right_by_default : right_with_options).add(found.mark == Mark::right);
    false_count += found.is_false() ? 1 : 0;
    if (!found.has_estimates) return;
    covered.add(!found.is_underestimate);
    only_acceptable.add(ending.status == KEEL_ACCEPTABLE);
    if (found.estimate > 0) ratios.push_back(found.error / found.estimate);
  }

  static void print_heading() {
    std::printf("%-15s %-17s %-41s\n", "", "    right, %", "  false");
    std::printf("%-15s %8s %8s %7s %7s %7s %7s %7s %12s %10s %15s\n", "family", "default", "options", "solved",
                "accept.", "infeas.", "unbnd.", "other", "acceptable,%", "covered,%", "error/estimate");
  }

  void print(std::string_view name) {
    std::printf("%-15s %8.1f %8.1f", std::string(name).c_str(), 100 * right_by_default.value(),
                100 * right_with_options.value());
    for (auto k = static_cast<std::size_t>(Mark::false_solved); k < marks.size(); ++k) std::printf(" %7d", marks.at(k));
    if (!ratios.empty()) {
      std::ranges::sort(ratios);
      std::printf(" %12.1f %10.1f %15.2g", 100 * only_acceptable.value(), 100 * covered.value(),
                  ratios[ratios.size() / 2]);
    }
    std::puts("");
  }

  std::array<int, kMarkNames.size()> marks{};
  int false_count = 0;
  Share right_by_default;
  Share right_with_options;
  Share only_acceptable;
  Share covered;
  Doubles ratios;  ///< Of errors to estimates. Their median is printed.
};

bool show_one(const Request& request) {
  const Trial trial =
      trial_at(request.seed, *std::ranges::find(kFamilies, request.family, &Family::name), request.index);
  const Ending ending = solve(trial, [](const char* line, void*) { std::puts(line); });
  const Grade found = grade(trial, ending);
  print_details(trial, ending, found);
  std::puts(summary(trial, ending, found).c_str());
  return !found.is_false();
}

Tally run_family(const Request& request, const Family& family, Tally& total) {
  Tally tally;
  for (int index = 0; index < request.count; ++index) {
    const Trial trial = trial_at(request.seed, family, index);
    const Ending ending = solve(trial);
    const Grade found = grade(trial, ending);
    tally.add(trial, ending, found);
    total.add(trial, ending, found);
    const bool is_flawed = found.mark != Mark::right || found.is_underestimate;
    if (found.is_false() || (is_flawed && !request.family.empty())) {
      std::printf("family=%s index=%d %s\n", std::string(family.name).c_str(), index,
                  summary(trial, ending, found).c_str());
    }
  }
  return tally;
}

bool run_all(const Request& request) {
  Tally total;
  std::vector<std::pair<Family, Tally>> tallies;
  for (const Family& family : kFamilies) {
    if (request.family.empty() || request.family == family.name)
      tallies.emplace_back(family, run_family(request, family, total));
  }
  Tally::print_heading();
  for (auto& [family, tally] : tallies) tally.print(family.name);
  total.print("all");

  bool passed = true;
  const auto expect = [&](bool holds, const std::string& complaint) {
    if (!holds) std::printf("FAILED: %s\n", complaint.c_str());
    passed = passed && holds;
  };
  expect(total.false_count == 0, std::to_string(total.false_count) + " endings are false");
  for (const auto& [family, tally] : tallies) {
    expect(tally.right_by_default.value() >= family.least_right_share,
           "too few answers are right in the family " + std::string(family.name));
  }
  expect(total.right_with_options.value() >= kLeastRightShareWithOptions || !request.family.empty(),
         "too few answers are right with other options");
  expect(total.covered.value() >= kLeastCoveredShare, "too many error estimates are infinite or far too small");
  return passed;
}

}  // namespace
}  // namespace planted

int main(int argc, char** argv) {
  try {
    const planted::Request request = planted::read_request({argv + 1, argv + argc});
    return (request.index >= 0 ? planted::show_one(request) : planted::run_all(request)) ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "test_planted: %s\n", error.what());
    return 2;
  }
}
