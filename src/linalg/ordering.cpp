#include "linalg/ordering.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>
#include <new>
#include <numeric>
#include <optional>

#include "linalg/cholmod_workspace.hpp"
#include "linalg/twin_rows.hpp"

namespace keel {
namespace {

constexpr double kNearlyFull = 0.6;
// From this size on, ordering a nearly full pattern takes longer than factoring it.
constexpr Index kNotWorthOrdering = 200;
// Nested dissection takes about as long as this many operations for each entry, over the iterations of a solve.
constexpr double kDissectionCost = 3000;
constexpr double kWorthDissecting = 2e8;
// The search for twins may take a fraction of one factorization: a step for so many multiplications.
constexpr double kMultiplicationsPerStep = 60;
// Twins spare the forced pivots and their refinement, which is worth a somewhat costlier factor.
constexpr double kWorthOfTwins = 1.5;
// A chain is analysed a second time, for the sake of threads, from this Node::work on: some tens of milliseconds.
constexpr double kWorthHalving = 5e8;
constexpr double kWorthOfHalves = 1.05;  // The most that this may add to the work, as a factor.

/// METIS draws from the C library's rand(). While this lives, that has a state of its own and no other solver uses it.
class PrivateRandomState {
 public:
  PrivateRandomState() : lock_(mutex()), hosts_(initstate(1, state_.data(), state_.size())) {}
  PrivateRandomState(const PrivateRandomState&) = delete;
  PrivateRandomState& operator=(const PrivateRandomState&) = delete;
  ~PrivateRandomState() { setstate(hosts_); }

 private:
  static std::mutex& mutex() {
    static std::mutex shared;
    return shared;
  }

  std::lock_guard<std::mutex> lock_;
  alignas(std::int32_t) std::array<char, 128> state_{};
  char* hosts_;
};

/// Owns CHOLMOD's supernodal analysis of one pattern.
class CholmodAnalysis {
 public:
  /// Each row of `lower` stands for `width` rows.
  CholmodAnalysis(cholmod_sparse& lower, int ordering, int width, Count* given = nullptr) : width_(width) {
    cholmod_common& common = *workspace_.get();
    common.supernodal = CHOLMOD_SUPERNODAL;
    for (std::size_t& pivots : common.nrelax) pivots /= width;
    common.metis_memory = 2;  // Makes sure first that METIS will find its memory, since it does not fail gracefully.
    common.nmethods = 1;
    common.method[0].ordering = ordering;
    factor_ = cholmod_l_analyze_p(&lower, given, nullptr, 0, &common);
    if (factor_ == nullptr && ordering != CHOLMOD_NESDIS) throw std::bad_alloc();
  }

  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;

  ~CholmodAnalysis() { cholmod_l_free_factor(&factor_, workspace_.get()); }

  /// Infinite if nested dissection is not to be had.
  [[nodiscard]] double operations() {
    return factor_ != nullptr ? workspace_.get()->fl * width_ * width_ * width_ : kInfinity;
  }

  [[nodiscard]] AssemblyTree tree() const {
    const auto* order = static_cast<const Count*>(factor_->Perm);
    const auto* first_pivot = static_cast<const Count*>(factor_->super);
    const auto* first_row = static_cast<const Count*>(factor_->pi);
    const auto* rows = static_cast<const Count*>(factor_->s);
    const auto count = static_cast<Index>(factor_->nsuper);
    AssemblyTree tree{std::vector<Index>(factor_->n)};
    for (Index k = 0; k < index_count(tree.place); ++k) tree.place[order[k]] = k;
    std::vector<Index> owner(factor_->n);
    for (Index s = 0; s < count; ++s) std::fill(owner.data() + first_pivot[s], owner.data() + first_pivot[s + 1], s);

    tree.nodes.reserve(count);
    tree.borders.reserve(first_row[count] - factor_->n);
    for (Index s = 0; s < count; ++s) {
      const auto pivots = static_cast<Index>(first_pivot[s + 1] - first_pivot[s]);
      const auto size = static_cast<Index>(first_row[s + 1] - first_row[s]);
      const Count* border = rows + first_row[s] + pivots;
      tree.nodes.push_back({size > pivots ? owner[*border] : AssemblyTree::kNoParent,
                            static_cast<Index>(first_pivot[s]), pivots, size, static_cast<Count>(tree.borders.size())});
      tree.borders.insert(tree.borders.end(), border, border + size - pivots);
    }
    return tree;
  }

 private:
  int width_;
  CholmodWorkspace workspace_;
  cholmod_factor* factor_ = nullptr;
};

/// The ordering by minimum degree, and a second thought about it.
class Orderings {
 public:
  Orderings(const CompressedPattern& pattern, int width)
      : entries_(static_cast<double>(pattern.value_count())),
        width_(width),
        lower_(pattern),
        by_degree_(lower_.matrix(), CHOLMOD_AMD, width) {}

  [[nodiscard]] AssemblyTree by_degree() const { return by_degree_.tree(); }

