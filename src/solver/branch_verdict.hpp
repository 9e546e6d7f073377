#pragma once

#include "solver/auto_settings.hpp"
#include "solver/ending.hpp"
#include "solver/records.hpp"

namespace keel {

/// Turns the solutions of single branches into the ending of a program with pairs.
class BranchVerdict {
 public:
  /// `records` is kept. A gain or a side of a pair below `tolerance` counts as zero.
  BranchVerdict(Records& records, double tolerance) : records_(records), tolerance_(tolerance), search_(tolerance) {}

  /// Takes the solution of a branch and says in it what it is to the whole program. Gives the branch to solve next,
  /// from that point, if any.
  std::optional<Branch> consider(Ending& ending);
  /// The best solution of a branch, unless a much lower point has been found since.
  [[nodiscard]] std::optional<Ending> standing() const;
  /// For a solution that consider() has not seen, and from which no other branch was tried.
  void label_untried(Ending& ending) const;

 private:
  Records& records_;
  double tolerance_;
  BranchSearch search_;
  std::optional<Ending> best_;
  int branches_left_ = kAuto.max_branches;
};

}  // namespace keel
