// How lm-projected ends where |F| is least but not zero.
#pragma once

#include "methods/lm/projected_search.hpp"
#include "methods/method.hpp"

namespace keel {

/// The cosine between F and the change in F that the projected gradient can bring about; zero at a stationary point.
/// If it is smaller, the relative slope of the merit, times `flatness_weight`. It may aim the search anew.
double stationarity(const SystemIterate& at, ProjectedSearch& search, double flatness_weight);

/// A stationary point may be a saddle or a maximum of |F|, as where the Jacobian vanishes. Those repel, so the
/// iteration is nudged off it once, and the point counts only if that leads to nothing lower.
class Nudging {
 public:
  Nudging(SystemIterate& at, ProjectedSearch& search, const LmProjectedSettings& settings)
      : at_(at), search_(search), settings_(settings) {}

  /// At a stationary point. Moves off it if it is the lowest so far, and else ends at the lowest.
  Outcome leave_or_end();

  /// Whether the iteration, whose latest relative gain is given, has come to rest as high as the point that it left.
  [[nodiscard]] bool has_returned(double gain) const;
  [[nodiscard]] bool has_found_nothing_lower() const { return at_.merit() >= left_merit_; }

 private:
  bool nudge();

  SystemIterate& at_;
  ProjectedSearch& search_;
  const LmProjectedSettings& settings_;
  Vector left_;  ///< The latest point that was left.
  double left_merit_ = kInfinity;
};

}  // namespace keel
