// The numeric factorization of one part of an assembly tree.
#pragma once

#include <span>

#include "linalg/contribution_stack.hpp"
#include "linalg/dense_front.hpp"
#include "linalg/sparse_front.hpp"
#include "linalg/tree_parts.hpp"

namespace keel {

/// What a part's factorization leaves behind.
struct FactoredPart {
  FactoredPart(const TreeParts& parts, Index part);

  /// The entries that it takes if no pivot is delayed.
  struct Room {
    Count sparse = 0;  ///< At most.
    Count dense = 0;
    Count stacked = 0;  ///< At the peak.
    Count handed_up = 0;
  };

  Room room;
  LowerFactor factor;
  ContributionStack handed_up;  ///< Until the parent part has taken it.
};

/// One thread's workspace. Nothing in it outlasts a part, so it does not matter which thread gets which.
class Multifrontal {
 public:
  struct Task {
    const CompressedPattern& pattern;
    const Vector& values;
    PivotRule rule;  ///< If that allows any delay, each front is given its own allowance.
    std::span<FactoredPart> results;
  };

  Multifrontal(const TreeParts& parts, Team& team);

  /// Requires that the part's children have been factored.
  void factor(Index part, const Task& task);

 private:
  template <typename Action>
  void for_each_source(Index s, const Action& action);
  Index list_rows(Index s);
  bool factor_leaf(Index s);
  template <typename Front>
  void factor_front(Index s, Index candidates, Front& front);
  void assemble(Index s, SparseFront& front);
  void assemble(Index s, DenseFront& front);
  ContributionStack::Contribution take_child(ContributionStack& source) const;
  template <typename Front>
  void add_columns(Index first, Index end, Front& front) const;
  [[nodiscard]] bool is_outside(Index node) const { return node >= part_->nodes.end; }
  [[nodiscard]] Index room_for_delays(Index parent) const;

  const TreeParts& parts_;
  const AssemblyTree& tree_;
  Team& team_;

  // In hand.
  const Task* task_ = nullptr;
  const TreeParts::Part* part_ = nullptr;
  FactoredPart* result_ = nullptr;
  Buffer<Index> rows_;      ///< Of the front.
  Buffer<Index> position_;  ///< Of each row and alias in the front.
  std::vector<ContributionStack::Contribution> children_;

  SparseFront sparse_front_;
  DenseFront dense_front_;
  ContributionStack stack_;
};

}  // namespace keel
