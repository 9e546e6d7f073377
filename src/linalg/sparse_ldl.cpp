#include "linalg/sparse_ldl.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "linalg/multifrontal.hpp"
#include "linalg/ordering.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr double kLoosestThreshold = 1e-8;
constexpr double kTightestThreshold = 1e-2;
constexpr double kThresholdGrowth = 1e3;

/// The numeric phase, with its factors and its workspace.
class Factorization {
 public:
  Factorization(const TreeParts& parts, const Execution& execution)
      : parts_(parts), team_(execution), may_delay_(!parts.tree().has_large_fronts()), workspaces_(team_.size()) {
    results_.reserve(parts.count());
    for (Index p = 0; p < parts.count(); ++p) results_.emplace_back(parts, p);
  }

  Inertia factor(const CompressedPattern& pattern, const Vector& values) {
    KEEL_EXPECTS(pattern.size == parts_.rows() && values.size() == pattern.value_count());
    // Where delays have run out, many tiny pivots share a few rows. That is as stable as normal equations are.
    const PivotRule rule{threshold_, may_delay_ ? pattern.size : 0, may_delay_ ? 0 : kLoosestThreshold};
    const Multifrontal::Task task{pattern, values, rule, results_};
    parts_.sweep_up(team_, [&](Index p) { workspace().factor(p, task); });
    Inertia inertia;
    for (const FactoredPart& result : results_) inertia += result.factor.inertia();
    KEEL_ENSURES(inertia.positive + inertia.negative + inertia.zero == pattern.size);
    return inertia;
  }

  void solve(Out b) {
    KEEL_EXPECTS(b.size() == parts_.rows());
    if (parts_.count() == 1) {
      results_[0].factor.solve_forward(b.data());
      results_[0].factor.solve_backward(b.data());
      return;
    }
    x_.resize(parts_.rows_and_aliases());
    parts_.sweep_up(team_, [&](Index p) { solve_forward(p, b); });
    parts_.sweep_down(team_, [&](Index p) { solve_backward(p, b); });
  }

  bool tighten_pivoting() {
    if (!std::exchange(may_delay_, true)) return true;
    if (threshold_ >= kTightestThreshold) return false;
    threshold_ = std::min(threshold_ * kThresholdGrowth, kTightestThreshold);
    return true;
  }

 private:
  Multifrontal& workspace() {
    std::unique_ptr<Multifrontal>& own = workspaces_[team_.member()];
    if (!own) own = std::make_unique<Multifrontal>(parts_, team_);
    return *own;
  }

  void solve_forward(Index p, In b) {
    const TreeParts::Part& part = parts_[p];
    x_.segment(part.rows.first, part.rows.size()) = b.segment(part.rows.first, part.rows.size());
    x_.segment(part.aliases.first, part.aliases.size()).setZero();
    for (const Index child : part.children) {
      const auto [first, end] = parts_[child].aliases;
      for (Index k = first; k < end; ++k) x_[parts_.alias(k).in_parent] += x_[k];
    }
    results_[p].factor.solve_forward(x_.data());
  }

  void solve_backward(Index p, Out b) {
    const TreeParts::Part& part = parts_[p];
    for (Index k = part.aliases.first; k < part.aliases.end; ++k) x_[k] = x_[parts_.alias(k).row];
    results_[p].factor.solve_backward(x_.data());
    b.segment(part.rows.first, part.rows.size()) = x_.segment(part.rows.first, part.rows.size());
  }

  const TreeParts& parts_;
  Team team_;
  double threshold_ = kLoosestThreshold;
  // Where fronts are large, delays cost far more than the refinement that forced pivots need, so those are tried first.
  bool may_delay_;
  std::vector<FactoredPart> results_;
  std::vector<std::unique_ptr<Multifrontal>> workspaces_;  ///< Of each thread that has had work.
  Vector x_;                                               ///< By row and alias.
};

class SparseLdl final : public LdlBackend {
 public:
  explicit SparseLdl(std::shared_ptr<const TreeParts> parts = nullptr) : parts_(std::move(parts)) {}

  std::vector<Index> analyse(const CompressedPattern& pattern) override {
    KEEL_EXPECTS(!parts_ && pattern.size > 0);
    const auto parts = std::make_shared<TreeParts>(order_rows(pattern));
    parts_ = parts;
    return parts->take_places();
  }

  [[nodiscard]] double multiplications() const override {
    return parts_->tree().total(&AssemblyTree::Node::multiplications);
  }

  [[nodiscard]] std::unique_ptr<LdlBackend> clone() const override { return std::make_unique<SparseLdl>(parts_); }

  void set_execution(const Execution& execution) override {
    KEEL_EXPECTS(!numeric_);
    execution_ = execution;
  }

  Factored factor(const CompressedPattern& pattern, const Vector& values) override {
    return Factored::with(numeric().factor(pattern, values));
  }

  void solve(Columns b) override {
    for (Index k = 0; k < b.cols(); ++k) numeric().solve(b.col(k));
  }

  bool tighten_pivoting() override { return numeric().tighten_pivoting(); }

 private:
  // Made on first use, so that the object in the cache holds only the tree.
  Factorization& numeric() {
    KEEL_EXPECTS(parts_);
    if (!numeric_) numeric_.emplace(*parts_, execution_);
    return *numeric_;
  }

  std::shared_ptr<const TreeParts> parts_;
  Execution execution_;
  std::optional<Factorization> numeric_;
};

}  // namespace

std::unique_ptr<LdlBackend> make_sparse_ldl() { return std::make_unique<SparseLdl>(); }

}  // namespace keel
