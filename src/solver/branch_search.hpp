#pragma once

#include <optional>

#include "solver/optimality.hpp"

namespace keel {

/// What is known of a solution of one branch, as a point of the whole program.
enum class Stationarity {
  none,          ///< The point is no such solution.
  alternative,   ///< Other branches through it may lead lower.
  mordukhovich,  ///< Likewise, though at each pair that says so the other side's multiplier is zero.
  bouligand,     ///< None does, though each needs its own multipliers to show it.
  strong,        ///< One set of multipliers shows that none does.
};

const char* name_of(Stationarity stationarity);

/// Looks for a lower point on the other branches through a solution of one.
///
/// Multipliers show that the point is stationary on every branch that agrees with theirs on the pairs where they
/// promise a gain. So the search goes on with a branch that no multipliers so far have covered, until there is none.
class BranchSearch {
 public:
  /// A gain or a side of a pair below `tolerance` counts as zero.
  explicit BranchSearch(double tolerance) : tolerance_(tolerance) {}

  /// Takes a solution of one branch, no lower than those before, and gives another that is worth solving from there.
  std::optional<Branch> next(const PairReadings& pairs);
  /// Of the point of the latest call.
  [[nodiscard]] Stationarity stationarity() const { return stationarity_; }

 private:
  struct Choice {
    Index pair;
    Hold hold;
    Hold other;
  };
  /// The branches that make all these choices.
  using Cover = std::vector<Choice>;

  [[nodiscard]] Cover doubts(const PairReadings& pairs, double radius) const;
  bool escape(Branch& branch, std::vector<bool>& is_decided) const;

  double tolerance_;
  std::vector<Cover> covers_;
  bool has_tried_nearby_ = false;
  Stationarity stationarity_ = Stationarity::none;
};

}  // namespace keel
