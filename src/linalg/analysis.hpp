// What is computed once for a pattern, and the cache that keeps it across subproblems and solves.
#pragma once

#include <memory>
#include <vector>

#include "linalg/column_blocks.hpp"
#include "linalg/ldl_backend.hpp"

namespace keel {

class HostSolver;
class SymmetricSolver;

enum class Backend { automatic, dense, sparse, host };

/// How matrices are factored.
struct LinearSetup {
  Backend backend = Backend::automatic;
  HostSolver* host = nullptr;  ///< For Backend::host. It is the same in every setup of one cache, and outlives that.
  Execution execution;
};

struct Analysis {
  Compression matrix;                         ///< Numbered as the back end wants it.
  std::unique_ptr<const LdlBackend> backend;  ///< It has analysed the pattern. Clone it to factor.
  ColumnBlocks blocks;
  std::vector<Index> order;  ///< The original number of each row: the inverse of `matrix.place`.
  mutable SymmetricSolver* latest_solver = nullptr;  ///< The one that factored last, while it lives.
};

class AnalysisCache {
 public:
  // These apply to the analyses and systems asked for from now on.
  void set_up(LinearSetup setup) { setup_ = std::move(setup); }
  void set_backend(Backend backend) { setup_.backend = backend; }
  [[nodiscard]] Backend backend() const { return setup_.backend; }
  [[nodiscard]] const Execution& execution() const { return setup_.execution; }

  /// The analysis of a symmetric matrix's lower triangle, made now unless it is among the most recent ones.
  std::shared_ptr<const Analysis> analyse(const Pattern& lower, Index size);

  /// In one factorization of the pattern that was last asked for. 0 if that is not known.
  [[nodiscard]] double latest_multiplications() const {
    return recent_.empty() ? 0 : recent_.back().analysis->backend->multiplications();
  }
  /// How many analyses were made and not found.
  [[nodiscard]] Count analyses_made() const { return analyses_made_; }

 private:
  struct Kept {
    Backend requested;
    std::shared_ptr<const Analysis> analysis;
  };

  LinearSetup setup_;
  std::vector<Kept> recent_;  ///< The latest used is last.
  Count analyses_made_ = 0;
};

}  // namespace keel
