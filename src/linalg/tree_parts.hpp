// An assembly tree, cut into parts that can be factored and solved at the same time.
#pragma once

#include <functional>
#include <vector>

#include "linalg/assembly_tree.hpp"
#include "linalg/team.hpp"

namespace keel {

/// The cuts depend on the pattern alone, and the parts form a tree themselves. A small tree is one part.
///
/// The fronts of a part update rows of the parts above it, as those of its siblings do. So a part calls each such outer
/// row by an alias of its own, a number past the last row's, under which it collects its share of a right-hand side.
class TreeParts {
 public:
  static constexpr Index kNone = -1;

  struct Range {
    Index first = 0;
    Index end = 0;

    [[nodiscard]] Index size() const { return end - first; }
  };

  struct Part {
    Range nodes;
    Range rows;  ///< The pivots of those nodes.
    Range aliases;
    Index parent = kNone;
    std::vector<Index> children;
    Index fork = AssemblyTree::kNoParent;  ///< The node to which all the children contribute, if any.
  };

  struct Alias {
    Index row;
    Index in_parent;  ///< What the parent part calls that row.
  };

  explicit TreeParts(AssemblyTree tree);

  /// Renumbered so that each part's nodes and rows are consecutive, and with aliases in its borders.
  [[nodiscard]] const AssemblyTree& tree() const { return tree_; }
  /// Moves the places out of the tree.
  std::vector<Index> take_places() { return std::move(tree_.place); }

  [[nodiscard]] Index count() const { return index_count(parts_); }
  const Part& operator[](Index part) const { return parts_[part]; }
  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index rows_and_aliases() const { return rows_ + index_count(aliases_); }
  [[nodiscard]] const Alias& alias(Index number) const { return aliases_[number - rows_]; }

  /// Visits each part after its children.
  void sweep_up(Team& team, const std::function<void(Index)>& visit) const;
  /// Visits each part after its parent.
  void sweep_down(Team& team, const std::function<void(Index)>& visit) const;

 private:
  std::vector<Index> cut();
  void renumber(const std::vector<Index>& part_of);
  void give_aliases();
  void sort_by_height();

  AssemblyTree tree_;
  Index rows_;
  std::vector<Part> parts_;  ///< In postorder.
  std::vector<Alias> aliases_;
  std::vector<std::vector<Index>> by_height_;  ///< The parts without children come first.
};

}  // namespace keel
