#include "linalg/assembly_tree.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <new>

#include "linalg/cholmod_workspace.hpp"

namespace keel {
namespace {

constexpr double kPaddingInLargeFronts = 0.2;
// Nested dissection takes about as long as this many operations for each entry, over the iterations of a solve.
constexpr double kDissectionCost = 3000;
constexpr double kWorthDissecting = 2e8;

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
class Supernodes {
 public:
  Supernodes(const Pattern& lower, Index size, int ordering) {
    CholmodPattern input(lower, size, size);
    input.matrix().stype = -1;
    cholmod_common& common = *workspace_.get();
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.zrelax[2] = kPaddingInLargeFronts;
    common.metis_memory = 2;  // Makes sure first that METIS will find its memory, since it does not fail gracefully.
    common.nmethods = 1;
    common.method[0].ordering = ordering;
    factor_ = cholmod_l_analyze(&input.matrix(), &common);
    if (factor_ == nullptr && ordering == CHOLMOD_AMD) throw std::bad_alloc();
  }

  Supernodes(const Supernodes&) = delete;
  Supernodes& operator=(const Supernodes&) = delete;

  ~Supernodes() { cholmod_l_free_factor(&factor_, workspace_.get()); }

  /// Infinite if nested dissection is not to be had.
  [[nodiscard]] double operations() { return factor_ != nullptr ? workspace_.get()->fl : kInfinity; }
  [[nodiscard]] Index count() const { return static_cast<Index>(factor_->nsuper); }
  [[nodiscard]] Index first_pivot(Index node) const { return static_cast<Index>(at(factor_->super, node)); }
  [[nodiscard]] Count first_row(Index node) const { return at(factor_->pi, node); }
  /// A row of a supernode, as its place in the elimination order.
  [[nodiscard]] Index row(Count position) const { return static_cast<Index>(at(factor_->s, position)); }
  [[nodiscard]] Index eliminated_at(Index place) const { return static_cast<Index>(at(factor_->Perm, place)); }

 private:
  static Count at(const void* array, Count position) { return static_cast<const Count*>(array)[position]; }

  CholmodWorkspace workspace_;
  cholmod_factor* factor_ = nullptr;
};

// CHOLMOD's own dissection asks METIS only for separators. METIS's ordering routine would set signal handlers.
std::unique_ptr<Supernodes> best_supernodes(const Pattern& lower, Index size) {
  auto by_degree = std::make_unique<Supernodes>(lower, size, CHOLMOD_AMD);
  if (by_degree->operations() < std::max(kWorthDissecting, kDissectionCost * static_cast<double>(lower.size())))
    return by_degree;
  const PrivateRandomState random_state;
  auto by_dissection = std::make_unique<Supernodes>(lower, size, CHOLMOD_NESDIS);
  return std::move(by_dissection->operations() < by_degree->operations() ? by_dissection : by_degree);
}

/// `lower` with its rows and columns in elimination order.
Pattern reordered(const Pattern& lower, Index size, const Supernodes& supernodes) {
  std::vector<Index> place(size);
  for (Index k = 0; k < size; ++k) place[supernodes.eliminated_at(k)] = k;
  Pattern result;
  result.reserve(lower.size());
  for (const auto [i, j] : lower) result.push_back({std::max(place[i], place[j]), std::min(place[i], place[j])});
  return result;
}

}  // namespace

AssemblyTree build_assembly_tree(const Pattern& lower, Index size) {
  const std::unique_ptr<Supernodes> best = best_supernodes(lower, size);
  const Supernodes& supernodes = *best;
  const Pattern ordered = reordered(lower, size, supernodes);
  const Groups by_column = group_by(ordered, &Entry::column, size);

  std::vector<Index> owner(size);
  for (Index s = 0; s < supernodes.count(); ++s) {
    std::fill(owner.begin() + supernodes.first_pivot(s), owner.begin() + supernodes.first_pivot(s + 1), s);
  }

  AssemblyTree tree;
  tree.nodes.reserve(supernodes.count());
  tree.rows.reserve(supernodes.first_row(supernodes.count()));
  tree.entries.reserve(lower.size());
  std::vector<Index> local(size);
  for (Index s = 0; s < supernodes.count(); ++s) {
    AssemblyTree::Node node{};
    node.pivots = supernodes.first_pivot(s + 1) - supernodes.first_pivot(s);
    node.first_row = supernodes.first_row(s);
    node.size = static_cast<Index>(supernodes.first_row(s + 1) - node.first_row);
    node.parent =
        node.size > node.pivots ? owner[supernodes.row(node.first_row + node.pivots)] : AssemblyTree::kNoParent;
    node.first_entry = by_column.start[supernodes.first_pivot(s)];
    node.end_entry = by_column.start[supernodes.first_pivot(s + 1)];
    for (Index i = 0; i < node.size; ++i) {
      const Index place = supernodes.row(node.first_row + i);
      local[place] = i;
      tree.rows.push_back(supernodes.eliminated_at(place));
    }
    for (Count p = node.first_entry; p < node.end_entry; ++p) {
      const Count k = by_column.members[p];
      tree.entries.push_back({k, {local[ordered[k].row], local[ordered[k].column]}});
    }
    tree.factor_entries += Count{node.pivots} * node.size - Count{node.pivots} * (node.pivots + 1) / 2;
    tree.operations += (std::pow(node.size, 3) - std::pow(node.size - node.pivots, 3)) / 6;
    tree.nodes.push_back(node);
  }
  return tree;
}

}  // namespace keel
