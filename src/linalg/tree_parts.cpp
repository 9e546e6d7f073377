#include "linalg/tree_parts.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace keel {
namespace {

using Node = AssemblyTree::Node;
constexpr Index kNoParent = AssemblyTree::kNoParent;

// In the units of Node::work. Below about two milliseconds, threads save less than waking them costs.
constexpr double kWorthCutting = 3e7;
constexpr double kLeastPart = 3e6;
// Enough to balance the load on a few threads, and few enough that little is handed from part to part.
constexpr double kMostParts = 32;

}  // namespace

TreeParts::TreeParts(AssemblyTree tree) : tree_(std::move(tree)), rows_(index_count(tree_.place)) {
  if (tree_.total(&Node::work) < kWorthCutting) {
    parts_.push_back({.nodes = {0, index_count(tree_.nodes)}, .rows = {0, rows_}});
  } else {
    renumber(cut());
    give_aliases();
  }
  sort_by_height();
}

// The subtrees under each node are bundled, in order, until a bundle is worth a part. Where that gives several bundles,
// the node is a fork and they become parts. Returns each node's part.
std::vector<Index> TreeParts::cut() {
  struct Below {
    double work = 0;
    double unbundled = 0;
    Index bundles = 0;
    Index own_bundle = 0;  ///< Among those of its parent.
  };
  const Index count = index_count(tree_.nodes);
  const double enough = std::max(kLeastPart, tree_.total(&Node::work) / kMostParts);
  // The last stands for a node above all roots.
  std::vector<Below> below(count + 1);
  const auto above = [&](Index s) { return tree_.nodes[s].parent == kNoParent ? count : tree_.nodes[s].parent; };
  for (Index s = 0; s < count; ++s) {
    Below& parent = below[above(s)];
    const double work = below[s].work + tree_.nodes[s].work();
    below[s].own_bundle = parent.bundles;
    parent.work += work;
    parent.unbundled += work;
    if (parent.unbundled < enough) continue;
    ++parent.bundles;
    parent.unbundled = 0;
  }

  // Going backward meets the parts in the reverse of postorder.
  std::vector<Index> part_of(count + 1);
  parts_.emplace_back();
  for (Index s = count; s-- > 0;) {
    const Index upper = part_of[s] = part_of[above(s)];
    const Index bundles = below[above(s)].bundles;
    if (bundles < 2 || below[s].own_bundle == bundles) continue;
    if (bundles - below[s].own_bundle > index_count(parts_[upper].children)) {
      parts_[upper].fork = tree_.nodes[s].parent;
      parts_[upper].children.push_back(index_count(parts_));
      parts_.push_back({.parent = upper});
    }
    part_of[s] = parts_[upper].children.back();
  }
  part_of.pop_back();

  const auto reverse = [last = index_count(parts_) - 1](Index& part) { part = part == kNone ? kNone : last - part; };
  std::ranges::reverse(parts_);
  std::ranges::for_each(part_of, reverse);
  for (Part& part : parts_) {
    reverse(part.parent);
    std::ranges::for_each(part.children, reverse);
  }
  return part_of;
}

void TreeParts::renumber(const std::vector<Index>& part_of) {
  std::vector<Index> sizes(parts_.size());
  for (const Index part : part_of) ++sizes[part];
  for (Index p = 0, first = 0; p < count(); first += sizes[p++]) parts_[p].nodes = {first, first};
  std::vector<Index> new_node(part_of.size());
  for (Index s = 0; s < index_count(new_node); ++s) new_node[s] = parts_[part_of[s]].nodes.end++;
  tree_.move_nodes(new_node);

  const auto first_row = [&](Index s) { return s < index_count(tree_.nodes) ? tree_.nodes[s].first_pivot : rows_; };
  for (Part& part : parts_) {
    part.rows = {first_row(part.nodes.first), first_row(part.nodes.end)};
    if (part.fork != kNoParent) part.fork = new_node[part.fork];
  }
}

void TreeParts::give_aliases() {
  std::vector<Index> latest_alias(rows_, kNone);
  for (Part& part : parts_) {
    part.aliases.first = rows_and_aliases();
    for (Index s = part.nodes.first; s < part.nodes.end; ++s) {
      const Node& node = tree_.nodes[s];
      for (Index& row : std::span(tree_.borders).subspan(node.first_border, node.size - node.pivots)) {
        if (row < part.rows.end) continue;
        if (latest_alias[row] < part.aliases.first) {
          latest_alias[row] = rows_and_aliases();
          aliases_.push_back({row, row});
        }
        row = latest_alias[row];
      }
    }
    part.aliases.end = rows_and_aliases();
    // The children's outer rows are all in the fork's front, so those that are outer here too have their aliases now.
    for (const Index child : part.children) {
      for (Index k = parts_[child].aliases.first; k < parts_[child].aliases.end; ++k) {
        Alias& outer = aliases_[k - rows_];
        if (outer.row >= part.rows.end) outer.in_parent = latest_alias[outer.row];
      }
    }
  }
}

void TreeParts::sort_by_height() {
  std::vector<Index> height(parts_.size());
  for (Index p = 0; p < count(); ++p) {
    for (const Index child : parts_[p].children) height[p] = std::max(height[p], height[child] + 1);
    if (height[p] == index_count(by_height_)) by_height_.emplace_back();
    by_height_[height[p]].push_back(p);
  }
}

// The thread that finishes a part's last child goes on with that part. On one thread that is postorder.
void TreeParts::sweep_up(Team& team, const std::function<void(Index)>& visit) const {
  if (count() == 1) return visit(0);
  std::vector<std::atomic<Index>> finished(parts_.size());
  team.for_each(index_count(by_height_[0]), [&](Index leaf) {
    Index p = by_height_[0][leaf];
    do {
      visit(p);
      p = parts_[p].parent;
    } while (p != kNone && ++finished[p] == index_count(parts_[p].children));
  });
}

void TreeParts::sweep_down(Team& team, const std::function<void(Index)>& visit) const {
  for (auto level = by_height_.rbegin(); level != by_height_.rend(); ++level) {
    team.for_each(index_count(*level), [&](Index k) { visit((*level)[k]); });
  }
}

}  // namespace keel
