#include "linalg/assembly_tree.hpp"

#include <numeric>
#include <utility>

namespace keel {

// A node's ancestors keep their order, so its border stays ascending.
void AssemblyTree::move_nodes(const std::vector<Index>& new_node) {
  std::vector<Node> moved(nodes.size());
  for (Index s = 0; s < index_count(nodes); ++s) moved[new_node[s]] = nodes[s];
  std::vector<Index> new_row(place.size());
  std::vector<Index> moved_borders;
  moved_borders.reserve(borders.size());
  Index next = 0;
  for (Node& node : moved) {
    std::iota(new_row.begin() + node.first_pivot, new_row.begin() + node.first_pivot + node.pivots, next);
    node.first_pivot = std::exchange(next, next + node.pivots);
    if (node.parent != kNoParent) node.parent = new_node[node.parent];
    const std::span<const Index> rows = border(node);
    node.first_border = std::ssize(moved_borders);
    moved_borders.insert(moved_borders.end(), rows.begin(), rows.end());
  }
  nodes = std::move(moved);
  borders = std::move(moved_borders);
  for (Index& row : place) row = new_row[row];
  for (Index& row : borders) row = new_row[row];
}

void AssemblyTree::put_largest_subtrees_first() {
  // The last entries stand for a node above all roots.
  const Index count = index_count(nodes);
  const auto above = [&](Index s) { return nodes[s].parent == kNoParent ? count : nodes[s].parent; };
  std::vector<Index> sizes(count + 1, 1);
  std::vector<Index> largest_child(count + 1, kNoParent);
  for (Index s = 0; s < count; ++s) {
    sizes[above(s)] += sizes[s];
    Index& largest = largest_child[above(s)];
    if (largest == kNoParent || sizes[s] > sizes[largest]) largest = s;
  }
  // A subtree fills the places up to its root's. The other children fill theirs from the back, and leave the front.
  std::vector<Index> new_node(count + 1, count);
  std::vector<Index> free_end(count + 1, count);
  for (Index s = count; s-- > 0;) {
    const Index parent = above(s);
    const bool is_largest = largest_child[parent] == s;
    new_node[s] = free_end[s] = is_largest ? new_node[parent] - sizes[parent] + sizes[s] : free_end[parent] - 1;
    if (!is_largest) free_end[parent] -= sizes[s];
  }
  new_node.pop_back();
  move_nodes(new_node);
}

}  // namespace keel
