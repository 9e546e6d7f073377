#include "linalg/analysis.hpp"

#include <algorithm>

#include "linalg/dense_ldl.hpp"
#include "linalg/host_ldl.hpp"
#include "linalg/ordering.hpp"
#include "linalg/sparse_ldl.hpp"

namespace keel {
namespace {

constexpr std::size_t kCapacity = 6;
constexpr Index kAlwaysDense = 16;
// A larger full matrix is one front of the sparse back end. That is faster than LAPACK, runs on threads and can be
// stopped.
constexpr Index kLargestDense = 256;

// The only place that knows which back ends there are.
std::unique_ptr<LdlBackend> choose_backend(const CompressedPattern& pattern, const LinearSetup& setup) {
  const Backend requested = setup.backend;
  if (requested == Backend::host && pattern.size > 0) return setup.host->make_backend();
  const bool small_or_full = pattern.size <= kAlwaysDense || (pattern.size <= kLargestDense && is_nearly_full(pattern));
  const bool dense = requested == Backend::automatic ? small_or_full : requested == Backend::dense;
  return dense || pattern.size == 0 ? make_dense_ldl() : make_sparse_ldl();
}

Analysis make_analysis(const Pattern& lower, Index size, const LinearSetup& setup) {
  Compression matrix = compress(lower, size);
  std::unique_ptr<LdlBackend> backend = choose_backend(matrix.pattern, setup);
  if (std::vector<Index> place = backend->analyse(matrix.pattern); !std::ranges::is_sorted(place)) {
    matrix = {};  // Frees its memory first.
    matrix = compress(lower, std::move(place));
  }
  ColumnBlocks blocks(matrix.pattern);
  std::vector<Index> order(size);
  for (Index k = 0; k < size; ++k) order[matrix.place[k]] = k;
  return {std::move(matrix), std::move(backend), std::move(blocks), std::move(order)};
}

}  // namespace

std::shared_ptr<const Analysis> AnalysisCache::analyse(const Pattern& lower, Index size) {
  const auto found = std::find_if(recent_.begin(), recent_.end(), [&](const Kept& kept) {
    const Compression& matrix = kept.analysis->matrix;
    return kept.requested == backend() && matrix.pattern.size == size && matrix.is_of(lower);
  });
  if (found != recent_.end()) {
    std::rotate(found, found + 1, recent_.end());
  } else {
    if (recent_.size() == kCapacity) recent_.erase(recent_.begin());
    auto analysis = std::make_shared<const Analysis>(make_analysis(lower, size, setup_));
    recent_.push_back({backend(), std::move(analysis)});
    ++analyses_made_;
  }
  return recent_.back().analysis;
}

}  // namespace keel
