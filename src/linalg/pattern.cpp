#include "linalg/pattern.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace keel {

Pattern appended(const Pattern& first, const Pattern& second) {
  Pattern pattern;
  pattern.reserve(first.size() + second.size());
  pattern.insert(pattern.end(), first.begin(), first.end());
  pattern.insert(pattern.end(), second.begin(), second.end());
  return pattern;
}

Pattern dense_pattern(Index rows, Index columns) {
  Pattern pattern;
  pattern.reserve(Count{rows} * columns);
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) pattern.push_back({i, j});
  }
  return pattern;
}

Pattern dense_lower_pattern(Index size) {
  Pattern pattern;
  pattern.reserve(Count{size} * (size + 1) / 2);
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) pattern.push_back({i, j});
  }
  return pattern;
}

Pattern diagonal_pattern(Index size) {
  Pattern pattern(size);
  for (Index j = 0; j < size; ++j) pattern[j] = {j, j};
  return pattern;
}

Pattern both_triangles(const Pattern& lower) {
  Pattern full = lower;
  for (const auto [i, j] : lower) {
    if (i != j) full.push_back({j, i});
  }
  return full;
}

void add_product(const Pattern& pattern, In values, In x, Out out) {
  const double* value = values.data();
  for (const auto [i, j] : pattern) out[i] += *value++ * x[j];
}

void add_transposed_product(const Pattern& pattern, In values, In y, Out out) {
  const double* value = values.data();
  for (const auto [i, j] : pattern) out[j] += *value++ * y[i];
}

void add_symmetric_product(const Pattern& lower, In values, In x, Out out) {
  const double* next = values.data();
  for (const auto [i, j] : lower) {
    const double value = *next++;
    out[i] += value * x[j];
    if (i != j) out[j] += value * x[i];
  }
}

void row_maxima(const Pattern& pattern, In values, Out out) {
  out.setZero();
  const double* value = values.data();
  for (const Entry& entry : pattern) out[entry.row] = std::max(out[entry.row], std::abs(*value++));
}

Groups group_by(const Pattern& pattern, Index Entry::*key, Index group_count) {
  Groups groups{std::vector<Count>(group_count + 1), std::vector<Count>(pattern.size())};
  for (const Entry& entry : pattern) ++groups.start[entry.*key];
  std::partial_sum(groups.start.begin(), groups.start.end(), groups.start.begin());
  for (Count k = entry_count(pattern); k-- > 0;) groups.members[--groups.start[pattern[k].*key]] = k;
  return groups;
}

std::vector<std::vector<Index>> colour_columns(const Pattern& pattern, const Groups& by_column, Index rows) {
  std::vector<std::vector<Index>> colours;
  const Index columns = index_count(by_column.start) - 1;
  if (rows > 0 && entry_count(pattern) == Count{rows} * columns && pattern == dense_pattern(rows, columns)) {
    for (Index j = 0; j < columns; ++j) colours.push_back({j});
    return colours;
  }
  std::vector<std::vector<Index>> colours_in_row(rows);
  std::vector<Index> barred_for;
  for (Index j = 0; j < columns; ++j) {
    const Count begin = by_column.start[j];
    const Count end = by_column.start[j + 1];
    if (begin == end) continue;
    // A row that holds every colour settles it, and spares a dense row the quadratic search.
    bool all_barred = false;
    for (Count p = begin; p < end && !all_barred; ++p) {
      const std::vector<Index>& present = colours_in_row[pattern[by_column.members[p]].row];
      all_barred = present.size() == colours.size();
      if (all_barred) break;
      for (const Index colour : present) barred_for[colour] = j;
    }
    const auto open = all_barred ? barred_for.end()
                                 : std::find_if(barred_for.begin(), barred_for.end(), [j](Index k) { return k != j; });
    const auto colour = static_cast<Index>(open - barred_for.begin());
    if (open == barred_for.end()) {
      colours.emplace_back();
      barred_for.push_back(j);
    }
    colours[colour].push_back(j);
    for (Count p = begin; p < end; ++p) {
      std::vector<Index>& present = colours_in_row[pattern[by_column.members[p]].row];
      if (present.empty() || present.back() != colour) present.push_back(colour);
    }
  }
  return colours;
}

MergedPattern merge_repeats(const Pattern& pattern, Index rows, Index columns) {
  const Groups by_column = group_by(pattern, &Entry::column, columns);
  MergedPattern merged{{}, std::vector<Count>(pattern.size())};
  merged.pattern.reserve(pattern.size());
  std::vector<Count> latest_slot(rows, -1);
  for (Index j = 0; j < columns; ++j) {
    const Count column_start = entry_count(merged.pattern);
    for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
      const Count k = by_column.members[p];
      Count& slot = latest_slot[pattern[k].row];
      if (slot < column_start) {
        slot = entry_count(merged.pattern);
        merged.pattern.push_back(pattern[k]);
      }
      merged.slot[k] = slot;
    }
  }
  return merged;
}

}  // namespace keel
