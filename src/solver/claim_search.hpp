// Narrows a disagreement between a claim and differences down to one entry.
#pragma once

#include <numeric>

#include "solver/claim_comparison.hpp"

namespace keel {

struct Finding {
  Entry entry;
  bool is_listed;
  ClaimReading reading;
};

inline std::vector<Index> all_below(Index count) {
  std::vector<Index> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// The member that contributes most to a sum, by bisection. `sum_over` gives a subset's part, or nothing if undefined.
template <typename Sum>
std::optional<Index> find_culprit(Subset members, double total, Sum sum_over) {
  while (members.size() > 1) {
    const Subset half = members.first(members.size() / 2);
    const std::optional<double> part = sum_over(half);
    if (!part) return std::nullopt;
    const bool is_within = std::abs(*part) >= std::abs(total - *part);
    members = is_within ? half : members.subspan(half.size());
    total = is_within ? *part : total - *part;
  }
  return members.front();
}

/// Searches claims along one ray, which must outlive it.
class ClaimSearch {
 public:
  /// `precision` is the relative error of the values.
  ClaimSearch(const Ray& ray, double precision);

  /// One entry that is wrong, or missing from the pattern.
  std::optional<Finding> search(const Claim& claim) {
    return claim.derivative ? search_values(claim) : search_pattern(claim);
  }
  /// The same for this entry alone.
  [[nodiscard]] std::optional<Finding> confirm(const Claim& claim, Entry entry) const;

  /// The shortest step, with which a search begins.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] Comparison compare(const Claim& claim, double step) const { return {claim, ray_, step, precision_}; }
  /// Whether some claim could not be compared, because the model is undefined along the ray.
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

 private:
  std::optional<Finding> search_values(const Claim& claim);
  std::optional<Finding> search_pattern(const Claim& claim);
  [[nodiscard]] std::optional<Slopes> gaps_beyond_pattern(const Comparison& at, const Pattern& entries,
                                                          Index rows) const;
  [[nodiscard]] std::vector<Index> unlisted_in(const Pattern& pattern, Index row) const;
  [[nodiscard]] std::optional<Finding> follow(const Claim& claim, const Comparison& at, Index row, Subset variables,
                                              double gap) const;
  [[nodiscard]] bool is_same_fault(const ClaimReading& near, const ClaimReading& far) const;
  std::nullopt_t give_up();

  const Ray& ray_;
  Index columns_;
  double precision_;
  double step_;
  bool was_cut_short_ = false;
};

}  // namespace keel
