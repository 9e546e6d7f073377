#include "linalg/sparse_ldl.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "linalg/assembly_tree.hpp"
#include "linalg/dense_front.hpp"
#include "linalg/sparse_front.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kLoosestThreshold = 1e-8;
constexpr double kTightestThreshold = 1e-2;
constexpr double kThresholdGrowth = 1e3;
constexpr Index kExtraDelays = 32;
constexpr double kLargeFronts = 60;  // Multiplications for each entry of L.

Count triangle(Index size) { return Count{size} * (size + 1) / 2; }

Index largest_front(const AssemblyTree& tree) {
  Index largest = 0;
  for (const AssemblyTree::Node& node : tree.nodes) largest = std::max(largest, node.size);
  return largest;
}

/// The numeric phase, with its factors and its workspace.
class Multifrontal {
 public:
  explicit Multifrontal(const AssemblyTree& tree)
      : tree_(tree),
        may_delay_(tree.operations < kLargeFronts * static_cast<double>(tree.factor_entries)),
        factor_(index_count(tree.place), tree.factor_entries),
        dense_front_(largest_front(tree)),
        position_(tree.place.size()) {
    stacked_values_.reserve(4 * triangle(largest_front(tree)));
  }

  Inertia factor(const CompressedPattern& pattern, const Vector& values) {
    KEEL_EXPECTS(pattern.size == index_count(tree_.place) && values.size() == pattern.value_count());
    factor_.clear();
    delayed_into_.assign(tree_.nodes.size(), 0);
    for (Index s = 0; s < index_count(tree_.nodes); ++s) {
      list_rows(s);
      if (index_count(rows_) <= SparseFront::kMaxSize) {
        factor_front(s, pattern, values, sparse_front_);
      } else {
        factor_front(s, pattern, values, dense_front_);
      }
    }
    KEEL_ENSURES(stack_.empty());
    return factor_.inertia();
  }

  void solve(Out b) { factor_.solve(b); }

  bool tighten_pivoting() {
    if (!std::exchange(may_delay_, true)) return true;
    if (threshold_ >= kTightestThreshold) return false;
    threshold_ = std::min(threshold_ * kThresholdGrowth, kTightestThreshold);
    return true;
  }

 private:
  /// A Schur complement that waits on the stack for its parent. Its first rows are delayed pivots.
  struct Contribution {
    Index parent;
    Index size;
    Index delayed;
  };

  [[nodiscard]] Index room_for_delays(Index parent) const {
    return parent == AssemblyTree::kNoParent || !may_delay_
               ? 0
               : tree_.nodes[parent].size + kExtraDelays - delayed_into_[parent];
  }

  // Delayed rows come first, so each child's rows keep their order and its lower triangle lands in the front's.
  void list_rows(Index s) {
    const AssemblyTree::Node& node = tree_.nodes[s];
    rows_.resize(delayed_into_[s] + node.size);
    auto next = rows_.begin();
    auto child_rows = stacked_rows_.end();
    for (auto child = stack_.rbegin(); next < rows_.begin() + delayed_into_[s]; ++child) {
      child_rows -= child->size;
      next = std::copy_n(child_rows, child->delayed, next);
    }
    std::iota(next, next + node.pivots, node.first_pivot);
    std::ranges::copy(tree_.border(node), next + node.pivots);
    for (Index i = 0; i < index_count(rows_); ++i) position_[rows_[i]] = i;
  }

  template <typename Front>
  void factor_front(Index s, const CompressedPattern& pattern, const Vector& values, Front& front) {
    const AssemblyTree::Node& node = tree_.nodes[s];
    const Index candidates = delayed_into_[s] + node.pivots;
    front.reset(rows_, candidates);
    add_columns(node, pattern, values, front);
    while (!stack_.empty() && stack_.back().parent == s) absorb_child(front);
    // Where delays have run out, many tiny pivots share a few rows. That is as stable as normal equations are.
    const PivotRule rule{threshold_, room_for_delays(node.parent), may_delay_ ? 0 : kLoosestThreshold};
    const Index eliminated = front.eliminate(rule, factor_);
    if (node.parent == AssemblyTree::kNoParent) return;
    pass_up({node.parent, index_count(rows_) - eliminated, candidates - eliminated}, front);
  }

