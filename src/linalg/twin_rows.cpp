#include "linalg/twin_rows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace keel {
namespace {

// A row with more neighbours is no point of a stencil, and paths through it say nothing.
constexpr Index kLargestStencil = 100;
// Twins have all their neighbours in common, but for the edge of the mesh. Two mere neighbours share at most 5/6.
constexpr double kLeastLikeness = 0.95;

}  // namespace

/// Each row's neighbours on both sides of the diagonal.
class TwinRows::Graph {
 public:
  explicit Graph(const CompressedPattern& pattern) : start_(pattern.size + 1), rows_(2 * pattern.rows.size()) {
    for (const Index i : pattern.rows) ++start_[i];
    for (Index j = 0; j < pattern.size; ++j) start_[j] += pattern.start[j + 1] - pattern.start[j];
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (Index j = 0; j < pattern.size; ++j) {
      for (Count p = pattern.start[j]; p < pattern.start[j + 1]; ++p) {
        rows_[--start_[j]] = pattern.rows[p];
        rows_[--start_[pattern.rows[p]]] = j;
      }
    }
  }

  [[nodiscard]] Index size() const { return index_count(start_) - 1; }
  [[nodiscard]] Index degree(Index row) const { return static_cast<Index>(start_[row + 1] - start_[row]); }
  [[nodiscard]] std::span<const Index> around(Index row) const {
    return std::span(rows_).subspan(start_[row], degree(row));
  }
  [[nodiscard]] bool is_leaf(Index row) const { return degree(row) == 1 && degree(around(row)[0]) > 1; }
  [[nodiscard]] bool in_stencil(Index row) const { return degree(row) <= kLargestStencil && !is_leaf(row); }

  [[nodiscard]] double two_step_paths() const {
    double paths = 0;
    for (Index row = 0; row < size(); ++row) paths += in_stencil(row) ? degree(row) * degree(row) : 0;
    return paths;
  }

  /// Adds `amount` to `paths` at the end of each path of two steps from the row to another.
  void count_paths(Index row, int amount, std::vector<int>& paths) const {
    for (const Index middle : around(row)) {
      if (!in_stencil(middle)) continue;
      for (const Index end : around(middle)) paths[end] += end != row ? amount : 0;
    }
  }

 private:
  std::vector<Count> start_;
  std::vector<Index> rows_;
};

std::optional<TwinRows> TwinRows::find(const CompressedPattern& pattern, double allowed_steps) {
  // There are fewest paths if all rows have the same degree.
  const double degree = 2.0 * static_cast<double>(pattern.rows.size()) / pattern.size;
  if (degree * degree * pattern.size > allowed_steps) return std::nullopt;
  const Graph graph(pattern);
  if (graph.two_step_paths() > allowed_steps) return std::nullopt;
  TwinRows twins;
  twins.match(graph);
  const bool most_are_paired = 5 * Count{index_count(twins.groups_)} < 3 * (graph.size() - entry_count(twins.leaves_));
  if (!most_are_paired || twins.merge(graph) < kLeastLikeness) return std::nullopt;
  return twins;
}

// Twins lie on a cycle of four with each neighbouring pair. So a row takes the free neighbour with which it shares the
// most such cycles and, at the edge of the mesh where that is a tie, the one with the fewest neighbours.
void TwinRows::match(const Graph& graph) {
  group_of_.assign(graph.size(), kNone);
  std::vector<int> paths(graph.size());
  for (Index row = 0; row < graph.size(); ++row) {
    if (graph.is_leaf(row)) leaves_.push_back({graph.around(row)[0], row});
    if (graph.is_leaf(row) || group_of_[row] != kNone) continue;
    Index twin = kNone;
    if (graph.in_stencil(row)) {
      graph.count_paths(row, 1, paths);
      std::pair best{0, 0};
      for (const Index other : graph.around(row)) {
        if (group_of_[other] != kNone || !graph.in_stencil(other)) continue;
        std::pair merit{0, -graph.degree(other)};
        for (const Index beyond : graph.around(other)) merit.first += std::max(0, paths[beyond] - 1);
        if (merit > best) std::tie(best, twin) = std::pair(merit, other);
      }
      graph.count_paths(row, -1, paths);
    }
    group_of_[row] = index_count(groups_);
    if (twin != kNone) group_of_[twin] = group_of_[row];
    groups_.push_back({row, twin});
  }
}

// Returns the share of its group's neighbours that a row has itself, on average.
double TwinRows::merge(const Graph& graph) {
  merged_ = {index_count(groups_), {0}, {}};
  std::vector<Index> seen_by(groups_.size(), kNone);
  double of_rows = 0;
  double of_groups = 0;
  for (Index g = 0; g < merged_.size; ++g) {
    const auto [first, second] = groups_[g];
    for (const Index row : {first, second}) {
      if (row == kNone) continue;
      for (const Index neighbour : graph.around(row)) {
        const Index other = group_of_[neighbour];
        if (other == kNone || other == g || seen_by[other] == row) continue;
        ++of_rows;
        if (std::exchange(seen_by[other], row) == first) continue;
        of_groups += second == kNone ? 1 : 2;
        if (other > g) merged_.rows.push_back(other);
      }
    }
    merged_.start.push_back(std::ssize(merged_.rows));
  }
  return of_rows / std::max(of_groups, 1.0);
}

AssemblyTree TwinRows::expanded(const AssemblyTree& merged) const {
  std::vector<Group> in_order(groups_.size());
  for (Index g = 0; g < merged_.size; ++g) in_order[merged.place[g]] = groups_[g];
  const Groups leaves = group_by(leaves_, &Entry::row, index_count(group_of_));
  const auto for_each_row = [&](Index place, const auto& action) {
    action(in_order[place].first);
    if (in_order[place].second != kNone) action(in_order[place].second);
  };
  const auto for_each_pivot = [&](const AssemblyTree::Node& node, const auto& action) {
    for (Index k = 0; k < node.pivots; ++k) for_each_row(node.first_pivot + k, action);
  };

  // Each leaf is a node of its own, just before that of its neighbour. Borders are renumbered once all places are
  // known.
  AssemblyTree tree{std::vector<Index>(group_of_.size())};
  std::vector<Index> new_number;
  Index next = 0;
  for (Index s = 0; s < index_count(merged.nodes); ++s) {
    const AssemblyTree::Node& node = merged.nodes[s];
    for_each_pivot(node, [&](Index row) {
      for (Count p = leaves.start[row]; p < leaves.start[row + 1]; ++p) {
        tree.nodes.push_back({s, next, 1, 2, std::ssize(tree.borders)});
        tree.borders.push_back(row);
        tree.place[leaves_[leaves.members[p]].column] = next++;
      }
    });
    const Index first_pivot = next;
    const Count first_border = std::ssize(tree.borders);
    for_each_pivot(node, [&](Index row) { tree.place[row] = next++; });
    for (const Index place : merged.border(node)) for_each_row(place, [&](Index row) { tree.borders.push_back(row); });
    const Index pivots = next - first_pivot;
    const auto border = static_cast<Index>(std::ssize(tree.borders) - first_border);
    new_number.push_back(index_count(tree.nodes));
    tree.nodes.push_back({node.parent, first_pivot, pivots, pivots + border, first_border});
  }
  for (Index& row : tree.borders) row = tree.place[row];
  for (AssemblyTree::Node& node : tree.nodes) {
    if (node.parent != AssemblyTree::kNoParent) node.parent = new_number[node.parent];
  }
  return tree;
}

}  // namespace keel
