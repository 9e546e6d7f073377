#include "linalg/column_blocks.hpp"

#include <algorithm>

namespace keel {
namespace {

// A few vectors of this length fit in a core's own cache, and a pass over them is worth handing to a thread.
constexpr Index kWidth = 8192;
// In an order of elimination most entries lie near the diagonal. If more than this share do not, listing them would
// cost more than blocks gain.
constexpr double kMostCrossing = 0.4;

template <typename Action>
void for_each_crossing(const CompressedPattern& pattern, const Action& action) {
  for (Index j = 0; j < pattern.size; ++j) {
    for (Count p = pattern.start[j]; p < pattern.start[j + 1]; ++p) {
      if (pattern.rows[p] / kWidth != j / kWidth) action(ColumnBlocks::Crossing{pattern.rows[p], j, p});
    }
  }
}

}  // namespace

ColumnBlocks::ColumnBlocks(const CompressedPattern& pattern) : blocks_{{0, pattern.size, {}}} {
  if (pattern.size < 2 * kWidth) return;
  std::vector<Count> crossings((pattern.size - 1) / kWidth + 1);
  double total = 0;
  for_each_crossing(pattern, [&](const Crossing& entry) { ++crossings[entry.row / kWidth], ++total; });
  if (total > kMostCrossing * static_cast<double>(pattern.value_count())) return;

  blocks_.resize(crossings.size());
  for (Index k = 0; k < count(); ++k) {
    blocks_[k].first = k * kWidth;
    blocks_[k].end = k * kWidth + std::min(kWidth, pattern.size - k * kWidth);
    blocks_[k].from_earlier.reserve(crossings[k]);
  }
  for_each_crossing(pattern, [&](const Crossing& entry) { blocks_[entry.row / kWidth].from_earlier.push_back(entry); });
}

}  // namespace keel