  template <typename Front>
  void add_columns(const AssemblyTree::Node& node, const CompressedPattern& pattern, const Vector& values,
                   Front& front) const {
    const double* below = values.data() + pattern.size;
    for (Index k = node.first_pivot; k < node.first_pivot + node.pivots; ++k) {
      const Index j = position_[k];
      front.add(j, j, values[k]);
      for (Count p = pattern.start[k], end = pattern.start[k + 1]; p < end; ++p) {
        front.add(position_[pattern.rows[p]], j, below[p]);
      }
    }
  }

  template <typename Front>
  void absorb_child(Front& front) {
    const Index size = stack_.back().size;
    Index* target = &stacked_rows_[stacked_rows_.size() - size];
    for (Index i = 0; i < size; ++i) target[i] = position_[target[i]];
    stacked_end_ -= triangle(size);
    const double* value = &stacked_values_[stacked_end_];
    for (Index j = 0; j < size; ++j) {
      for (Index i = j, column = target[j]; i < size; ++i) front.add(target[i], column, *value++);
    }
    stacked_rows_.resize(stacked_rows_.size() - size);
    stack_.pop_back();
  }

  template <typename Front>
  void pass_up(Contribution rest, Front& front) {
    stack_.push_back(rest);
    delayed_into_[rest.parent] += rest.delayed;
    stacked_rows_.resize(stacked_rows_.size() + rest.size);
    stacked_values_.resize(std::max<std::size_t>(stacked_values_.size(), stacked_end_ + triangle(rest.size)));
    front.copy_rest(&stacked_rows_[stacked_rows_.size() - rest.size], &stacked_values_[stacked_end_]);
    stacked_end_ += triangle(rest.size);
  }

  const AssemblyTree& tree_;
  double threshold_ = kLoosestThreshold;
  // Where fronts are large, delays cost far more than the refinement that forced pivots need, so those are tried first.
  bool may_delay_;
  LowerFactor factor_;

  std::vector<Index> rows_;  ///< Of the front in hand.
  SparseFront sparse_front_;
  DenseFront dense_front_;
  std::vector<Contribution> stack_;
  std::vector<Index> stacked_rows_;
  std::vector<double> stacked_values_;
  Count stacked_end_ = 0;
  std::vector<Index> delayed_into_;
  std::vector<Index> position_;  ///< Of each row in the front in hand.
};

class SparseLdl final : public LdlBackend {
 public:
  explicit SparseLdl(std::shared_ptr<const AssemblyTree> tree = nullptr) : tree_(std::move(tree)) {}

  std::vector<Index> analyse(const CompressedPattern& pattern) override {
    KEEL_EXPECTS(!tree_ && pattern.size > 0);
    tree_ = std::make_shared<const AssemblyTree>(build_assembly_tree(pattern));
    return tree_->place;
  }

  [[nodiscard]] std::unique_ptr<LdlBackend> clone() const override { return std::make_unique<SparseLdl>(tree_); }

  Factored factor(const CompressedPattern& pattern, const Vector& values) override {
    return Factored::with(numeric().factor(pattern, values));
  }

  void solve(Columns b) override {
    for (Index k = 0; k < b.cols(); ++k) numeric().solve(b.col(k));
  }

  bool tighten_pivoting() override { return numeric().tighten_pivoting(); }

 private:
  // Made on first use, so that the object in the cache holds only the tree.
  Multifrontal& numeric() {
    KEEL_EXPECTS(tree_);
    if (!numeric_) numeric_ = std::make_unique<Multifrontal>(*tree_);
    return *numeric_;
  }

  std::shared_ptr<const AssemblyTree> tree_;
  std::unique_ptr<Multifrontal> numeric_;
};

}  // namespace

std::unique_ptr<LdlBackend> make_sparse_ldl() { return std::make_unique<SparseLdl>(); }

}  // namespace keel
