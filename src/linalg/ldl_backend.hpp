// All that Keel asks of a solver of symmetric indefinite systems. Scaling and refinement are done above it.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "linalg/compressed_pattern.hpp"
#include "linalg/inertia.hpp"

namespace keel {

using Columns = Eigen::Ref<Matrix>;  ///< One right-hand side or several, to overwrite.

enum class FactorStatus {
  regular,
  singular,  ///< The inertia counts at least one zero.
  failed,    ///< There are no factors, and the inertia means nothing.
};

struct Factored {
  FactorStatus status;
  Inertia inertia;

  static Factored with(Inertia inertia) {
    return {inertia.zero == 0 ? FactorStatus::regular : FactorStatus::singular, inertia};
  }
};

/// What a back end may use, and must heed, while it factors and solves.
struct Execution {
  int threads = 1;  ///< The most to run at once. The bits must not depend on it.
  /// Throws Stop if the time is up or an interruption was requested. Only for the thread that called the back end.
  std::function<void()> poll = [] {};
};

/// AnalysisCache has one object analyse a pattern, and keeps it. Each system of that pattern factors in a clone.
class LdlBackend {
 public:
  LdlBackend() = default;
  LdlBackend(const LdlBackend&) = delete;
  LdlBackend& operator=(const LdlBackend&) = delete;
  virtual ~LdlBackend() = default;

  /// Called once. Returns the number by which the back end wants each row to go from now on, or nothing to keep them.
  virtual std::vector<Index> analyse(const CompressedPattern& pattern) = 0;
  /// In one factorization, by the analysis that this object made. 0 if it cannot tell.
  [[nodiscard]] virtual double multiplications() const { return 0; }
  /// A back end with the same analysis, no factors yet, and the loosest pivoting.
  [[nodiscard]] virtual std::unique_ptr<LdlBackend> clone() const = 0;
  /// Called on a clone before it factors.
  virtual void set_execution(const Execution& /*execution*/) {}

  /// `pattern` is the analysed one, renumbered as was asked for.
  virtual Factored factor(const CompressedPattern& pattern, const Vector& values) = 0;
  /// Overwrites each column with its solution. Requires a regular factorization.
  virtual void solve(Columns b) = 0;
  /// Trades speed for stability in later factorizations. False if there is none left to gain.
  virtual bool tighten_pivoting() { return false; }
};

}  // namespace keel
