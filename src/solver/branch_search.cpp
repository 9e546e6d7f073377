#include "solver/branch_search.hpp"

#include <array>
#include <utility>

#include "solver/auto_settings.hpp"

namespace keel {

const char* name_of(Stationarity stationarity) {
  constexpr std::array kNames{"none", "alternative", "mordukhovich", "bouligand", "strong"};
  return kNames.at(static_cast<std::size_t>(stationarity));
}

BranchSearch::Cover BranchSearch::doubts(const PairReadings& pairs, double radius) const {
  Cover cover;
  for (Index k = 0; k < index_count(pairs); ++k) {
    if (pairs[k].is_at_corner(radius) && pairs[k].other_gain() > tolerance_)
      cover.push_back({k, pairs[k].best(), pairs[k].other()});
  }
  return cover;
}

std::optional<Branch> BranchSearch::next(const PairReadings& pairs) {
  Branch branch = branch_of(pairs, &PairReading::best);
  Cover cover = doubts(pairs, tolerance_);
  if (cover.empty()) {
    // An interior method leaves a side without a multiplier well off zero, and that may be a corner too.
    stationarity_ = Stationarity::strong;
    cover = doubts(pairs, PairReading::kNearCorner);
    if (cover.empty() || std::exchange(has_tried_nearby_, true)) return std::nullopt;
    for (const Choice& choice : cover) branch[choice.pair] = choice.other;
    return branch;
  }
  for (const Choice& choice : cover) branch[choice.pair] = choice.other;
  const bool has_zeros = std::ranges::all_of(cover, [&](const Choice& choice) {
    return std::min(pairs[choice.pair].row_gain, pairs[choice.pair].variable_gain) >= -tolerance_;
  });
  covers_.push_back(std::move(cover));
  std::vector<bool> is_decided(pairs.size());
  const bool is_open = escape(branch, is_decided);
  stationarity_ = !is_open    ? Stationarity::bouligand
                  : has_zeros ? Stationarity::mordukhovich
                              : Stationarity::alternative;
  return is_open && index_count(covers_) <= kAuto.max_branches_at_point ? std::optional(branch) : std::nullopt;
}

// Changes undecided pairs until no cover holds the branch. False, with both arguments as they were, if that cannot be.
// NOLINTNEXTLINE(misc-no-recursion): it is no deeper than there are covers.
bool BranchSearch::escape(Branch& branch, std::vector<bool>& is_decided) const {
  const auto holds = [&](const Cover& cover) {
    return std::ranges::all_of(cover, [&](const Choice& choice) { return branch[choice.pair] == choice.hold; });
  };
  const auto cover = std::ranges::find_if(covers_, holds);
  if (cover == covers_.end()) return true;
  std::vector<Index> decided_here;
  for (const Choice& choice : *cover) {
    if (is_decided[choice.pair]) continue;
    is_decided[choice.pair] = true;
    decided_here.push_back(choice.pair);
    branch[choice.pair] = choice.other;
    if (escape(branch, is_decided)) return true;
    branch[choice.pair] = choice.hold;
  }
  for (const Index pair : decided_here) is_decided[pair] = false;
  return false;
}

}  // namespace keel
