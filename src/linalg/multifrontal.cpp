#include "linalg/multifrontal.hpp"

#include <algorithm>
#include <array>

#include "support/contracts.hpp"

namespace keel {
namespace {

using Contribution = ContributionStack::Contribution;
constexpr Index kNoParent = AssemblyTree::kNoParent;
// A front accepts as many delayed pivots as it has rows, and these more.
constexpr Index kExtraDelays = 32;
// What a few parts have handed up is freed for others to use. What many have makes the peak of memory anyway, and is
// kept to spare the next factorization the page faults.
constexpr Index kFewChildren = 4;
// Entries of fronts between two polls: about a millisecond's work.
constexpr Count kBetweenPolls = 100000;

Index largest_front(const AssemblyTree& tree) {
  return std::ranges::max(tree.nodes, {}, &AssemblyTree::Node::size).size;
}

FactoredPart::Room room_for(const AssemblyTree& tree, TreeParts::Range nodes) {
  FactoredPart::Room room;
  std::vector<const AssemblyTree::Node*> stack;
  Count stacked = 0;
  const auto contribution = [](const AssemblyTree::Node* node) { return triangle(node->size - node->pivots); };
  for (Index s = nodes.first; s < nodes.end; ++s) {
    const AssemblyTree::Node& node = tree.nodes[s];
    (node.size <= SparseFront::kMaxSize ? room.sparse : room.dense) += static_cast<Count>(node.entries());
    for (; !stack.empty() && stack.back()->parent == s; stack.pop_back()) stacked -= contribution(stack.back());
    if (node.parent >= nodes.end) {
      room.handed_up += contribution(&node);
    } else {
      stacked += contribution(stack.emplace_back(&node));
      room.stacked = std::max(room.stacked, stacked);
    }
  }
  return room;
}

/// Adds some of a child's columns to a front.
template <typename Front>
inline void absorb(const Contribution& child, Index first, Index end, Front& front) {
  const Index size = index_count(child.rows);
  const Index* rows = child.rows.data();
  const double* value = child.values + triangle(size) - triangle(size - first);
  for (Index j = first; j < end; ++j) {
    typename Front::Column column(front, rows[j]);
    for (Index i = j; i < size; ++i) column.add(rows[i], *value++);
  }
}

}  // namespace

FactoredPart::FactoredPart(const TreeParts& parts, Index part)
    : room(room_for(parts.tree(), parts[part].nodes)), factor(room.sparse, room.dense) {}

Multifrontal::Multifrontal(const TreeParts& parts, Team& team)
    : parts_(parts),
      tree_(parts.tree()),
      team_(team),
      position_(parts.rows_and_aliases()),
      dense_front_(largest_front(tree_), team) {}

void Multifrontal::factor(Index part, const Task& task) {
  task_ = &task;
  part_ = &parts_[part];
  result_ = &task.results[part];
  Index most_pivots = part_->rows.size();
  for (const Index child : part_->children) most_pivots += task.results[child].handed_up.delayed_for(part_->fork);
  result_->factor.clear(most_pivots);
  result_->handed_up.clear();
  result_->handed_up.reserve(result_->room.handed_up);
  stack_.clear();
  stack_.reserve(result_->room.stacked);

  Count since_poll = 0;
  for (Index s = part_->nodes.first; s < part_->nodes.end; ++s) {
    const Index candidates = list_rows(s);
    const Index size = index_count(rows_);
    if (size > SparseFront::kMaxSize) {
      factor_front(s, candidates, dense_front_);
    } else if (candidates > 1 || !factor_leaf(s)) {
      factor_front(s, candidates, sparse_front_);
    }
    since_poll += Count{size} * size;
    if (since_poll < kBetweenPolls) continue;
    team_.poll();
    since_poll = 0;
  }
  if (index_count(part_->children) <= kFewChildren) {
    for (const Index child : part_->children) task.results[child].handed_up = {};
  }
  KEEL_ENSURES(stack_.empty());
}

// The stacks that may hold contributions to a node.
template <typename Action>
void Multifrontal::for_each_source(Index s, const Action& action) {
  action(stack_);
  if (s != part_->fork) return;
  for (const Index child : part_->children) action(task_->results[child].handed_up);
}

// Delayed rows come first, so each child's rows keep their order and its lower triangle lands in the front's. Returns
// the number of candidates.
inline Index Multifrontal::list_rows(Index s) {
  const AssemblyTree::Node& node = tree_.nodes[s];
  rows_.clear();
  for_each_source(s, [&](const ContributionStack& source) { source.append_delayed_rows(s, rows_); });
  const Index delayed = index_count(rows_);
  const Index candidates = delayed + node.pivots;
  rows_.resize(delayed + node.size);
  for (Index i = 0; i < delayed; ++i) position_[rows_[i]] = i;
  for (Index i = delayed, row = node.first_pivot; i < candidates; ++i, ++row) position_[rows_[i] = row] = i;
  const Index first_alias = parts_.rows();
  for (Index i = candidates; const Index row : tree_.border(node)) {
    if (row >= first_alias) position_[parts_.alias(row).row] = i;
    rows_[i] = row;
    position_[row] = i++;
  }
  return candidates;
}

// Most nodes of a typical tree are one pivot without children. If that is stable it needs no front: its contribution is
// the outer product of its column. False, with nothing done, for any other node of one candidate.
inline bool Multifrontal::factor_leaf(Index s) {
  const AssemblyTree::Node& node = tree_.nodes[s];
  if (stack_.has_one_for(s) || s == part_->fork || node.parent == kNoParent || is_outside(node.parent)) return false;
  const auto& [size, start, rows] = task_->pattern;
  const Index k = node.first_pivot;
  const Index length = node.size - 1;
  if (start[k + 1] - start[k] != length) return false;
  std::array<double, SparseFront::kMaxSize> column;
  ColumnMaxima largest;
  for (Count p = start[k]; p < start[k + 1]; ++p) {
    const double entry = column[position_[rows[p]] - 1] = task_->values[size + p];
    largest.overall = std::max(largest.overall, std::abs(entry));
  }
  if (!task_->rule.accepts(task_->values[k], largest)) return false;

  const double inverse = result_->factor.add_pivot(k, task_->values[k]);
  const LowerFactor::SparseColumn l = result_->factor.add_sparse_column(length);
  auto [rest, value] = stack_.push(node.parent, length, 0);
  for (Index j = 0; j < length; ++j) {
    rest[j] = l.rows[j] = rows_[j + 1];
    const double multiplier = l.values[j] = column[j] * inverse;
    for (Index i = j; i < length; ++i) *value++ = -multiplier * column[i];
  }
  return true;
}

template <typename Front>
void Multifrontal::factor_front(Index s, Index candidates, Front& front) {
  const AssemblyTree::Node& node = tree_.nodes[s];
  front.reset(rows_, candidates);
  assemble(s, front);
  PivotRule rule = task_->rule;
  if (rule.may_delay > 0) rule.may_delay = room_for_delays(node.parent);
  const Index eliminated = front.eliminate(rule, result_->factor);
  if (node.parent == kNoParent) return;

  ContributionStack& target = is_outside(node.parent) ? result_->handed_up : stack_;
  const auto [rows, values] = target.push(node.parent, index_count(rows_) - eliminated, candidates - eliminated);
  front.copy_rest(rows.data(), values);
  if (!is_outside(node.parent)) return;
  for (Index& row : rows) row = row < parts_.rows() ? row : parts_.alias(row).row;
}

inline void Multifrontal::assemble(Index s, SparseFront& front) {
  const AssemblyTree::Node& node = tree_.nodes[s];
  add_columns(node.first_pivot, node.first_pivot + node.pivots, front);
  for_each_source(s, [&](ContributionStack& source) {
    while (source.has_one_for(s)) {
      const Contribution child = take_child(source);
      absorb(child, 0, index_count(child.rows), front);
    }
  });
}

void Multifrontal::assemble(Index s, DenseFront& front) {
  children_.clear();
  for_each_source(s, [&](ContributionStack& source) {
    while (source.has_one_for(s)) children_.push_back(take_child(source));
  });
  const AssemblyTree::Node& node = tree_.nodes[s];
  const Index delayed = position_[node.first_pivot];
  const auto pivot_from = [&](Index j) { return node.first_pivot + std::clamp(j - delayed, 0, node.pivots); };
  front.assemble([&](Index first, Index end) {
    add_columns(pivot_from(first), pivot_from(end), front);
    for (const Contribution& child : children_) {
      const auto column_from = [&](Index j) {
        return static_cast<Index>(std::ranges::lower_bound(child.rows, j) - child.rows.begin());
      };
      absorb(child, column_from(first), column_from(end), front);
    }
  });
}

// Its rows become their positions in the front.
inline Contribution Multifrontal::take_child(ContributionStack& source) const {
  const Contribution child = source.pop();
  for (Index& row : child.rows) row = position_[row];
  return child;
}

template <typename Front>
void Multifrontal::add_columns(Index first, Index end, Front& front) const {
  const auto& [size, start, rows] = task_->pattern;
  const double* diagonal = task_->values.data();
  const double* below = diagonal + size;
  for (Index k = first; k < end; ++k) {
    const Index j = position_[k];
    typename Front::Column column(front, j);
    column.add(j, diagonal[k]);
    for (Count p = start[k], last = start[k + 1]; p < last; ++p) column.add(position_[rows[p]], below[p]);
  }
}

// Sibling parts cannot know what the others have delayed, so each gets an equal share.
Index Multifrontal::room_for_delays(Index parent) const {
  if (parent == kNoParent) return 0;
  const Index room = tree_.nodes[parent].size + kExtraDelays;
  if (!is_outside(parent)) return room - stack_.delayed_for(parent);
  return room / index_count(parts_[part_->parent].children) - result_->handed_up.delayed_for(parent);
}

}  // namespace keel
