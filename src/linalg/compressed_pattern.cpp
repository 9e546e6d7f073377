#include "linalg/compressed_pattern.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/contracts.hpp"

namespace keel {
namespace {

Entry renumbered(Entry entry, const std::vector<Index>& place) {
  const Index i = place[entry.row];
  const Index j = place[entry.column];
  return {std::max(i, j), std::min(i, j)};
}

bool has_repeats(const CompressedPattern& pattern) {
  std::vector<Index> latest_column(pattern.size, -1);
  for (Index j = 0; j < pattern.size; ++j) {
    for (Count p = pattern.start[j]; p < pattern.start[j + 1]; ++p) {
      if (std::exchange(latest_column[pattern.rows[p]], j) == j) return true;
    }
  }
  return false;
}

std::vector<Index> unchanged_places(Index size) {
  std::vector<Index> place(size);
  std::iota(place.begin(), place.end(), 0);
  return place;
}

// Each column keeps the order of its entries, and its repeats.
Compression sort_by_column(const Pattern& lower, std::vector<Index> place) {
  const Index size = index_count(place);
  // The inner type is named, or GCC 12 would destroy that member twice if a later one threw.
  Compression result{CompressedPattern{size, std::vector<Count>(size + 1), {}}, std::move(place),
                     std::vector<Count>(lower.size())};
  std::vector<Count>& start = result.pattern.start;
  for (const Entry entry : lower) start[renumbered(entry, result.place).column] += entry.row != entry.column ? 1 : 0;
  std::partial_sum(start.begin(), start.end(), start.begin());
  result.pattern.rows.resize(start.back());
  for (Count k = entry_count(lower); k-- > 0;) {
    const auto [i, j] = renumbered(lower[k], result.place);
    if (i != j) result.pattern.rows[--start[j]] = i;
    result.slot[k] = i == j ? j : size + start[j];
  }
  return result;
}

}  // namespace

Compression compress(const Pattern& lower, std::vector<Index> place) {
  const Index size = index_count(place);
  KEEL_EXPECTS(std::ranges::all_of(lower, [size](Entry entry) {
    return std::min(entry.row, entry.column) >= 0 && std::max(entry.row, entry.column) < size;
  }));
  Compression result = sort_by_column(lower, std::move(place));
  // Most patterns have no repeats, and are spared the copies that merging takes.
  if (has_repeats(result.pattern)) {
    Pattern entries(lower.size());
    std::ranges::transform(lower, entries.begin(), [&](Entry entry) { return renumbered(entry, result.place); });
    const MergedPattern merged = merge_repeats(entries, size, size);
    Compression distinct = sort_by_column(merged.pattern, unchanged_places(size));
    std::ranges::transform(merged.slot, result.slot.begin(), [&](Count k) { return distinct.slot[k]; });
    result.pattern = std::move(distinct.pattern);
  }
  KEEL_ENSURES(result.is_of(lower) && !has_repeats(result.pattern));
  return result;
}

Compression compress(const Pattern& lower, Index size) { return compress(lower, unchanged_places(size)); }

bool Compression::is_of(const Pattern& lower) const {
  return std::equal(lower.begin(), lower.end(), slot.begin(), slot.end(), [&](Entry entry, Count value) {
    const auto [i, j] = renumbered(entry, place);
    const Count p = value - pattern.size;
    return i == j ? value == j : p >= pattern.start[j] && p < pattern.start[j + 1] && pattern.rows[p] == i;
  });
}

}  // namespace keel
