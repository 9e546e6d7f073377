// An ordering and its supernodes, laid out for a multifrontal sweep.
#pragma once

#include <span>
#include <vector>

#include "linalg/compressed_pattern.hpp"

namespace keel {

/// Rows go by their place in the order of elimination.
struct AssemblyTree {
  static constexpr Index kNoParent = -1;

  struct Node {
    Index parent;
    Index first_pivot;
    Index pivots;
    Index size;  ///< Its pivots and its border.
    Count first_border;

    // If no pivot is delayed, and with the padding:
    [[nodiscard]] double entries() const { return pivots * (size - (pivots + 1.0) / 2); }  ///< Of L.
    [[nodiscard]] double multiplications() const {
      const double border = size - pivots;
      return (1.0 * size * size * size - border * border * border) / 6;
    }
    /// Its time, in multiplications at the speed of BLAS 3, with that for moving entries and for choosing pivots.
    [[nodiscard]] double work() const { return multiplications() + 20.0 * size * size + 600.0 * pivots; }
  };

  std::vector<Index> place;  ///< Of each row of the matrix.
  std::vector<Node> nodes;   ///< In postorder.
  std::vector<Index> borders;

  /// Gives each node its new number, which must be below its parent's, and renumbers the rows to match.
  void move_nodes(const std::vector<Index>& new_node);
  /// Takes the postorder in which each node's largest subtree comes first. What the small ones contribute is then still
  /// in the cache when it is needed, and does not wait on the stack.
  void put_largest_subtrees_first();

  /// The rows that a node passes on to its parent, ascending.
  [[nodiscard]] std::span<const Index> border(const Node& node) const {
    return std::span(borders).subspan(node.first_border, node.size - node.pivots);
  }

  [[nodiscard]] double total(double (Node::*figure)() const) const {
    double sum = 0;
    for (const Node& node : nodes) sum += (node.*figure)();
    return sum;
  }

  /// Whether most of the work is in fronts for BLAS 3.
  [[nodiscard]] bool has_large_fronts() const {
    constexpr double kMultiplicationsPerEntry = 50;
    return total(&Node::multiplications) >= kMultiplicationsPerEntry * total(&Node::entries);
  }
};

}  // namespace keel