  // CHOLMOD's own dissection asks METIS only for separators. METIS's ordering routine would set signal handlers.
  std::optional<AssemblyTree> better_by_dissection() {
    if (by_degree_.operations() < std::max(kWorthDissecting, kDissectionCost * entries_)) return std::nullopt;
    const PrivateRandomState random_state;
    CholmodAnalysis by_dissection(lower_.matrix(), CHOLMOD_NESDIS, width_);
    if (!(by_dissection.operations() < by_degree_.operations())) return std::nullopt;
    return by_dissection.tree();
  }

  AssemblyTree in_order(std::vector<Count> order) {
    return CholmodAnalysis(lower_.matrix(), CHOLMOD_GIVEN, width_, order.data()).tree();
  }

 private:
  double entries_;
  int width_;
  CholmodPattern lower_;
  CholmodAnalysis by_degree_;
};

std::optional<AssemblyTree> better_by_twins(const CompressedPattern& pattern, const AssemblyTree& plain) {
  const double multiplications = plain.total(&AssemblyTree::Node::multiplications);
  const std::optional<TwinRows> twins = TwinRows::find(pattern, multiplications / kMultiplicationsPerStep);
  if (!twins) return std::nullopt;
  Orderings orderings(twins->merged_pattern(), 2);
  const std::optional<AssemblyTree> dissected = orderings.better_by_dissection();
  AssemblyTree tree = dissected ? twins->expanded(*dissected) : twins->expanded(orderings.by_degree());
  if (tree.total(&AssemblyTree::Node::multiplications) > kWorthOfTwins * multiplications) return std::nullopt;
  return tree;
}

/// The rows in the tree's order, but with the path from `middle` to the root taken from its other end. That turns the
/// tree of fronts about, and so needs no larger ones.
std::vector<Count> order_ending_at(const AssemblyTree::Node& middle, const AssemblyTree& tree) {
  const Index size = index_count(tree.place);
  std::vector<Index> row_at(size);
  for (Index row = 0; row < size; ++row) row_at[tree.place[row]] = row;
  std::vector<Count> order(size);
  std::vector<bool> is_placed(size);
  auto latest = order.rbegin();
  const auto place_before_others = [&](Index k) {
    if (!is_placed[k]) *latest++ = row_at[k];
    is_placed[k] = true;
  };
  std::ranges::for_each(tree.border(middle), place_before_others);
  for (Index s = middle.parent; s != AssemblyTree::kNoParent; s = tree.nodes[s].parent) {
    const AssemblyTree::Node& node = tree.nodes[s];
    for (Index k = node.first_pivot; k < node.first_pivot + node.pivots; ++k) place_before_others(k);
    std::ranges::for_each(tree.border(node), place_before_others);
  }
  for (Index k = size; k-- > 0;) place_before_others(k);
  return order;
}

// Minimum degree takes a long and thin problem, such as one over time steps, from one end to the other. That leaves
// nothing to do at the same time. With the rows in the middle last, it goes from both ends, at the same cost.
std::optional<AssemblyTree> better_in_halves(Orderings& orderings, const AssemblyTree& plain) {
  const double total = plain.total(&AssemblyTree::Node::work);
  if (total < kWorthHalving || plain.has_large_fronts()) return std::nullopt;
  std::vector<double> below(plain.nodes.size());
  const AssemblyTree::Node* middle = nullptr;
  for (Index s = 0; s < index_count(plain.nodes); ++s) {
    const AssemblyTree::Node& node = plain.nodes[s];
    const double work = below[s] + node.work();
    if (node.parent == AssemblyTree::kNoParent) continue;
    // Unless the tree is a chain, another large subtree joins this one somewhere.
    if (std::min(work, below[node.parent]) > total / 8) return std::nullopt;
    below[node.parent] += work;
    if (middle == nullptr && work > total / 2) middle = &node;
  }
  if (middle == nullptr) return std::nullopt;
  AssemblyTree tree = orderings.in_order(order_ending_at(*middle, plain));
  if (tree.total(&AssemblyTree::Node::work) > kWorthOfHalves * total) return std::nullopt;
  return tree;
}

AssemblyTree one_front(Index size) {
  AssemblyTree tree{std::vector<Index>(size)};
  std::iota(tree.place.begin(), tree.place.end(), 0);
  tree.nodes.push_back({AssemblyTree::kNoParent, 0, size, size, 0});
  return tree;
}

}  // namespace

bool is_nearly_full(const CompressedPattern& pattern) {
  return static_cast<double>(pattern.value_count()) >= kNearlyFull * 0.5 * pattern.size * pattern.size;
}

AssemblyTree order_rows(const CompressedPattern& pattern) {
  if (pattern.size >= kNotWorthOrdering && is_nearly_full(pattern)) return one_front(pattern.size);
  Orderings orderings(pattern, 1);
  AssemblyTree plain = orderings.by_degree();
  std::optional<AssemblyTree> better = better_by_twins(pattern, plain);
  if (!better) better = orderings.better_by_dissection();
  if (!better) better = better_in_halves(orderings, plain);
  AssemblyTree& best = better ? *better : plain;
  best.put_largest_subtrees_first();
  return std::move(best);
}

}  // namespace keel
