#include "linalg/assembly_tree.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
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

double cube(double value) { return value * value * value; }

/// Owns CHOLMOD's supernodal analysis of one pattern.
class CholmodAnalysis {
 public:
  CholmodAnalysis(cholmod_sparse& lower, int ordering) {
    cholmod_common& common = *workspace_.get();
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.zrelax[2] = kPaddingInLargeFronts;
    common.metis_memory = 2;  // Makes sure first that METIS will find its memory, since it does not fail gracefully.
    common.nmethods = 1;
    common.method[0].ordering = ordering;
    factor_ = cholmod_l_analyze(&lower, &common);
    if (factor_ == nullptr && ordering == CHOLMOD_AMD) throw std::bad_alloc();
  }

  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;

  ~CholmodAnalysis() { cholmod_l_free_factor(&factor_, workspace_.get()); }

  /// Infinite if nested dissection is not to be had.
  [[nodiscard]] double operations() { return factor_ != nullptr ? workspace_.get()->fl : kInfinity; }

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
      tree.factor_entries += Count{pivots} * size - Count{pivots} * (pivots + 1) / 2;
      tree.operations += (cube(size) - cube(size - pivots)) / 6;
    }
    return tree;
  }

 private:
  CholmodWorkspace workspace_;
  cholmod_factor* factor_ = nullptr;
};

}  // namespace

// CHOLMOD's own dissection asks METIS only for separators. METIS's ordering routine would set signal handlers.
AssemblyTree build_assembly_tree(const CompressedPattern& pattern) {
  CholmodPattern lower(pattern);
  CholmodAnalysis by_degree(lower.matrix(), CHOLMOD_AMD);
  const auto entries = static_cast<double>(pattern.value_count());
  if (by_degree.operations() < std::max(kWorthDissecting, kDissectionCost * entries)) return by_degree.tree();
  const PrivateRandomState random_state;
  CholmodAnalysis by_dissection(lower.matrix(), CHOLMOD_NESDIS);
  return (by_dissection.operations() < by_degree.operations() ? by_dissection : by_degree).tree();
}

}  // namespace keel
