#include "linalg/sparse_ldl.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "linalg/lower_factor.hpp"

namespace keel {
namespace {

constexpr double kLoosestThreshold = 1e-8;
constexpr double kTightestThreshold = 1e-2;
constexpr Index kExtraDelays = 32;
constexpr double kLargeFronts = 60;  // Multiplications for each entry of L.

Count triangle(Index size) { return Count{size} * (size + 1) / 2; }

class SparseLdl final : public Factorization {
 public:
  SparseLdl(const AssemblyTree& tree, Index size)
      : tree_(tree),
        may_delay_(tree.operations < kLargeFronts * static_cast<double>(tree.factor_entries)),
        factor_(size, tree.factor_entries),
        position_(size) {}

  Inertia factor(const Vector& values) override {
    factor_.clear();
    delayed_into_.assign(tree_.nodes.size(), 0);
    for (Index s = 0; s < index_count(tree_.nodes); ++s) {
      const AssemblyTree::Node& node = tree_.nodes[s];
      const Index candidates = delayed_into_[s] + node.pivots;
      assemble(s, values);
      // Where delays have run out, many tiny pivots share a few rows. That is as stable as normal equations are.
      const PivotRule rule{threshold_, room_for_delays(node.parent), may_delay_ ? 0 : kLoosestThreshold};
      const Index eliminated = front_.eliminate(rule, factor_.pivots());
      factor_.append(front_, eliminated);
      if (node.parent != AssemblyTree::kNoParent) pass_up(node.parent, eliminated, candidates - eliminated);
    }
    return factor_.pivots().inertia;
  }

  void solve(Vector& b) override { factor_.solve(b); }

  bool tighten_pivoting() override {
    if (!std::exchange(may_delay_, true)) return true;
    if (threshold_ >= kTightestThreshold) return false;
    threshold_ = std::min(threshold_ * 1e3, kTightestThreshold);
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
  void assemble(Index s, const Vector& values) {
    const AssemblyTree::Node& node = tree_.nodes[s];
    std::vector<Index>& rows = front_.rows();
    rows.clear();
    auto child_rows = stacked_rows_.end();
    for (auto child = stack_.rbegin(); index_count(rows) < delayed_into_[s]; ++child) {
      child_rows -= child->size;
      rows.insert(rows.end(), child_rows, child_rows + child->delayed);
    }
    const Index delayed = delayed_into_[s];
    rows.insert(rows.end(), &tree_.rows[node.first_row], &tree_.rows[node.first_row] + node.size);
    front_.reset(delayed + node.pivots);
    for (Index i = 0; i < front_.size(); ++i) position_[rows[i]] = i;

    for (Count p = node.first_entry; p < node.end_entry; ++p) {
      const auto& [value, position] = tree_.entries[p];
      front_.column(delayed + position.column)[delayed + position.row] = values[value];
    }
    while (!stack_.empty() && stack_.back().parent == s) absorb_child();
  }

  void absorb_child() {
    const Index size = stack_.back().size;
    Index* target = &stacked_rows_[stacked_rows_.size() - size];
    for (Index i = 0; i < size; ++i) target[i] = position_[target[i]];
    stacked_end_ -= triangle(size);
    const double* value = &stacked_values_[stacked_end_];
    for (Index j = 0; j < size; ++j) {
      double* column = front_.column(target[j]);
      for (Index i = j; i < size; ++i) column[target[i]] += *value++;
    }
    stacked_rows_.resize(stacked_rows_.size() - size);
    stack_.pop_back();
  }

  void pass_up(Index parent, Index eliminated, Index delayed) {
    const Index size = front_.size() - eliminated;
    stack_.push_back({parent, size, delayed});
    delayed_into_[parent] += delayed;
    stacked_rows_.insert(stacked_rows_.end(), front_.rows().begin() + eliminated, front_.rows().end());
    stacked_values_.resize(std::max<std::size_t>(stacked_values_.size(), stacked_end_ + triangle(size)));
    double* value = &stacked_values_[stacked_end_];
    for (Index j = eliminated; j < front_.size(); ++j) {
      const double* column = front_.column(j);
      for (Index i = j; i < front_.size(); ++i) *value++ = column[i];
    }
    stacked_end_ += triangle(size);
  }

  const AssemblyTree& tree_;
  double threshold_ = kLoosestThreshold;
  // Where fronts are large, delays cost far more than the refinement that forced pivots need, so those are tried first.
  bool may_delay_;
  LowerFactor factor_;

  Front front_;
  std::vector<Contribution> stack_;
  std::vector<Index> stacked_rows_;
  std::vector<double> stacked_values_;
  Count stacked_end_ = 0;
  std::vector<Index> delayed_into_;
  std::vector<Index> position_;
};

}  // namespace

std::unique_ptr<Factorization> make_sparse_ldl(const AssemblyTree& tree, Index size) {
  return std::make_unique<SparseLdl>(tree, size);
}

}  // namespace keel
