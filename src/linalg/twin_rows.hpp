// Rows that come in pairs with the same neighbours, such as a state and its adjoint at each point of a mesh.
#pragma once

#include <optional>
#include <vector>

#include "linalg/assembly_tree.hpp"

namespace keel {

/// A pattern with each pair of twins merged into one row. That has half the rows to order, and twins stay in one front,
/// where they can be a 2x2 pivot even if both diagonals are tiny.
class TwinRows {
 public:
  /// Nothing if the rows do not pair up so, or if the search would take more steps than allowed.
  static std::optional<TwinRows> find(const CompressedPattern& pattern, double allowed_steps);

  [[nodiscard]] const CompressedPattern& merged_pattern() const { return merged_; }
  /// The tree of the whole pattern, from one of the merged pattern.
  [[nodiscard]] AssemblyTree expanded(const AssemblyTree& merged) const;

 private:
  class Graph;
  static constexpr Index kNone = -1;

  /// What one row of the merged pattern stands for.
  struct Group {
    Index first;
    Index second;  ///< Or kNone.
  };

  void match(const Graph& graph);
  double merge(const Graph& graph);

  std::vector<Group> groups_;
  std::vector<Index> group_of_;  ///< Each row's; kNone for a leaf.
  /// The rows with a single neighbour, as columns. They cause no fill, so they take no part in the ordering.
  Pattern leaves_;
  CompressedPattern merged_;
};

}  // namespace keel
