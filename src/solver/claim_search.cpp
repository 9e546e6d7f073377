#include "solver/claim_search.hpp"

#include <algorithm>

#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kStepRatio = 4;     // Between one step and the next.
constexpr double kAgreement = 0.25;  // How far the gaps of two steps may differ, relative to the gap.
constexpr int kWeightSeed = 3;       // One that no ray has.

constexpr std::size_t kMaxRowsFollowed = 3;  // Of those that disagree.
constexpr Count kLongRow = 32;               // A row with more entries would make the groups of columns too many,
constexpr std::size_t kMaxLongRows = 16;     // so this many of them are each tried alone.

using Indices = std::vector<Index>;

/// The rows whose gaps exceed their errors, the clearest first.
Indices worst_rows(const Slopes& gaps) {
  Indices rows = all_below(index_count(gaps.value));
  std::erase_if(rows, [&](Index i) { return !(std::abs(gaps.value[i]) > gaps.error[i]); });
  const auto doubt = [&](Index i) { return std::pair(gaps.error[i] / std::abs(gaps.value[i]), i); };
  std::sort(rows.begin(), rows.end(), [&](Index a, Index b) { return doubt(a) < doubt(b); });
  rows.resize(std::min(rows.size(), kMaxRowsFollowed));
  return rows;
}

}  // namespace

ClaimSearch::ClaimSearch(const Ray& ray, double precision)
    : ray_(ray),
      columns_(index_count(ray.direction())),
      precision_(std::max(precision, kEpsilon)),
      step_(std::min(std::cbrt(precision_), Comparison::kLongStep / kStepRatio)) {}

std::optional<Finding> ClaimSearch::search_values(const Claim& claim) {
  const Comparison at = compare(claim, step_);
  const std::optional<Slopes> gaps = at.gaps(ray_.direction());
  if (!gaps) return give_up();
  for (const Index row : worst_rows(*gaps)) {
    if (auto found = follow(claim, at, row, all_below(columns_), gaps->value[row])) return found;
  }
  return std::nullopt;
}

// A row must not change with the variables that its pattern leaves out.
std::optional<Finding> ClaimSearch::search_pattern(const Claim& claim) {
  Pattern entries = merge_repeats(claim.pattern, claim.rows, columns_).pattern;
  if (entry_count(entries) == Count{claim.rows} * columns_) return std::nullopt;
  const Comparison at = compare(claim, step_);
  std::vector<Count> lengths(claim.rows);
  for (const Entry& entry : entries) ++lengths[entry.row];
  const auto is_short = [&](Index i) { return lengths[i] <= kLongRow && lengths[i] < columns_; };
  std::erase_if(entries, [&](Entry entry) { return !is_short(entry.row); });
  std::optional<Slopes> gaps = gaps_beyond_pattern(at, entries, claim.rows);
  if (!gaps) return give_up();

  Indices suspects;
  for (Index i = 0; i < claim.rows; ++i) {
    if (is_short(i)) continue;
    gaps->value[i] = 0;
    if (lengths[i] < columns_ && suspects.size() < kMaxLongRows) suspects.push_back(i);
  }
  const Indices worst = worst_rows(*gaps);
  suspects.insert(suspects.begin(), worst.begin(), worst.end());
  for (const Index row : suspects) {
    const Indices unlisted = unlisted_in(claim.pattern, row);
    const std::optional<Slopes> slopes = at.differences(ray_.direction(unlisted));
    if (!slopes || !(std::abs(slopes->value[row]) > slopes->error[row])) continue;
    if (auto found = follow(claim, at, row, unlisted, slopes->value[row])) return found;
  }
  return std::nullopt;
}

// Differences the pattern's entries by groups of columns, as a solve does, and returns what they leave unexplained
// in another direction.
std::optional<Slopes> ClaimSearch::gaps_beyond_pattern(const Comparison& at, const Pattern& entries, Index rows) const {
  Vector weights(columns_);
  Noise noise(kWeightSeed);
  for (double& weight : weights) weight = noise.next();
  std::optional<Slopes> gaps = at.differences(weights.cwiseProduct(ray_.direction()));
  if (!gaps) return std::nullopt;
  const Groups by_column = group_by(entries, &Entry::column, columns_);
  for (const Indices& group : colour_columns(entries, by_column, rows)) {
    const std::optional<Slopes> slopes = at.differences(ray_.direction(group));
    if (!slopes) return std::nullopt;
    for (const Index j : group) {
      for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
        const Index i = entries[by_column.members[p]].row;
        gaps->value[i] -= weights[j] * slopes->value[i];
        gaps->error[i] +=
            std::abs(weights[j]) * (slopes->error[i] + Comparison::kWorthFollowing * std::abs(slopes->value[i]));
      }
    }
  }
  return gaps;
}

Indices ClaimSearch::unlisted_in(const Pattern& pattern, Index row) const {
  std::vector<bool> listed(columns_);
  for (const Entry& entry : pattern) {
    if (entry.row == row) listed[entry.column] = true;
  }
  Indices variables = all_below(columns_);
  std::erase_if(variables, [&](Index j) { return listed[j]; });
  return variables;
}

// Narrows a row's gap over these variables down to one entry.
std::optional<Finding> ClaimSearch::follow(const Claim& claim, const Comparison& at, Index row, Subset variables,
                                           double gap) const {
  const std::optional<Index> column = find_culprit(variables, gap, [&](Subset part) {
    const std::optional<Slopes> gaps = at.gaps(ray_.direction(part));
    return gaps ? std::optional(gaps->value[row]) : std::nullopt;
  });
  return column ? confirm(claim, {row, *column}) : std::nullopt;
}

// An entry is wrong if two steps show the same gap, and no longer one sides with the given value. Those see past
// noise that was not declared, which may look like a steep slope, or like none.
std::optional<Finding> ClaimSearch::confirm(const Claim& claim, Entry entry) const {
  const std::optional<ClaimReading> first = compare(claim, step_).read(entry);
  if (!first || !first->disagrees()) return std::nullopt;
  double step = kStepRatio * step_;
  std::optional<ClaimReading> longer = compare(claim, step).read(entry);
  if (!longer || !longer->disagrees() || !is_same_fault(*first, *longer)) return std::nullopt;
  while (longer && step < Comparison::kLongStep) {
    step = std::min(kStepRatio * step, Comparison::kLongStep);
    longer = compare(claim, step).read(entry);
    if (longer && std::abs(longer->gap()) < kAgreement * std::abs(first->gap())) return std::nullopt;
  }
  if (first->is_flat && !(longer && longer->disagrees())) return std::nullopt;
  const bool is_listed = std::find(claim.pattern.begin(), claim.pattern.end(), entry) != claim.pattern.end();
  return Finding{entry, is_listed, *first};
}

// Two steps have different centers, so a term that vanishes at x has a gap that grows with the distance from it.
bool ClaimSearch::is_same_fault(const ClaimReading& near, const ClaimReading& far) const {
  const double distances = Ray::distance_of_center(kStepRatio * step_) / Ray::distance_of_center(step_);
  const double growth = far.gap() / near.gap();
  return growth >= 1 - kAgreement && growth <= distances * (1 + kAgreement);
}

std::nullopt_t ClaimSearch::give_up() {
  was_cut_short_ = true;
  return std::nullopt;
}

}  // namespace keel
